//! Boxing, unboxing and the tests of type.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, InstructionData, MemFlagsData, types};
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::value::{Tag, Value as ScriptValue};
use kerbo_typed::ir::{Op, Type, Value};

use super::translator::Translator;

impl Translator<'_, '_> {
    pub fn bitcast(&mut self, ty: clif::Type, value: clif::Value) -> clif::Value {
        if self.builder.func.dfg.value_type(value) == ty {
            return value;
        }
        self.builder.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    pub fn boxed(&mut self, unboxed: Value) -> clif::Value {
        let ty = self.function[unboxed].ty;
        let value = self.value(unboxed);
        match ty.tag() {
            Some(tag) => self.tagged(value, tag),
            None if ty == Type::Bool => {
                let wide = self.builder.ins().uextend(types::I64, value);
                self.builder
                    .ins()
                    .bor_imm_u(wide, ScriptValue::FALSE.bits() as i64)
            }
            None => self.bitcast(types::I64, value),
        }
    }

    pub fn tagged(&mut self, address: clif::Value, tag: Tag) -> clif::Value {
        self.builder.ins().bor_imm_u(address, tag.bits() as i64)
    }

    /// An instruction that changes nothing, since Cranelift has no move of its own.
    pub fn copy(&mut self, original: Value) -> clif::Value {
        let value = self.value(original);
        if self.function[original].ty.is_float() {
            self.builder.ins().bor(value, value)
        } else {
            self.builder.ins().iadd_imm_u(value, 0)
        }
    }

    /// The opposite of a condition, if that is a comparison.
    pub fn opposite(&mut self, condition: clif::Value) -> Option<clif::Value> {
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(condition).inst()?] {
            InstructionData::IntCompare {
                cond,
                args: [left, right],
                ..
            } => Some(self.builder.ins().icmp(cond.complement(), left, right)),
            InstructionData::FloatCompare {
                cond,
                args: [left, right],
                ..
            } => Some(self.builder.ins().fcmp(cond.complement(), left, right)),
            _ => None,
        }
    }

    /// The float in a box, which may be used as it is wherever a float will do.
    fn boxed_float(&self, boxed: Value) -> Option<Value> {
        self.function
            .operand_of(boxed, Op::Box)
            .filter(|&float| self.function[float].ty.is_float())
    }

    /// A value in whichever kind of register it is, for writing to memory.
    pub fn storable(&mut self, value: Value) -> clif::Value {
        self.value(self.boxed_float(value).unwrap_or(value))
    }

    pub fn unboxed(&mut self, boxed: Value, ty: Type) -> clif::Value {
        if ty.is_float() {
            let value = self.storable(boxed);
            return self.bitcast(types::F64, value);
        }
        let value = self.value(boxed);
        match ty {
            _ if self.function[boxed].ty != Type::Value => value,
            Type::Bool => {
                let truth = self.without_false(boxed);
                self.builder.ins().ireduce(types::I8, truth)
            }
            _ if let Some(tag) = ty.tag() => {
                self.builder.ins().bxor_imm_u(value, tag.bits() as i64)
            }
            _ => value,
        }
    }

    /// Whether a value is of a type, and what it is if so.
    pub fn test_and_unbox(&mut self, tested: Value, ty: Type) -> (clif::Value, clif::Value) {
        if ty == Type::Bool {
            let truth = self.without_false(tested);
            let holds = self.compare_word(truth, IntCC::UnsignedLessThanOrEqual, 1);
            return (holds, self.builder.ins().ireduce(types::I8, truth));
        }
        let unboxed = self.unboxed(tested, ty);
        if ty.is_float() {
            return (self.is_finite(unboxed), unboxed);
        }
        // Taking off the wrong tag leaves bits above the address.
        let most = ScriptValue::ADDRESS_MASK;
        let holds = self.compare_word(unboxed, IntCC::UnsignedLessThanOrEqual, most);
        (holds, unboxed)
    }

    /// Zero or one, if the value is a Boolean.
    fn without_false(&mut self, boxed: Value) -> clif::Value {
        let value = self.value(boxed);
        self.builder
            .ins()
            .bxor_imm_u(value, ScriptValue::FALSE.bits() as i64)
    }

    /// Only infinity and NaN give a NaN when taken from themselves.
    fn is_finite(&mut self, float: clif::Value) -> clif::Value {
        let difference = self.builder.ins().fsub(float, float);
        self.builder
            .ins()
            .fcmp(FloatCC::Ordered, difference, difference)
    }

    pub fn test(&mut self, test: Op, tested: Value) -> clif::Value {
        let value = self.value(tested);
        match test {
            Op::Is(ty) => self.test_and_unbox(tested, ty).0,
            Op::IsPresent => self.compare_word(value, IntCC::NotEqual, ScriptValue::ABSENT.bits()),
            Op::IsClass(class) => {
                let own = self.load(types::I64, value, layout::OBJECT_CLASS);
                let wanted = self.load_context(class.offset());
                self.builder.ins().icmp(IntCC::Equal, own, wanted)
            }
            _ => self.compare_word(value, IntCC::Equal, 0),
        }
    }
}
