//! `kerbo vessel`.

use std::fmt::Display;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo::Error;
use kerbo_cli_common::{Status, parse};
use kerbo_physics::assembly::StageFigures;
use kerbo_physics::{Design, STANDARD_GRAVITY};
use kerbo_run::say;
use kerbo_scenario::{UnknownParts, Workshop, load_catalog};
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

    /// What to do when it has parts that are not known: refuse it, or show it with inert stand-ins [default: refuse]
    #[arg(long, value_name = "refuse|inert", value_parser = parse::unknown_parts)]
    unknown_parts: Option<UnknownParts>,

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

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let workshop = Workshop {
        catalog: &load_catalog(arguments.game.as_deref(), &say)?,
        unknown_parts: arguments.unknown_parts.unwrap_or_default(),
        warn: &say,
    };
    let design = workshop.load_vessel(&arguments.vessel)?;
    let stages = Vec::from_iter(design.stages());
    let text = match arguments.format {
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
    let delta_v = stages
        .iter()
        .fold(0.0, |sum, stage| sum + stage.delta_v_vacuum);
    let name = &design.name;
    let parts = design.parts.len();
    let mass = design.mass();
    let mut lines = vec![
        format!("{name}: {parts} parts, {mass:.3} t, {delta_v:.0} m/s in vacuum\n"),
        row(
            "stage",
            [
                "mass",
                "thrust vac",
                "TWR sea",
                "delta-v vac",
                "delta-v sea",
                "burn time",
            ],
        ),
    ];
    for stage in stages {
        let figures = [
            format!("{:.3} t", stage.mass),
            format!("{:.1} kN", stage.thrust_vacuum),
            format!(
                "{:.2}",
                stage.thrust_sea_level / (stage.mass * STANDARD_GRAVITY)
            ),
            format!("{:.0} m/s", stage.delta_v_vacuum),
            format!("{:.0} m/s", stage.delta_v_sea_level),
            format!("{:.1} s", stage.burn_time),
        ];
        lines.push(row(stage.number, figures));
    }
    lines.join("\n")
}

fn row(stage: impl Display, cells: [impl Display; 6]) -> String {
    format!(
        "{stage:>5}{}",
        cells.map(|cell| format!(" {cell:>11}")).concat()
    )
}
