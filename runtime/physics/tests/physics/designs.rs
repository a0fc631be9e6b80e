//! The built-in vessels, and the two kinds of file.

use kerbo_physics::assembly::StageFigures;
use kerbo_physics::{BodyId, Catalog, Design, LoadError};

use crate::{assert_near, assert_within, built_in, design};

fn burns(design: &Design) -> Vec<StageFigures> {
    design
        .stages()
        .filter(|stage| stage.burn_time > 0.0)
        .collect()
}

#[test]
fn the_built_in_vessels_are_as_promised() {
    let promises = [
        ("orbiter", 2, 4500.0),
        ("Orbiter-Split", 2, 4500.0),
        ("munar", 3, 7000.0),
        ("probe", 1, 2000.0),
        ("lander", 1, 1500.0),
    ];
    for (name, stages, delta_v) in promises {
        let burns = burns(&built_in(name));

        assert_eq!(burns.len(), stages, "{name}");
        assert!(
            burns.iter().map(|stage| stage.delta_v_vacuum).sum::<f64>() >= delta_v,
            "{name}"
        );
    }
    let first = |name| burns(&built_in(name))[0];
    let weight = |name, body: BodyId| first(name).mass * body.mu / body.radius.powi(2);
    assert_within(
        first("orbiter").thrust_sea_level / weight("orbiter", BodyId::KERBIN),
        1.5,
        0.1,
    );
    assert_within(
        first("munar").thrust_sea_level / weight("munar", BodyId::KERBIN),
        1.5,
        0.1,
    );
    assert_within(
        first("probe").thrust_vacuum / weight("probe", BodyId::KERBIN),
        1.0,
        0.15,
    );
    assert!(first("lander").thrust_vacuum / weight("lander", BodyId::MUN) >= 3.0);
}

#[test]
fn fuel_lines_drain_the_boosters_first() {
    let burns = burns(&design(
        "{ part = 'mk1pod.v2' }, { part = 'fuelTank', id = 'core' }, { part = 'liquidEngine2.v2', stage = 1 },
         { part = 'radialDecoupler', id = 'mount', beside = 'core', count = 2, stage = 0 },
         { part = 'fuelTank', id = 'side', beside = 'mount' },
         { part = 'fuelLine', beside = 'side', feeds = 'core' },
         { part = 'liquidEngine2.v2', below = 'side', stage = 1 }",
    ));
    let seconds_a_tank = 2.0 * 320.0 * 9.80665 / 215.0;
    assert_near(burns[0].burn_time, seconds_a_tank * 2.0 / 3.0, 1e-9);
    assert_near(burns[1].burn_time, seconds_a_tank, 1e-9);
    assert_near(burns[1].mass, 0.84 + 2.25 + 1.5, 1e-9);
}

#[test]
fn a_mistake_in_a_vessel_file_is_named_with_its_line() {
    let mistakes = [
        ("{ part = 'warpDrive' }", "unknown part `warpDrive`"),
        (
            "{ part = 'fuelTank', below = 'nothing' }",
            "no earlier part has the id `nothing`",
        ),
        (
            "{ part = 'fuelTank', stage = 1 }",
            "`stage` means nothing for `fuelTank`",
        ),
        (
            "{ part = 'fuelTank', fill = nan }",
            "`fill` must be from 0 to 100",
        ),
        (
            "{ part = 'basicFin' }",
            "nothing stacks on the top of `basicFin`",
        ),
        (
            "{ part = 'fuelTank', colour = 'red' }",
            "unknown field `colour`",
        ),
    ];
    for (entry, message) in mistakes {
        let text =
            format!("version = 1\nname = 'x'\nparts = [\n{{ part = 'mk1pod.v2' }},\n{entry},\n]");
        let error = Design::from_toml(&text, &Catalog::default()).unwrap_err();
        assert!(
            error.line == 5 && error.message.starts_with(message),
            "{error}"
        );
    }
    assert!(
        Design::from_toml("version = 2\nnew = 1", &Catalog::default())
            .unwrap_err()
            .message
            .contains("version 2")
    );
}

const CRAFT: &str = "\u{feff}ship = Dart // a comment\r
PART { part = solidBooster.v2_2
  pos = 0,8.3,0
  rot = 0,0,0,1
  istg = 0
  sqor = 0
  attN = top,mk1pod.v2_1_0|1|0
  MODULE { name = ModuleEngines
    thrustPercentage = 50 }
}
PART { part = mk1pod.v2_1
  pos = 0,10,0
  rot = 0,0,0,1
  link = solidBooster.v2_2
  attN = bottom,solidBooster.v2_2
}";

#[test]
fn a_craft_file_is_read_in_any_order() {
    let design = Design::from_craft(CRAFT, &Catalog::default()).unwrap();
    assert_eq!(
        (design.name.as_str(), design.parts.stacked_on(0, "bottom")),
        ("Dart", Some(1))
    );
    assert!(design.parts[0].disk.is_some());
    assert_near(burns(&design)[0].thrust_vacuum, 113.5, 1e-9);
}

#[test]
fn a_mistake_in_a_craft_file_is_named_with_its_line() {
    let error =
        |from, to| Design::from_craft(&CRAFT.replace(from, to), &Catalog::default()).unwrap_err();
    assert_eq!(
        error("solidBooster.v2", "warpDrive"),
        LoadError::new(2, "unknown part `warpDrive`")
    );
    assert_eq!(
        error("0,8.3,0", "0,x"),
        LoadError::new(3, "`pos` should be 3 numbers, not `0,x`")
    );
    assert_eq!(
        error(
            "link = solidBooster.v2_2",
            "link = solidBooster.v2_2\nlink = lost_3"
        )
        .line,
        15
    );
    assert_eq!(
        error("50 }", "50"),
        LoadError::new(2, "the block `PART` is never closed")
    );
    for end in (0..CRAFT.len()).filter(|&end| CRAFT.is_char_boundary(end)) {
        assert!(
            !Design::from_craft(&CRAFT[..end], &Catalog::default())
                .is_ok_and(|design| design.parts.len() == 2)
        );
    }
}
