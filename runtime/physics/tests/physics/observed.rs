//! Single values that the game reported: in kRPC's tests, in its own saves, and in its aerodynamics
//! read-out.

use kerbo_physics::math::{Quat, Vec3};
use kerbo_physics::orbit::Elements;
use kerbo_physics::solar_system::Air;
use kerbo_physics::{BodyId, Orbit, Place, World};

use crate::{assert_near, assert_within, built_in, design, in_orbit};

const KERBIN: BodyId = BodyId::KERBIN;

#[test]
fn the_pad_is_where_the_game_has_it() {
    let world = World::new(&built_in("orbiter"), Place::Pad, 0.0);
    let to_body_axes = KERBIN.rotation(0.0).inverse();
    let up = to_body_axes * world.active().up();
    assert!(
        (up * (KERBIN.radius + 85.495) - Vec3::new(159783.3235, -1018.3443, -578421.0006)).length()
            < 2.0
    );
    assert_within(
        KERBIN
            .ground_velocity(up * (KERBIN.radius + 82.53))
            .length(),
        174.9663,
        0.005,
    );

    let root = to_body_axes * world.active().facing() * world.active().parts()[0].rotation;
    let saved = Quat::new(-0.700990081, -0.0922273844, -0.0972563028, 0.700462937);
    assert!(root.fore().angle_to(saved.fore()) < 0.01 && root.top().angle_to(saved.top()) < 0.01);
}

#[test]
fn kerbins_air() {
    let atmosphere = KERBIN.atmosphere.unwrap();
    for (altitude, density) in [(0.0, 1.139923), (10_000.0, 0.281931), (25_000.0, 0.015128)] {
        assert_within(atmosphere.air(altitude, 0.0).density, density, 2e-6);
    }
    assert_within(atmosphere.pressure(10_000.0), 17.93, 0.1);
}

#[test]
fn speeds_and_sizes_of_orbits() {
    let world = in_orbit(&built_in("probe"), KERBIN, 100e3, 100e3);
    assert_within(world.active().state().velocity.length(), 2246.14, 0.05);
    assert_within(world.active().surface_velocity().length(), 2042.04, 0.05);
    let speed = |body: BodyId| body.orbit().unwrap().state_at(1e6).velocity.length();
    assert_within(speed(KERBIN), 9284.50, 0.05);
    assert_within(speed(BodyId::MINMUS), 274.1, 0.5);
    assert_near(KERBIN.orbit().unwrap().period(), 9203544.61750141, 1e-12);
    assert_near(
        BodyId::EELOO.orbit().unwrap().apoapsis_radius(),
        113549713200.0,
        1e-7,
    );
    assert_near(
        BodyId::EELOO.orbit().unwrap().periapsis_radius(),
        66687926800.0,
        1e-7,
    );
    assert_within(
        BodyId::MUN.gravity(Vec3::X * BodyId::MUN.radius).length(),
        1.6290,
        0.001,
    );
    assert_near(KERBIN.mu / KERBIN.mass, 6.67408e-11, 1e-9);

    let elements = Elements {
        semi_major_axis: -80e3,
        eccentricity: 3.0,
        ..Elements::default()
    };
    let hyperbola = Orbit::from_elements(BodyId::MINMUS, &elements).unwrap();
    assert_within(hyperbola.apoapsis(), -380e3, 50.0);
    assert_within(hyperbola.periapsis(), 100e3, 50.0);
}

#[test]
fn saved_elements_give_the_saved_ground_positions() {
    let saves = [
        (
            KERBIN,
            [
                754872.7279936,
                0.005176180423,
                0.225945940255,
                2.0266713505,
                262.7762156116,
                1.82441504716,
                1256.50248535,
            ],
            [0.0309796864, -101.0835074577, 155872.032],
        ),
        (
            KERBIN,
            [
                6442272.69681,
                0.890934811006,
                0.161859815698,
                273.253059624,
                71.765274872,
                1.765208662997,
                16287.4838672,
            ],
            [-0.1412660941, 151.9396634956, 9996320.392],
        ),
        (
            BodyId::EELOO,
            [
                301130.9431874,
                0.004196414802,
                107.253507366,
                129.815431177,
                16.82177117,
                1.87181743365,
                45006510.3586335,
            ],
            [51.8860664474, 30.8230796273, 91509.482],
        ),
    ];
    for (body, saved, [latitude, longitude, altitude]) in saves {
        let [
            semi_major_axis,
            eccentricity,
            inclination,
            ascending_node,
            argument_of_periapsis,
            mean_anomaly,
            epoch,
        ] = saved;
        let elements = Elements {
            semi_major_axis,
            eccentricity,
            inclination,
            ascending_node,
            argument_of_periapsis,
            mean_anomaly,
            epoch,
        };
        let world = World::new(
            &built_in("probe"),
            Place::Orbit(Orbit::from_elements(body, &elements).unwrap()),
            epoch,
        );
        assert_within(world.active().coordinates().latitude, latitude, 0.001);
        assert_within(world.active().coordinates().longitude, longitude, 0.001);
        assert_within(world.active().altitude(), altitude, 2.0);
    }
}

fn drag(
    parts: &str,
    [density, speed_of_sound, speed]: [f64; 3],
    attack: f64,
    sideslip: f64,
) -> f64 {
    let world = World::new(&design(parts), Place::Pad, 0.0);
    let direction = Quat::from_euler(Vec3::new(attack, sideslip, 0.0)).fore();
    let air = Air {
        pressure: 70.0,
        temperature: 290.0,
        density,
        speed_of_sound,
    };
    -world
        .active()
        .airframe_force(air, direction * speed)
        .dot(direction)
}

#[test]
fn drag_matches_the_read_out() {
    let tank = "{ part = 'MK1Fuselage', id = 'big' }";
    assert_near(
        drag(tank, [0.860659, 343.91, 190.2], -0.377, 0.127),
        13.74,
        0.003,
    );
    let pair = format!("{tank}, {{ part = 'miniFuselage', above = 'big' }}");
    assert_near(
        drag(&pair, [0.797353, 340.28, 269.1], 20.342, 0.0),
        27.92 + 5.05,
        0.003,
    );
}

#[test]
fn boosters_give_their_thrust_on_the_pad() {
    let boosters = [
        ("solidBooster.sm.v2", 163.250),
        ("solidBooster.v2", 198.241),
        ("solidBooster1-1", 250.558),
        ("MassiveBooster", 594.821),
    ];
    for (name, thrust) in boosters {
        let parts = format!(
            "{{ part = '{name}', id = 'motor', stage = 0 }}, {{ part = 'launchClamp1', beside = 'motor' }}"
        );
        let mut world = World::new(&design(&parts), Place::Pad, 0.0);
        world.stage(world.active().id);
        world.advance(100);
        assert_near(world.active().thrust(), thrust, 0.001);
    }
}

#[test]
fn height_limits_the_warp() {
    let probe = built_in("probe");
    let worlds = [
        World::new(&probe, Place::Pad, 0.0),
        in_orbit(&probe, KERBIN, 2e5, 2e5),
        in_orbit(&probe, KERBIN, 7e5, 7e5),
    ];
    let settled = worlds.map(|mut world| {
        world.set_warp_index(7);
        world.advance(50);
        (world.warp().index(), world.warp().rate())
    });
    assert_eq!(settled, [(7, 100_000), (4, 100), (7, 100_000)]);
}
