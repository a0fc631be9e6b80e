//! Whole manoeuvres, flown through the public interface.

use kerbo_physics::assembly::{ActionGroup, CanopyStage};
use kerbo_physics::control::SasMode;
use kerbo_physics::math::Vec3;
use kerbo_physics::vessel::{Maneuver, Status};
use kerbo_physics::{BodyId, Place, World};

use crate::{above_ground, assert_near, assert_within, built_in, design, in_orbit, steer};

/// A gravity turn to a low orbit, staging whenever an engine runs dry.
pub fn ascend(world: &mut World) {
    while world.active().orbit().periapsis() < 72e3 {
        let vessel = world.active();
        assert!(
            world.time() < 900.0 && !vessel.is_destroyed(),
            "stuck at {} m",
            vessel.altitude()
        );
        let orbit = vessel.orbit();
        let up = vessel.up();
        let turn = (vessel.altitude() / 50e3).min(1.0).powf(0.6) * 90f64.to_radians();
        let is_near_the_top =
            orbit.time_to_apoapsis(world.time()).unwrap() < 12.0 || vessel.vertical_speed() < 0.0;
        if vessel.max_thrust_at(0.0) == 0.0
            || vessel.parts().iter().any(|part| part.engine.has_flamed_out)
        {
            world.stage(vessel.id);
        }
        world.active_mut().controls.throttle =
            Some(f64::from(orbit.apoapsis() < 85e3 || is_near_the_top));
        steer(world, up * turn.cos() + up.cross(Vec3::Y) * turn.sin());
        world.advance(5);
    }
}

#[test]
fn the_launchers_reach_orbit() {
    for name in ["orbiter", "orbiter-split", "munar"] {
        let mut world = World::new(&built_in(name), Place::Pad, 0.0);
        assert_eq!(world.active().status(), Status::Prelaunch);
        ascend(&mut world);
        assert_eq!(world.active().status(), Status::Orbiting, "{name}");
        assert!(world.active().orbit().inclination() < 1.0, "{name}");
    }
}

#[test]
fn staging_waits_for_its_cooldown_and_leaves_debris() {
    let mut world = in_orbit(&built_in("munar"), BodyId::KERBIN, 1e5, 1e5);
    let id = world.active().id;
    let mass = world.active().mass();
    let velocity = world.active().state().velocity;
    world.stage(id);
    world.stage(id);
    assert_eq!(
        (world.active().stage_number(), world.vessels().len()),
        (3, 2)
    );
    let momentum: Vec3 = world
        .vessels()
        .iter()
        .map(|vessel| vessel.state().velocity * vessel.mass())
        .sum();
    assert!((momentum / mass - velocity).length() < 1e-9);
    assert!(world.vessels()[1].is_debris());
    world.advance(29);
    assert!(world.active().is_ready_to_stage());
}

#[test]
fn cooked_steering_and_sas_come_to_rest_on_their_goals() {
    let mut world = in_orbit(&built_in("probe"), BodyId::KERBIN, 2e5, 2e5);
    let aim = Vec3::new(0.3, 0.5, -1.0);
    steer(&mut world, aim);
    world.advance(3000);
    assert!(world.active().facing().fore().angle_to(aim) < 0.002);

    world.active_mut().controls.steering = None;
    world.set_action_group(world.active().id, ActionGroup::Sas, true);
    world.active_mut().controls.sas_mode = SasMode::Normal;
    world.advance(1500);
    assert!(world.active().facing().fore().angle_to(Vec3::Y) < 0.002);

    world.active_mut().controls.sas_mode = SasMode::StabilityAssist;
    world.advance(1 << 36);
    assert!(world.active().facing().fore().angle_to(Vec3::Y) < 0.002);
}

#[test]
fn raw_controls_turn_and_push_the_way_that_a_pilot_expects() {
    let nudged = |rotation: Vec3, translation: Vec3| {
        let mut world = in_orbit(&built_in("probe"), BodyId::SUN, 1e14, 1e14);
        let facing = world.active().facing();
        let velocity = world.active().state().velocity;
        world.set_action_group(world.active().id, ActionGroup::Rcs, true);
        let raw = &mut world.active_mut().controls.raw;
        raw.rotation = rotation;
        raw.translation = translation;
        world.advance(10);
        (
            facing.inverse() * world.active().facing(),
            facing.inverse() * (world.active().state().velocity - velocity),
        )
    };
    assert!(
        nudged(Vec3::X, Vec3::ZERO).0.fore().y > 0.01,
        "pitch lifts the nose"
    );
    assert!(
        nudged(Vec3::Y, Vec3::ZERO).0.fore().x > 0.01,
        "yaw takes it to starboard"
    );
    assert!(
        nudged(Vec3::Z, Vec3::ZERO).0.top().x > 0.01,
        "roll takes the top to starboard"
    );
    for axis in [Vec3::X, Vec3::Y, Vec3::Z] {
        assert!(nudged(Vec3::ZERO, axis).1.angle_to(axis) < 0.05);
    }
}

