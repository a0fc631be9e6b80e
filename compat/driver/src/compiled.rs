//! Engines, and an image with its native code.
#![allow(unsafe_code)]

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_engine::CompiledImage;
use kerbo_interp::Tier;
use kerbo_runtime::vm::abi::Code;

use crate::{Entry, Image, Refusal};

pub enum Engine {
    Interpreter,
    Reference,
    Tiered(Rc<dyn Tier>),
    Compiled(Arc<Compiled>),
}

impl From<Engine> for kerbo_engine::Engine {
    fn from(engine: Engine) -> Self {
        match engine {
            Engine::Interpreter => Self::Interpreter,
            Engine::Reference => Self::Reference,
            Engine::Tiered(tier) => Self::Tiered(tier),
            Engine::Compiled(compiled) => Self::Compiled(compiled.0.clone()),
        }
    }
}

pub struct Compiled(Arc<CompiledImage>);

impl Compiled {
    /// # Safety
    /// `code` must be what was compiled for the image's functions, and last as long as this does.
    pub unsafe fn new(image: Image, code: Vec<Code>) -> Self {
        // SAFETY: the caller makes the same promise.
        unsafe { CompiledImage::new(image.current(), code) }.into()
    }

    /// Keeps `memory` for as long as any run can reach the code.
    pub fn keeping(self, memory: impl Send + Sync + 'static) -> Self {
        match Arc::try_unwrap(self.0) {
            Ok(compiled) => compiled.keeping(memory).into(),
            Err(shared) => {
                // A run already has the code, and nothing will tell when it ends.
                std::mem::forget(memory);
                Self(shared)
            }
        }
    }

    pub fn entry(&self, archive: Option<&Path>) -> Result<Entry, Refusal> {
        Ok(Entry::of(self.0.entry(archive).map_err(Refusal::of)?))
    }
}

impl From<CompiledImage> for Compiled {
    fn from(compiled: CompiledImage) -> Self {
        Self(Arc::new(compiled))
    }
}
