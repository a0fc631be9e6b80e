//! Real craft files and flight logs. They belong to others, so these tests are ignored by default.
//! `KERBO_FLIGHT_DATA` names the folder that holds their `craft/` and `telemetry/`.

use std::path::PathBuf;

use kerbo_physics::assembly::ActionGroup;
use kerbo_physics::math::Vec3;
use kerbo_physics::solar_system::{Coordinates, Terrain};
use kerbo_physics::{BodyId, Catalog, Design, Orbit, Place, STANDARD_GRAVITY, STEP, State, World};

use crate::{assert_near, assert_within, design, steer};

const KERBIN: BodyId = BodyId::KERBIN;

struct Data(PathBuf);

impl Data {
    fn find() -> Self {
        let folder = std::env::var_os("KERBO_FLIGHT_DATA");
        Self(folder.expect("KERBO_FLIGHT_DATA is not set").into())
    }

    fn craft(&self, name: &str) -> Design {
        let text = std::fs::read_to_string(self.0.join(format!("craft/{name}.craft"))).unwrap();
        Design::from_craft(&text, &Catalog::default()).unwrap()
    }

    fn log<const N: usize>(&self, name: &str, columns: [&str; N]) -> Vec<[f64; N]> {
        let text = std::fs::read_to_string(self.0.join(format!("telemetry/{name}.csv"))).unwrap();
        crate::table(&text, columns)
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn craft_weigh_what_they_should() {
    let data = Data::find();
    let expected = [
        ("hopper", 12, 2.570),
        ("two-stage", 22, 7.9475),
        ("launch-into-orbit", 21, 60.480),
        ("krpc-vessel", 21, 6.382),
        ("kerbal-1-5", 27, 17.570),
        ("kerbal-x", 73, 128.955),
        ("munsplorer", 37, 38.0225),
        ("venus-5", 35, 282.253),
    ];
    for (name, parts, mass) in expected {
        let design = data.craft(name);
        assert_eq!(design.parts.len(), parts, "{name}");
        assert_within(design.mass(), mass, 0.0006);
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn inertia_and_torque_of_krpcs_vessel() {
    let data = Data::find();
    let design = data.craft("krpc-vessel");
    let mut world = World::new(&design, Place::Pad, 0.0);
    world.set_action_group(world.active().id, ActionGroup::Rcs, true);
    let vessel = world.active();

    assert_within(
        vessel.parts().iter().map(|part| part.dry_mass()).sum(),
        3.342,
        1e-6,
    );
    assert_eq!(vessel.torques().wheels, Vec3::new(5.0, 5.0, 5.0));
    for (ours, games) in vessel
        .mass_properties()
        .inertia
        .to_array()
        .into_iter()
        .zip([13.383, 13.338, 2.221])
    {
        assert_near(ours, games, 0.15);
    }
    // kRPC seems to count the nozzles of all five variants of an RCS block, 18 in all, though only
    // four are there. The variants' nozzles differ, so the factor is rough.
    let counted = vessel.torques().thrusters * (18.0 / 4.0);
    for (ours, krpcs) in counted.to_array().into_iter().zip([14.288, 14.288, 12.439]) {
        assert_near(ours, krpcs, 0.16);
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn pressure_density_and_isp_of_the_logs() {
    let data = Data::find();
    let atmosphere = KERBIN.atmosphere.unwrap();
    let low = |row: &[f64; 2]| row[0] < 65e3;
    for [altitude, density] in data
        .log("kerbin-density", ["altitude_m", "density_kg_m3"])
        .into_iter()
        .filter(low)
    {
        assert_near(atmosphere.air(altitude, 0.0).density, density, 1e-4);
    }
    for [altitude, pressure] in data
        .log("kerbin-pressure-isp", ["altitude_m", "pressure_kpa"])
        .into_iter()
        .filter(low)
    {
        assert_near(atmosphere.pressure(altitude), pressure, 1e-4);
    }
    for (log, engine) in [
        ("ascent-skipper", "engineLargeSkipper.v2"),
        ("ascent-mainsail", "liquidEngineMainsail.v2"),
    ] {
        let part = &design(&format!("{{ part = '{engine}' }}")).parts[0];
        let rows = data.log(log, ["altitude_m", "thrust_n", "isp_s"]);
        let at_full_thrust: Vec<_> = rows
            .iter()
            .filter(|row| row[1] > 850.0 * part.thrust_at(1.0, 1.0, 0.0))
            .collect();
        assert!(at_full_thrust.len() > 20, "{log}");
        for &[altitude, thrust, isp] in at_full_thrust {
            let pressure = atmosphere.pressure(altitude);
            assert_near(part.thrust_at(1.0, 1.0, pressure) * 1000.0, thrust, 0.002);
            assert_near(
                part.kind.engine.as_ref().unwrap().exhaust_speed(pressure) / STANDARD_GRAVITY,
                isp,
                0.002,
            );
        }
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn a_logged_coast_over_kerbin() {
    let data = Data::find();
    let rows = data.log(
        "heavy-ascent",
        ["t_s", "pos_x", "pos_y", "pos_z", "vel_x", "vel_y", "vel_z"],
    );
    let inertial = |&[time, x, y, z, vx, vy, vz]: &[f64; 7]| {
        let position = KERBIN.rotation(time) * Vec3::new(x, y, z);
        State {
            position,
            velocity: KERBIN.rotation(time) * Vec3::new(vx, vy, vz)
                + KERBIN.ground_velocity(position),
        }
    };
    let coast: Vec<_> = rows
        .iter()
        .filter(|row| (170.0..530.0).contains(&row[0]))
        .collect();
    let orbit = Orbit::from_state(KERBIN, inertial(coast[0]), coast[0][0]);
    for row in coast {
        let ours = orbit.state_at(row[0]);
        let logged = inertial(row);
        assert!(
            (ours.position - logged.position).length()
                < 0.01 * (logged.position.length() - KERBIN.radius)
        );
        assert!((ours.velocity - logged.velocity).length() < 0.01 * logged.velocity.length());
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn a_logged_fall_to_the_mun() {
    let data = Data::find();
    let rows = data.log("mun-3-fall", ["t_s", "altitude_m", "orbital_speed"]);
    let ([_, altitude, speed], [later, lower, _]) = (rows[0], rows[1]);
    // The log has no direction of travel, so the first two rows give the rate of descent.
    let sink = ((altitude - lower) / later).min(speed);
    let velocity = Vec3::new(-sink, 0.0, (speed * speed - sink * sink).sqrt());
    let orbit = Orbit::from_state(
        BodyId::MUN,
        State {
            position: Vec3::X * (altitude + 2e5),
            velocity,
        },
        0.0,
    );
    for [time, altitude, speed] in rows {
        assert_near(orbit.speed_at_radius(altitude + 2e5), speed, 0.001);
        // Once the pilot starts to warp, the recorder's clock runs ahead of its readings.
        if time < 100.0 {
            assert_within(orbit.state_at(time).position.length(), altitude + 2e5, 20.0);
        }
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn the_first_twenty_seconds_of_venus_5() {
    const IGNITION: f64 = 2.06;
    let data = Data::find();
    let mut world = World::new(&data.craft("venus-5"), Place::Pad, IGNITION);
    world.active_mut().controls.throttle = Some(1.0);
    world.stage(world.active().id);
    let rows = data.log("venus-5-ascent", ["t_s", "surface_speed"]);
    for [time, speed] in rows
        .into_iter()
        .filter(|row| (IGNITION..=20.02).contains(&row[0]))
    {
        while world.time() < time - STEP / 2.0 {
            let up = world.active().up();
            steer(&mut world, up);
            world.advance(1);
        }
        // The moment of ignition is known only to a few ticks, which is much of the speed at first.
        assert_within(
            world.active().surface_velocity().length(),
            speed,
            (0.01 * speed).max(0.2),
        );
    }
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn the_kerbal_x_drops_its_boosters_in_pairs() {
    let data = Data::find();
    let design = data.craft("kerbal-x");

    let thrusts: Vec<f64> = design
        .stages()
        .map(|stage| stage.thrust_vacuum.round())
        .filter(|&thrust| thrust > 0.0)
        .collect();
    assert_eq!(thrusts, [2790.0, 2360.0, 1930.0, 1500.0, 250.0]);
    let mut world = World::new(&design, Place::Pad, 0.0);
    crate::flights::ascend(&mut world);
    assert!(world.active().orbit().periapsis() > 70e3);
}

#[test]
#[ignore = "needs KERBO_FLIGHT_DATA"]
fn the_ground_under_landed_vessels() {
    let text = std::fs::read_to_string(Data::find().0.join("terrain-points.csv")).unwrap();
    let bodies = text.lines().skip(1).filter_map(|row| row.split(',').next());
    let points = crate::table(&text, ["latitude", "longitude", "ground_m"]);
    let mut checked = 0;
    for (name, [latitude, longitude, height]) in bodies.zip(points) {
        // Two vessels at one site on Minmus stood 6 m from the formula's ground.
        let is_excepted = name == "Minmus" && height == 12.4;
        if ["Minmus", "Gilly", "Ike"].contains(&name) {
            let place = Coordinates {
                latitude,
                longitude,
            }
            .direction();
            let ours = Terrain::default().height(BodyId::named(name).unwrap(), place);
            println!("{name} {height}: {:+.2}", ours - height);
            assert_within(ours, height, if is_excepted { 7.0 } else { 2.0 });
            checked += 1;
        }
    }
    assert!(checked > 20);
}
