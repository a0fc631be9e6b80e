//! Defines functions in a Cranelift module, whether it is the JIT's or an object file's.

use cranelift_codegen::Context;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Linkage, Module, ModuleError};
use kerbo_engine::Error;
use kerbo_runtime::vm::program::SlotId;
use kerbo_typed::Options;
use kerbo_typed::ir::Function;
use rustc_hash::FxHashMap;

use crate::codegen::{self, Counterpart, Imports};

pub type Result<T> = std::result::Result<T, Box<ModuleError>>;

pub fn cannot_generate(cause: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot generate native code: {cause}"))
}

pub struct Generator<M> {
    pub module: M,
    context: Context,
    builder_context: FunctionBuilderContext,
    pub trampoline: FuncId,
    /// The functions that can be called directly.
    pub declared: FxHashMap<SlotId, FuncId>,
}

impl<M: Module> Generator<M> {
    pub fn new(mut module: M) -> Result<Self> {
        let (mut context, mut builder_context) =
            (module.make_context(), FunctionBuilderContext::new());
        codegen::trampoline(&mut context.func, &mut builder_context, module.isa());
        let trampoline =
            module.declare_function("kerbo_trampoline", Linkage::Local, &context.func.signature)?;
        module.define_function(trampoline, &mut context)?;
        Ok(Self {
            module,
            context,
            builder_context,
            trampoline,
            declared: FxHashMap::default(),
        })
    }

    /// `label` makes the symbol readable in a profile or debugger.
    pub fn declare(&mut self, label: &str) -> Result<FuncId> {
        let label = label.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let name = format!(
            "ks{}_{label}",
            self.module.declarations().get_functions().size_hint().0
        );
        let signature = codegen::function_signature(self.module.isa());
        Ok(self
            .module
            .declare_function(&name, Linkage::Local, &signature)?)
    }

    /// What the typed IR may assume of this module's processor.
    pub fn options(&self) -> Options {
        Options {
            has_fma: self.module.isa().has_native_fma(),
            speculates: true,
        }
    }

    pub fn define(
        &mut self,
        id: FuncId,
        version: &Function,
        counterpart: Counterpart,
    ) -> Result<()> {
        self.module.clear_context(&mut self.context);
        let imports = Imports {
            isa: self.module.isa(),
            trampoline: self.trampoline,
            functions: &self.declared,
        };
        codegen::translate(
            &mut self.context.func,
            &mut self.builder_context,
            imports,
            version,
            counterpart,
        );
        Ok(self.module.define_function(id, &mut self.context)?)
    }
}
