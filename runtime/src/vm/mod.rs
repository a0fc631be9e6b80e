//! The language's virtual machine: values, heap, clock, triggers and the ABI.
//!
//! It names no built-in. What it needs of kOS's library is declared in [`library`].

pub mod abi;
pub mod heap;
pub mod interrupt;
pub(crate) mod library;
pub mod machine;
pub mod math;
pub mod ops;
pub mod program;
pub mod stop;
pub mod tables;
pub mod value;
