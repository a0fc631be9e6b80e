//! The forms of built-in functions and suffixes. The runtime's tables say which has which.

use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::ValueId;
use kerbo_runtime::builtins::fast::{self, Intrinsic, KnownClass, Memory, Word};
use kerbo_runtime::builtins::structures::{lexicon, structure, vector};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::tables::{Builtin, Class};

use super::{Fallback, Outcome, Plan};
use crate::build::Source;
use crate::build::builder::Builder;
use crate::build::forms::{
    Form, Holder, OnDirections, OnLexicons, OnLists, OnNumbers, OnStrings, OnValues, OnVectors,
    Trend,
};
use crate::ir::{Op, Type};

/// A new list that will be added to has room for this many items, which fills a size class.
const ROOM_FOR_GROWTH: u32 = 7;

impl Source<'_> {
    pub(super) fn builtin(&self, call: ValueId, entry: &Builtin) -> Plan {
        let operands = &self.function[call].operands[..];
        let Some(intrinsic) = fast::function_form(entry) else {
            return Plan::new();
        };
        let arithmetic = |op| Plan::of(OnNumbers::Arithmetic(op));
        match (intrinsic, operands.len()) {
            (Intrinsic::Abs, 1) => arithmetic(Op::Abs),
            (Intrinsic::Sqrt, 1) => arithmetic(Op::Sqrt),
            (Intrinsic::Modulo, 2) => arithmetic(Op::Remainder),
            (Intrinsic::Math(helper), count) if entry.accepts(count) => {
                arithmetic(Op::Math(helper))
            }
            (Intrinsic::Floor, _) => self.rounding(Op::Floor, operands),
            (Intrinsic::Ceiling, _) => self.rounding(Op::Ceiling, operands),
            (Intrinsic::Round, _) => self.rounding(Op::Round, operands),
            (Intrinsic::Min, 2) => self.extreme(Op::Min, operands),
            (Intrinsic::Max, 2) => self.extreme(Op::Max, operands),
            (Intrinsic::RangeStep, 3) => {
                Plan::of(OnNumbers::RangeStep(self.trend(operands[0], operands[1])))
            }
            (Intrinsic::FirstUnit, 1) => {
                self.by_kind(operands[0], Kinds::TEXT, |kind| match kind {
                    Kinds::TEXT => Outcome::of(OnStrings::FirstUnit),
                    _ => Outcome::Runtime,
                })
            }
            (Intrinsic::NewVector, 3) => Plan::of(OnVectors::New),
            (Intrinsic::Dot, 2) => Plan::of(OnVectors::Dot),
            (Intrinsic::Cross, 2) => Plan::of(OnVectors::Cross),
            (Intrinsic::Angle, 2) => Plan::of(OnVectors::Angle),
            (Intrinsic::Exclude, 2) => Plan::of(OnVectors::Exclude),
            (Intrinsic::AngleAxis, 2) => Plan::of(OnDirections::AngleAxis),
            (Intrinsic::NewList, 0) if self.likely(call).has_items() => {
                Plan::of(OnLists::New(ROOM_FOR_GROWTH))
            }
            (Intrinsic::NewList, ..=Builder::MOST_INLINE_ITEMS) => Plan::of(OnLists::New(0)),
            (Intrinsic::NewLexicon, _) if self.has_distinct_keys(operands) => {
                Plan::of(OnLexicons::New)
            }
            (Intrinsic::ForSource, 1) => {
                self.of_loop(OnLists::ForSource, OnStrings::ForSource, operands[0])
            }
            (Intrinsic::ForVersion, 1) => {
                self.of_loop(OnLists::ForVersion, OnStrings::ForVersion, operands[0])
            }
            (Intrinsic::ForItem, 3) => {
                self.of_loop(OnLists::ForItem, OnStrings::ForLetter, operands[0])
            }
            (Intrinsic::Kernel(kernel), count) if kernel.signature().parameters.len() == count => {
                let mut plan = Plan::of(kernel);
                plan.expect(self.fallback_of(kernel, operands));
                plan
            }
            _ => Plan::new(),
        }
    }

    /// A kernel may take less than its built-in, so only a known kind is relied on. Nor can one
    /// that has an effect leave afterwards.
    fn fallback_of(&self, kernel: fast::Kernel, operands: &[ValueId]) -> Fallback {
        let signature = kernel.signature();
        let is_unsure = |(&word, &operand): (&Word, &ValueId)| {
            word == Word::Text && !(self.is_sure(operand) && self.kinds(operand) == Kinds::TEXT)
        };
        let may_fail_late = signature.may_decline || signature.result == Word::Float;
        let has_effect = !signature.writes.is_empty();
        if (has_effect && may_fail_late) || signature.parameters.iter().zip(operands).any(is_unsure)
        {
            Fallback::Rare
        } else {
            Fallback::Never
        }
    }

    fn rounding(&self, op: Op, operands: &[ValueId]) -> Plan {
        match *operands {
            [_] => Plan::of(OnNumbers::Arithmetic(op)),
            [_, places] => match self.constant_number(places) {
                Some(places @ 0.0..=15.0) if places.fract() == 0.0 => {
                    Plan::of(OnNumbers::ToPlaces(op, places as u32))
                }
                _ => Plan::new(),
            },
            _ => Plan::new(),
        }
    }

    /// MIN and MAX take strings too.
    fn extreme(&self, op: Op, operands: &[ValueId]) -> Plan {
        let mut plan = Plan::of(OnNumbers::Arithmetic(op));
        if operands
            .iter()
            .all(|&operand| self.kinds(operand).contains(Kinds::TEXT))
        {
            plan.expect(Fallback::Usual);
        }
        plan
    }

    /// A range from a small constant is taken to count up, and one to such a constant down.
    fn trend(&self, start: ValueId, stop: ValueId) -> Trend {
        match (self.constant_number(start), self.constant_number(stop)) {
            (Some(..=2.0), None) => Trend::Up,
            (None, Some(..=0.0)) => Trend::Down,
            _ => Trend::Either,
        }
    }

    fn of_loop(&self, on_list: OnLists, on_text: OnStrings, collection: ValueId) -> Plan {
        self.by_kind(collection, Kinds::LIST, |kind| match kind {
            Kinds::LIST => Outcome::of(on_list),
            Kinds::TEXT => Outcome::of(on_text),
            Kinds::OBJECT => Outcome::Runtime,
            _ => Outcome::Error,
        })
    }

    /// Whether the operands are a few pairs whose keys are constant strings, all different.
    fn has_distinct_keys(&self, operands: &[ValueId]) -> bool {
        let (pairs, []) = operands.as_chunks::<2>() else {
            return false;
        };
        let mut keys: Vec<&str> = Vec::new();
        for &[key, _] in pairs.iter().take(Builder::MOST_INLINE_ITEMS) {
            match self.constant_text(key) {
                Some(key)
                    if key.is_ascii()
                        && !keys.iter().any(|other| other.eq_ignore_ascii_case(key)) =>
                {
                    keys.push(key)
                }
                _ => return false,
            }
        }
        keys.len() == pairs.len()
    }

    pub(super) fn set_suffix(&self, cache: SlotId, object: ValueId) -> Plan {
        let name = self.program.describe_slot(cache).name();
        let as_key = if lexicon::LEXICON.has_suffix(name) || !name.is_ascii() {
            Outcome::Runtime
        } else {
            Outcome::of(OnLexicons::SetKey(cache))
        };
        let class = self.likely(object).object_class();
        let on_object = class.and_then(|class| fast::setter_form(class, name));
        self.by_receiver(name, object, |kind| match kind {
            Kinds::LEXICON => as_key,
            Kinds::OBJECT => match on_object {
                Some(Intrinsic::Kernel(kernel)) => Outcome::of(kernel),
                _ => Outcome::of(OnValues::SetProperty(cache)),
            },
            Kinds::VECTOR => match fast::setter_form(&vector::VECTOR, name) {
                Some(Intrinsic::Component(axis)) => Outcome::of(OnVectors::SetComponent(axis)),
                Some(Intrinsic::Magnitude) => Outcome::of(OnVectors::SetLength),
                _ if vector::VECTOR.has_suffix(name) => Outcome::Runtime,
                _ => Outcome::Error,
            },
            _ => Outcome::Error,
        })
    }

    /// `operands` are the object, and the arguments if the suffix `is_called`.
    pub(super) fn suffix(&self, cache: SlotId, operands: &[ValueId], is_called: bool) -> Plan {
        let name = self.program.describe_slot(cache).name();
        if let Some(ty) = self.tested_type(name, operands) {
            let mut plan = Plan::of(OnValues::HasType(ty));
            if ty == Type::List && self.kinds(operands[0]).contains(Kinds::OBJECT) {
                plan.expect(Fallback::Rare);
            }
            return plan;
        }
        let usage = Usage {
            cache,
            name,
            operands,
            is_called,
        };
        let mut plan = self.by_receiver(name, operands[0], |kind| {
            match kind.plain_class().zip(Type::of_kinds(kind)) {
                Some((class, ty)) => self.plain_suffix(&usage, ty, class),
                None if kind == Kinds::OBJECT => self.object_suffix(&usage),
                None if fast::is_delegate_suffix(name) => Outcome::Runtime,
                None => Outcome::Error,
            }
        });
        for form in plan.forms.clone() {
            if let Form::Kernel(kernel) = form {
                plan.expect(self.fallback_of(kernel, operands));
            }
        }
        // A constant is usually searched as a set of letters.
        if plan.forms[..] == [fast::Kernel::Contains.into()]
            && let Some((constant, _)) = self.ascii_constant(operands[0])
        {
            plan.forms.insert(0, OnStrings::HasLetter(constant).into());
        }
        plan
    }

    /// A name that no structure has as a suffix is a lexicon's key, whatever else was inferred.
    fn by_receiver(
        &self,
        name: &str,
        object: ValueId,
        mut form_for: impl FnMut(Kinds) -> Outcome,
    ) -> Plan {
        if !fast::is_any_suffix(name) && self.kinds(object) != Kinds::OBJECT {
            let mut plan = Plan::new();
            plan.include(form_for(Kinds::LEXICON));
            return plan;
        }
        let has_suffix = |kind: &Kinds| {
            kind.plain_class()
                .is_some_and(|class| class.has_suffix(name))
        };
        let usual = match Kinds::VISIBLE.iter().filter(has_suffix).collect() {
            _ if structure::STRUCTURE.has_suffix(name) => Kinds::NONE,
            Kinds::NONE => Kinds::LEXICON | Kinds::OBJECT,
            kinds => kinds,
        };
        self.by_kind(object, usual, form_for)
    }

    /// The type that ISTYPE asks for, if no class derives from it.
    fn tested_type(&self, name: &str, operands: &[ValueId]) -> Option<Type> {
        let &[_, wanted] = operands else { return None };
        let wanted = self.constant_text(wanted)?;
        let entry = structure::STRUCTURE.suffix(name)?;
        let is_wanted = |kind: &Kinds| {
            kind.plain_class()
                .is_some_and(|class| class.name.eq_ignore_ascii_case(wanted))
        };
        let ty = Type::of_kinds(Kinds::VISIBLE.iter().find(is_wanted)?)?;
        (fast::suffix_form(&structure::STRUCTURE, entry) == Some(Intrinsic::IsType)).then_some(ty)
    }

    fn plain_suffix(&self, usage: &Usage<'_>, ty: Type, class: &'static Class) -> Outcome {
        let Some(entry) = class.suffix(usage.name) else {
            return match ty {
                Type::Lexicon if usage.is_called || !usage.name.is_ascii() => Outcome::Runtime,
                Type::Lexicon => Outcome::of(OnLexicons::GetKey(usage.cache)),
                _ => Outcome::Error,
            };
        };
        let holder = if ty == Type::List {
            Some(Holder::List)
        } else {
            None
        };
        if let Some(form) = usage.inline_form(class, entry, ty, holder) {
            return Outcome::Form(form);
        }
        match ty {
            // A string cannot change, and none of its suffixes changes anything else.
            Type::Text if entry.is_method() => usage.method(ty, Memory::empty()),
            Type::List if entry.is_method() => usage.method(ty, Memory::LISTS),
            Type::Lexicon if entry.is_method() => usage.method(ty, Memory::LEXICONS),
            _ => Outcome::Runtime,
        }
    }

    fn object_suffix(&self, usage: &Usage<'_>) -> Outcome {
        let likely = self.likely(usage.operands[0]).object_class();
        let known = KnownClass::ALL
            .into_iter()
            .find(|known| Some(known.class()) == likely);
        if let Some(known) = known
            && let Some(entry) = known.class().suffix(usage.name)
        {
            let holder = match known {
                KnownClass::Queue => Some(Holder::Queue),
                KnownClass::Stack => Some(Holder::Stack),
                _ => None,
            };
            if let Some(form) = usage.inline_form(known.class(), entry, Type::Object, holder) {
                return Outcome::Form(form);
            }
        }
        if usage.is_called && fast::is_always_method(usage.name) {
            return usage.method(Type::Object, Memory::STRUCTURES);
        }
        Outcome::Runtime
    }
}

