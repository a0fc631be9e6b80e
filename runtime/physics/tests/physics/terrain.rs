//! The ground: its heights, and what it does to vessels.

use std::sync::Arc;

use kerbo_physics::solar_system::{HeightMap, LAUNCH_PAD, Picture, Surface, Terrain, TerrainKind};
use kerbo_physics::vessel::Status;

use super::*;

fn direction(latitude: f64, longitude: f64) -> Vec3 {
    Coordinates {
        latitude,
        longitude,
    }
    .direction()
}

fn body(name: &str) -> BodyId {
    BodyId::named(name).unwrap()
}

#[test]
fn the_peaks_are_the_games() {
    let peaks = [
        ("Minmus", -63.156, 74.174, 5723.5),
        ("Gilly", -29.244, -123.889, 6401.0),
        ("Bop", 23.881, -64.568, 21_757.6),
    ];
    for (name, latitude, longitude, height) in peaks {
        assert_within(
            Terrain::default().height(body(name), direction(latitude, longitude)),
            height,
            2.0,
        );
    }
}

#[test]
fn the_ground_has_no_seams_and_is_the_same_in_any_order() {
    let terrain = Terrain::new(TerrainKind::Rough);
    let mut random = fastrand::Rng::with_seed(1);
    for name in ["Minmus", "Ike", "Pol", "Mun", "Kerbin"] {
        let body = body(name);
        // These lie on an edge of the cube on whose faces the facets are laid out.
        let edges = Vec::from_iter((0..50).map(|_| Vec3::new(1.0, 2.0 * random.f64() - 1.0, -1.0)));
        let heights = Vec::from_iter(edges.iter().map(|&point| terrain.height(body, point)));
        for (&point, &height) in edges.iter().zip(&heights).rev() {
            assert_within(terrain.height(body, point - Vec3::Z * 1e-9), height, 0.01);
            assert_eq!(terrain.height(body, point), height);
        }
    }
}

#[test]
fn rough_kerbin_has_sea_and_land_and_keeps_its_pad() {
    let terrain = Terrain::new(TerrainKind::Rough);
    let places = (0..360).map(|longitude| direction(20.0, longitude.into()));
    let (seas, lands): (Vec<_>, Vec<_>) =
        places.partition(|&it| terrain.ground(BodyId::KERBIN, it).surface == Surface::Ocean);
    assert!(seas.len() > 50 && lands.len() > 50);
    assert!(
        seas.iter()
            .all(|&it| terrain.height(BodyId::KERBIN, it) < 0.0)
    );
    assert!(
        seas.iter()
            .all(|&it| terrain.ground(BodyId::KERBIN, it).height == 0.0)
    );
    assert_eq!(terrain.height(BodyId::KERBIN, LAUNCH_PAD.direction()), 72.4);
    assert_eq!(
        terrain.height(BodyId::KERBIN, direction(-0.0479, -74.6821)),
        68.7
    );
    assert_eq!(
        terrain.height(BodyId::KERBIN, direction(-0.2099, -74.5925)),
        64.7
    );
}

#[test]
fn a_map_is_laid_out_with_west_to_the_right() {
    let picture = || {
        Ok(Picture {
            width: 4,
            levels: vec![0, 255, 51, 102, 0, 0, 0, 0],
        })
    };
    let mut terrain = Terrain::default();
    terrain.set_map(
        BodyId::MUN,
        Arc::new(HeightMap::new(1000.0, Box::new(picture))),
    );
    for (latitude, longitude, height) in [
        (0.0, 0.0, 1000.0),
        (0.0, -90.0, 200.0),
        (0.0, 135.0, 200.0),
        (-45.0, 0.0, 500.0),
    ] {
        assert_within(
            terrain.height(BodyId::MUN, direction(latitude, longitude)),
            height,
            1e-6,
        );
    }
}

#[test]
fn a_lander_comes_to_rest_flat_on_a_slope_and_can_leave_it() {
    let coordinates = Coordinates {
        latitude: 33.139536,
        longitude: -27.769751,
    };
    let place = Place::Ground {
        body: BodyId::MINMUS,
        coordinates,
        height: 5.0,
    };
    let mut world = World::new(&built_in("lander"), place, 0.0);
    world.advance(500);
    let lander = world.active();
    assert_eq!(lander.status(), Status::Landed);
    assert_within(lander.ground(world.terrain()).height, 1139.2, 2.0);
    let normal = world
        .terrain()
        .normal(BodyId::MINMUS, lander.coordinates().direction());
    assert!(normal.angle_to(coordinates.direction()) > 0.02);
    assert!(
        lander
            .facing()
            .fore()
            .angle_to(BodyId::MINMUS.rotation(world.time()) * normal)
            < 1e-6
    );

    world.active_mut().controls.throttle = Some(0.1);
    world.advance(200);
    assert!(world.active().vertical_speed() > 1.0);
}

/// An orbit that clears the flats, but not the hills.
fn low_over_minmus() -> World {
    let orbit = Orbit::from_apsides(BodyId::MINMUS, 66_500.0, 61_000.0, 0.0);
    World::new(&built_in("probe"), Place::Orbit(orbit), 0.0)
}

#[test]
fn a_low_orbit_ends_on_a_hillside_with_or_without_warp() {
    let mut steady = low_over_minmus();
    while !steady.active().is_destroyed() {
        let wreck = steady.active();
        assert!(wreck.altitude() > wreck.ground(steady.terrain()).height && steady.time() < 1e4);
        steady.advance(1);
    }
    assert!(steady.active().altitude() > 1000.0);

    let mut warped = low_over_minmus();
    warped.set_warp_index(7);
    let ticks = warped.advance(1_000_000);
    assert!(
        warped.active().is_destroyed() && ticks < (steady.time() / kerbo_physics::STEP) as u64 / 2
    );
    assert_within(warped.time(), steady.time(), 0.03);
}

#[test]
fn no_forecast_reaches_past_a_hillside() {
    let mut world = low_over_minmus();
    while !world.active().is_destroyed() {
        world.advance(world.forecast());
        assert!(!world.active().is_destroyed());
        world.advance(1);
    }
}

#[test]
fn an_orbit_among_the_peaks_can_be_warped() {
    let mut world = in_orbit(&built_in("probe"), BodyId::MINMUS, 5600.0, 5600.0);
    world.set_warp_index(2);
    let ticks = world.advance_until(u64::MAX, 3000.0);
    assert!(!world.active().is_destroyed() && ticks < 17_000, "{ticks}");
}
