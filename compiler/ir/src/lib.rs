//! From syntax tree to SSA IR, and the passes over that IR.
//!
//! Scoping, order of evaluation, opcode costs and safepoints are decided in [`lower`] and nowhere
//! else. Every engine runs the result, and no pass may change what it prints, costs or fails with.

pub mod analysis;
mod compat;
pub mod ir;
pub mod lower;
pub mod passes;

#[allow(deprecated)]
pub use compat::validate;
pub use kerbo_sema::parse_and_validate;
