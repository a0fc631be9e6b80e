//! The options of a run, as the command line spells them.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo_engine::Fallback;
use kerbo_run::{Options, output_file};
use kerbo_scenario::{Start, TerrainKind, UnknownParts};

use crate::parse;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Run options")]
pub struct RunArguments {
    /// Volume 0 [default: the Ships/Script folder above the script, else the current folder or the script's]
    #[arg(long, value_name = "DIR")]
    pub archive: Option<PathBuf>,

    /// Keep the script's writes to the archive in memory only
    #[arg(long)]
    read_only: bool,

    /// Instructions per tick, from 50 to 2000 [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(50..=2000))]
    ipu: Option<u32>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    pub clobber_builtins: bool,

    /// Seed of unseeded RANDOM()
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<i64>,

    /// Stop at this much game time [default: none; in a test or sweep, 216000]
    #[arg(long, value_name = "SECONDS", value_parser = parse::seconds)]
    max_time: Option<f64>,

    /// The most memory for the script's values, such as 256M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse::size)]
    max_memory: Option<usize>,

    /// Stop when this Kerboscript expression is true; the flight then goes on after the program ends
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    until: Option<String>,

    /// Copy the script to volume 1 as its boot file, and run it from there, again after each REBOOT
    #[arg(long)]
    boot: bool,

    /// Write a page of plots
    #[arg(long, value_name = "FILE.html", value_parser = output_file)]
    report: Option<PathBuf>,

    /// Lay this log from the game over the report's plots
    #[arg(long, value_name = "FILE.csv", requires = "report")]
    report_log: Option<PathBuf>,

    /// Show where the script spends kOS opcodes
    #[arg(long)]
    profile: bool,

    /// Collect garbage as often as possible, to find faults in kerbo
    #[arg(long, env = "KERBO_GC_STRESS", hide = true, value_parser = clap::builder::FalseyValueParser::new())]
    gc_stress: bool,

    /// Say which scripts are interpreted rather than run natively, and why
    #[arg(long, hide = true)]
    show_interpreted: bool,

    /// In an executable: fail rather than interpret a script that it does not carry
    #[arg(long, hide = true)]
    native_only: bool,

    #[command(flatten)]
    flight: FlightArguments,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Flight options")]
struct FlightArguments {
    /// A built-in vessel, a vessel .toml, a .craft file, or a vessel of --load [default: orbiter; in orbit, probe; landed, lander]
    #[arg(long, value_name = "NAME|FILE")]
    vessel: Option<String>,

    /// A KSP folder, whose GameData supplies parts beyond the built-in ones
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,

    /// What to do when the vessel has parts that are not known: refuse it, or fly with inert stand-ins [default: refuse]
    #[arg(long, value_name = "refuse|inert", value_parser = parse::unknown_parts)]
    unknown_parts: Option<UnknownParts>,

    /// Start from a save of the game's (.sfs) or from a checkpoint
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,

    /// Write the world and the volumes when the run ends, for --load
    #[arg(long, value_name = "FILE", value_parser = output_file)]
    checkpoint: Option<PathBuf>,

    /// The size of volume 1 [default: that of the vessel's processor]
    #[arg(long, value_name = "BYTES")]
    disk: Option<u64>,

    /// The game's ground where it is known, and else a sphere (game) or made-up hills (rough); or all spheres [default: game]
    #[arg(long, value_name = "game|rough|smooth", value_parser = parse::terrain)]
    terrain: Option<TerrainKind>,

    /// A folder of height maps, such as HeightMaps of Kopernicus/kittopia-dumps
    #[arg(long, value_name = "DIR")]
    maps: Option<PathBuf>,

    /// Start in an equatorial orbit at ALT metres; ALT2 is the opposite apsis, negative for a fall
    #[arg(long, value_name = "BODY,ALT[,ALT2]", value_parser = parse::orbit, conflicts_with = "landed")]
    orbit: Option<Start>,

    /// Start upright and at rest on the ground, or HEIGHT metres above it
    #[arg(long, value_name = "BODY,LAT,LON[,HEIGHT]", value_parser = parse::landed)]
    landed: Option<Start>,

    /// Start with this body or vessel as TARGET
    #[arg(long, value_name = "NAME")]
    target: Option<String>,

    /// kOS's setting for what can be reached by radio [default: permit-all]
    #[arg(long, value_name = "MODEL")]
    connectivity: Option<Connectivity>,

    /// The long form: vessels, places, time, nodes, waypoints, and what the player presses when
    #[arg(long, value_name = "FILE.toml")]
    scenario: Option<PathBuf>,

    /// Write the final state, however the run ends
    #[arg(long, value_name = "FILE.json", value_parser = output_file)]
    summary: Option<PathBuf>,

    /// Write the flight as a table
    #[arg(long, value_name = "FILE.csv", value_parser = output_file)]
    telemetry: Option<PathBuf>,

    /// Game seconds between the rows of the telemetry [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = parse::seconds, requires = "telemetry")]
    telemetry_interval: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Connectivity {
    PermitAll,
    Commnet,
}

impl RunArguments {
    /// All but the archive, which is part of the script's source.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.read_only = self.read_only;
        options.ipu = self.ipu;
        options.clobber_builtins = self.clobber_builtins;
        options.seed = self.seed;
        options.max_time = self.max_time;
        options.max_memory = self.max_memory;
        options.until = self.until.clone();
        options.boot = self.boot;
        options.profile = self.profile;
        options.gc_stress = self.gc_stress;
        if self.native_only {
            options.fallback = Fallback::Fail;
        } else if self.show_interpreted {
            options.fallback = Fallback::Explain;
        }

        let flight = self.flight.clone();
        options.flight.vessel = flight.vessel;
        options.flight.game = flight.game;
        options.flight.start = flight.orbit.or(flight.landed);
        options.flight.target = flight.target;
        options.commnet = flight.connectivity == Some(Connectivity::Commnet);
        options.flight.scenario = flight.scenario;
        options.flight.unknown_parts = flight.unknown_parts.unwrap_or_default();
        options.flight.load = flight.load;
        options.flight.disk = flight.disk;
        options.flight.terrain = flight.terrain.unwrap_or_default();
        options.flight.maps = flight.maps;
        options.records.checkpoint = flight.checkpoint;
        options.records.report_log = self.report_log.clone();
        options.records.summary = flight.summary;
        options.records.telemetry = flight.telemetry;
        options.records.telemetry_interval = flight.telemetry_interval;
        options.records.report = self.report.clone();
        options
    }
}
