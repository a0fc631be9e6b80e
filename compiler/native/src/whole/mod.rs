//! Generates the code of a whole program, on several threads.

mod parallel;
mod plan;

use std::ops::Range;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleError, ModuleReloc};
use kerbo_ir::analysis::TypeInference;
use kerbo_ir::ir::Function;
use kerbo_runtime::vm::program::{Program, SiteId, SlotId};
use rustc_hash::FxHashMap;

use self::plan::{Job, Plan};
use crate::codegen::{self, Imports};
use crate::module::{Generator, Result};

/// A program in the general IR, after its passes.
pub struct Input<'a> {
    pub functions: &'a [Function],
    pub inference: &'a TypeInference,
    pub program: &'a Program,
    /// The most that may work on it. The code does not depend on their number.
    pub threads: usize,
}

pub struct Output {
    /// For each variant, its functions in the order of the input's.
    pub tables: Vec<Vec<FuncId>>,
    pub source_maps: Vec<SourceMap>,
}

/// Where the bytes of one version of a function came from.
pub struct SourceMap {
    pub id: FuncId,
    pub slot: SlotId,
    pub size: u32,
    /// In order, and with gaps.
    pub sites: Vec<(Range<u32>, SiteId)>,
}

#[derive(Clone, Copy)]
pub enum Listing {
    TypedIr,
    Clif,
    Assembly,
}

/// Defines a variant of the program for each of `isas`.
pub fn define<M: Module>(
    input: &Input<'_>,
    isas: &[OwnedTargetIsa],
    generator: &mut Generator<M>,
) -> Result<Output> {
    let compiler = Compiler::new(input, isas, generator)?;
    let size = |job: &Job| job.version.values.len();
    let jobs = &compiler.plan.jobs;
    let compiled = parallel::map(jobs, input.threads, size, |job| compiler.machine_code(job));

    // Each variant's code lies together, so a run touches fewer pages.
    let mut compiled: Vec<_> = jobs.iter().zip(compiled).collect();
    compiled.sort_by_key(|(job, _)| job.variant);
    let mut source_maps = Vec::new();
    for (job, code) in compiled {
        let code = code?;
        let module = &mut generator.module;
        module.define_function_bytes(job.id, code.alignment, &code.bytes, &code.relocations)?;
        source_maps.push(code.source_map);
    }
    let table = |ids: &FxHashMap<_, _>| input.functions.iter().map(|it| ids[&it.slot]).collect();
    Ok(Output {
        tables: compiler.plan.variants.iter().map(table).collect(),
        source_maps,
    })
}

/// The text of each version of each function, for the processor of `isa`.
pub fn list<M: Module>(
    input: &Input<'_>,
    isa: OwnedTargetIsa,
    generator: &mut Generator<M>,
    listing: Listing,
) -> Result<String> {
    let isas = [isa];
    let compiler = Compiler::new(input, &isas, generator)?;
    let mut text = String::new();
    for job in &compiler.plan.jobs {
        let body = match listing {
            Listing::TypedIr => job.version.to_string(),
            Listing::Clif => compiler.translate(job).func.to_string(),
            Listing::Assembly => compiler.assembly(job)?,
        };
        text += &format!("; {}\n{body}\n", job.title);
    }
    Ok(text)
}

struct MachineCode {
    alignment: u64,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    source_map: SourceMap,
}

/// What threads share while they compile. It has no module, which only one could use.
struct Compiler<'a> {
    plan: Plan,
    isas: &'a [OwnedTargetIsa],
    trampoline: FuncId,
}

impl<'a> Compiler<'a> {
    fn new<M: Module>(
        input: &Input<'_>,
        isas: &'a [OwnedTargetIsa],
        generator: &mut Generator<M>,
    ) -> Result<Self> {
        Ok(Self {
            plan: Plan::new(input, isas, generator)?,
            isas,
            trampoline: generator.trampoline,
        })
    }

    fn isa(&self, job: &Job) -> &OwnedTargetIsa {
        &self.isas[job.variant.unwrap_or(0)]
    }

    fn translate(&self, job: &Job) -> Context {
        let none = FxHashMap::default();
        let imports = Imports {
            isa: &**self.isa(job),
            trampoline: self.trampoline,
            functions: job.variant.map_or(&none, |it| &self.plan.variants[it]),
        };
        let mut context = Context::new();
        codegen::translate(
            &mut context.func,
            &mut FunctionBuilderContext::new(),
            imports,
            &job.version,
            job.counterpart,
        );
        context
    }

    fn assembly(&self, job: &Job) -> Result<String> {
        let mut context = self.translate(job);
        context.set_disasm(true);
        let code = context.compile(&**self.isa(job), &mut ControlPlane::default());
        Ok(code
            .map_err(ModuleError::from)?
            .vcode
            .clone()
            .unwrap_or_default())
    }

    fn machine_code(&self, job: &Job) -> Result<MachineCode> {
        let mut context = self.translate(job);
        context
            .compile(&**self.isa(job), &mut ControlPlane::default())
            .map_err(ModuleError::from)?;
        let Some(code) = context.compiled_code() else {
            unreachable!("it has just been compiled")
        };
        let located = code.buffer.get_srclocs_sorted().iter();
        let sites = located
            .filter(|it| !it.loc.is_default() && it.start < it.end)
            .map(|it| (it.start..it.end, SiteId(it.loc.bits())));
        let preferred_alignment = self.isa(job).function_alignment().preferred;
        let relocation = |it| ModuleReloc::from_mach_reloc(it, &context.func, job.id);
        Ok(MachineCode {
            alignment: code.buffer.alignment.max(preferred_alignment).into(),
            bytes: code.buffer.data().to_vec(),
            relocations: code.buffer.relocs().iter().map(relocation).collect(),
            source_map: SourceMap {
                id: job.id,
                slot: job.slot,
                size: code.buffer.total_size(),
                sites: sites.collect(),
            },
        })
    }
}
