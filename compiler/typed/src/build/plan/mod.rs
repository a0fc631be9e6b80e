//! Which fast forms an instruction gets, given the likely kinds of its operands.
//!
//! An instruction has a form for each kind that is expected. Where those cover all that inference
//! has seen, the last form may leave the fast version when it fails. Where inference is unsure,
//! the runtime takes what is left, and the fast version goes on.

mod builtins;
mod operators;

use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::{BlockId, Exit, Op, ValueId};
use kerbo_runtime::builtins::fast::{self, Intrinsic};
use kerbo_runtime::vm::program::SlotId;
use smallvec::SmallVec;

use super::Source;
use super::forms::{Form, OnLexicons, OnLists, OnNumbers, OnStrings, OnValues, OnVectors};

/// The code that is being built.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Fast,
    /// The general version, which has only the forms that are short.
    General,
    /// Code that is not expected to run, or to run only once.
    Cold,
}

/// How often no form is expected to apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fallback {
    Never,
    Rare,
    Usual,
}

pub(super) struct Plan {
    pub forms: SmallVec<[Form; 2]>,
    pub fallback: Fallback,
}

impl Plan {
    fn new() -> Self {
        Self {
            forms: SmallVec::new(),
            fallback: Fallback::Never,
        }
    }

    fn of(form: impl Into<Form>) -> Self {
        let mut plan = Self::new();
        plan.add(form);
        plan
    }

    fn add(&mut self, form: impl Into<Form>) {
        let form = form.into();
        if !self.forms.contains(&form) {
            self.forms.push(form);
        }
    }

    fn is_only(&self, form: impl Into<Form>) -> bool {
        self.fallback == Fallback::Never && self.forms[..] == [form.into()]
    }

    fn expect(&mut self, fallback: Fallback) {
        self.fallback = self.fallback.max(fallback);
    }

    fn include(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Form(form) => self.add(form),
            Outcome::Runtime => self.expect(Fallback::Usual),
            Outcome::Error => {}
        }
    }
}

/// What an operation does with operands of certain kinds.
#[derive(Clone, Copy)]
enum Outcome {
    Form(Form),
    /// Only the runtime can do it.
    Runtime,
    /// It fails, so a script that works never does it.
    Error,
}

impl Outcome {
    fn of(form: impl Into<Form>) -> Self {
        Self::Form(form.into())
    }
}

