//! Links an object file with the runtime's static library, through the system's C compiler or
//! linker.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::Command;

use kerbo_engine::Error;

/// What differs between platforms.
struct Platform {
    linker: &'static str,
    object: &'static str,
    library: &'static str,
    output_flag: &'static str,
    /// With the system libraries that Rust's standard library needs.
    flags: &'static [&'static str],
    advice: &'static str,
}

const PLATFORM: Platform = if cfg!(target_env = "msvc") {
    Platform {
        linker: "link.exe",
        object: "script.obj",
        library: "kerbo_runtime.lib",
        output_flag: "/OUT:",
        flags: &[
            "/NOLOGO",
            "/SUBSYSTEM:CONSOLE",
            "msvcrt.lib",
            "kernel32.lib",
            "advapi32.lib",
            "ntdll.lib",
            "userenv.lib",
            "ws2_32.lib",
            "dbghelp.lib",
            "user32.lib",
        ],
        advice: "install the Visual Studio Build Tools, and run kerbo from their command prompt",
    }
} else if cfg!(target_os = "macos") {
    Platform {
        linker: "cc",
        object: "script.o",
        library: "libkerbo_runtime.a",
        output_flag: "-o",
        flags: &["-Wl,-dead_strip"],
        advice: "install Apple's command line tools with `xcode-select --install`",
    }
} else {
    Platform {
        linker: "cc",
        object: "script.o",
        library: "libkerbo_runtime.a",
        output_flag: "-o",
        flags: &[
            "-Wl,--gc-sections",
            "-Wl,--strip-debug",
            "-lm",
            "-lpthread",
            "-ldl",
        ],
        advice: "install a C toolchain, such as with `sudo apt install gcc` or `sudo dnf install gcc`",
    }
};

/// Writes an executable at `output`, which is replaced whole or not at all. `CC` names the linker,
/// if it is set.
pub fn link(object: &[u8], runtime_library: &[u8], output: &Path) -> Result<(), Error> {
    let cannot_write = |error: io::Error| Error::unwritable(output, error);
    let inputs = write_inputs(object, runtime_library)
        .map_err(|error| Error::output(format!("cannot write temporary files: {error}")))?;
    let folder = output
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let staging = tempfile::Builder::new()
        .prefix(".kerbo")
        .tempdir_in(folder)
        .map_err(cannot_write)?;
    let linked = staging
        .path()
        .join(format!("program{}", env::consts::EXE_SUFFIX));

    let configured = env::var("CC").unwrap_or_default();
    let words = if Path::new(&configured).is_file() {
        vec![&*configured]
    } else {
        configured.split_whitespace().collect()
    };
    let (&linker, options) = words.split_first().unwrap_or((&PLATFORM.linker, &[]));
    let mut output_flag = OsString::from(PLATFORM.output_flag);
    output_flag.push(&linked);
    let mut command = Command::new(linker);
    command
        .args(options)
        .args([PLATFORM.object, PLATFORM.library].map(|name| inputs.path().join(name)));
    let result = command
        .arg(output_flag)
        .args(PLATFORM.flags)
        .output()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::input(format!(
                "there is no linker `{linker}`: {}",
                PLATFORM.advice
            )),
            _ => Error::input(format!("cannot start the linker `{linker}`: {error}")),
        })?;
    if !result.status.success() || !linked.is_file() {
        let said =
            String::from_utf8_lossy(&result.stderr) + String::from_utf8_lossy(&result.stdout);
        return Err(Error::input(format!(
            "the linker `{linker}` failed ({})\n{}",
            result.status,
            said.trim_end()
        )));
    }
    fs::rename(linked, output).map_err(cannot_write)
}

fn write_inputs(object: &[u8], runtime_library: &[u8]) -> io::Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join(PLATFORM.object), object)?;
    fs::write(folder.path().join(PLATFORM.library), runtime_library)?;
    Ok(folder)
}
