//! Which fast form suits an instruction, given the likely types of its operands.

use kerbo_ir::analysis::{Kinds, Likely};
use kerbo_ir::ir::{Function, Op, ValueId, intrinsic};
use kerbo_runtime::builtins::structures::collections::lexicon::LEXICON;
use kerbo_runtime::vm::abi::MathHelper;
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Program, SlotId};
use kerbo_runtime::vm::tables::api;

use super::{Fast, OnCollections, OnNumbers, OnVectors};

/// The longest list or frame that is made inline.
const MOST_INLINE_ITEMS: usize = 16;

pub(super) struct Planner<'a> {
    pub function: &'a Function,
    pub program: &'a Program,
    pub types: Vec<Likely>,
    pub has_fma: bool,
}

impl Planner<'_> {
    pub fn choose(&self, value: ValueId) -> Option<Fast> {
        let operands = &self.function[value].operands[..];
        let operand = |position: usize| self.types[operands[position].index()];
        let on_list = |fast| {
            (operand(0).admits(Kinds::LIST) && operand(1).admits(Kinds::NUMBER))
                .then_some(Fast::Collection(fast))
        };
        let on_lexicon = |fast| {
            operand(0)
                .admits(Kinds::LEXICON)
                .then_some(Fast::Collection(fast))
        };
        let name = |cache| self.program.describe_slot(cache).name();
        match self.function[value].op {
            Op::LoadFrame(_) | Op::LoadGlobal(_) => Some(Fast::Plain),
            op if op.is_total() => Some(Fast::Plain),
            Op::StoreFrame(_) | Op::StoreGlobal(_) => Some(Fast::Store),
            Op::Require(_) => Some(Fast::Require),
            Op::CheckDepth if self.function[value].origin.inlined > 0 => Some(Fast::CheckDepth),
            Op::NewFrame(size) if size as usize <= MOST_INLINE_ITEMS => Some(Fast::NewFrame(size)),
            Op::NewDelegate(function) => Some(Fast::NewDelegate(function)),
            Op::Truth if operand(0).admits(Kinds::BOOLEAN) => Some(Fast::Truth),
            Op::Truth => {
                (operand(0).kinds == Kinds::NUMBER).then_some(Fast::Number(OnNumbers::Truth))
            }
            Op::Negate if operand(0).kinds == Kinds::VECTOR => {
                Some(Fast::Vector(OnVectors::Negate))
            }
            Op::Negate => operand(0)
                .admits(Kinds::NUMBER)
                .then_some(Fast::Number(OnNumbers::Negate)),
            Op::Binary(operator) => binary(operator, operand(0), operand(1)),
            Op::GetIndex => on_list(OnCollections::Get),
            Op::SetIndex => on_list(OnCollections::Set),
            Op::GetKey(cache) => on_lexicon(OnCollections::GetKey(cache)),
            Op::SetKey(cache) => on_lexicon(OnCollections::SetKey(cache)),
            Op::GetSuffix(cache) => suffix(name(cache), operand(0), cache),
            Op::SetSuffix(cache) => is_likely_key(name(cache), operand(0))
                .then_some(Fast::Collection(OnCollections::SetKey(cache))),
            Op::CallMethod(cache) => match (name(cache), operands.len()) {
                ("add", 2) => operand(0)
                    .admits(Kinds::LIST)
                    .then_some(Fast::Collection(OnCollections::Add)),
                ("length", 1) => suffix("length", operand(0), cache),
                _ => None,
            },
            Op::Builtin(builtin) => self.builtin(builtin.function_name(), operands),
            _ => None,
        }
    }

    /// Whether a guarded operand has been seen to be of several kinds.
    pub fn is_doubtful(&self, value: ValueId, fast: Fast) -> bool {
        use OnCollections::{ForItem, ForSource, NewLexicon, NewList};
        let mut is_mixed = self.function[value]
            .operands
            .iter()
            .map(|operand| self.types[operand.index()].kinds.is_mixed());
        match fast {
            Fast::Identity { .. } | Fast::Collection(ForItem | ForSource) => true,
            Fast::Collection(NewList | NewLexicon) => false,
            Fast::Number(_) | Fast::Vector(_) => is_mixed.any(|is_mixed| is_mixed),
            Fast::Collection(_) | Fast::Truth => is_mixed.next() == Some(true),
            _ => false,
        }
    }

    fn builtin(&self, name: &str, operands: &[ValueId]) -> Option<Fast> {
        let all = |kind| {
            operands
                .iter()
                .all(|operand| self.types[operand.index()].admits(kind))
        };
        let on_numbers = |fast| all(Kinds::NUMBER).then_some(Fast::Number(fast));
        match (name, operands.len()) {
            ("abs", 1) => on_numbers(OnNumbers::Abs),
            ("sqrt", 1) => on_numbers(OnNumbers::Sqrt),
            ("floor", 1) => on_numbers(OnNumbers::Floor),
            ("ceiling", 1) => on_numbers(OnNumbers::Ceiling),
            ("round", 1) => on_numbers(OnNumbers::Round),
            ("min", 2) => on_numbers(OnNumbers::Min),
            ("max", 2) => on_numbers(OnNumbers::Max),
            ("mod", 2) if self.has_fma => on_numbers(OnNumbers::Modulo),
            (intrinsic::RANGE_STEP, 3) => on_numbers(OnNumbers::RangeStep),
            ("v", 3) => Some(Fast::Vector(OnVectors::New)),
            ("vdot", 2) => Some(Fast::Vector(OnVectors::Dot)),
            ("vcrs", 2) => Some(Fast::Vector(OnVectors::Cross)),
            ("list", ..=MOST_INLINE_ITEMS) => Some(Fast::Collection(OnCollections::NewList)),
            ("lexicon", _) => self
                .has_distinct_keys(operands)
                .then_some(Fast::Collection(OnCollections::NewLexicon)),
            (intrinsic::FOR_SOURCE, 1) => {
                all(Kinds::LIST).then_some(Fast::Collection(OnCollections::ForSource))
            }
            (intrinsic::FOR_VERSION, 1) => {
                all(Kinds::LIST).then_some(Fast::Collection(OnCollections::ForVersion))
            }
            (_, count) => on_numbers(OnNumbers::Call(
                MathHelper::named(name)
                    .filter(|helper| helper.apply(&vec![0.0; count]).is_some())?,
            )),
        }
    }

    /// Whether the operands are a few pairs whose keys are constant strings, all different.
    fn has_distinct_keys(&self, operands: &[ValueId]) -> bool {
        let key = |pair: &[ValueId]| match (self.function[pair[0]].op, pair.len()) {
            (Op::Text(slot), 2) => {
                Some(self.program.describe_slot(slot).name()).filter(|key| key.is_ascii())
            }
            _ => None,
        };
        let Some(keys) = operands.chunks(2).map(key).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let is_first = |(position, key): (usize, &&str)| {
            !keys[..position]
                .iter()
                .any(|other| other.eq_ignore_ascii_case(key))
        };
        keys.len() <= layout::LEXICON_UNINDEXED && keys.iter().enumerate().all(is_first)
    }
}

