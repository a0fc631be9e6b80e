//! How well a sweep uses the cores: `cargo bench --bench sweep`.
//!
//! It sets a sweep of launches to orbit against the same launches, flown one by one with `kerbo run`.

mod timing;

use timing::{Job, KERBO, REPOSITORY, Result};

const SCRIPT: &str = "examples/orbit.ks";
const LAUNCHES: u32 = 1000;
const LOWEST_GOAL: u32 = 75_000;
const BETWEEN_GOALS: u32 = 25;

fn main() -> Result<()> {
    let goal = |launch| LOWEST_GOAL + launch * BETWEEN_GOALS;
    let singles = (0..LAUNCHES)
        .map(|launch| time(&["run", SCRIPT, &goal(launch).to_string()]))
        .sum::<Result<f64>>()?;
    let range = format!("goal={}..{}:{LAUNCHES}", goal(0), goal(LAUNCHES - 1));
    let sweep = time(&["sweep", SCRIPT, "--param", &range, "--csv", "-"])?;
    let cores = std::thread::available_parallelism()?.get();
    println!(
        "{LAUNCHES} launches: {singles:.1} s one by one, {sweep:.1} s as a sweep on {cores} cores"
    );
    println!(
        "the sweep takes {:.2} of the single flights' time divided by the cores",
        sweep * cores as f64 / singles
    );
    Ok(())
}

fn time(arguments: &[&str]) -> Result<f64> {
    Job::new(REPOSITORY, &[&[KERBO], arguments].concat())
        .run()
        .map(|(seconds, _)| seconds)
}
