//! Ports that meet, and ports that part.

use kerbo_physics::{PartId, State};

use super::*;

/// A tug, and a station that drifts nose first towards its nose from 12 m ahead.
fn approach(station_port: &str, speed: f64) -> World {
    let tug =
        design("{ part = 'dockingPort2' }, { part = 'probeStackSmall' }, { part = 'fuelTank' }");
    let mut station = design(&format!(
        "{{ part = 'probeStackSmall', id = 'core' }}, {{ part = 'fuelTank' }}, {{ part = '{station_port}', above = 'core' }}"
    ));
    station.name = "Station".to_owned();
    let mut world = in_orbit(&tug, BodyId::KERBIN, 5e6, 5e6);
    let state = world.active().state();
    let fore = world.active().facing().fore();
    let start = state
        + State {
            position: fore * 12.0,
            velocity: -fore * speed,
        };
    let id = world.launch(
        &station,
        Place::Orbit(Orbit::from_state(BodyId::KERBIN, start, 0.0)),
    );
    world
        .vessel_mut(id)
        .unwrap()
        .turn_to(Quat::look(-fore, Vec3::Y));
    world
}

#[test]
fn docking_joins_two_vessels_and_keeps_their_momentum() {
    let mut docking = approach("dockingPort2", 0.5);
    let mut passing = approach("dockingPort3", 0.5);
    let mass: f64 = docking.vessels().iter().map(|vessel| vessel.mass()).sum();
    let share = docking.vessels()[1].mass() / mass;
    docking.advance(1500);
    passing.advance(1500);
    assert_eq!((docking.vessels().len(), passing.vessels().len()), (1, 2));
    assert_near(docking.active().mass(), mass, 1e-12);
    assert_near(
        (docking.active().state() - passing.active().state())
            .velocity
            .length(),
        0.5 * share,
        0.01,
    );

    let elements = docking.active().parts().elements("test");
    let summary: Vec<_> = elements
        .iter()
        .map(|element| (element.name.as_str(), element.parts.len()))
        .collect();
    assert_eq!(summary, [("test", 3), ("Station", 3)]);
}

#[test]
fn ports_that_meet_too_fast_do_not_latch() {
    let mut world = approach("dockingPort2", 5.0);
    world.advance(500);
    assert_eq!(world.vessels().len(), 2);
}

#[test]
fn the_moment_of_docking_does_not_depend_on_who_looks() {
    let mut at_once = approach("dockingPort2", 0.5);
    let mut by_ticks = approach("dockingPort2", 0.5);
    at_once.advance(1500);
    (0..1500).for_each(|_| _ = by_ticks.advance(1));
    assert_eq!(
        at_once.active().state().position,
        by_ticks.active().state().position
    );
}

#[test]
fn a_pair_is_found_in_a_crowd() {
    let mut alone = approach("dockingPort2", 0.5);
    let mut crowded = approach("dockingPort2", 0.5);
    let other = design("{ part = 'dockingPort2' }");
    let state = alone.active().state();
    for number in 1..=30 {
        let offset = Vec3::new(f64::from(number - 15), 40.0 * f64::from(number), 0.0);
        let start = State {
            position: state.position + offset,
            ..state
        };
        crowded.launch(
            &other,
            Place::Orbit(Orbit::from_state(BodyId::KERBIN, start, 0.0)),
        );
    }
    alone.advance(1500);
    crowded.advance(1500);
    assert_eq!(
        (crowded.vessels().len(), crowded.active().state()),
        (31, alone.active().state())
    );
}

#[test]
fn undocking_gives_the_station_back() {
    let mut world = approach("dockingPort2", 0.5);
    let root = world.vessels()[1].parts()[0].id;
    world.advance(1500);
    world.undock(PartId(0));
    world.advance(1500);
    let [tug, station] = world.vessels() else {
        panic!("there should be two vessels")
    };
    assert_eq!(
        (
            station.name.as_str(),
            station.parts()[0].id,
            station.parts().len()
        ),
        ("Station", root, 3)
    );
    assert!((station.state().position - tug.state().position).length() > 4.0);
    assert_eq!(
        tug.parts()[0].port,
        kerbo_physics::assembly::PortState::Ready
    );
}
