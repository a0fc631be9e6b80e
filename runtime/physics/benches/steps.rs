//! The cost of the model alone, with no script: `cargo bench -p kerbo-physics`.

use std::hint::black_box;
use std::time::Instant;

use kerbo_physics::control::Steering;
use kerbo_physics::math::{Quat, Vec3};
use kerbo_physics::{BodyId, Catalog, Design, Orbit, Place, World};

const TICKS: u64 = 4000;

fn main() {
    let load = |name| Design::built_in(name, &Catalog::default());
    let (Some(orbiter), Some(probe)) = (load("orbiter"), load("probe")) else {
        return;
    };
    report("building the default world", 1, || {
        load("orbiter").map(|design| World::new(&design, Place::Pad, 0.0))
    });

    let mut ascent = World::new(&orbiter, Place::Pad, 0.0);
    ascent.stage(ascent.active().id);
    let transfer = Orbit::from_apsides(BodyId::KERBIN, 7e5, 1.2e7, 0.0);
    let in_space = World::new(&probe, Place::Orbit(transfer), 0.0);
    for (name, world, throttle) in [
        ("a steered tick of ascent", &ascent, 1.0),
        ("of a burn in space", &in_space, 1.0),
        ("of a coast", &in_space, 0.0),
    ] {
        let mut world = world.clone();
        let goal =
            world.raw_axes().inverse() * world.active().facing() * Quat::from_euler(Vec3::X * 3.0);
        world.active_mut().controls.steering = Some(Steering::Direction(goal));
        world.active_mut().controls.throttle = Some(throttle);
        report(name, TICKS, || world.clone().advance(TICKS));
    }
    report("a search for an encounter", 1, || {
        kerbo_physics::Patch::new(transfer, 0.0, kerbo_physics::orbit::Transition::Initial)
    });
    report("the delta-v of all stages", 1, || orbiter.stages().count());
}

/// Prints the best time of many, divided among the `count` things that `work` does.
fn report<T>(name: &str, count: u64, work: impl Fn() -> T) {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    println!(
        "{name:28} {:9.3} µs",
        (0..200).map(time).fold(f64::INFINITY, f64::min) * 1e6 / count as f64
    );
}
