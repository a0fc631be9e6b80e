//! Laws that must hold for any orbit or burn, tried on seeded random ones.

use fastrand::Rng;
use kerbo_physics::assembly::ActionGroup;
use kerbo_physics::math::{Vec3, wrap_180};
use kerbo_physics::orbit::{Elements, Transition};
use kerbo_physics::vessel::Maneuver;
use kerbo_physics::world::WarpMode;
use kerbo_physics::{BodyId, Orbit, Place, STANDARD_GRAVITY, STEP, State, World};

use crate::{assert_near, assert_within, built_in, in_orbit};

const KERBIN: BodyId = BodyId::KERBIN;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn direction(rng: &mut Rng) -> Vec3 {
    Vec3::from([(); 3].map(|()| between(rng, -1.0, 1.0))).normalized()
}

/// States on circles, ellipses, near-parabolas, hyperbolas and straight lines.
fn states(seed: u64) -> impl Iterator<Item = State> {
    let mut rng = Rng::with_seed(seed);
    (0..1400).map(move |case| {
        let position = direction(&mut rng) * between(&mut rng, 7e5, 3e7);
        let escape_speed = (2.0 * KERBIN.mu / position.length()).sqrt();
        let heading = direction(&mut rng);
        let velocity = match case % 7 {
            0 => heading.without(position).normalized() * 0.5f64.sqrt(),
            1 | 2 => heading * between(&mut rng, 0.05, 0.99),
            3 => heading * (1.0 + between(&mut rng, -1e-9, 1e-9)),
            4 => heading,
            5 => heading * between(&mut rng, 1.01, 20.0),
            _ => position.normalized() * between(&mut rng, -1.5, 1.5),
        };
        State {
            position,
            velocity: velocity * escape_speed,
        }
    })
}

#[track_caller]
fn assert_same(left: State, right: State, share: f64) {
    let gap = left - right;
    assert!(
        gap.position.length() <= share * right.position.length(),
        "{left:?} is not {right:?}"
    );
    assert!(
        gap.velocity.length() <= share * right.velocity.length().max(100.0),
        "{left:?} is not {right:?}"
    );
}

#[test]
fn an_orbit_gives_back_its_state() {
    for state in states(1) {
        assert_same(
            Orbit::from_state(KERBIN, state, 1e6).state_at(1e6),
            state,
            1e-9,
        );
    }
}

#[test]
fn a_coast_conserves_energy_and_angular_momentum() {
    let energy =
        |state: State| state.velocity.length_squared() / 2.0 - KERBIN.mu / state.position.length();
    let momentum = |state: State| state.position.cross(state.velocity);
    let mut rng = Rng::with_seed(2);
    for state in states(2) {
        let time = between(&mut rng, -1e5, 1e5);
        let later = Orbit::from_state(KERBIN, state, 0.0).state_at(time);
        assert_within(
            energy(later),
            energy(state),
            1e-9 * later.velocity.length_squared().max(1e6),
        );
        assert!(
            (momentum(later) - momentum(state)).length()
                < 1e-9 * 1e10_f64.max(momentum(state).length())
        );
        assert_same(
            Orbit::from_state(KERBIN, later, time).state_at(0.0),
            state,
            1e-6,
        );
    }
}

#[test]
fn elements_come_back() {
    let mut rng = Rng::with_seed(3);
    for case in 0..1000 {
        let eccentricity = if case % 2 == 0 {
            between(&mut rng, 0.001, 0.999)
        } else {
            between(&mut rng, 1.001, 9.0)
        };
        let elements = Elements {
            semi_major_axis: between(&mut rng, 7e5, 1e7) / (1.0 - eccentricity),
            eccentricity,
            inclination: between(&mut rng, 0.1, 179.9),
            ascending_node: between(&mut rng, 0.0, 360.0),
            argument_of_periapsis: between(&mut rng, 0.0, 360.0),
            mean_anomaly: between(&mut rng, -3.0, 3.0),
            epoch: 100.0,
        };
        let state = Orbit::from_elements(KERBIN, &elements)
            .unwrap()
            .state_at(100.0);
        let back = Orbit::from_state(KERBIN, state, 100.0).elements();
        assert_near(back.semi_major_axis, elements.semi_major_axis, 1e-8);
        assert_near(back.eccentricity, eccentricity, 1e-8);
        assert_within(back.inclination, elements.inclination, 1e-6);
        assert_within(
            wrap_180(back.ascending_node - elements.ascending_node),
            0.0,
            1e-6,
        );
        assert_within(
            wrap_180(back.argument_of_periapsis - elements.argument_of_periapsis),
            0.0,
            1e-6,
        );
        assert_within(back.mean_anomaly, elements.mean_anomaly, 1e-6);
    }
}

#[test]
fn a_burn_obeys_the_rocket_equation() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..8 {
        // So far from the Sun, gravity is too weak to count.
        let mut world = in_orbit(&built_in("probe"), BodyId::SUN, 1e14, 1e14);
        let mass = world.active().mass();
        let velocity = world.active().state().velocity;
        world.active_mut().controls.throttle = Some(between(&mut rng, 0.1, 1.0));
        world.set_action_group(world.active().id, ActionGroup::Sas, true);
        world.advance(rng.u64(100..9000));
        let gained = (world.active().state().velocity - velocity).length();
        assert_near(
            gained,
            345.0 * STANDARD_GRAVITY * (mass / world.active().mass()).ln(),
            1e-5,
        );
    }
}

