//! Each limit on a design, from just below and from just past it.

use kerbo_physics::LoadError;
use kerbo_physics::design::{ConfigNode, LONGEST_TAG, MOST_PARTS};

use super::*;

fn toml(parts: &str) -> Result<Design, LoadError> {
    Design::from_toml(
        &format!("version = 1\nname = 'test'\nparts = [{parts}]"),
        &Catalog::default(),
    )
}

/// A chain of girders. `settings` go into each one's block.
fn craft(count: usize, settings: &str) -> Result<Design, LoadError> {
    let block = |id: usize| {
        let link = if id < count {
            format!("link = trussPiece1x_{}", id + 1)
        } else {
            String::new()
        };
        format!(
            "PART {{\npart = trussPiece1x_{id}\npos = 0,0,0\nrot = 0,0,0,1\n{link}\n{settings}\n}}\n"
        )
    };
    Design::from_craft(
        &(1..=count).map(block).collect::<String>(),
        &Catalog::default(),
    )
}

#[track_caller]
fn assert_refused<T>(result: Result<T, LoadError>, words: &str, is_limit: bool) {
    let error = result.err().unwrap();
    assert!(
        error.message.contains(words) && error.is_limit == is_limit,
        "{error:?}"
    );
}

#[test]
fn the_number_of_parts() {
    assert_eq!(craft(MOST_PARTS, "").unwrap().parts.len(), MOST_PARTS);
    assert_refused(craft(MOST_PARTS + 1, ""), "10000 parts at most", true);

    let tanks = |count| toml(&"{ part = 'fuelTank' },".repeat(count));
    assert_eq!(tanks(MOST_PARTS).unwrap().parts.len(), MOST_PARTS);
    assert_refused(tanks(MOST_PARTS + 1), "10000 parts at most", true);
}

#[test]
fn counts_that_multiply() {
    let level = |n: u32| {
        format!(
            "{{ part = 'fuelTank', id = '{n}', beside = '{}', count = 16 }},",
            n - 1
        )
    };
    let levels: String = (1..20).map(level).collect();
    assert_refused(
        toml(&format!("{{ part = 'fuelTank', id = '0' }}, {levels}")),
        "parts at most",
        true,
    );
}

#[test]
fn the_number_of_stages() {
    let in_toml = |stage: u32| toml(&format!("{{ part = 'solidBooster.v2', stage = {stage} }}"));
    let in_craft = |stage: u32| craft(1, &format!("sqor = 0\nistg = {stage}"));
    assert_eq!(
        [in_toml(200), in_craft(200)].map(|design| design.unwrap().parts.stage_count()),
        [201, 201]
    );
    assert_refused(in_toml(201), "from 0 to 200", false);
    assert_refused(in_craft(201), "up to 200", false);
}

#[test]
fn the_length_of_a_tag() {
    let tagged = |length| {
        toml(&format!(
            "{{ part = 'fuelTank', tag = '{}' }}",
            "x".repeat(length)
        ))
    };
    assert_eq!(tagged(LONGEST_TAG).unwrap().parts[0].tag.len(), LONGEST_TAG);
    assert_refused(tagged(LONGEST_TAG + 1), "1000 bytes at most", false);
}

#[test]
fn the_sections_of_a_fairing() {
    let section = "XSECTION {\nh = 1\nr = 1\n}\n";
    let fairing = |count| {
        craft(
            1,
            &format!(
                "MODULE {{\nname = ModuleProceduralFairing\n{}}}",
                section.repeat(count)
            ),
        )
    };
    assert_eq!(
        fairing(200).unwrap().parts[0]
            .fairing
            .as_ref()
            .unwrap()
            .rings
            .len(),
        200
    );
    assert_refused(fairing(201), "200 sections at most", true);
}

#[test]
fn the_nesting_of_blocks() {
    let nested = |depth| "{".repeat(depth) + &"}".repeat(depth);
    assert_eq!(ConfigNode::parse(&nested(64)).unwrap().children.len(), 1);
    assert_refused(ConfigNode::parse(&nested(65)), "64 deep at most", true);
}

#[test]
fn figures_that_no_craft_has() {
    let tank = |amount| format!("RESOURCE {{\nname = Ore\namount = {amount}\nmaxAmount = 1\n}}");
    assert_refused(craft(1, &tank("-1")), "no tank holds", false);
    assert_refused(craft(1, &tank("NaN")), "should be a number", false);
    assert_refused(craft(1, "modMass = 1e300"), "no part weighs", false);
    assert!(craft(1, "modMass = -1000").unwrap().mass() > 0.0);
}

#[test]
fn links_in_a_circle_and_shared_ids() {
    assert_refused(craft(3, "link = trussPiece1x_1"), "not joined", false);
    let twins = "PART { part = fuelTank_1\nlink = noseCone_1 }\nPART { part = noseCone_1 }";
    assert_refused(
        Design::from_craft(twins, &Catalog::default()),
        "two parts with the id `1`",
        false,
    );
}

#[test]
fn a_vessel_that_is_only_a_clamp_has_a_mass() {
    assert!(
        design("{ part = 'launchClamp1', stage = 0 }")
            .stages()
            .all(|stage| stage.mass > 0.0)
    );
}
