//! The forms of binary operators.

use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::ValueId;
use kerbo_runtime::builtins::fast::{Kernel, KnownClass};
use kerbo_runtime::vm::ops::Operator;

use super::{Fallback, Outcome, Plan};
use crate::build::Source;
use crate::build::forms::{OnDirections, OnNumbers, OnStrings, OnValues, OnVectors};
use crate::ir::{Condition, Op};

impl Source<'_> {
    pub(super) fn binary(&self, operator: Operator, left: ValueId, right: ValueId) -> Plan {
        let left_kinds = self.plausible(operator, left, right, true);
        let right_kinds = self.plausible(operator, right, left, false);
        let mut plan = Plan::new();
        for left_kind in left_kinds {
            for right_kind in right_kinds {
                plan.include(self.outcome(operator, [left, right], [left_kind, right_kind]));
            }
        }
        // Arithmetic beside a number is nearly always on numbers. Anything else is an open question.
        let is_arithmetic = !matches!(operator, Operator::Equal | Operator::NotEqual);
        let is_settled = is_arithmetic && left_kinds | right_kinds == Kinds::NUMBER;
        let is_sure = self.is_sure(left) && self.is_sure(right);
        if !is_sure && !is_settled {
            plan.expect(Fallback::Rare);
        }
        plan
    }

    fn outcome(&self, operator: Operator, operands: [ValueId; 2], kinds: [Kinds; 2]) -> Outcome {
        use Operator::{Add, Divide, Equal, Multiply, NotEqual, Subtract};
        const NUMBER: Kinds = Kinds::NUMBER;
        const TEXT: Kinds = Kinds::TEXT;
        const VECTOR: Kinds = Kinds::VECTOR;
        const OBJECT: Kinds = Kinds::OBJECT;
        let is_negated = operator == NotEqual;
        let is_direction = |side: usize| {
            self.likely(operands[side]).class() == Some(KnownClass::Direction.class())
        };
        match (operator, kinds) {
            (_, [NUMBER, NUMBER]) => Outcome::of(self.on_numbers(operator, operands[1])),
            (Add, [TEXT, TEXT | NUMBER] | [NUMBER, TEXT]) => Outcome::of(Kernel::Concatenate),
            (Equal | NotEqual, [TEXT, TEXT]) => Outcome::of(self.same_text(operands, is_negated)),
            (Equal | NotEqual, [Kinds::BOOLEAN, Kinds::BOOLEAN]) => {
                Outcome::of(OnValues::SameBoolean { is_negated })
            }
            (Equal | NotEqual, [NUMBER, TEXT]) if self.is_word(operands[1]) => {
                Outcome::of(OnValues::NumberAgainstWord {
                    side: 0,
                    is_negated,
                })
            }
            (Equal | NotEqual, [TEXT, NUMBER]) if self.is_word(operands[0]) => {
                Outcome::of(OnValues::NumberAgainstWord {
                    side: 1,
                    is_negated,
                })
            }
            (Equal | NotEqual, _) => Outcome::Runtime,
            (Add, [VECTOR, VECTOR]) => Outcome::of(OnVectors::Add),
            (Subtract, [VECTOR, VECTOR]) => Outcome::of(OnVectors::Subtract),
            (Multiply, [VECTOR, VECTOR]) => Outcome::of(OnVectors::Dot),
            (Multiply, [VECTOR, NUMBER]) => Outcome::of(OnVectors::Scale { side: 0 }),
            (Multiply, [NUMBER, VECTOR]) => Outcome::of(OnVectors::Scale { side: 1 }),
            (Divide, [VECTOR, NUMBER]) => Outcome::of(OnVectors::Divide),
            (Multiply, [OBJECT, VECTOR]) if is_direction(0) => Outcome::of(OnDirections::Rotate),
            (Multiply, [OBJECT, OBJECT]) if is_direction(0) && is_direction(1) => {
                Outcome::of(OnDirections::Compose)
            }
            (_, [OBJECT, _] | [_, OBJECT]) => Outcome::Runtime,
            (_, [TEXT, _] | [_, TEXT]) if operator == Add || operator.is_comparison() => {
                Outcome::Runtime
            }
            _ => Outcome::Error,
        }
    }

    fn same_text(&self, operands: [ValueId; 2], is_negated: bool) -> OnStrings {
        for side in [0, 1] {
            if let Some((constant, spelling)) = self.ascii_constant(operands[1 - side])
                && spelling.len() <= OnStrings::LONGEST_COMPARED
            {
                return OnStrings::SameAs {
                    constant,
                    side,
                    is_negated,
                };
            }
        }
        OnStrings::Same { is_negated }
    }

    fn on_numbers(&self, operator: Operator, right: ValueId) -> OnNumbers {
        if let Some(condition) = Condition::of(operator) {
            return OnNumbers::Compare(condition);
        }
        match (operator, self.constant_number(right)) {
            (Operator::Add, _) => OnNumbers::Arithmetic(Op::Add),
            (Operator::Subtract, _) => OnNumbers::Arithmetic(Op::Subtract),
            (Operator::Multiply, _) => OnNumbers::Arithmetic(Op::Multiply),
            (Operator::Divide, _) => OnNumbers::Arithmetic(Op::Divide),
            (_, Some(2.0)) => OnNumbers::Square,
            (_, Some(3.0)) if self.options.has_fma => OnNumbers::Cube,
            (_, Some(0.5)) => OnNumbers::Root,
            _ => OnNumbers::Arithmetic(Op::Math(kerbo_runtime::vm::abi::MathHelper::Power)),
        }
    }

    /// Whether a value is a constant string that no finite number prints as.
    fn is_word(&self, value: ValueId) -> bool {
        let starts_like_number = |letter: char| letter.is_ascii_digit() || letter == '-';
        self.constant_text(value)
            .is_some_and(|text| !text.starts_with(starts_like_number))
    }

    /// The kinds of an operand. If they are in doubt, they include those that go with the other's.
    fn plausible(
        &self,
        operator: Operator,
        operand: ValueId,
        other: ValueId,
        is_left: bool,
    ) -> Kinds {
        let other = self.kinds(other);
        let number_or_vector = Kinds::NUMBER | Kinds::VECTOR;
        let usual = match operator {
            _ if self.is_sure(operand) => Kinds::NONE,
            Operator::Multiply => number_or_vector,
            Operator::Divide if is_left => number_or_vector,
            Operator::Add if other.contains(Kinds::TEXT) => other | Kinds::NUMBER,
            Operator::Add | Operator::Subtract if other.is_empty() => number_or_vector,
            Operator::Equal | Operator::NotEqual if other.is_empty() => Kinds::NUMBER | Kinds::TEXT,
            Operator::Add | Operator::Subtract | Operator::Equal | Operator::NotEqual => other,
            _ => Kinds::NUMBER,
        };
        self.kinds(operand) | usual
    }
}
