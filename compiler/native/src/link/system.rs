//! Links an object file with the runtime's static library, through the system's C compiler or
//! linker.

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use kerbo_engine::Error;
use target_lexicon::{BinaryFormat, Environment, Triple};

use super::libraries;

/// What differs between platforms.
struct Toolchain {
    linker: &'static str,
    object: &'static str,
    library: &'static str,
    output_flag: &'static str,
    flags: &'static [&'static str],
    system_libraries: &'static [&'static str],
    advice: &'static str,
}

const UNIX: Toolchain = Toolchain {
    linker: "cc",
    object: "script.o",
    library: "libkerbo_runtime.a",
    output_flag: "-o",
    flags: &["-Wl,--gc-sections"],
    system_libraries: libraries::UNIX,
    advice: "install a C toolchain, such as with `sudo apt install gcc` or `sudo dnf install gcc`",
};

const APPLE: Toolchain = Toolchain {
    flags: &["-Wl,-dead_strip"],
    system_libraries: &[],
    advice: "install Apple's command line tools with `xcode-select --install`",
    ..UNIX
};

const MINGW: Toolchain = Toolchain {
    linker: "x86_64-w64-mingw32-gcc",
    system_libraries: libraries::MINGW,
    advice: "install MinGW-w64",
    ..UNIX
};

const MSVC: Toolchain = Toolchain {
    linker: "link.exe",
    object: "script.obj",
    library: "kerbo_runtime.lib",
    output_flag: "/OUT:",
    flags: &["/NOLOGO", "/SUBSYSTEM:CONSOLE"],
    system_libraries: libraries::MSVC,
    advice: "install the Visual Studio Build Tools, and run kerbo from their command prompt",
};

impl Toolchain {
    fn of(platform: &Triple) -> Self {
        match (platform.binary_format, platform.environment) {
            (BinaryFormat::Coff, Environment::Msvc) => MSVC,
            (BinaryFormat::Coff, _) => MINGW,
            (BinaryFormat::Macho, _) => APPLE,
            _ => UNIX,
        }
    }

    fn write_inputs(&self, object: &[u8], library: &[u8]) -> io::Result<tempfile::TempDir> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join(self.object), object)?;
        fs::write(folder.path().join(self.library), library)?;
        Ok(folder)
    }
}

/// The command in `CC`, unless that is unset or blank.
pub fn configured_linker() -> Option<String> {
    env::var("CC").ok().filter(|it| !it.trim().is_empty())
}

pub fn link(object: &[u8], library: &[u8], platform: &Triple, output: &Path) -> Result<(), Error> {
    let toolchain = Toolchain::of(platform);
    let inputs = toolchain
        .write_inputs(object, library)
        .map_err(|error| Error::output(format!("cannot write temporary files: {error}")))?;
    let configured = configured_linker().unwrap_or_default();
    let words = if Path::new(&configured).is_file() {
        vec![&*configured]
    } else {
        configured.split_whitespace().collect()
    };
    let (&linker, options) = words.split_first().unwrap_or((&toolchain.linker, &[]));
    let mut output_flag = OsString::from(toolchain.output_flag);
    output_flag.push(output);
    let ended = Command::new(linker)
        .args(options)
        .args([toolchain.object, toolchain.library].map(|name| inputs.path().join(name)))
        .arg(output_flag)
        .args(toolchain.flags)
        .args(toolchain.system_libraries)
        .output()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::input(format!(
                "there is no linker `{linker}`: {}",
                toolchain.advice
            )),
            _ => Error::input(format!("cannot start the linker `{linker}`: {error}")),
        })?;
    if ended.status.success() && output.is_file() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&ended.stderr) + String::from_utf8_lossy(&ended.stdout);
    Err(Error::input(format!(
        "the linker `{linker}` failed ({})\n{}",
        ended.status,
        said.trim_end()
    )))
}