/// One use of a suffix.
struct Usage<'a> {
    cache: SlotId,
    name: &'a str,
    operands: &'a [ValueId],
    is_called: bool,
}

impl Usage<'_> {
    fn method(&self, receiver: Type, writes: Memory) -> Outcome {
        Outcome::of(OnValues::Method {
            cache: self.cache,
            receiver,
            writes,
        })
    }

    fn inline_form(
        &self,
        class: &'static Class,
        entry: &Builtin,
        ty: Type,
        holder: Option<Holder>,
    ) -> Option<Form> {
        let count = self.operands.len();
        Some(match (fast::suffix_form(class, entry)?, count) {
            (Intrinsic::Component(axis), 1) => OnVectors::Component(axis).into(),
            (Intrinsic::Magnitude, 1) => OnVectors::Length.into(),
            (Intrinsic::SquareMagnitude, 1) => OnVectors::LengthSquared.into(),
            (Intrinsic::Normalise, 1) => OnVectors::Normalise.into(),
            (Intrinsic::CopyVector, 1) => OnVectors::Copy.into(),
            (Intrinsic::Axis(axis), 1) => OnDirections::Axis(axis).into(),
            (Intrinsic::Length, 1) if ty == Type::Text => OnStrings::Length.into(),
            (Intrinsic::Length, 1) => OnLists::Length(holder?).into(),
            (Intrinsic::IsEmpty, 1) => OnLists::IsEmpty(holder?).into(),
            (Intrinsic::Push, 2) => OnLists::Push(holder?).into(),
            (Intrinsic::Peek, 1) => OnLists::Peek(holder?).into(),
            (Intrinsic::Pop, 1) => OnLists::Pop(holder?).into(),
            (Intrinsic::Insert, 3) => OnLists::Insert.into(),
            (Intrinsic::Remove, 2) => OnLists::Remove.into(),
            (Intrinsic::HasKey, 2) => OnLexicons::HasKey.into(),
            (Intrinsic::AddEntry, 3) => OnLexicons::Add.into(),
            (Intrinsic::Kernel(kernel), _) if kernel.signature().parameters.len() == count => {
                kernel.into()
            }
            _ => return None,
        })
    }
}
