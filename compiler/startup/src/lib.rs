//! What a compiled program hands to its runtime as it starts.
//!
//! Every object file has a [`Header`]. With the system's linker, the object's own `main` passes it
//! to the runtime. The built-in linker appends the object to a runtime that is already linked, and
//! notes in that runtime's [`Socket`] where the header lies.
#![doc(hidden)]

mod features;

pub use features::Features;

/// The ABI stamp. An object and a runtime fit together only if they have the same.
pub const STAMP: u64 = match u64::from_str_radix(env!("KERBO_STAMP"), 16) {
    Ok(stamp) => stamp,
    Err(_) => panic!("the build script gives hexadecimal digits"),
};

/// An object file's table of contents.
///
/// Its addresses, and those in its tables, are right for a header that lies at `linked_at`. A
/// loader that moves the program therefore need not know of them.
#[repr(C)]
pub struct Header {
    /// It comes first in every version.
    pub stamp: u64,
    pub linked_at: usize,
    pub image: usize,
    pub image_length: usize,
    pub function_count: usize,
    pub baseline: Variant,
    /// For newer processors. It is the baseline again, if the object has only one variant.
    pub preferred: Variant,
}

impl Header {
    pub const SYMBOL: &str = "kerbo_header";
}

/// The program's code for some processors.
#[repr(C)]
pub struct Variant {
    pub needs: Features,
    /// The address of the functions' addresses, which are in the order of the image's.
    pub table: usize,
}

/// Where the built-in linker plugs a program into the prelinked runtime.
#[repr(C)]
pub struct Socket {
    pub stamp: u64,
    /// The distance from the socket up to the header, or 0 while there is no program.
    pub header_distance: usize,
}

impl Socket {
    /// It has a section to itself, which a stripped file still names.
    pub const SECTION: &str = ".kerbo";
}
