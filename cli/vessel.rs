//! `kerbo vessel`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo_driver::{Refusal, Status, load_catalog, load_vessel};
use kerbo_physics::assembly::StageFigures;
use kerbo_physics::{Design, STANDARD_GRAVITY};
use serde_json::json;

/// Show a vessel's stages: mass, thrust, delta-v and burn time
#[derive(Args)]
pub struct Arguments {
    /// A built-in vessel (orbiter, orbiter-split, munar, probe, lander), a vessel .toml or a .craft file
    #[arg(value_name = "NAME|FILE")]
    vessel: String,

    /// A KSP folder, whose GameData supplies parts beyond the built-in ones
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,

    /// How to show it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub fn run(Arguments { vessel, game, format }: Arguments) -> Result<Status, Refusal> {
    let design = load_vessel(&vessel, &load_catalog(game.as_deref())?)?;
    let stages = Vec::from_iter(design.stages());
    let text = match format {
        Format::Text => table(&design, &stages),
        Format::Json => object(&design, &stages).to_string(),
    };
    crate::output::print(format!("{text}\n").as_bytes())?;
    Ok(Status::Success)
}

fn object(design: &Design, stages: &[StageFigures]) -> serde_json::Value {
    let stage = |stage: &StageFigures| {
        json!({
            "number": stage.number,
            "mass": stage.mass,
            "thrust_vacuum": stage.thrust_vacuum,
            "thrust_sea_level": stage.thrust_sea_level,
            "delta_v_vacuum": stage.delta_v_vacuum,
            "delta_v_sea_level": stage.delta_v_sea_level,
            "burn_time": stage.burn_time,
        })
    };
    let stages: Vec<_> = stages.iter().map(stage).collect();
    json!({ "name": design.name, "parts": design.parts.len(), "mass": design.mass(), "stages": stages })
}

fn table(design: &Design, stages: &[StageFigures]) -> String {
    let row = |cells: [String; 7]| cells.map(|cell| format!("{cell:>12}")).concat()[7..].to_owned();
    let of_stage = |stage: &StageFigures| {
        row([
            stage.number.to_string(),
            format!("{:.3} t", stage.mass),
            format!("{:.1} kN", stage.thrust_vacuum),
            format!("{:.2}", stage.thrust_sea_level / (stage.mass * STANDARD_GRAVITY)),
            format!("{:.0} m/s", stage.delta_v_vacuum),
            format!("{:.0} m/s", stage.delta_v_sea_level),
            format!("{:.1} s", stage.burn_time),
        ])
    };
    let delta_v = stages.iter().fold(0.0, |sum, stage| sum + stage.delta_v_vacuum);
    let title =
        format!("{}: {} parts, {:.3} t, {delta_v:.0} m/s in vacuum\n", design.name, design.parts.len(), design.mass());
    let headings =
        ["stage", "mass", "thrust vac", "TWR sea", "delta-v vac", "delta-v sea", "burn time"].map(str::to_owned);
    [title, row(headings)].into_iter().chain(stages.iter().map(of_stage)).collect::<Vec<_>>().join("\n")
}
