//! The interpreter: IR to register bytecode, function by function as each is first called.
//!
//! It is an engine of its own, the JIT's first tier, and what an executable uses for a script that
//! it does not carry.

mod bytecode;
mod execute;
mod function;
mod hotness;
mod interpreter;
mod translate;

pub use function::Tier;
pub use interpreter::Interpreter;
