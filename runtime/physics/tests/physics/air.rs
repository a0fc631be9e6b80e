//! What the air sees of variants, shrouds, bays and fairings, and what craft files say of them.

use super::*;

/// In square metres, nose first at about Mach 1.5.
fn drag_area(design: &Design) -> f64 {
    let air = BodyId::KERBIN.atmosphere.unwrap().air(8000.0, 0.0);
    let world = World::new(design, Place::Pad, 0.0);
    -world.active().airframe_force(air, Vec3::Z * 450.0).z / air.dynamic_pressure(450.0)
}

/// A part's name, its height, and its other lines.
fn craft(parts: &[(&str, f64, &str)]) -> Design {
    let mut text = "ship = test\n".to_owned();
    for (name, height, lines) in parts {
        text +=
            &format!("PART {{\npart = {name}\npos = 0,{height},0\nrot = 0,0,0,1\n{lines}\n}}\n");
    }
    Design::from_craft(&text, &Catalog::default()).unwrap()
}

#[test]
fn a_bare_engine_hides_behind_a_tank_that_its_full_mount_would_not() {
    let [full, bare] = ["Shroud", "Bare"].map(|variant| {
        drag_area(&design(&format!(
            "{{ part = 'noseCone' }}, {{ part = 'fuelTank' }}, {{ part = 'engineLargeSkipper.v2', variant = '{variant}' }}"
        )))
    });
    assert!(bare < full / 3.0, "{bare}, {full}");
}

#[test]
fn a_bay_shields_what_is_in_it_until_it_opens() {
    for (time, is_shielded) in [(0, true), (1, false)] {
        let bay = format!(
            "link = batteryPack_2\nMODULE {{\nname = ModuleAnimateGeneric\nanimTime = {time}\n}}"
        );
        let design = craft(&[
            ("ServiceBay.125.v2_1", 0.0, &bay),
            ("batteryPack_2", 0.0, ""),
        ]);
        assert_eq!(design.parts.is_shielded(&design.parts[1]), is_shielded);
        assert!(!design.parts.is_shielded(&design.parts[0]));
    }
}

#[test]
fn an_interstage_fairing_is_closed_by_the_part_that_it_ends_on() {
    let [open, closed] = [0, 7].map(|id| {
        let rings = "XSECTION {\nh = 0\nr = 1.25\n}\nXSECTION {\nh = 2\nr = 1.25\n}";
        let shell = format!(
            "MODULE {{\nname = ModuleProceduralFairing\ninterstageCraftID = {id}\n{rings}\n}}"
        );
        drag_area(&craft(&[("fairingSize2_1", 0.0, &shell)]))
    });
    assert!(closed < open / 8.0, "{closed}, {open}");
}

#[test]
fn tweakscale_gives_thrust_and_area_their_powers() {
    let [plain, doubled] = [1.25, 2.5].map(|scale| {
        let module = format!(
            "MODULE {{\nname = TweakScale\ncurrentScale = {scale}\ndefaultScale = 1.25\n}}"
        );
        craft(&[("liquidEngine3.v2_1", 0.0, &module)])
    });
    assert_near(
        doubled.parts[0].thrust_at(1.0, 1.0, 0.0),
        60.0 * 2f64.powf(2.5),
        1e-9,
    );
    assert_near(drag_area(&doubled), 4.0 * drag_area(&plain), 1e-9);
    assert_near(doubled.mass(), 8.0 * plain.mass(), 1e-9);
}

#[test]
fn a_staged_port_lets_go_and_does_not_dock_again() {
    let upper = "link = dockingPort2_2\nattN = top,dockingPort2_2\nistg = 0\nsqor = 0";
    let mut design = craft(&[
        ("dockingPort2_1", 0.0, upper),
        ("dockingPort2_2", 0.566, "attN = top,dockingPort2_1"),
    ]);
    design.parts[1].rotation =
        design.parts[0].rotation * Quat::from_axis_angle(Vec3::X, std::f64::consts::PI);
    let mut world = in_orbit(&design, BodyId::KERBIN, 1e5, 1e5);
    world.advance(1);
    assert_eq!(world.active().parts().len(), 1);
}
