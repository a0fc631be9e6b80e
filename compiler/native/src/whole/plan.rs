//! What there is to compile: the versions of each function, for each variant of the program.
//!
//! A *variant* is the code for some processors, and the first is the baseline. Each has its own fast
//! versions. General versions gain little from newer instructions, so all variants share one.

use std::sync::Arc;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_module::{FuncId, Module};
use kerbo_ir::analysis::{FlowGraph, TypeInference};
use kerbo_runtime::vm::program::{Program, SlotId};
use kerbo_typed::ir::{Function, Op};
use kerbo_typed::{Options, Source, Versions};
use rustc_hash::FxHashMap;

use super::{Input, parallel};
use crate::codegen::Counterpart;
use crate::module::{Generator, Result};

pub struct Plan {
    pub jobs: Vec<Job>,
    /// For each variant, the functions that can be called directly.
    pub variants: Vec<FxHashMap<SlotId, FuncId>>,
}

/// One version of one function, for one kind of processor.
pub struct Job {
    pub id: FuncId,
    pub slot: SlotId,
    pub title: String,
    pub version: Arc<Function>,
    pub counterpart: Counterpart,
    /// `None` if several share it. It is then baseline code, and it calls through the context, where
    /// the chosen variant's functions are.
    pub variant: Option<usize>,
}

/// A function in the typed IR.
#[derive(Clone)]
struct Typed {
    fast: Arc<Function>,
    /// The general version and the most values that are handed to it, if the fast one can leave.
    general: Option<(Arc<Function>, usize)>,
}

impl Plan {
    /// Optimises the functions, and declares their versions.
    pub fn new<M: Module>(
        input: &Input<'_>,
        isas: &[OwnedTargetIsa],
        generator: &mut Generator<M>,
    ) -> Result<Self> {
        let typed = parallel::map(
            input.functions,
            input.threads,
            |function| function.values.len(),
            |function| Typed::for_each_variant(function, input, isas),
        );
        let mut plan = Self {
            jobs: Vec::new(),
            variants: vec![FxHashMap::default(); isas.len()],
        };
        for (function, typed) in input.functions.iter().zip(typed) {
            let title = input.program.title_of_function(function.slot);
            plan.add(function.slot, title, typed, generator)?;
        }
        Ok(plan)
    }

    fn add<M: Module>(
        &mut self,
        slot: SlotId,
        title: &str,
        variants: Vec<Typed>,
        generator: &mut Generator<M>,
    ) -> Result<()> {
        let mut generals: Vec<Job> = Vec::new();
        for (variant, Typed { fast, general }) in variants.into_iter().enumerate() {
            let title = match variant {
                0 => title.to_owned(),
                _ => format!("{title}, AVX2"),
            };
            let id = generator.declare(&title)?;
            let mut counterpart = Counterpart::None;
            if let Some((version, values)) = general {
                let shared = generals
                    .iter_mut()
                    .find(|job| Arc::ptr_eq(&job.version, &version));
                let function = if let Some(job) = shared {
                    job.variant = None;
                    job.id
                } else {
                    let title = format!("{title}, general");
                    let job = Job {
                        id: generator.declare(&title)?,
                        slot,
                        title,
                        version,
                        counterpart: Counterpart::Caller,
                        variant: Some(variant),
                    };
                    generals.push_mut(job).id
                };
                counterpart = Counterpart::General { function, values };
            }
            self.variants[variant].insert(slot, id);
            self.jobs.push(Job {
                id,
                slot,
                title,
                version: fast,
                counterpart,
                variant: Some(variant),
            });
        }
        self.jobs.append(&mut generals);
        Ok(())
    }
}

impl Typed {
    /// The passes run once, unless they use an instruction that a variant lacks.
    fn for_each_variant(
        function: &kerbo_ir::ir::Function,
        input: &Input<'_>,
        isas: &[OwnedTargetIsa],
    ) -> Vec<Self> {
        let optimise = |has_fma| Self::new(function, input.inference, input.program, has_fma);
        let best = optimise(isas.iter().any(|isa| isa.has_native_fma()));
        let for_variant = |isa: &OwnedTargetIsa| {
            if !isa.has_native_fma() && best.uses_fma() {
                optimise(false)
            } else {
                best.clone()
            }
        };
        isas.iter().map(for_variant).collect()
    }

    fn new(
        function: &kerbo_ir::ir::Function,
        inference: &TypeInference,
        program: &Program,
        has_fma: bool,
    ) -> Self {
        let likely = inference.types(function, &FlowGraph::new(function), program);
        let options = Options {
            has_fma,
            speculates: true,
        };
        let source = Source::new(function, &likely, program, options);
        let versions = Versions::new(&source);
        let general = || {
            (
                Arc::new(versions.general(&source)),
                versions.most_handed_over(),
            )
        };
        Self {
            general: versions.needs_general().then(general),
            fast: Arc::new(versions.fast),
        }
    }

    fn uses_fma(&self) -> bool {
        let is_in = |version: &Function| version.values.values().any(|it| it.op == Op::MultiplyAdd);
        is_in(&self.fast) || self.general.as_ref().is_some_and(|(it, _)| is_in(it))
    }
}
