//! Where fuel comes from, and what falls away.

use kerbo_physics::assembly::Plumbing;

use super::*;

/// The units of liquid fuel that each engine can reach. A `fuelTank` holds 180, and a
/// `fuelTankSmall` 90.
fn within_reach(parts: &str) -> Vec<f64> {
    let parts = design(parts).parts;
    let plumbing = Plumbing::new(&parts);
    let fuel = parts.resource("LiquidFuel").unwrap();
    let engines = (0..parts.len()).filter(|&index| parts[index].kind.engine.is_some());
    engines
        .map(|index| {
            plumbing
                .tanks_within_reach(index, fuel)
                .map(|tank| tank.amount)
                .sum()
        })
        .collect()
}

#[test]
fn a_decoupler_blocks_fuel_unless_it_is_told() {
    let stack = |crossfeed: bool| {
        within_reach(&format!(
            "{{ part = 'fuelTank' }}, {{ part = 'Decoupler.1', crossfeed = {crossfeed} }},
             {{ part = 'fuelTankSmall' }}, {{ part = 'liquidEngine2.v2', crossfeed = false }}"
        ))
    };
    assert_eq!((stack(false), stack(true)), (vec![90.0], vec![270.0]));
}

#[test]
fn fuel_lines_lead_one_way_and_may_make_a_circle() {
    let pair = "{ part = 'fuelTank', id = 'core' }, { part = 'liquidEngine2.v2' },
        { part = 'radialDecoupler', id = 'mount', beside = 'core' },
        { part = 'fuelTankSmall', id = 'side', beside = 'mount' }, { part = 'liquidEngine2.v2', below = 'side' },
        { part = 'fuelLine', beside = 'side', feeds = 'core' }";
    assert_eq!(within_reach(pair), [270.0, 90.0]);
    assert_eq!(
        within_reach(&format!(
            "{pair}, {{ part = 'fuelLine', beside = 'core', feeds = 'side' }}"
        )),
        [270.0; 2]
    );
}

#[test]
fn the_side_with_the_processor_stays_even_if_it_is_not_the_roots() {
    let design = design(
        "{ part = 'fuelTank' }, { part = 'Decoupler.1', stage = 2 }, { part = 'kOSMachine1m' },
         { part = 'Decoupler.1', stage = 1 }, { part = 'fuelTank' }, { part = 'Decoupler.1', stage = 0 }",
    );
    let drops = Vec::from_iter(design.parts.iter().map(|part| part.dropped_in));
    assert_eq!(drops, [Some(2), None, None, Some(1), Some(1), Some(1)]);
    assert_eq!(
        [0, 2, 5].map(|index| design.parts.decoupler_of(index)),
        [Some(1), None, Some(3)]
    );
}

#[test]
fn every_decoupler_of_a_stage_lets_go_even_on_a_piece_that_falls() {
    let pair = "{ part = 'Decoupler.1', stage = 0 }, { part = 'probeStackSmall' },";
    let design = design(&format!(
        "{{ part = 'mk1pod.v2' }}, {pair} {pair} {{ part = 'liquidEngine2.v2', stage = 1 }}"
    ));
    let mut world = in_orbit(&design, BodyId::KERBIN, 1e5, 1e5);
    world.stage(world.active().id);
    assert_eq!(
        Vec::from_iter(world.vessels().iter().map(|vessel| vessel.parts().len())),
        [1, 2, 3]
    );
}

#[test]
fn a_vessels_delta_v_follows_its_fuel_its_limiters_and_its_stages() {
    let mut world = World::new(&built_in("munar"), Place::Pad, 0.0);
    world.active_mut().controls.throttle = Some(1.0);
    while world.active().stage_number() > 1 {
        world.stage(world.active().id);
        for limiter in [0.9, 1.0] {
            let vessel = world.active_mut();
            for id in Vec::from_iter(vessel.parts().iter().map(|part| part.id)) {
                vessel.adjust_part(id, |part| part.engine.limiter = limiter);
            }
            world.advance(100);
            let vessel = world.active();
            let kept = Vec::from_iter(vessel.stage_figures());
            let fresh = vessel
                .parts()
                .stage_figures(vessel.stage_number(), vessel.pressure());
            assert!(!kept.is_empty());
            assert_eq!(format!("{kept:?}"), format!("{:?}", Vec::from_iter(fresh)));
        }
    }
}
