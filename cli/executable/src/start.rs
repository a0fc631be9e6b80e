//! The ways into the runtime. They check that the program fits it and the processor, and choose its
//! code. The runtime itself needs nothing beyond plain x86-64, so it can always say what is wrong.

use std::{ptr, slice};

use kerbo_cli_common::report;
use kerbo_engine::Error;
use kerbo_startup::{Header, STAMP, Socket, Variant};

use crate::run::{kerbo_main, wrong_runtime};

#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".kerbo"))]
static SOCKET: Socket = Socket {
    stamp: STAMP,
    header_distance: 0,
};

/// What the prelinked runtime's `main` calls.
#[unsafe(no_mangle)]
extern "C" fn kerbo_start_from_socket() -> i32 {
    // SAFETY: it is a static. The read is volatile, since the linker changes it in the file.
    let distance = unsafe { ptr::read_volatile(&SOCKET.header_distance) };
    if distance == 0 {
        let error = Error::input("this is only a runtime; it is for `kerbo build --runtime`");
        return report(&error) as i32;
    }
    let header = ptr::with_exposed_provenance((&raw const SOCKET).addr() + distance);
    // SAFETY: the built-in linker has put an object's header there.
    unsafe { kerbo_start(header) }
}

/// What an object's own `main` calls.
///
/// # Safety
/// `header` must be that of an object which is linked into this program.
#[unsafe(no_mangle)]
unsafe extern "C" fn kerbo_start(header: *const Header) -> i32 {
    // SAFETY: every version's header begins with its stamp.
    if unsafe { header.cast::<u64>().read() } != STAMP {
        return report(&wrong_runtime()) as i32;
    }
    // SAFETY: the stamp shows that it is this version's.
    let header = unsafe { &*header };
    let variant = match best_variant(header) {
        Ok(variant) => variant,
        Err(error) => return report(&error) as i32,
    };
    let shift = ptr::from_ref(header).addr().wrapping_sub(header.linked_at);
    let loaded = |linked: usize| ptr::with_exposed_provenance::<u8>(linked.wrapping_add(shift));
    // SAFETY: the header gives the object's image, and tables with the code of all its functions.
    unsafe {
        let table = slice::from_raw_parts(loaded(variant.table).cast(), header.function_count);
        let code: Vec<_> = table.iter().map(|&function| loaded(function)).collect();
        kerbo_main(
            loaded(header.image),
            header.image_length,
            code.as_ptr().cast(),
        )
    }
}

fn best_variant(header: &Header) -> Result<&Variant, Error> {
    if header.preferred.needs.missing().is_empty() {
        return Ok(&header.preferred);
    }
    let missing = header.baseline.needs.missing();
    if missing.is_empty() {
        return Ok(&header.baseline);
    }
    let advice = if header.baseline.needs == header.preferred.needs {
        "build it again without `--cpu native`"
    } else {
        "run its script with `kerbo run --engine interp`"
    };
    Err(Error::input(format!(
        "this program needs instructions that this processor lacks ({}); {advice}",
        missing.join(", ").to_uppercase()
    )))
}
