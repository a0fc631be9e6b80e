//! How fast scripts fly, as built executables: `cargo bench --bench flight`.
//!
//! Each figure is the best of five whole runs. The Kerbal X is flown if `KERBO_FLIGHT_DATA` names a folder with
//! `craft/kerbal-x.craft`, and the Mun example is compared with LuaJIT if that is installed.

mod timing;

use std::fs;

use timing::{Job, KERBO, REPOSITORY, Result, race};

const RUNS: usize = 5;

/// The full size of the `fib` benchmark.
const FIB_SIZE: &str = "38";

fn main() -> Result<()> {
    let kerbal_x = std::env::var("KERBO_FLIGHT_DATA")
        .ok()
        .map(|data| format!("{data}/craft/kerbal-x.craft"));
    for (name, vessel) in [
        ("orbiter", Some("orbiter")),
        ("Kerbal X", kerbal_x.as_deref()),
    ] {
        let Some(vessel) = vessel else {
            println!("ascent, {name}: skipped, as KERBO_FLIGHT_DATA is not set");
            continue;
        };
        let (seconds, flown) = fly("benches/ascent.ks", vessel)?;
        println!(
            "ascent, {name}: {flown:.0} s flown in {:.1} ms, {:.0}× game time",
            seconds * 1e3,
            flown / seconds
        );
    }

    let (seconds, flown) = fly("examples/mun.ks", "munar")?;
    println!(
        "the Mun and back: {flown:.0} s flown in {:.1} ms",
        seconds * 1e3
    );
    match best_time(&["luajit", "benches/programs/fib/main.lua", FIB_SIZE]) {
        Ok(fib) => println!(
            "which is {:.2} of LuaJIT's time for fib, {:.1} ms",
            seconds / fib,
            fib * 1e3
        ),
        Err(error) => println!("LuaJIT: skipped, {error}"),
    }
    Ok(())
}

/// The seconds that a script's executable takes to fly here, and in the game.
fn fly(script: &str, vessel: &str) -> Result<(f64, f64)> {
    let scratch = tempfile::tempdir()?;
    let [program, summary] =
        ["flight.exe", "summary.json"].map(|name| scratch.path().join(name).display().to_string());
    Job::new(REPOSITORY, &[KERBO, "build", script, "-o", &program]).run()?;
    let seconds = best_time(&[&program, "--vessel", vessel, "--summary", &summary])?;
    let summary: serde_json::Value = serde_json::from_str(&fs::read_to_string(summary)?)?;
    Ok((
        seconds,
        summary["time"].as_f64().ok_or("the summary has no time")?,
    ))
}

fn best_time(words: &[&str]) -> Result<f64> {
    race(&[Some(Job::new(REPOSITORY, words))], RUNS, None).map(|[seconds]| seconds)
}
