//! Appends typed instructions, and knows what a failed check does at the moment.

use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::Origin;
use kerbo_runtime::builtins::fast::KnownClass;
use kerbo_runtime::vm::value::Value as ScriptValue;
use rustc_hash::FxHashMap;

use crate::ir::{Block, Condition, Exit, Field, Function, Key, Op, Operands, Type, Value};

/// The opcode count. Charges add to the lag, and cost no instruction until the count is needed.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Count {
    pub base: Value,
    pub lag: i64,
}

impl Count {
    pub fn new(base: Value) -> Self {
        Self { base, lag: 0 }
    }
}

/// What follows when a fast form does not apply.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    /// A side exit, by this checkpoint.
    Leave(Value),
    /// The instruction's next form, in this block.
    Next(Block),
}

/// A block that has no exit yet, with the values that it will pass on.
pub(super) struct Edge {
    pub block: Block,
    pub count: Count,
    pub values: Vec<Value>,
}

pub(super) struct Builder {
    pub function: Function,
    pub block: Block,
    pub origin: Origin,
    pub count: Count,
    pub on_failure: Failure,
    /// An instruction with an effect has been appended since this was last cleared.
    pub has_effect: bool,
    keys: FxHashMap<String, Key>,
}

impl Builder {
    /// Starts in a block that nothing leads to.
    pub fn new() -> Self {
        let mut function = Function::default();
        let block = function.add_block();
        let count = Count::new(function.integer(0));
        Self {
            function,
            block,
            origin: Origin::default(),
            count,
            on_failure: Failure::Next(block),
            has_effect: false,
            keys: FxHashMap::default(),
        }
    }

    pub fn emit(&mut self, op: Op, ty: Type, operands: &[Value]) -> Value {
        let value = self.function.append(self.block, op, ty, operands);
        self.function[value].origin = self.origin;
        self.has_effect |= op.has_effect();
        value
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.function[value].ty
    }

    /// kOS folds case by rules of its own, so all spellings that are not ASCII share one key. They
    /// are never looked up by it, and only alias each other.
    pub fn key(&mut self, spelling: &str) -> Key {
        let folded = if spelling.is_ascii() {
            spelling.to_ascii_lowercase()
        } else {
            "\u{80}".to_owned()
        };
        let next = Key(self.keys.len() as u32);
        *self.keys.entry(folded).or_insert(next)
    }

    /// A script value, unboxed if it can be.
    pub fn constant(&mut self, constant: ScriptValue) -> Value {
        match (constant.as_boolean(), constant.as_number()) {
            (Some(truth), _) => self.function.boolean(truth),
            (_, Some(number)) if number.is_finite() => self.function.number(number),
            _ => self.function.constant(Type::Value, constant.bits()),
        }
    }

    /// What an operation gives that has no result of its own.
    pub fn nothing(&mut self) -> Value {
        self.function.number(0.0)
    }

    pub fn boxed(&mut self, value: Value) -> Value {
        match (self.type_of(value), self.function.as_constant(value)) {
            (Type::Value, _) => value,
            (Type::Number, Some(bits)) => self.function.constant(Type::Value, bits),
            _ => self.emit(Op::Box, Type::Value, &[value]),
        }
    }

    pub fn all_boxed(&mut self, values: &[Value]) -> Operands {
        values.iter().map(|&value| self.boxed(value)).collect()
    }

    /// For a value that is known to be of the type.
    pub fn unboxed(&mut self, value: Value, ty: Type) -> Value {
        if self.type_of(value).fits(ty) {
            return value;
        }
        let boxed = self.boxed(value);
        self.emit(Op::Unbox, ty, &[boxed])
    }

    /// Unboxes a value whose kind is proven. A number is left, since it may not be finite.
    pub fn with_proven_type(&mut self, value: Value, proven: Kinds) -> Value {
        match Type::of_kinds(proven) {
            Some(ty) if ty != Type::Number => self.unboxed(value, ty),
            _ => value,
        }
    }

    /// The bits of a value that holds a counter or an address.
    pub fn word(&mut self, value: Value, ty: Type) -> Value {
        let boxed = self.boxed(value);
        match self.function.as_constant(boxed) {
            Some(bits) => self.function.constant(ty, bits),
            None => self.emit(Op::Reinterpret, ty, &[boxed]),
        }
    }

    pub fn load(&mut self, field: Field, locators: &[Value]) -> Value {
        self.emit(Op::Load(field), field.ty(), locators)
    }

    pub fn store(&mut self, field: Field, locators: &[Value], value: Value) {
        let stored = if field.ty() == Type::Value {
            self.boxed(value)
        } else {
            value
        };
        self.emit(
            Op::Store(field),
            Type::Nothing,
            &[locators, &[stored]].concat(),
        );
    }

    pub fn compare(&mut self, left: Value, condition: Condition, right: Value) -> Value {
        self.emit(Op::Compare(condition), Type::Bool, &[left, right])
    }

    pub fn compare_to(&mut self, left: Value, condition: Condition, right: i64) -> Value {
        let right = self.function.integer(right);
        self.compare(left, condition, right)
    }

    pub fn not(&mut self, condition: Value) -> Value {
        self.emit(Op::Not, Type::Bool, &[condition])
    }

    pub fn add_to(&mut self, integer: Value, addend: i64) -> Value {
        let addend = self.function.integer(addend);
        self.emit(Op::Add, Type::Int, &[integer, addend])
    }

