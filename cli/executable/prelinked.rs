//! The `main` of the prelinked runtime. The root package's build script compiles this file alone,
//! and links it with this package's static library, which has its own copy of the standard one.
#![no_std]
#![no_main]

unsafe extern "C" {
    safe fn kerbo_start_from_socket() -> i32;
    safe fn abort() -> !;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    kerbo_start_from_socket()
}

/// Rust asks for one, though nothing here can panic.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}