#[test]
fn flying_a_node_gives_its_orbit() {
    let mut world = in_orbit(&built_in("probe"), BodyId::KERBIN, 1e5, 1e5);
    let node = world.active_mut().add_node(Maneuver {
        time: 300.0,
        radial: 10.0,
        normal: 30.0,
        prograde: 200.0,
    });
    let planned = world.active().nodes()[0].planned;
    assert_near(
        world.active().burn_vector(node).unwrap().length(),
        41_000f64.sqrt(),
        1e-9,
    );
    while let Some(left) = world
        .active()
        .burn_vector(node)
        .filter(|left| left.length() > 0.1)
    {
        assert!(world.time() < 400.0);
        steer(&mut world, left);
        world.active_mut().controls.throttle = Some(if world.time() > 290.0 {
            left.length() / 10.0
        } else {
            0.0
        });
        world.advance(1);
    }
    assert_near(world.active().orbit().apoapsis(), planned.apoapsis(), 0.005);
    assert_near(
        world.active().orbit().inclination(),
        planned.inclination(),
        0.01,
    );
}

#[test]
fn a_short_drop_lands_and_a_long_one_destroys() {
    let mut world = above_ground(&built_in("lander"), BodyId::MUN, 10.0);
    assert_eq!(world.active().status(), Status::SubOrbital);
    world.advance(1 << 40);
    assert_eq!(world.active().status(), Status::Landed);
    assert_within(
        world.active().touchdown_speed().unwrap(),
        (2.0 * 1.628 * 10.0f64).sqrt(),
        0.05,
    );
    assert!(world.active().facing().fore().angle_to(world.active().up()) < 1e-6);

    let mut world = above_ground(&built_in("lander"), BodyId::MUN, 3000.0);
    world.advance(1);
    let safe = world.safe_ticks(u64::MAX);
    assert!((safe + 1..safe + 200).contains(&world.advance(1 << 40)));
    assert_eq!(
        world.active().wrecked_by().unwrap().kind.name,
        "landingLeg1"
    );
}

#[test]
fn a_capsule_comes_home_under_its_parachute() {
    let capsule = design(
        "{ part = 'mk1pod.v2', id = 'pod' }, { part = 'parachuteSingle', above = 'pod', stage = 0 }",
    );
    let mut world = in_orbit(&capsule, BodyId::KERBIN, 8e4, 2e4);
    world.advance(200_000);
    assert_eq!(world.active().status(), Status::Splashed);
    assert_within(world.active().touchdown_speed().unwrap(), 6.9, 0.3);
    assert_eq!(world.active().parts()[1].canopy.stage, CanopyStage::Cut);
}

#[test]
fn wheels_stop_when_the_charge_runs_out() {
    let mut world = in_orbit(
        &design("{ part = 'probeCoreOcto.v2' }"),
        BodyId::KERBIN,
        1e5,
        1e5,
    );
    world.advance(12_500);
    assert_within(world.active().parts()[0].tanks[0].amount, 5.0, 1e-9);
    world.advance(13_000);
    world.active_mut().controls.raw.rotation = Vec3::X;
    world.advance(10);
    assert_eq!(world.active().spin(), Vec3::ZERO);
}

#[test]
fn the_axes_turn_with_the_ground_only_when_low() {
    let turn_in_an_hour = |altitude: f64| {
        let mut world = in_orbit(&built_in("probe"), BodyId::KERBIN, altitude, altitude);
        world.advance(180_000);
        world.raw_axes().fore().angle_to(Vec3::Z)
    };
    assert_near(
        turn_in_an_hour(8e4),
        3600.0 * BodyId::KERBIN.rotation_rate(),
        1e-9,
    );
    assert_eq!(turn_in_an_hour(1e5), 0.0);
}

#[test]
fn a_forecast_is_endless_only_where_time_passes_at_once() {
    let forecast = |opposite: f64, throttle: f64| {
        let mut world = in_orbit(&built_in("probe"), BodyId::KERBIN, 1e5, opposite);
        world.advance(1);
        world.active_mut().controls.throttle = Some(throttle);
        world.forecast()
    };
    assert!(forecast(1e5, 0.0) > 1 << 46);
    assert!(forecast(1.2e7, 0.0) <= 1 << 24 && forecast(1e5, 1.0) <= 1 << 16);
}

#[test]
fn warping_to_a_time_stops_short_of_it_by_under_a_second() {
    let mut world = in_orbit(&built_in("probe"), BodyId::KERBIN, 1e5, 3e6);
    world.warp_to(1e6);
    while !world.warp().is_off() {
        world.advance(1);
    }
    assert_within(world.time(), 1e6 - 0.5, 0.5);
}

#[test]
fn a_start_on_the_way_up_through_the_air_feels_it() {
    let orbit = kerbo_physics::Orbit::from_apsides(BodyId::KERBIN, 6.3e5, 8e5, 0.0);
    let mut world = World::new(&built_in("probe"), Place::Orbit(orbit), 10.0);
    world.advance(100);
    assert!(world.active().orbit().apoapsis() < orbit.apoapsis() - 1000.0);
}

#[test]
fn a_hop_after_landing_does_not_hide_the_touchdown() {
    let mut world = above_ground(&built_in("lander"), BodyId::MUN, 2.0);
    for (throttle, ticks) in [(0.0, 90), (0.3, 3), (0.0, 50)] {
        world.active_mut().controls.throttle = Some(throttle);
        world.advance(ticks);
    }
    assert_eq!(world.active().status(), Status::Landed);
    assert_within(world.active().touchdown_speed().unwrap(), 2.55, 0.05);
}