impl Source<'_> {
    pub(super) fn plan(&self, value: ValueId, mode: Mode) -> Plan {
        let mut plan = self.unrestricted_plan(value);
        // Only a form can answer whether a value is a certain function.
        let is_needed = matches!(self.function[value].op, Op::IsFunction(_));
        plan.forms.retain(|form| {
            mode == Mode::Fast || is_needed || (mode == Mode::General && form.is_short())
        });
        if plan.forms.is_empty() {
            plan.expect(Fallback::Usual);
        } else if mode != Mode::Fast || !self.options.speculates {
            plan.expect(Fallback::Rare);
        }
        plan
    }

    /// Whether only the general version has this block.
    pub(super) fn is_left_out(&self, block: BlockId) -> bool {
        let data = &self.function[block];
        let always_fails = data.exit == Exit::Unreachable;
        (data.is_cold || always_fails)
            && self.options.speculates
            && !self.graph.is_loop_header(block)
    }

    /// Whether the rest of a block takes FOR's next item from what is surely a list, and branches
    /// on whether there was one.
    pub(super) fn is_test_of_list_loop(&self, block: BlockId, position: usize) -> bool {
        let data = &self.function[block];
        let item = data.instructions[position];
        let (Op::Builtin(builtin), &Exit::Branch { condition, .. }) =
            (self.function[item].op, &data.exit)
        else {
            return false;
        };
        let is_test = |&value: &ValueId| {
            value == condition || matches!(self.function[value].op, Op::Charge(_))
        };
        fast::function_form(builtin.entry) == Some(Intrinsic::ForItem)
            && self.function[condition].op == Op::IsPresent
            && self.function[condition].operands[0] == item
            && data.instructions[position + 1..].iter().all(is_test)
            && self.plan(item, Mode::Fast).is_only(OnLists::ForItem)
    }

    fn unrestricted_plan(&self, value: ValueId) -> Plan {
        let operands = &self.function[value].operands[..];
        let first = || self.kinds(operands[0]);
        match self.function[value].op {
            Op::Require(variable) => {
                Plan::of(OnValues::Require(self.global_behind(operands[0], variable)))
            }
            Op::IsFunction(function) => Plan::of(OnValues::IsFunction(function)),
            Op::CallName(_) => call(OnValues::CallName),
            Op::CallValue => call(OnValues::Call),
            Op::Resumed(position, _) => self.resumed_number(value, position),
            Op::InRange => Plan::of(OnNumbers::InRange),
            Op::Advance => Plan::of(OnNumbers::Arithmetic(crate::ir::Op::Add)),
            Op::Binary(operator) => self.binary(operator, operands[0], operands[1]),
            Op::Truth => self.by_kind(operands[0], Kinds::BOOLEAN, |kind| match kind {
                Kinds::BOOLEAN => Outcome::of(OnValues::Truth),
                Kinds::NUMBER => Outcome::of(OnNumbers::Truth),
                Kinds::TEXT => Outcome::Runtime,
                _ => Outcome::Error,
            }),
            Op::Negate => self.by_kind(
                operands[0],
                Kinds::NUMBER | Kinds::VECTOR,
                |kind| match kind {
                    Kinds::NUMBER => Outcome::of(OnNumbers::Arithmetic(crate::ir::Op::Negate)),
                    Kinds::VECTOR => Outcome::of(OnVectors::Negate),
                    Kinds::OBJECT => Outcome::Runtime,
                    _ => Outcome::Error,
                },
            ),
            Op::GetIndex => self.index(
                operands,
                OnLists::Get,
                OnLexicons::Get,
                Outcome::of(OnStrings::Letter),
            ),
            Op::SetIndex => self.index(operands, OnLists::Set, OnLexicons::Set, Outcome::Error),
            Op::GetKey(cache) => self.key(first(), cache, OnLexicons::GetKey(cache)),
            Op::SetKey(cache) => self.key(first(), cache, OnLexicons::SetKey(cache)),
            Op::GetSuffix(cache) => self.suffix(cache, operands, false),
            Op::CallMethod(cache) | Op::CallSuffix(cache) => self.suffix(cache, operands, true),
            Op::SetSuffix(cache) => self.set_suffix(cache, operands[0]),
            Op::Builtin(builtin) => self.builtin(value, builtin.entry),
            _ => Plan::new(),
        }
    }

    /// A form for each kind of `operand`. If that is in doubt, the kinds in `usual` get one too.
    fn by_kind(
        &self,
        operand: ValueId,
        usual: Kinds,
        mut form_for: impl FnMut(Kinds) -> Outcome,
    ) -> Plan {
        let mut plan = Plan::new();
        for kind in self.kinds(operand) {
            plan.include(form_for(kind));
        }
        if !self.is_sure(operand) {
            plan.expect(Fallback::Rare);
            for kind in usual - self.kinds(operand) {
                plan.include(form_for(kind));
            }
        }
        plan
    }

    /// A loop that is entered halfway has not seen its counter start, or its step being chosen. So
    /// it is told that a whole number is one, and what the step is.
    fn resumed_number(&self, value: ValueId, position: u32) -> Plan {
        let Some(number) = self
            .resumed
            .get(position as usize)
            .and_then(|resumed| resumed.as_number())
        else {
            return Plan::new();
        };
        let is_step = |test: ValueId| {
            self.function[test].op == Op::InRange && self.function[test].operands[2] == value
        };
        if number.is_finite() && self.function.instructions().any(is_step) {
            Plan::of(OnValues::ResumedConstant { position, number })
        } else if f64::from(number as i32) == number
            && self.is_sure(value)
            && self.kinds(value) == Kinds::NUMBER
        {
            Plan::of(OnValues::ResumedInteger { position })
        } else {
            Plan::new()
        }
    }

    /// The global to try if `found` is absent, where that may well happen.
    fn global_behind(&self, found: ValueId, variable: SlotId) -> Option<SlotId> {
        let is_loaded = matches!(
            self.function[found].op,
            Op::LoadGlobal(_) | Op::LoadFrame(_)
        );
        (!is_loaded).then_some(variable)
    }

    fn index(
        &self,
        operands: &[ValueId],
        on_list: OnLists,
        on_lexicon: OnLexicons,
        on_text: Outcome,
    ) -> Plan {
        let may_be_number =
            self.kinds(operands[1]).contains(Kinds::NUMBER) || !self.is_sure(operands[1]);
        self.by_kind(
            operands[0],
            Kinds::LIST | Kinds::LEXICON,
            |kind| match kind {
                Kinds::LIST if may_be_number => Outcome::of(on_list),
                Kinds::TEXT if may_be_number => on_text,
                Kinds::LEXICON => Outcome::of(on_lexicon),
                Kinds::OBJECT => Outcome::Runtime,
                _ => Outcome::Error,
            },
        )
    }

    /// Hardly anything but a lexicon takes a string as an index.
    fn key(&self, kinds: Kinds, cache: SlotId, form: OnLexicons) -> Plan {
        let is_ascii = self.program.describe_slot(cache).name().is_ascii();
        if is_ascii && kinds != Kinds::OBJECT {
            Plan::of(form)
        } else {
            Plan::new()
        }
    }
}

/// What is no delegate can be called too, such as a name that has been unlocked. A call ends all
/// that is known, so a side exit would gain nothing.
fn call(form: OnValues) -> Plan {
    let mut plan = Plan::of(form);
    plan.expect(Fallback::Rare);
    plan
}
