//! How well a sweep uses the cores: `cargo bench --bench sweep`.
//!
//! It sets a sweep of launches to orbit against the same launches, flown one by one with `kerbo run`.

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/orbit.ks");
const LAUNCHES: u32 = 1000;
const LOWEST_GOAL: u32 = 75_000;
const BETWEEN_GOALS: u32 = 25;

fn main() -> Result<()> {
    let goal = |launch| LOWEST_GOAL + launch * BETWEEN_GOALS;
    let singles = (0..LAUNCHES).map(|launch| time(&["run", SCRIPT, &goal(launch).to_string()])).sum::<Result<f64>>()?;
    let range = format!("goal={}..{}:{LAUNCHES}", goal(0), goal(LAUNCHES - 1));
    let sweep = time(&["sweep", SCRIPT, "--param", &range, "--csv", "-"])?;
    let cores = std::thread::available_parallelism()?.get();
    println!("{LAUNCHES} launches: {singles:.1} s one by one, {sweep:.1} s as a sweep on {cores} cores");
    println!("the sweep takes {:.2} of the single flights' time divided by the cores", sweep * cores as f64 / singles);
    Ok(())
}

/// The seconds that a command takes.
fn time(arguments: &[&str]) -> Result<f64> {
    let start = Instant::now();
    let ended = Command::new(env!("CARGO_BIN_EXE_kerbo")).args(arguments).stdout(Stdio::null()).output()?;
    if ended.status.success() {
        Ok(start.elapsed().as_secs_f64())
    } else {
        Err(String::from_utf8_lossy(&ended.stderr).into())
    }
}
