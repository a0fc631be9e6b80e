//! Any ConfigNode text is either refused at one of its lines, or read. As a craft file it then has stage figures.

#![no_main]

use kerbo_physics::design::ConfigNode;
use kerbo_physics::{Catalog, Design};

thread_local!(static CATALOG: Catalog = Catalog::default());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines = 1..=text.lines().count().max(1);
    if let Err(error) = ConfigNode::parse(text) {
        return assert!(lines.contains(&error.line));
    }
    match CATALOG.with(|catalog| Design::from_craft(text, catalog)) {
        Ok(design) => drop(design.parts.stage_figures(design.parts.stage_count(), 0.0)),
        Err(error) => assert!(lines.contains(&error.line)),
    }
});
