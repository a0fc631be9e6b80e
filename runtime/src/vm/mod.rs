//! The language's virtual machine: values, heap, clock, triggers and the ABI.

pub mod abi;
pub mod heap;
pub mod interrupt;
pub mod machine;
pub mod ops;
pub mod program;
pub mod stop;
pub mod tables;
pub mod value;
