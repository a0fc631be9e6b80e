//! From optimised IR to Cranelift's.
//!
//! A block is cut into *regions*: runs of instructions that have fast forms and no effect until their end. Each
//! region is emitted twice. The fast version works on bare doubles and addresses, keeps vectors as three
//! numbers, and tests all its results for finiteness at once. If any guard fails, a cold version runs the same
//! instructions one by one through the runtime, which gives the right value or the error at the right place.
//! Then the two meet again, so nothing is ever deoptimised.

mod calls;
mod cells;
mod collections;
mod counting;
mod emitter;
mod exits;
mod general;
mod numbers;
mod plain;
mod plan;
mod region;
mod vectors;

use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, MemFlagsData, Signature, types};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module};
use emitter::Emitter;
use kerbo_ir::analysis::Expectations;
use kerbo_ir::ir::Function;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::program::{Program, SlotId};
use plan::Plan;
use rustc_hash::FxHashMap;

/// What a function's code may call by symbol.
pub struct Imports<'a> {
    pub module: &'a mut dyn Module,
    pub trampoline: FuncId,
    pub functions: &'a FxHashMap<SlotId, FuncId>,
}

pub fn translate(
    output: &mut clif::Function,
    builder_context: &mut FunctionBuilderContext,
    imports: Imports<'_>,
    function: &Function,
    expectations: &Expectations,
    program: &Program,
) {
    output.signature = function_signature(imports.module.isa());
    let plan = Plan::new(
        function,
        expectations,
        program,
        imports.module.isa().has_native_fma(),
    );
    let imports = Imports {
        module: &mut *imports.module,
        ..imports
    };
    Emitter::new(
        FunctionBuilder::new(output, builder_context),
        imports,
        function,
        &plan,
    )
    .function();
}

fn signature(call_conv: CallConv, of: clif::Type, parameters: usize, results: usize) -> Signature {
    Signature {
        params: vec![AbiParam::new(of); parameters],
        returns: vec![AbiParam::new(of); results],
        call_conv,
    }
}

/// That of `abi::Code`.
pub fn function_signature(isa: &dyn TargetIsa) -> Signature {
    let call_conv = match isa.default_call_conv() {
        CallConv::WindowsFastcall => CallConv::SystemV,
        native => native,
    };
    signature(call_conv, types::I64, 6, 2)
}

/// The context, a place and three words.
const HELPER_PARAMETERS: usize = 5;

/// A function that carries out the request in the context, leaves the result there, and keeps every register.
/// Cold code calls helpers through it, so that hot code need not spill or shuffle for their sake.
pub fn trampoline(
    output: &mut clif::Function,
    builder_context: &mut FunctionBuilderContext,
    isa: &dyn TargetIsa,
) {
    output.signature = signature(CallConv::PreserveAll, types::I64, 1, 0);
    let mut builder = FunctionBuilder::new(output, builder_context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let (context, flags) = (builder.block_params(entry)[0], MemFlagsData::trusted());
    let mut words: [_; HELPER_PARAMETERS] = std::array::from_fn(|word| {
        builder.ins().load(
            types::I64,
            flags,
            context,
            (offsets::REQUEST + 8 * word) as i32,
        )
    });
    let table_entry = builder
        .ins()
        .iadd(context, std::mem::replace(&mut words[0], context));
    let address = builder.ins().load(types::I64, flags, table_entry, 0);
    let helper = builder.import_signature(signature(
        isa.default_call_conv(),
        types::I64,
        HELPER_PARAMETERS,
        1,
    ));
    let call = builder.ins().call_indirect(helper, address, &words);
    let result = builder.inst_results(call)[0];
    builder
        .ins()
        .store(flags, result, context, offsets::RESULT as i32);
    builder.ins().return_(&[]);
    builder.seal_all_blocks();
    builder.finalize(isa.frontend_config());
}