/// Worlds whose vessel is on its way to the Mun's sphere of influence.
fn transfers(seed: u64) -> impl Iterator<Item = World> {
    let mut rng = Rng::with_seed(seed);
    let probe = built_in("probe");
    let worlds = std::iter::repeat_with(move || {
        let time = between(&mut rng, 0.0, 1e6);
        World::new(
            &probe,
            Place::Orbit(Orbit::from_apsides(
                KERBIN,
                7e5,
                between(&mut rng, 1.05e7, 2e7),
                time,
            )),
            time,
        )
    });
    let flies_by = |world: &World| {
        world
            .active()
            .patch()
            .next()
            .is_some_and(|flyby| flyby.orbit.periapsis() > 1e4)
    };
    worlds.filter(flies_by).take(12)
}

#[test]
fn a_path_is_continuous_across_spheres_of_influence() {
    for mut world in transfers(5) {
        let plan = world.active().flight_plan();
        assert_eq!(
            [plan[0].ends_with, plan[1].ends_with],
            [Transition::Encounter, Transition::Escape]
        );
        for pair in plan[..3].windows(2) {
            let before = pair[0].orbit;
            let after = pair[1].orbit;
            let time = pair[0].end;
            assert_same(
                after.state_at(time) + after.body.state_from(before.body, time),
                before.state_at(time),
                1e-9,
            );
            let near_the_mun = if after.body == BodyId::MUN {
                after
            } else {
                before
            };
            assert_near(
                near_the_mun.state_at(time).position.length(),
                BodyId::MUN.sphere_of_influence,
                1e-8,
            );
            world.advance_until(u64::MAX, time + 1.0);
            assert_eq!(world.active().orbit(), after);
        }
    }
}

#[test]
fn rails_and_physics_agree() {
    for mut rails in transfers(6).take(4) {
        rails.advance_until(u64::MAX, rails.active().patch().end - 100.0);
        let mut physics = rails.clone();
        // Too little thrust to matter, but enough to keep the vessel off its conic.
        physics.active_mut().controls.throttle = Some(1e-12);
        rails.warp_to(rails.time() + 200.0);
        physics.advance(10_000);
        rails.advance_until(u64::MAX, physics.time());
        assert_eq!(
            (rails.time(), rails.active().body()),
            (physics.time(), BodyId::MUN)
        );
        assert_same(physics.active().state(), rails.active().state(), 1e-5);
    }
}

/// One random thing that a script might do.
fn meddle(world: &mut World, choice: u32, amount: f64) {
    let id = world.active().id;
    match choice {
        0 | 1 => world.active_mut().controls.throttle = Some(0.0),
        2 => world.active_mut().controls.throttle = Some(amount),
        3 => world.stage(id),
        4 => world.set_action_group(id, ActionGroup::Sas, amount < 0.5),
        5 => crate::steer(world, Vec3::new(amount, 0.3, 1.0 - amount)),
        6 => world.active_mut().controls.steering = None,
        7 => world.set_warp_mode(if amount < 0.7 {
            WarpMode::Rails
        } else {
            WarpMode::Physics
        }),
        8 => world.warp_to(world.time() + amount * 3e4),
        _ => world.set_warp_index((amount * 8.0) as usize),
    }
}

fn fingerprint(world: &World) -> String {
    let of_vessel = |vessel: &kerbo_physics::Vessel| {
        let amounts: Vec<f64> = vessel
            .parts()
            .iter()
            .flat_map(|part| &part.tanks)
            .map(|tank| tank.amount)
            .collect();
        format!("{:?} {:?} {amounts:?}", vessel.state(), vessel.facing())
    };
    format!(
        "{} {:?} {:?}",
        world.time(),
        world.raw_axes(),
        world.vessels().iter().map(of_vessel).collect::<Vec<_>>()
    )
}

#[test]
fn batching_and_watching_change_nothing() {
    let mut rng = Rng::with_seed(7);
    let starts = [
        World::new(&built_in("orbiter"), Place::Pad, 0.0),
        in_orbit(&built_in("munar"), KERBIN, 8e4, 3e5),
    ];
    for mut batched in starts.into_iter().cycle().take(8).chain(transfers(7)) {
        let mut watched = batched.clone();
        for _ in 0..25 {
            let choice = rng.u32(0..11);
            let amount = rng.f64();
            let ticks = rng.u64(1..300);
            meddle(&mut batched, choice, amount);
            meddle(&mut watched, choice, amount);
            let safe = batched.safe_ticks(ticks);
            let mut foreseen = batched.clone();
            let expected = batched.time() + (safe * batched.warp().rate()) as f64 * STEP;
            foreseen.advance(safe);
            assert!(safe == 0 || !foreseen.active().is_destroyed());
            assert_within(foreseen.time(), expected, 1e-6);
            batched.advance(ticks);
            for _ in 0..ticks {
                watched.advance(1);
                std::hint::black_box(watched.active().state());
            }
            std::hint::black_box(watched.active().patch());
            assert_eq!(fingerprint(&batched), fingerprint(&watched));
        }
    }
}

#[test]
fn absurd_manoeuvres_neither_panic_nor_hang() {
    let extremes = [
        0.0,
        1e-300,
        -3e3,
        1e9,
        -1e16,
        1e17,
        1e150,
        f64::MAX,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    for body in [KERBIN, BodyId::EVE, BodyId::SUN] {
        let mut world = in_orbit(&built_in("probe"), body, 7e5, 2e7);
        for (time, speed) in extremes
            .into_iter()
            .flat_map(|time| extremes.map(|speed| (time, speed)))
        {
            let node = world.active_mut().add_node(Maneuver {
                time,
                radial: 0.0,
                normal: 0.0,
                prograde: speed,
            });
            assert!(!world.active().flight_plan().is_empty());
            world.active_mut().remove_node(node);
        }
    }
}
