//! Times kerbo's three engines beside LuaJIT, Lua 5.4 and C, as ratios within one run.
//!
//! `cargo bench --bench speed` runs everything. Names after `--` choose single programs, or
//! `programs`, `idioms`, `conditions`, `start` or `scaling`. A peer that is not installed is left out.

mod conditions;
mod contenders;
mod programs;
#[path = "../timing/mod.rs"]
mod timing;

use timing::Result;

fn main() -> Result<()> {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let all = programs::of_set("programs")?;
    for (set, members) in [("programs", &all), ("idioms", &programs::of_set("idioms")?)] {
        let chosen = members
            .iter()
            .filter(|program| is_wanted(set) || is_wanted(&program.name));
        programs::compare(chosen)?;
    }
    if is_wanted("conditions") {
        conditions::libraries(&all)?;
        conditions::ticks(&all)?;
    }
    if is_wanted("start") {
        conditions::start_up(&all)?;
    }
    if is_wanted("scaling") {
        programs::scaling(&all)?;
    }
    Ok(())
}
