//! Calls: of the runtime's helpers and kernels, and of script code.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self as clif, AbiParam, ExtFuncData, ExternalName, FuncRef, InstBuilder, SigRef, Signature,
    UserExternalName, types,
};
use cranelift_codegen::isa::TargetIsa;
use cranelift_module::FuncId;
use kerbo_runtime::builtins::fast::{Kernel, Word};
use kerbo_runtime::vm::abi::{Helper, MAX_DEPTH, MathHelper, Place, offsets};
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::program::SlotId;
use kerbo_typed::ir::{Generic, Instruction, Type, Value};
use rustc_hash::FxHashMap;

use super::translator::{Translator, clif_type};
use super::{Imports, function_signature, trampoline_signature};

/// Half of a script's stack.
const STACK_BUDGET: u32 = 64 << 20;

/// The functions and signatures that the function at hand has imported.
pub struct Callees<'a> {
    imports: Imports<'a>,
    functions: FxHashMap<FuncId, FuncRef>,
    signatures: Vec<(Signature, SigRef)>,
}

impl<'a> Callees<'a> {
    pub fn new(imports: Imports<'a>) -> Self {
        Self {
            imports,
            functions: FxHashMap::default(),
            signatures: Vec::new(),
        }
    }

    pub fn isa(&self) -> &dyn TargetIsa {
        self.imports.isa
    }

    pub fn function(&mut self, function: FuncId, caller: &mut clif::Function) -> FuncRef {
        if let Some(&imported) = self.functions.get(&function) {
            return imported;
        }
        let signature = if function == self.imports.trampoline {
            trampoline_signature()
        } else {
            function_signature(self.isa())
        };
        let signature = self.signature(signature, caller);
        // A module numbers its functions in namespace 0.
        let name = UserExternalName::new(0, function.as_u32());
        let name = ExternalName::user(caller.declare_imported_user_function(name));
        let imported = caller.import_function(ExtFuncData {
            name,
            signature,
            colocated: true,
            patchable: false,
        });
        self.functions.insert(function, imported);
        imported
    }

    pub fn signature(&mut self, wanted: Signature, caller: &mut clif::Function) -> SigRef {
        if let Some(&(_, imported)) = self
            .signatures
            .iter()
            .find(|(signature, _)| *signature == wanted)
        {
            return imported;
        }
        let imported = caller.import_signature(wanted.clone());
        self.signatures.push((wanted, imported));
        imported
    }
}

/// The helper, the constant that it takes first, and whether it takes the operands as an array.
fn helper_of(generic: Generic) -> (Helper, Option<u32>, bool) {
    match generic {
        Generic::Safepoint => (Helper::Safepoint, None, false),
        Generic::TooDeep => (Helper::TooDeep, None, false),
        Generic::NewFrame(size) => (Helper::NewFrame, Some(size), false),
        Generic::Require(variable) => (Helper::Require, Some(variable.0), false),
        Generic::Binary(operator) => (Helper::Operate, Some(operator as u32), false),
        Generic::Negate => (Helper::Negate, None, false),
        Generic::Truth => (Helper::Truth, None, false),
        Generic::GetSuffix(cache) => (Helper::GetSuffix, Some(cache.0), false),
        Generic::SetSuffix(cache) => (Helper::SetSuffix, Some(cache.0), false),
        Generic::GetIndex => (Helper::GetIndex, None, false),
        Generic::SetIndex => (Helper::SetIndex, None, false),
        Generic::GetKey(cache) => (Helper::GetKey, Some(cache.0), false),
        Generic::SetKey(cache) => (Helper::SetKey, Some(cache.0), false),
        Generic::Builtin(slot) => (Helper::CallBuiltin, Some(slot.0), true),
        Generic::CallSuffix(cache) => (Helper::CallSuffix, Some(cache.0), true),
        Generic::CallName(variable) => (Helper::CallName, Some(variable.0), true),
        Generic::CallValue => (Helper::CallValue, None, true),
    }
}

impl Translator<'_, '_> {
    /// Calls the function whose address the context holds at `offset`.
    fn call_native(
        &mut self,
        offset: usize,
        arguments: &[clif::Value],
        result: Option<clif::Type>,
    ) -> Option<clif::Value> {
        let signature = Signature {
            params: arguments
                .iter()
                .map(|&argument| AbiParam::new(self.builder.func.dfg.value_type(argument)))
                .collect(),
            returns: result.map(AbiParam::new).into_iter().collect(),
            call_conv: self.callees.isa().default_call_conv(),
        };
        let signature = self.callees.signature(signature, self.builder.func);
        let address = self.load_context(offset);
        let call = self
            .builder
            .ins()
            .call_indirect(signature, address, arguments);
        self.builder.inst_results(call).first().copied()
    }

    /// The same through the trampoline, which keeps every register. All words pass through memory.
    fn request(&mut self, offset: usize, words: &[clif::Value]) -> clif::Value {
        let context = self.context_argument();
        self.store_word(offset as u64, context, offsets::REQUEST);
        for (&word, offset) in words.iter().zip((offsets::REQUEST + 8..).step_by(8)) {
            self.store(word, context, offset);
        }
        let trampoline = self
            .callees
            .function(self.callees.imports.trampoline, self.builder.func);
        self.builder.ins().call(trampoline, &[context]);
        self.load(types::I64, context, offsets::RESULT)
    }

