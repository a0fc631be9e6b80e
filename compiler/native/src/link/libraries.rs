//! The system's libraries that the runtime needs, as arguments of a linker. The root package's build
//! script reads this file too.

pub const UNIX: &[&str] = &["-lm", "-lpthread", "-ldl"];

pub const MINGW: &[&str] = &[
    "-lgcc_eh",
    "-lmingw32",
    "-lmingwex",
    "-lgcc",
    "-lmsvcrt",
    "-lkernel32",
    "-lntdll",
    "-luserenv",
    "-lws2_32",
    "-ldbghelp",
];

pub const MSVC: &[&str] = &[
    "msvcrt.lib",
    "kernel32.lib",
    "advapi32.lib",
    "ntdll.lib",
    "userenv.lib",
    "ws2_32.lib",
    "dbghelp.lib",
    "user32.lib",
];
