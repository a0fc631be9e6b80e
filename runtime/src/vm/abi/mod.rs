//! The contract between the runtime and the code that engines generate.
//!
//! Generated code reaches everything through one pointer, its [`Context`]: globals, constants,
//! caches, the allocator and the [`Helper`]s. It holds no address of its own, so the same code can
//! serve many machines.
#![allow(unsafe_code)]

mod context;
mod entries;
mod helpers;
mod math;

pub use context::{Cache, Context, offsets};
pub(crate) use entries::{BUILTIN, DO_NOTHING, FIRST_FREE_SLOT};
pub use helpers::Helper;
pub use math::MathHelper;

use crate::vm::program::SiteId;
use crate::vm::value::Value;

/// The deepest that calls may nest. kOS runs out of stack at about 750.
pub const MAX_DEPTH: u32 = 5000;

/// The most globals, constants and caches in all the scripts of one run.
/// The table is so large that allocators always map it afresh; a smaller one would be reused, and
/// cleared by hand.
pub const MAX_SLOTS: u32 = 1 << 22;

/// A function of any engine. It is given the context, the count of opcodes so far, its depth, its
/// delegate, and its arguments with their number. It returns the new count with its result.
#[cfg(not(all(windows, target_arch = "x86_64")))]
pub type Code = unsafe extern "C" fn(&Context, i64, u64, Value, *const Value, usize) -> Returned;

/// Windows's own convention cannot return two words in registers.
#[cfg(all(windows, target_arch = "x86_64"))]
pub type Code =
    unsafe extern "sysv64" fn(&Context, i64, u64, Value, *const Value, usize) -> Returned;

/// Defines a function with the convention of [`Code`].
#[macro_export]
macro_rules! code {
    (unsafe fn $name:ident $parameters:tt -> $returned:ty $body:block) => {
        #[cfg(not(all(windows, target_arch = "x86_64")))]
        unsafe extern "C" fn $name $parameters -> $returned $body

        #[cfg(all(windows, target_arch = "x86_64"))]
        unsafe extern "sysv64" fn $name $parameters -> $returned $body
    };
}

#[repr(C)]
pub struct Returned {
    pub value: Value,
    pub counter: i64,
}

/// A site and the depth of the call that is at it. Inlined calls count toward the depth.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub struct Place(u64);

impl Place {
    #[inline]
    pub const fn new(site: SiteId, depth: u64) -> Self {
        Self(((site.0 as u64) << 16) + depth)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn site(self) -> SiteId {
        SiteId((self.0 >> 16) as u32)
    }

    #[inline]
    pub const fn depth(self) -> u16 {
        self.0 as u16
    }
}
