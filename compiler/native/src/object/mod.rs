//! Object files. Besides the scripts' code, one holds the image, a header that lists both, and a
//! `main` that hands the header to the runtime.

mod dwarf;

use std::mem::offset_of;
use std::path::Path;

use cranelift_codegen::ir::{AbiParam, GlobalValueData, InstBuilder, types};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use kerbo_engine::{Error, Image};
use kerbo_startup::{Header, STAMP, Variant};

use crate::module::{Generator, Result, cannot_generate};
use crate::target::{features_of, is_coff_for_arm};
use crate::whole::{self, Input};

pub fn generator(isa: OwnedTargetIsa) -> Result<Generator<ObjectModule>> {
    let builder = ObjectBuilder::new(isa, "kerboscript", default_libcall_names())?;
    Generator::new(ObjectModule::new(builder))
}

/// An object with a variant for each of `isas`. It has line tables if `sources` is the folder of
/// the scripts.
pub fn write(
    input: &Input<'_>,
    image: &Image,
    isas: &[OwnedTargetIsa],
    sources: Option<&Path>,
) -> std::result::Result<Vec<u8>, Error> {
    let mut generator = generator(isas[0].clone()).map_err(Error::input)?;
    let output = whole::define(input, isas, &mut generator).map_err(cannot_generate)?;
    let mut module = generator.module;
    define_header(&mut module, image, isas, &output.tables)
        .and_then(|header| define_main(&mut module, header))
        .map_err(cannot_generate)?;
    let mut product = module.finish();
    if let Some(folder) = sources {
        dwarf::add(&mut product, input.program, folder, &output.source_maps)
            .map_err(cannot_generate)?;
    }
    product.emit().map_err(cannot_generate)
}

fn define_header(
    module: &mut ObjectModule,
    image: &Image,
    isas: &[OwnedTargetIsa],
    tables: &[Vec<FuncId>],
) -> Result<DataId> {
    let header = module.declare_data(Header::SYMBOL, Linkage::Local, false, false)?;
    let image_bytes = image.to_bytes();
    let mut numbers = vec![
        (offset_of!(Header, stamp), STAMP),
        (offset_of!(Header, image_length), image_bytes.len() as u64),
        (
            offset_of!(Header, function_count),
            image.functions.len() as u64,
        ),
    ];
    let image = define_data(module, "kerbo_image", image_bytes, &[])?;
    let mut addresses = vec![
        (offset_of!(Header, linked_at), header),
        (offset_of!(Header, image), image),
    ];
    for (name, offset, variant) in [
        ("kerbo_baseline", offset_of!(Header, baseline), 0),
        (
            "kerbo_preferred",
            offset_of!(Header, preferred),
            isas.len() - 1,
        ),
    ] {
        let functions = &tables[variant];
        let table = define_data(module, name, vec![0; 8 * functions.len()], functions)?;
        let needs = features_of(&*isas[variant]);
        numbers.push((offset + offset_of!(Variant, needs), needs.bits()));
        addresses.push((offset + offset_of!(Variant, table), table));
    }

    let mut bytes = vec![0; size_of::<Header>()];
    for (offset, number) in numbers {
        bytes[offset..][..8].copy_from_slice(&number.to_le_bytes());
    }
    let mut description = describe(bytes);
    for (offset, data) in addresses {
        let data = module.declare_data_in_data(data, &mut description);
        description.write_data_addr(offset as u32, data, 0);
    }
    module.define_data(header, &description)?;
    Ok(header)
}

/// `main` returns `kerbo_start(header)`. The built-in linker expects it to be the last function.
fn define_main(module: &mut ObjectModule, header: DataId) -> Result<()> {
    let mut context = module.make_context();
    let signature = &mut context.func.signature;
    signature.returns.push(AbiParam::new(types::I32));
    let main = module.declare_function("main", Linkage::Export, signature)?;
    let mut start_signature = signature.clone();
    start_signature.params.push(AbiParam::new(types::I64));
    let start = module.declare_function("kerbo_start", Linkage::Import, &start_signature)?;

    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
    let entry = builder.create_block();
    builder.switch_to_block(entry);
    let symbol = module.declare_data_in_func(header, builder.func);
    if let GlobalValueData::Symbol { colocated, .. } = &mut builder.func.global_values[symbol] {
        *colocated &= !is_coff_for_arm(module.isa().triple());
    }
    let header = builder.ins().symbol_value(types::I64, symbol);
    let callee = module.declare_func_in_func(start, builder.func);
    // The runtime is linked statically, so a near call reaches it in every object format.
    builder.func.dfg.ext_funcs[callee].colocated = true;
    let call = builder.ins().call(callee, &[header]);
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
    let mut description = describe(bytes);
    for (&function, offset) in functions.iter().zip((0..).step_by(8)) {
        let function = module.declare_func_in_data(function, &mut description);
        description.write_function_addr(offset, function);
    }
    module.define_data(id, &description)?;
    Ok(id)
}

fn describe(bytes: Vec<u8>) -> DataDescription {
    let mut description = DataDescription::new();
    description.define(bytes.into());
    description.set_align(8);
    description
}
