//! Reads the value of an expression from a machine that has stopped, without running any script.
//!
//! Whatever would call a script's function, change something, or need a local that has been lost
//! with its frame has no value here.

use kerbo_grammar::ast::{BinaryOperator, Expr, ExprKind, Name, PrefixOperator};
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops::{self, Operator};
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::tables::{self, Builtin, Effect, IntoValue};
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::{Meaning, Reference, Resolution};

/// The most nodes that one reader visits, since locks may refer to each other.
const MOST_STEPS: u32 = 200;

/// Methods and functions that look at the world or a collection, and change nothing.
const HARMLESS: [&str; 12] = [
    "apoapsis",
    "body",
    "empty",
    "haschar",
    "heading",
    "isdead",
    "latlng",
    "length",
    "nextnode",
    "periapsis",
    "radar",
    "transition",
];

pub(super) struct Reader<'a> {
    machine: &'a mut Machine,
    names: &'a Resolution<'a>,
    steps_left: u32,
}

impl<'a> Reader<'a> {
    pub fn new(machine: &'a mut Machine, names: &'a Resolution<'a>) -> Self {
        Self {
            machine,
            names,
            steps_left: MOST_STEPS,
        }
    }

    /// The value in words, if it has one and is a number, a Boolean, a string or a body.
    pub fn show(&mut self, expr: &Expr) -> Option<String> {
        let value = self.value(expr)?;
        if let Some(number) = value.as_number() {
            return Some(ops::printing::number(format!("{number:.5e}").parse().ok()?));
        }
        match (value.as_text(), value.class().name) {
            (Some(text), _) => (text.units().len() <= 60).then(|| format!("\"{text}\"")),
            (_, "Boolean" | "Body") => self.machine.describe(value).ok(),
            _ => None,
        }
    }

    fn value(&mut self, expr: &Expr) -> Option<Value> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Number(number) => Some(Value::number(*number)),
            ExprKind::Boolean(truth) => Some(Value::boolean(*truth)),
            ExprKind::String(text) => Some(text.as_str().into_value(self.machine)),
            ExprKind::Parenthesised(inner) => self.value(inner),
            ExprKind::Name(name) => self.named(name),
            ExprKind::Prefix {
                operator: PrefixOperator::Minus,
                operand,
            } => {
                let operand = self.value(operand)?;
                ops::negate(self.machine, operand).ok()
            }
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                ops::operate(self.machine, arithmetic(*operator)?, left, right).ok()
            }
            ExprKind::Index { object, index } => {
                let (object, index) = (self.value(object)?, self.value(index)?);
                ops::get_index(self.machine, object, index).ok()
            }
            ExprKind::Suffix { object, name } => self.suffix(object, name),
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            _ => None,
        }
    }

    fn global(&self, wanted: &Slot) -> Option<Value> {
        let (id, _) = self
            .machine
            .program
            .globals()
            .find(|(_, slot)| *slot == wanted)?;
        Some(self.machine.read_slot(id)).filter(|value| value.is_present())
    }

    fn named(&mut self, name: &Name) -> Option<Value> {
        let used = self.names.reference(name)?;
        if used.may_be_local() {
            return self.local(used);
        }
        let builtin = tables::variable(&name.text);
        if builtin.is_none() && self.global(&Slot::Callable(name.text.clone())).is_some() {
            return self.global_lock(&name.text);
        }
        self.global(&Slot::Variable(name.text.clone())).or_else(|| {
            let spelling = name.text.as_str().into_value(self.machine);
            builtin?.call(self.machine, spelling, &[]).ok()
        })
    }

    /// A local has a known value only if it is given one literal, or locked once.
    fn local(&mut self, used: &Reference) -> Option<Value> {
        let names = self.names;
        let mut definitions = names.symbols_for(used).flat_map(|it| &it.definitions);
        match (definitions.next()?.meaning, definitions.next()) {
            (Meaning::Value(value), None) if is_literal(value) => self.value(value),
            (Meaning::Lock(value), None) => self.value(value),
            _ => None,
        }
    }

    /// A global lock is known if only this file mentions it, and gives it one expression.
    fn global_lock(&mut self, name: &str) -> Option<Value> {
        let files = self.machine.program.files().iter();
        let mentions = files.filter(|file| file.text.to_lowercase().contains(name));
        match self.names.globals.get(name)?.definitions[..] {
            [only]
                if let Meaning::Lock(value) = only.meaning
                    && mentions.count() == 1 =>
            {
                self.value(value)
            }
            _ => None,
        }
    }

    fn suffix(&mut self, object: &Expr, name: &Name) -> Option<Value> {
        let object = self.value(object)?;
        match object.class().suffix(&name.text) {
            Some(entry) if is_harmless(entry) => entry.call(self.machine, object, &[]).ok(),
            Some(_) => None,
            None => {
                let key = name.text.as_str().into_value(self.machine);
                ops::get_index(self.machine, object.as_lexicon()?.into(), key).ok()
            }
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr]) -> Option<Value> {
        let ExprKind::Name(name) = &callee.kind else {
            return None;
        };
        let is_own = self.names.reference(name)?.may_be_local()
            || self.global(&Slot::Callable(name.text.clone())).is_some();
        let function = tables::function(&name.text).filter(|it| !is_own && is_harmless(it))?;
        let arguments: Option<Vec<_>> = arguments.iter().map(|it| self.value(it)).collect();
        function.call(self.machine, Value::ZERO, &arguments?).ok()
    }
}

pub(super) fn is_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Boolean(_) => true,
        ExprKind::Prefix {
            operator: PrefixOperator::Minus,
            operand,
        } => matches!(operand.kind, ExprKind::Number(_)),
        _ => false,
    }
}

fn is_harmless(entry: &Builtin) -> bool {
    let is_read = !entry.is_method() && !entry.calls_its_object();
    is_read || entry.effect == Effect::Pure || HARMLESS.contains(&entry.name())
}

fn arithmetic(operator: BinaryOperator) -> Option<Operator> {
    Some(match operator {
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide => Operator::Divide,
        BinaryOperator::Power => Operator::Power,
        _ => return None,
    })
}
