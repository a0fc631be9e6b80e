//! Object files. Besides the scripts' functions, one holds the image and a `main` that hands it to the runtime.

use cranelift_codegen::ir::{AbiParam, GlobalValueData, InstBuilder, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use kerbo_engine::{Error, Image};

use crate::Target;
use crate::module::{Generator, Result};
use crate::target::is_coff_for_arm;

pub fn generator(target: &Target) -> std::result::Result<Generator<ObjectModule>, Error> {
    let builder = ObjectBuilder::new(target.isa(true)?, "kerboscript", default_libcall_names())
        .map_err(Error::input)?;
    Generator::new(ObjectModule::new(builder)).map_err(Error::input)
}

/// `main` returns `kerbo_main(image, image_length, functions)`.
pub fn define_main(module: &mut ObjectModule, image: &Image, functions: &[FuncId]) -> Result<()> {
    let bytes = image.to_bytes();
    let length = bytes.len() as i64;
    let image = define_data(module, "kerbo_image", bytes, &[])?;
    let table = define_data(
        module,
        "kerbo_functions",
        vec![0; 8 * functions.len()],
        functions,
    )?;

    let mut context = module.make_context();
    context
        .func
        .signature
        .returns
        .push(AbiParam::new(types::I32));
    let mut runtime_signature = context.func.signature.clone();
    runtime_signature
        .params
        .extend([AbiParam::new(types::I64); 3]);
    let runtime_main =
        module.declare_function("kerbo_main", Linkage::Import, &runtime_signature)?;
    let main = module.declare_function("main", Linkage::Export, &context.func.signature)?;

    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
    let entry = builder.create_block();
    builder.switch_to_block(entry);
    let [image, table] = [image, table].map(|data| {
        let symbol = module.declare_data_in_func(data, builder.func);
        if let GlobalValueData::Symbol { colocated, .. } = &mut builder.func.global_values[symbol] {
            *colocated &= !is_coff_for_arm(module.isa().triple());
        }
        builder.ins().symbol_value(types::I64, symbol)
    });
    let length = builder.ins().iconst(types::I64, length);
    let callee = module.declare_func_in_func(runtime_main, builder.func);
    // The runtime is linked statically, so a near call reaches it in every object format.
    builder.func.dfg.ext_funcs[callee].colocated = true;
    let call = builder.ins().call(callee, &[image, length, table]);
    let status = builder.inst_results(call)[0];
    builder.ins().return_(&[status]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    Ok(module.define_function(main, &mut context)?)
}

/// Data that starts with the addresses of `functions`.
fn define_data(
    module: &mut ObjectModule,
    name: &str,
    bytes: Vec<u8>,
    functions: &[FuncId],
) -> Result<DataId> {
    let id = module.declare_data(name, Linkage::Local, false, false)?;
    let mut description = DataDescription::new();
    description.define(bytes.into());
    description.set_align(8);
    for (&function, offset) in functions.iter().zip((0..).step_by(8)) {
        let function = module.declare_func_in_data(function, &mut description);
        description.write_function_addr(offset, function);
    }
    module.define_data(id, &description)?;
    Ok(id)
}