fn binary(operator: Operator, left: Likely, right: Likely) -> Option<Fast> {
    use Operator::{Add, Divide, Equal, Multiply, NotEqual, Subtract};
    let either = |kind| left.kinds == kind || right.kinds == kind;
    let both_admit = |kind| left.admits(kind) && right.admits(kind);
    let vectors = (left.kinds == Kinds::VECTOR, right.kinds == Kinds::VECTOR);
    let identity = |kind| {
        both_admit(kind).then_some(Fast::Identity {
            is_negated: operator == NotEqual,
            kind,
        })
    };
    match (operator, vectors) {
        (Equal | NotEqual, _) if either(Kinds::TEXT) => identity(Kinds::TEXT),
        (Equal | NotEqual, _) if either(Kinds::BOOLEAN) => identity(Kinds::BOOLEAN),
        (_, (false, false)) => {
            both_admit(Kinds::NUMBER).then_some(Fast::Number(OnNumbers::Binary(operator)))
        }
        (Add, _) if both_admit(Kinds::VECTOR) => Some(Fast::Vector(OnVectors::Add)),
        (Subtract, _) if both_admit(Kinds::VECTOR) => Some(Fast::Vector(OnVectors::Subtract)),
        (Multiply, (true, true)) => Some(Fast::Vector(OnVectors::Dot)),
        (Multiply, (true, false)) if right.admits(Kinds::NUMBER) => {
            Some(Fast::Vector(OnVectors::Scale(0)))
        }
        (Multiply, (false, true)) if left.admits(Kinds::NUMBER) => {
            Some(Fast::Vector(OnVectors::Scale(1)))
        }
        (Divide, (true, false)) => Some(Fast::Vector(OnVectors::Divide)),
        _ => None,
    }
}

fn suffix(name: &str, object: Likely, cache: SlotId) -> Option<Fast> {
    let on_vector = match name {
        "x" => Some(OnVectors::Component(0)),
        "y" => Some(OnVectors::Component(1)),
        "z" => Some(OnVectors::Component(2)),
        "mag" => Some(OnVectors::Length),
        "sqrmagnitude" => Some(OnVectors::LengthSquared),
        "normalized" => Some(OnVectors::Normalise),
        "vec" => Some(OnVectors::Copy),
        _ => None,
    };
    match (name, on_vector) {
        (_, Some(fast)) if object.admits(Kinds::VECTOR) => Some(Fast::Vector(fast)),
        ("length", _) if object.kinds == Kinds::TEXT => {
            Some(Fast::Collection(OnCollections::TextLength))
        }
        ("length", _) if object.admits(Kinds::LIST) => {
            Some(Fast::Collection(OnCollections::Length))
        }
        ("empty", _) if object.admits(Kinds::LIST) => {
            Some(Fast::Collection(OnCollections::IsEmpty))
        }
        _ => is_likely_key(name, object).then_some(Fast::Collection(OnCollections::GetKey(cache))),
    }
}

/// A suffix of an unknown object is taken for a key unless kOS has a suffix of that name.
fn is_likely_key(name: &str, object: Likely) -> bool {
    let is_unclaimed = || object.kinds == Kinds::NONE && !api::is_any_suffix(name);
    !LEXICON.has_suffix(name) && (object.kinds.overlaps(Kinds::LEXICON) || is_unclaimed())
}
