//! The released items of `kerbo-native`.

use std::fmt::Debug;
use std::str::FromStr;

use kerbo_driver::{Compiled, Refusal, Warnings};
use kerbo_interp::Tier;
use kerbo_native::{Build, BuildOptions, Jit};
use target_lexicon::Triple;

paths! {
    kerbo_native { Build, BuildOptions, Jit, Target, link }
}

values! {
    kerbo_native { link: fn(&[u8], &[u8], &std::path::Path) -> Result<(), Refusal> }
}

literals! {
    BuildOptions { clobber_builtins: bool, warnings: Option<Warnings> }
}

fields! {
    Build { warnings: Vec<String> }
}

variants! {
    kerbo_native::Target { Host, Platform { 0: Triple } }
}

members! {
    Build {
        new: fn(&kerbo_driver::Entry, BuildOptions) -> Result<Self, Refusal>,
        ir: fn(&Self) -> String, clif: fn(&Self, &kerbo_native::Target) -> Result<String, Refusal>,
        assembly: fn(&Self, &kerbo_native::Target) -> Result<String, Refusal>,
        object: fn(&Self, &kerbo_native::Target) -> Result<Vec<u8>, Refusal>,
        in_memory: fn(Self) -> Result<Compiled, Refusal>,
    }
    Jit { new: fn(bool) -> Self }
    kerbo_native::Target { is_linkable: fn(&Self) -> bool }
}

traits! {
    Build { Send, Sync }
    BuildOptions { Clone, Copy, Default, Send, Sync }
    Jit { Tier }
    kerbo_native::Target { Clone, Debug, Default, FromStr, Send, Sync }
}
