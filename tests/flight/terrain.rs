//! The ground that scripts read and hit.

use std::{env, fs};

use crate::fly;
use crate::support::Folder;

const PLAINS: &[u8] = include_bytes!("two_plains.png");

#[test]
fn a_vessel_starts_on_the_ground_that_scripts_read() {
    let script = "print geoposition:terrainheight > 500 and abs(altitude - geoposition:terrainheight - alt:radar) < 0.01 and alt:radar < 5.";
    for (options, seen) in [
        ("Ike,10,20", "True\n"),
        ("Ike,10,20 --terrain smooth", "False\n"),
        ("Mun,10,20", "False\n"),
        ("Mun,10,20 --terrain rough", "True\n"),
    ] {
        fly(script, &format!("--landed {options}"))
            .run
            .printed(seen);
    }
}

#[test]
fn a_low_orbit_hits_a_hill_under_warp() {
    let flight = fly("set warp to 4. wait 20000.", "--orbit Minmus,20000,1000");
    assert_eq!(flight.summary["outcome"], "destroyed");
    assert!(flight.figure("altitude") > 1000.0);
}

#[test]
fn a_map_gives_a_body_its_ground() {
    let folder =
        Folder::with_main("for east in list(0, 180) print round(latlng(0, east):terrainheight).");
    let run = || folder.kerbo("run main.ks --orbit Mun,20000 --maps maps");
    folder.write("maps/Mun_Height.png", PLAINS);
    run().printed("1800\n3600\n");
    folder.write("maps/Mun_Height.png", &PLAINS[..50]);
    run().exits(2).says(&["Mun_Height.png", "damaged"]);
}

#[test]
#[ignore = "needs KERBO_MAPS and KERBO_FLIGHT_DATA"]
fn the_maps_agree_with_where_vessels_stood() {
    let [maps, data] = ["KERBO_MAPS", "KERBO_FLIGHT_DATA"].map(|name| env::var(name).unwrap());
    let points = fs::read_to_string(format!("{data}/terrain-points.csv")).unwrap();
    let cells = points
        .lines()
        .skip(1)
        .map(|row| Vec::from_iter(row.split(',')));
    let script = String::from_iter(cells.map(|row| {
        format!(
            "print {}:geopositionlatlng({}, {}):terrainheight - ({}).",
            row[0], row[1], row[2], row[3]
        )
    }));
    let run = fly(&script, &format!("--maps '{maps}'")).run.exits(0);
    for (error, row) in run.output.lines().zip(points.lines().skip(1)) {
        assert!(
            error.parse::<f64>().unwrap().abs() < 30.0,
            "{error} m at {row}"
        );
    }
}
