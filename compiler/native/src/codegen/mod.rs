//! From the typed IR to Cranelift's. This only translates: the passes have made every decision.
//!
//! The two versions of a function hand over through an *exchange* on the fast one's stack. Its
//! first word names a point, and the live values follow. The fast version calls the general one,
//! which returns the function's result, or the absent marker to have a loop resumed.

mod arithmetic;
mod calls;
mod cells;
mod context;
mod control;
mod division;
mod keys;
mod memory;
mod translator;
mod values;

use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, MemFlagsData, Signature, types};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::FuncId;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::program::SlotId;
use kerbo_typed::ir::Function;
use rustc_hash::FxHashMap;
use translator::Translator;

/// What a function's code may call by symbol, and the processor that it is for.
pub struct Imports<'a> {
    pub isa: &'a dyn TargetIsa,
    pub trampoline: FuncId,
    pub functions: &'a FxHashMap<SlotId, FuncId>,
}

/// Where a version goes when it leaves.
#[derive(Clone, Copy)]
pub enum Counterpart {
    /// It is a general version, and returns to the fast one.
    Caller,
    /// It is a fast version that never leaves.
    None,
    General {
        function: FuncId,
        values: usize,
    },
    /// A function of the JIT, which takes `data` as its last argument.
    Handler {
        address: usize,
        data: usize,
        values: usize,
    },
}

/// A version with a start has the signature of `abi::Code`. So has one without, but it is given an
/// exchange in place of the arguments. An instruction's source location is the number of its site.
pub fn translate(
    output: &mut clif::Function,
    builder_context: &mut FunctionBuilderContext,
    imports: Imports<'_>,
    function: &Function,
    counterpart: Counterpart,
) {
    output.signature = function_signature(imports.isa);
    Translator::new(
        FunctionBuilder::new(output, builder_context),
        imports,
        function,
        counterpart,
    )
    .translate();
}

fn words(call_conv: CallConv, parameters: usize, results: usize) -> Signature {
    let word = AbiParam::new(types::I64);
    Signature {
        params: vec![word; parameters],
        returns: vec![word; results],
        call_conv,
    }
}

/// That of `abi::Code`.
pub fn function_signature(isa: &dyn TargetIsa) -> Signature {
    let call_conv = match isa.default_call_conv() {
        CallConv::WindowsFastcall => CallConv::SystemV,
        native => native,
    };
    words(call_conv, 6, 2)
}

fn trampoline_signature() -> Signature {
    words(CallConv::PreserveAll, 1, 0)
}

/// The context and four words.
const REQUEST_PARAMETERS: usize = 5;

/// A function that carries out the request in the context, leaves the result there, and keeps every
/// register. Cold code calls the runtime through it, so that hot code need not spill for its sake.
pub fn trampoline(
    output: &mut clif::Function,
    builder_context: &mut FunctionBuilderContext,
    isa: &dyn TargetIsa,
) {
    output.signature = trampoline_signature();
    let mut builder = FunctionBuilder::new(output, builder_context);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let context = builder.block_params(entry)[0];
    let flags = MemFlagsData::trusted();
    let mut request: [_; REQUEST_PARAMETERS] = std::array::from_fn(|word| {
        builder.ins().load(
            types::I64,
            flags,
            context,
            (offsets::REQUEST + 8 * word) as i32,
        )
    });
    let table_entry = builder
        .ins()
        .iadd(context, std::mem::replace(&mut request[0], context));
    let address = builder.ins().load(types::I64, flags, table_entry, 0);
    let callee = builder.import_signature(words(isa.default_call_conv(), REQUEST_PARAMETERS, 1));
    let call = builder.ins().call_indirect(callee, address, &request);
    let result = builder.inst_results(call)[0];
    builder
        .ins()
        .store(flags, result, context, offsets::RESULT as i32);
    builder.ins().return_(&[]);
    builder.seal_all_blocks();
    builder.finalize(isa.frontend_config());
}