    /// For a slow path's kernel, which takes no floats.
    pub fn request_kernel(&mut self, kernel: Kernel, words: &[clif::Value]) -> clif::Value {
        self.request(kernel.offset(), words)
    }

    pub fn call_kernel(&mut self, kernel: Kernel, words: &[clif::Value]) -> Option<clif::Value> {
        let result = Some(kernel.signature().result).filter(|&word| word != Word::Nothing);
        let arguments = [&[self.context_argument()], words].concat();
        self.call_native(
            kernel.offset(),
            &arguments,
            result.map(|word| clif_type(Type::of_word(word))),
        )
    }

    pub fn call_math(&mut self, helper: MathHelper, numbers: &[clif::Value]) -> clif::Value {
        let result = self.call_native(offsets::math_helper(helper), numbers, Some(types::F64));
        result.unwrap_or_else(|| unreachable!("a result was asked for"))
    }

    pub fn call_generic(&mut self, generic: Generic, instruction: &Instruction) -> clif::Value {
        let (helper, constant, takes_array) = helper_of(generic);
        let origin = instruction.origin;
        let depth = self.depth();
        let place = self.builder.ins().iadd_imm_u(
            depth,
            Place::new(origin.site, origin.inlined.into()).bits() as i64,
        );
        // A general version keeps nothing in registers that would be worth saving.
        let keeps_registers = self.is_cold && self.function.start.is_some();
        let mut words = vec![place];
        words.extend(constant.map(|constant| self.word(constant.into())));
        if takes_array {
            words.extend(self.lay_out(&instruction.operands));
        } else if keeps_registers {
            words.extend(
                instruction
                    .operands
                    .iter()
                    .map(|&operand| self.storable(operand)),
            );
        } else {
            words.extend(self.all_values(&instruction.operands));
        }
        if keeps_registers {
            return self.request(offsets::helper(helper), &words);
        }
        words.insert(0, self.context_argument());
        let result = self.call_native(offsets::helper(helper), &words, Some(types::I64));
        result.unwrap_or_else(|| unreachable!("a result was asked for"))
    }

    /// Writes values side by side, and returns their address and their number.
    fn lay_out(&mut self, values: &[Value]) -> [clif::Value; 2] {
        for (&value, offset) in values.iter().zip((0..).step_by(8)) {
            let stored = self.storable(value);
            self.builder
                .ins()
                .stack_store(types::I64, stored, self.frame.operands, offset);
        }
        [
            self.builder
                .ins()
                .stack_addr(types::I64, self.frame.operands, 0),
            self.word(values.len() as u64),
        ]
    }

    /// A function whose frame is very large, as for a list of thousands, has less depth.
    pub fn has_room(&mut self, inlined: u16) -> clif::Value {
        let frame_bytes: u32 = self
            .builder
            .func
            .sized_stack_slots
            .values()
            .map(|slot| slot.size)
            .sum();
        let most = MAX_DEPTH
            .min(STACK_BUDGET / frame_bytes)
            .saturating_sub(inlined.into());
        let depth = self.depth();
        self.compare_word(depth, IntCC::UnsignedLessThanOrEqual, most.into())
    }

    pub fn call_script(&mut self, known: Option<SlotId>, call: &Instruction) -> clif::Value {
        let origin = call.origin;
        let (context, depth) = (self.context(), self.depth());
        let trail = self.element(context, depth, 4);
        let site = self.word(origin.site.0.into());
        self.store_half(
            site,
            trail,
            offsets::TRAIL + 4 * usize::from(origin.inlined),
        );

        let [count, delegate] = [0, 1].map(|position| self.value(call.operands[position]));
        let deeper = self
            .builder
            .ins()
            .iadd_imm_u(depth, i64::from(origin.inlined) + 1);
        let [arguments, argument_count] = self.lay_out(&call.operands[2..]);
        let passed = [
            self.context_argument(),
            count,
            deeper,
            delegate,
            arguments,
            argument_count,
        ];
        let call = match known.and_then(|function| self.callees.imports.functions.get(&function)) {
            Some(&function) => {
                let function = self.callees.function(function, self.builder.func);
                self.builder.ins().call(function, &passed)
            }
            None => {
                let code = self.code(call.operands[1], known);
                let signature = function_signature(self.callees.isa());
                let signature = self.callees.signature(signature, self.builder.func);
                self.builder.ins().call_indirect(signature, code, &passed)
            }
        };
        self.builder.inst_results(call)[0]
    }

    fn code(&mut self, delegate: Value, known: Option<SlotId>) -> clif::Value {
        if let Some(function) = known {
            return self.load_context(offsets::slot(function));
        }
        let delegate = self.unboxed(delegate, Type::Delegate);
        let function = self.load_half(delegate, layout::DELEGATE_FUNCTION);
        let context = self.context();
        let address = self.element(context, function, 8);
        self.load(types::I64, address, offsets::slot(SlotId(0)))
    }
}
