//! Keeps a fault in the compiler from reaching the caller as a panic or a stack overflow.

use std::panic::{AssertUnwindSafe, catch_unwind};

use kerbo_run::batch::on_deep_stack;

use crate::Error;

/// Does `work` on a stack that is deep enough for any syntax tree, and turns a panic into an error.
pub fn compile<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    on_deep_stack(|| catch_panic(work))
}

/// Whatever `work` has changed is dropped with it, so no broken state outlives a panic.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Error::internal(text.unwrap_or("kerbo panicked")))
    })
}
