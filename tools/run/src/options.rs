//! The options of a run.

use std::path::PathBuf;

use clap::Args;
use kerbo_runtime::vm::heap::HeapOptions;

use crate::{FlightArguments, output_file};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Run options")]
pub struct RunOptions {
    /// Volume 0 [default: the Ships/Script folder above the script, else the current folder or the script's]
    #[arg(long, value_name = "DIR")]
    pub archive: Option<PathBuf>,

    /// Keep the script's writes to the archive in memory only
    #[arg(long)]
    pub read_only: bool,

    /// Instructions per tick, from 50 to 2000 [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(50..=2000))]
    pub ipu: Option<u32>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    pub clobber_builtins: bool,

    /// Seed of unseeded RANDOM()
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub seed: Option<i64>,

    /// Stop at this much game time [default: none; in a test or sweep, 216000]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub max_time: Option<f64>,

    /// The most memory for the script's values, such as 256M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,

    /// Stop when this Kerboscript expression is true; the flight then goes on after the program ends
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub until: Option<String>,

    /// Copy the script to volume 1 as its boot file, and run it from there, again after each REBOOT
    #[arg(long)]
    pub boot: bool,

    /// Write a page of plots
    #[arg(long, value_name = "FILE.html", value_parser = output_file)]
    pub report: Option<PathBuf>,

    /// Show where the script spends kOS opcodes
    #[arg(long)]
    pub profile: bool,

    /// Collect garbage as often as possible, to find faults in kerbo
    #[arg(long, env = "KERBO_GC_STRESS", hide = true, value_parser = clap::builder::FalseyValueParser::new())]
    pub gc_stress: bool,

    /// In an executable: fail rather than interpret a script that it does not carry
    #[arg(long, hide = true)]
    pub native_only: bool,

    #[command(flatten)]
    pub flight: FlightArguments,
}

impl RunOptions {
    pub(crate) fn heap(&self) -> HeapOptions {
        HeapOptions {
            limit: self.max_memory.unwrap_or(HeapOptions::default().limit),
            stress: self.gc_stress,
        }
    }
}

pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or_else(|| "expected a number of seconds, zero or more".to_owned())
}

fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let stem = upper.trim_end_matches("IB").trim_end_matches('B');
    let units = [('K', 1_u64 << 10), ('M', 1 << 20), ('G', 1 << 30)];
    let (number, unit) = units
        .into_iter()
        .find_map(|(letter, unit)| Some((stem.strip_suffix(letter)?, unit)))
        .unwrap_or((stem, 1));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number * unit as f64);
    let bytes = bytes.filter(|bytes| bytes.is_finite() && *bytes >= f64::from(1 << 20));
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size of at least 1M, such as 256M or 2G".to_owned())
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_take_binary_units() {
        assert_eq!(
            ["256M", "256mb", "0.25GiB", "268435456"].map(size),
            [const { Ok(256 << 20) }; 4]
        );
        assert!(
            ["", "M", "-1G", "12K", "inf"]
                .iter()
                .all(|text| size(text).is_err())
        );
    }
}
