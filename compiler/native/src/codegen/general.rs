//! Any instruction by way of the runtime: in the cold version of a region, or for want of a fast form.

use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_ir::ir::{Op, ValueId};
use kerbo_runtime::vm::abi::{Helper, MathHelper, Place, offsets};
use kerbo_runtime::vm::program::SlotId;

use super::emitter::Emitter;
use super::plan::{Fast, Form};
use super::signature;

impl Emitter<'_, '_> {
    pub fn general(&mut self, value: ValueId) {
        let op = self.function[value].op;
        let (helper, constant) = match op {
            _ if matches!(
                self.plan.fast[value.index()],
                Some(Fast::Plain | Fast::Store)
            ) =>
            {
                return self.plain(value);
            }
            Op::Charge(opcodes) => return self.uncounted += i64::from(opcodes),
            Op::Safepoint => return self.safepoint(value),
            Op::CheckDepth => return self.check_depth(value),
            Op::CallName(_) | Op::CallValue | Op::CallKnown(_) => return self.call(value),
            Op::Builtin(builtin) => {
                return self.call_with_operand_list(value, Helper::CallBuiltin, Some(builtin.slot));
            }
            Op::CallMethod(cache) | Op::CallSuffix(cache) => {
                return self.call_with_operand_list(value, Helper::CallSuffix, Some(cache));
            }
            Op::NewFrame(size) => (Helper::NewFrame, Some(size)),
            Op::NewDelegate(function) => (Helper::NewDelegate, Some(function.0)),
            Op::Require(variable) => (Helper::Require, Some(variable.0)),
            Op::Binary(operator) => (Helper::Operate, Some(operator as u32)),
            Op::Negate => (Helper::Negate, None),
            Op::Truth => (Helper::Truth, None),
            Op::GetSuffix(cache) => (Helper::GetSuffix, Some(cache.0)),
            Op::SetSuffix(cache) => (Helper::SetSuffix, Some(cache.0)),
            Op::GetIndex => (Helper::GetIndex, None),
            Op::SetIndex => (Helper::SetIndex, None),
            Op::GetKey(cache) => (Helper::GetKey, Some(cache.0)),
            Op::SetKey(cache) => (Helper::SetKey, Some(cache.0)),
            _ => unreachable!("{op:?} is plain, or is not an instruction"),
        };
        let mut words = Vec::from_iter(constant.map(|constant| self.word(constant.into())));
        for &operand in &self.function[value].operands {
            words.push(if self.is_cold {
                self.storable(operand)
            } else {
                self.bits(operand)
            });
        }
        let result = self.call_helper(helper, value, &words);
        self.define(value, self.result_form(value), result);
    }

    /// For a helper that takes perhaps a slot, then the operands as an array.
    pub fn call_with_operand_list(&mut self, value: ValueId, helper: Helper, slot: Option<SlotId>) {
        let operands = &self.function[value].operands;
        let mut words = Vec::from_iter(slot.map(|slot| self.word(slot.0.into())));
        words.extend([self.lay_out(operands), self.word(operands.len() as u64)]);
        let result = match self.function[value].op.runs_script() {
            true => self.call_counted_helper(helper, value, &words),
            false => self.call_helper(helper, value, &words),
        };
        self.define(value, self.result_form(value), result);
    }

    /// Writes values side by side, and returns their address.
    pub fn lay_out(&mut self, values: &[ValueId]) -> clif::Value {
        for (&value, offset) in values.iter().zip((0..).step_by(8)) {
            let stored = self.storable(value);
            self.builder
                .ins()
                .stack_store(types::I64, stored, self.operand_area, offset);
        }
        self.builder
            .ins()
            .stack_addr(types::I64, self.operand_area, 0)
    }

    /// Lends the opcode count to a helper that may run script code.
    pub fn call_counted_helper(
        &mut self,
        helper: Helper,
        at: ValueId,
        words: &[clif::Value],
    ) -> clif::Value {
        let count = self.count();
        self.store(count, self.incoming.context, offsets::COUNTER);
        let result = self.call_helper(helper, at, words);
        let count = self.load_context(Form::Bits, offsets::COUNTER);
        self.set_count(count);
        result
    }

    pub fn call_helper(
        &mut self,
        helper: Helper,
        at: ValueId,
        words: &[clif::Value],
    ) -> clif::Value {
        self.update_clock();
        let origin = self.function[at].origin;
        let place_at_no_depth = Place::new(origin.site, origin.inlined.into());
        let place = self
            .builder
            .ins()
            .iadd_imm_u(self.incoming.depth, place_at_no_depth.bits() as i64);
        if !self.is_cold {
            let address = self.load_context(Form::Bits, offsets::helper(helper));
            let arguments = [&[self.context_argument(), place], words].concat();
            return self.call_native(address, types::I64, &arguments);
        }
        let request = [&[self.word(offsets::helper(helper) as u64), place], words].concat();
        for (word, offset) in request.into_iter().zip((offsets::REQUEST..).step_by(8)) {
            self.store(word, self.incoming.context, offset);
        }
        let trampoline = self.callee(self.imports.trampoline);
        self.builder
            .ins()
            .call(trampoline, &[self.incoming.context]);
        self.load_context(self.result_form(at), offsets::RESULT)
    }

    /// Cold code passes values through memory, and so in whichever register class they have.
    fn result_form(&self, value: ValueId) -> Form {
        if self.is_cold && self.plan.forms[value.index()] == Form::Float {
            Form::Float
        } else {
            Form::Bits
        }
    }

    pub fn call_math(&mut self, helper: MathHelper, numbers: &[clif::Value]) -> clif::Value {
        let address = self.load_context(Form::Bits, offsets::math_helper(helper));
        self.call_native(address, types::F64, numbers)
    }

    fn call_native(
        &mut self,
        address: clif::Value,
        of: clif::Type,
        arguments: &[clif::Value],
    ) -> clif::Value {
        let signature = self.signature(signature(
            self.imports.module.isa().default_call_conv(),
            of,
            arguments.len(),
            1,
        ));
        let call = self
            .builder
            .ins()
            .call_indirect(signature, address, arguments);
        self.builder.inst_results(call)[0]
    }

    pub fn signature(&mut self, wanted: clif::Signature) -> clif::SigRef {
        if let Some(&(_, imported)) = self
            .signatures
            .iter()
            .find(|(signature, _)| *signature == wanted)
        {
            return imported;
        }
        let imported = self.builder.import_signature(wanted.clone());
        self.signatures.push((wanted, imported));
        imported
    }

    pub fn callee(&mut self, function: cranelift_module::FuncId) -> clif::FuncRef {
        *self.callees.entry(function).or_insert_with(|| {
            self.imports
                .module
                .declare_func_in_func(function, self.builder.func)
        })
    }
}
