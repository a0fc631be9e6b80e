//! How fast scripts fly, as built executables: `cargo bench --bench flight`.
//!
//! Each figure is the best of five whole runs. The Kerbal X is flown if `KERBO_FLIGHT_DATA` names a folder with
//! `craft/kerbal-x.craft`, and the Mun example is compared with LuaJIT if that is installed.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 5;

/// The full size of the `fib` benchmark.
const FIB_SIZE: &str = "38";

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = TempDir::new()?;
    let ascent = build(&root.join("benches/ascent.ks"), folder.path())?;
    let kerbal_x = std::env::var_os("KERBO_FLIGHT_DATA").map(|data| Path::new(&data).join("craft/kerbal-x.craft"));
    for (name, vessel) in [("orbiter", Some("orbiter".into())), ("Kerbal X", kerbal_x)] {
        let Some(vessel) = vessel else {
            println!("ascent, {name}: skipped, as KERBO_FLIGHT_DATA is not set");
            continue;
        };
        let (seconds, flown) = fly(&ascent, &vessel)?;
        println!("ascent, {name}: {flown:.0} s flown in {:.1} ms, {:.0}× game time", seconds * 1e3, flown / seconds);
    }

    let (seconds, flown) = fly(&build(&root.join("examples/mun.ks"), folder.path())?, Path::new("munar"))?;
    println!("the Mun and back: {flown:.0} s flown in {:.1} ms", seconds * 1e3);
    match best_time(Command::new("luajit").arg(root.join("benches/programs/fib/main.lua")).arg(FIB_SIZE)) {
        Ok(fib) => println!("which is {:.2} of LuaJIT's time for fib, {:.1} ms", seconds / fib, fib * 1e3),
        Err(error) => println!("LuaJIT: skipped, {error}"),
    }
    Ok(())
}

fn build(script: &Path, folder: &Path) -> Result<PathBuf> {
    let executable = folder.join(script.file_name().unwrap_or_default()).with_extension("exe");
    run(Command::new(env!("CARGO_BIN_EXE_kerbo")).arg("build").arg(script).arg("-o").arg(&executable))?;
    Ok(executable)
}

/// The seconds that a flight takes here, and in the game.
fn fly(executable: &Path, vessel: &Path) -> Result<(f64, f64)> {
    let summary = executable.with_extension("json");
    let seconds = best_time(Command::new(executable).arg("--vessel").arg(vessel).arg("--summary").arg(&summary))?;
    let summary: serde_json::Value = serde_json::from_str(&fs::read_to_string(summary)?)?;
    Ok((seconds, summary["time"].as_f64().ok_or("the summary has no time")?))
}

fn best_time(command: &mut Command) -> Result<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        run(command)?;
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

fn run(command: &mut Command) -> Result<()> {
    let ended = command.stdout(Stdio::null()).output()?;
    if ended.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&ended.stderr).into()) }
}
