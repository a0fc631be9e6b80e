//! The flight model against the game's own figures, against the laws of mechanics, and against
//! itself.
#![allow(clippy::disallowed_methods, reason = "the C library is the reference")]
#![cfg(test)]

mod air;
mod designs;
mod docking;
mod elementary;
mod flights;
mod game;
mod limits;
mod missions;
mod observed;
mod plumbing;
mod properties;
mod recordings;
mod saves;
mod terrain;

use std::path::PathBuf;

use kerbo_physics::control::Steering;
use kerbo_physics::math::{Quat, Vec3};
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::{BodyId, Catalog, Design, Orbit, Place, World};

fn built_in(name: &str) -> Design {
    Design::built_in(name, &Catalog::default()).unwrap()
}

/// A design from the entries of its list of parts.
fn design(parts: &str) -> Design {
    Design::from_toml(
        &format!("version = 1\nname = 'test'\nparts = [{parts}]"),
        &Catalog::default(),
    )
    .unwrap()
}

fn in_orbit(design: &Design, body: BodyId, altitude: f64, opposite: f64) -> World {
    World::new(
        design,
        Place::Orbit(Orbit::from_apsides(
            body,
            body.radius + altitude,
            body.radius + opposite,
            0.0,
        )),
        0.0,
    )
}

fn above_ground(design: &Design, body: BodyId, height: f64) -> World {
    World::new(
        design,
        Place::Ground {
            body,
            coordinates: Coordinates {
                latitude: 0.0,
                longitude: 0.0,
            },
            height,
        },
        0.0,
    )
}

/// A folder of files that belong to others.
fn outside_folder(variable: &str) -> PathBuf {
    let folder = std::env::var_os(variable);
    folder
        .unwrap_or_else(|| panic!("{variable} is not set"))
        .into()
}

/// The files with this extension, anywhere in such a folder.
fn files_under(variable: &str, extension: &str) -> impl Iterator<Item = PathBuf> {
    let walk = walkdir::WalkDir::new(outside_folder(variable))
        .follow_links(true)
        .sort_by_file_name();
    let paths = walk.into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(move |path| path.extension().is_some_and(|own| own == extension))
}

/// Some columns of a CSV table.
fn table<const N: usize>(text: &str, columns: [&str; N]) -> Vec<[f64; N]> {
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let places = columns.map(|column| {
        rows[0]
            .iter()
            .position(|&heading| heading == column)
            .unwrap()
    });
    rows[1..]
        .iter()
        .map(|row| places.map(|place| row[place].parse().unwrap()))
        .collect()
}

/// Steers the nose along an inertial vector.
fn steer(world: &mut World, aim: Vec3) {
    let goal = world.raw_axes().inverse() * Quat::look(aim, world.active().facing().top());
    world.active_mut().controls.steering = Some(Steering::Direction(goal));
}

#[track_caller]
fn assert_within(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, share: f64) {
    assert_within(actual, expected, expected.abs() * share);
}
