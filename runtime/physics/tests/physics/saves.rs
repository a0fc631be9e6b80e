//! The game's saves, and checkpoints.

use kerbo_physics::LoadError;
use kerbo_physics::assembly::{ActionGroup, CanopyStage, PortState};
use kerbo_physics::design::ConfigNode;
use kerbo_physics::orbit::Elements;
use kerbo_physics::save;
use kerbo_physics::solar_system::Terrain;
use kerbo_physics::vessel::{Maneuver, Status, Target};

use super::*;

const SAVE: &str = include_str!("../../../../tests/formats/saves/career.sfs");

/// The world of a file, with this vessel or else its own as the active one.
fn load(text: &str, ship: Option<&str>) -> Result<World, LoadError> {
    let catalog = Catalog::default();
    let file = ConfigNode::parse(text)?;
    let saved = save::read(&file, text, &catalog, Terrain::default())?;
    let mut world = saved.world;
    let named = world
        .vessels()
        .iter()
        .find(|vessel| Some(vessel.name.as_str()) == ship);
    let id = named.map(|vessel| vessel.id).or(saved.active);
    world.begin_with(id.ok_or_else(|| LoadError::new(1, "no active vessel"))?);
    Ok(world)
}

#[test]
fn an_orbiting_vessel_is_where_its_elements_put_it() {
    let world = load(SAVE, None).unwrap();
    let ship = world.active();
    let elements = Elements {
        semi_major_axis: 800_000.0,
        eccentricity: 0.1,
        inclination: 12.0,
        ascending_node: 40.0,
        argument_of_periapsis: 70.0,
        mean_anomaly: 1.5,
        epoch: 99_000.0,
    };
    let expected = Orbit::from_elements(BodyId::KERBIN, &elements)
        .unwrap()
        .state_at(100_000.5);
    assert!((ship.state().position - expected.position).length() < 1e-6);
    assert_eq!(
        (ship.name.as_str(), ship.stage_number(), ship.launch_time()),
        ("Tug", 1, Some(90_000.0))
    );
    assert!(ship.controls.is_on(ActionGroup::Sas) && !ship.controls.is_on(ActionGroup::Rcs));
    assert_eq!(
        ship.nodes()[0].maneuver,
        Maneuver {
            time: 100_600.0,
            radial: 1.0,
            normal: 2.0,
            prograde: 30.0
        }
    );
    assert_eq!(ship.target, Some(Target::Vessel(world.vessels()[0].id)));
    assert_eq!(ship.available_thrust_at(0.0).round(), 30.0);
}

#[test]
fn a_docked_pair_comes_apart_under_its_old_name() {
    let mut world = load(SAVE, None).unwrap();
    let port = world
        .active()
        .parts()
        .iter()
        .find(|part| matches!(part.port, PortState::Docked { .. }));
    world.undock(port.unwrap().id);
    assert_eq!(world.vessels().last().unwrap().name, "Visitor");
}

#[test]
fn a_landed_vessel_keeps_its_altitude_and_stands_on_the_ground() {
    let mut world = load(SAVE, Some("Base")).unwrap();
    world.advance(50_000);
    let base = world.active();
    assert_eq!(
        (base.status(), base.parts()[1].canopy.stage),
        (Status::Landed, CanopyStage::Cut)
    );
    assert_within(base.altitude(), 2500.0, 0.2);
    assert_within(base.coordinates().longitude, -90.0, 1e-3);
    assert_within(
        base.altitude() - base.ground(world.terrain()).height,
        0.5,
        0.3,
    );
    assert!(base.facing().fore().angle_to(base.up()) < 1e-3);
}

/// Each line in turn is dropped, and then given other values.
fn damage(text: &str, most: usize) {
    let lines = Vec::from_iter(text.lines());
    for (place, line) in lines.iter().enumerate().take(most) {
        let key = line.split('=').next().unwrap_or_default();
        let others = ["-1", "4294967295", "1e300", "NaN"].map(|value| format!("{key}= {value}"));
        for other in others.iter().map(String::as_str).chain([""]) {
            let damaged = [&lines[..place], &[other], &lines[place + 1..]]
                .concat()
                .join("\n");
            match load(&damaged, None) {
                Ok(mut world) => _ = world.advance(3),
                Err(error) => assert!((1..=lines.len()).contains(&error.line), "{error}"),
            }
        }
    }
}

#[test]
fn a_damaged_save_is_read_or_refused_at_a_line() {
    damage(SAVE, usize::MAX);
}

#[test]
fn a_damaged_checkpoint_is_read_or_refused_at_a_line() {
    let world = in_orbit(
        &design("{ part = 'probeStackSmall' }, { part = 'solidBooster.v2' }"),
        BodyId::MUN,
        1e4,
        2e4,
    );
    damage(&save::checkpoint(&world, "").unwrap(), usize::MAX);
}

/// A world and its copy from a checkpoint must go on alike to the bit.
#[track_caller]
fn assert_goes_on_alike(mut world: World, ticks: u64) {
    let mut copy = load(&save::checkpoint(&world, "").unwrap(), None).unwrap();
    assert_eq!(copy.elapsed(), 0.0);
    world.advance(ticks);
    copy.advance(ticks);
    assert_eq!(save::checkpoint(&copy, ""), save::checkpoint(&world, ""));
    assert_eq!(
        (copy.active().state(), copy.raw_axes()),
        (world.active().state(), world.raw_axes())
    );
}

#[test]
fn a_coast_into_another_sphere_is_not_changed_by_a_checkpoint() {
    let mut world = in_orbit(&built_in("probe"), BodyId::MUN, 2e4, 3e6);
    world.active_mut().controls.raw.rotation.x = 1.0;
    world.advance(20);
    world.active_mut().controls.raw.rotation.x = 0.0;
    world.active_mut().add_node(Maneuver {
        time: 1e5,
        prograde: 5.0,
        ..Maneuver::default()
    });
    world.advance(12_345);
    assert_goes_on_alike(world, 5_000_000);
}

#[test]
fn nor_is_a_launch_with_its_debris() {
    let mut world = World::new(&built_in("orbiter"), Place::Pad, 1234.5);
    let ship = world.active().id;
    world.active_mut().controls.pilot_throttle = 1.0;
    world.set_action_group(ship, ActionGroup::Sas, true);
    for ticks in [600, 111] {
        world.stage(ship);
        world.advance(ticks);
    }
    assert_goes_on_alike(world, 200);
}

#[test]
fn nor_is_a_saved_game() {
    assert_goes_on_alike(load(SAVE, None).unwrap(), 1000);
}
