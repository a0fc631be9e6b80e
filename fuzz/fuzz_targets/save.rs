//! A save or a checkpoint is either refused at one of its lines, or can be flown on.

#![no_main]

use kerbo_physics::design::ConfigNode;
use kerbo_physics::solar_system::Terrain;
use kerbo_physics::{Catalog, save};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(file) = ConfigNode::parse(text) else {
        return;
    };
    let mut world = match save::read(&file, text, &Catalog::default(), Terrain::default()) {
        Ok(saved) => saved.world,
        Err(error) => return assert!((1..=text.lines().count().max(1)).contains(&error.line)),
    };
    if let Some(first) = world.vessels().first() {
        world.begin_with(first.id);
        world.advance(5);
    }
});