    /// The opcode count as a value.
    pub fn count(&mut self) -> Value {
        if self.count.lag == 0 {
            self.count.base
        } else {
            self.add_to(self.count.base, self.count.lag)
        }
    }

    pub fn finish(&mut self, exit: Exit) {
        self.function[self.block].exit = exit;
    }

    /// A block that is as cold as the current one.
    pub fn new_block(&mut self) -> Block {
        let block = self.function.add_block();
        self.function[block].is_cold = self.function[self.block].is_cold;
        block
    }

    /// Goes on where `condition` holds, and returns the block for where it does not.
    pub fn branch(&mut self, condition: Value) -> Block {
        let otherwise = self.new_block();
        self.branch_or(condition, otherwise);
        otherwise
    }

    fn branch_or(&mut self, condition: Value, otherwise: Block) {
        let then = self.new_block();
        self.finish(Exit::Branch {
            condition,
            then,
            otherwise,
        });
        self.block = then;
    }

    /// Sets the current block aside, to be merged with others.
    pub fn edge(&self, values: &[Value]) -> Edge {
        Edge {
            block: self.block,
            count: self.count,
            values: values.to_vec(),
        }
    }

    /// Goes on where `edges` meet, with a parameter for each value that they disagree on.
    pub fn merge(&mut self, mut edges: Vec<Edge>) -> Vec<Value> {
        if let [only] = &mut edges[..] {
            self.block = only.block;
            self.count = only.count;
            return std::mem::take(&mut only.values);
        }
        let target = self.function.add_block();
        self.function[target].is_cold = edges.iter().all(|edge| self.function[edge.block].is_cold);
        let first = &edges[0];
        let mut count = first.count;
        let counts_differ = edges.iter().any(|edge| edge.count != count);
        if counts_differ {
            count = Count::new(self.function.add_parameter(target, Type::Int));
        }
        let mut merged = first.values.clone();
        let mut differing = Vec::new();
        for (position, value) in merged.iter_mut().enumerate() {
            if edges.iter().any(|edge| edge.values[position] != *value) {
                let types = edges.iter().map(|edge| self.type_of(edge.values[position]));
                let ty = types.reduce(Type::common).unwrap_or(Type::Value);
                *value = self.function.add_parameter(target, ty);
                differing.push((position, ty));
            }
        }

        // The least lag stays uncounted, so that the shortest way in has no addition to make.
        if counts_differ {
            count.lag = edges.iter().map(|edge| edge.count.lag).min().unwrap_or(0);
        }
        for edge in edges {
            self.block = edge.block;
            self.count = Count {
                lag: edge.count.lag - count.lag,
                ..edge.count
            };
            let mut arguments = Operands::from_iter(counts_differ.then(|| self.count()));
            for &(position, ty) in &differing {
                let value = edge.values[position];
                arguments.push(if ty == Type::Value {
                    self.boxed(value)
                } else {
                    value
                });
            }
            self.finish(Exit::Jump(target, arguments));
        }
        self.block = target;
        self.count = count;
        merged
    }

    /// Merges edges that carry one value each.
    pub fn merge_results(&mut self, edges: Vec<Edge>) -> Value {
        self.merge(edges)[0]
    }

    /// Fails the current form unless `condition` holds.
    pub fn require(&mut self, condition: Value) {
        match self.on_failure {
            Failure::Leave(state) => {
                self.emit(Op::Guard, Type::Nothing, &[condition, state]);
            }
            Failure::Next(next) => self.branch_or(condition, next),
        }
    }

    /// Emits the guard `check` on `operands`, or a branch on `test` that amounts to the same.
    fn refine(
        &mut self,
        check: Op,
        ty: Type,
        operands: &[Value],
        test: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        match self.on_failure {
            Failure::Leave(state) => self.emit(check, ty, &[operands, &[state]].concat()),
            Failure::Next(next) => {
                let holds = test(self);
                self.branch_or(holds, next);
                self.emit(Op::Assume, ty, &operands[..1])
            }
        }
    }

    /// Unboxes `value`, and fails the current form if it is not of the type.
    pub fn check(&mut self, value: Value, ty: Type) -> Value {
        let tested = match self.type_of(value) {
            own if own == ty => return value,
            Type::Float if ty == Type::Number => value,
            _ => self.boxed(value),
        };
        self.refine(Op::Check, ty, &[tested], |builder| {
            builder.emit(Op::Is(ty), Type::Bool, &[tested])
        })
    }

    pub fn number(&mut self, value: Value) -> Value {
        self.check(value, Type::Number)
    }

    pub fn check_class(&mut self, value: Value, class: KnownClass) -> Value {
        let object = self.check(value, Type::Object);
        self.refine(Op::CheckClass(class), Type::Object, &[object], |builder| {
            builder.emit(Op::IsClass(class), Type::Bool, &[object])
        })
    }

    pub fn check_index(&mut self, position: Value, length: Value) -> Value {
        self.refine(Op::CheckIndex, Type::Int, &[position, length], |builder| {
            builder.compare(position, Condition::Below, length)
        })
    }

    pub fn check_not_null(&mut self, address: Value) -> Value {
        self.refine(
            Op::CheckNotNull,
            self.type_of(address),
            &[address],
            |builder| builder.is_not_null(address),
        )
    }

    pub fn is_not_null(&mut self, address: Value) -> Value {
        let is_null = self.emit(Op::IsNull, Type::Bool, &[address]);
        self.not(is_null)
    }
}
