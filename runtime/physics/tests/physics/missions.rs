//! Players' saves, and a whole ascent against its log. They belong to others, so these tests are
//! ignored by default.

use std::fs;

use kerbo_physics::design::ConfigNode;
use kerbo_physics::math::lerp;
use kerbo_physics::save;
use kerbo_physics::solar_system::Terrain;

use super::*;

#[test]
#[ignore = "needs KERBO_SAVES"]
fn every_save_loads_with_its_vessels_in_their_places() {
    let catalog = Catalog::default();
    let mut vessels = 0;
    for path in files_under("KERBO_SAVES", "sfs") {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let file = match ConfigNode::parse(&text) {
            Ok(file) => file,
            Err(error) => {
                assert_ne!(
                    text.matches('{').count(),
                    text.matches('}').count(),
                    "{error}"
                );
                continue;
            }
        };
        let saved = save::read(&file, &text, &catalog, Terrain::default());
        let mut world = saved
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
            .world;
        let Some(first) = world.vessels().first() else {
            continue;
        };
        world.begin_with(first.id);
        let landed = world.vessels().iter().filter(|vessel| vessel.is_resting());
        let places = Vec::from_iter(landed.map(|vessel| (vessel.id, vessel.coordinates())));
        world.advance(50);
        for (id, place) in places {
            let vessel = world.vessel(id).unwrap();
            assert_eq!(
                vessel.coordinates(),
                place,
                "{}: {}",
                path.display(),
                vessel.name
            );
        }
        vessels += world.vessels().len();
    }
    println!("{vessels} vessels");
    assert!(vessels > 0);
}

/// The pilot was a Python program, so the logged direction of the nose is replayed.
#[test]
#[ignore = "needs KERBO_MISSIONS"]
fn apollo_11_climbs_as_its_log_does() {
    let folder = outside_folder("KERBO_MISSIONS").join("ArkhipovP+VARKT");
    let craft = fs::read_to_string(folder.join("Apollo-11.craft")).unwrap();
    let log = fs::read_to_string(folder.join("data/ksp_data_orbit.csv")).unwrap();
    let columns = ["time", "altitude", "speed", "mass", "pitch", "heading"];
    let rows = table(&log, columns);
    // The engines have burnt for as long as it took them to use what is missing.
    let lit = rows
        .iter()
        .position(|row| row[3] < rows[0][3] - 1.0)
        .unwrap();
    let flow = (rows[lit + 1][3] - rows[lit + 9][3]) / (rows[lit + 9][0] - rows[lit + 1][0]);
    let ignition = rows[lit + 1][0] - (rows[0][3] - rows[lit + 1][3]) / flow;

    let mut world = World::new(
        &Design::from_craft(&craft, &Catalog::default()).unwrap(),
        Place::Pad,
        ignition,
    );
    world.active_mut().controls.throttle = Some(1.0);
    world.stage(world.active().id);
    let mut next_check = ignition + 20.0;
    for [before, after] in rows[lit..]
        .array_windows()
        .take_while(|[_, after]| after[0] < 120.0)
    {
        while world.time() < after[0] {
            // These angles are against the body's own axes, with X for up.
            let (rise, run) = after[4].to_radians().sin_cos();
            let (across, ahead) = after[5].to_radians().sin_cos();
            let nose =
                BodyId::KERBIN.rotation(world.time()) * Vec3::new(rise, run * ahead, run * across);
            let facing = world.active().facing();
            world
                .active_mut()
                .turn_to(Quat::from_to(facing.fore(), nose) * facing);
            world.advance(1);
            if world.time() >= next_check {
                let share = (world.time() - before[0]) / (after[0] - before[0]);
                let logged = [1, 2, 3].map(|column| lerp(before[column], after[column], share));
                let ship = world.active();
                let ours = [
                    ship.altitude(),
                    ship.surface_velocity().length(),
                    ship.mass() * 1000.0,
                ];
                println!("{next_check:.0} s: {ours:.0?} against {logged:.0?}");
                for (ours, logged) in ours.into_iter().zip(logged) {
                    assert_near(ours, logged, 0.03);
                }
                next_check += 10.0;
            }
        }
    }
    assert!(next_check > 110.0);
}
