//! `--terrain` and `--maps`: the ground of a run, and what to say where it is not the game's.

pub mod png;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use kerbo_engine::Error;
use kerbo_physics::solar_system::{HeightMap, Picture, Terrain, TerrainKind};
use kerbo_physics::{Vessel, World};

/// In bytes.
const LARGEST_MAP: u64 = 256 << 20;

/// A map, and the time at which its file was last changed.
type Opened = (Option<SystemTime>, Arc<HeightMap>);

/// The maps that this process has opened. The runs of a sweep thus decode a map once.
static OPENED: Mutex<BTreeMap<PathBuf, Opened>> = Mutex::new(BTreeMap::new());

pub(crate) fn terrain(kind: TerrainKind, maps: Option<&Path>) -> Result<Terrain, Error> {
    let mut terrain = Terrain::new(kind);
    let Some(folder) = maps else {
        return Ok(terrain);
    };
    let unreadable =
        |error| Error::input(format!("--maps: cannot read {}: {error}", folder.display()));
    let mut is_any_a_map = false;
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let Some(name) = name.strip_suffix("_height.png") else {
            continue;
        };
        is_any_a_map = true;
        if let Some((body, top)) =
            HeightMap::scales().find(|(body, _)| body.name.eq_ignore_ascii_case(name))
        {
            terrain.set_map(
                body,
                open(path, top).map_err(|cause| Error::input(format!("--maps: {cause}")))?,
            );
        }
    }
    if !is_any_a_map {
        return Err(Error::input(format!(
            "--maps: {} has no height map, such as Mun_Height.png",
            folder.display()
        )));
    }
    Ok(terrain)
}

/// Only the header is read now.
fn open(path: PathBuf, top: f64) -> Result<Arc<HeightMap>, String> {
    let changed = fs::metadata(&path)
        .and_then(|metadata| metadata.modified())
        .ok();
    let mut opened = OPENED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, map)) = opened.get(&path).filter(|(known, _)| *known == changed) {
        return Ok(Arc::clone(map));
    }
    read(&path, png::HEADER_LENGTH, png::check_header)?;
    let file = path.clone();
    let decode = move || -> Result<Picture, String> { read(&file, LARGEST_MAP, png::decode) };
    let map = Arc::new(HeightMap::new(top, Box::new(decode)));
    opened.insert(path, (changed, Arc::clone(&map)));
    Ok(map)
}

fn read<T>(
    path: &Path,
    most: u64,
    parse: fn(&[u8]) -> Result<T, &'static str>,
) -> Result<T, String> {
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    length.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    parse(&bytes).map_err(|cause| format!("{}: {cause}", path.display()))
}

/// Fails if a map that the flight needed could not be read, since it then flew over wrong ground.
pub fn check_maps(world: &World) -> Result<(), Error> {
    match world.terrain().map_failures().next() {
        Some(cause) => Err(Error::input(format!(
            "--maps: {cause}; the flight took the body for a sphere"
        ))),
        None => Ok(()),
    }
}

/// A note for a ship that has landed on a sphere where the game has hills.
pub fn note_on_ground(world: &World, ship: &Vessel) -> Option<String> {
    let has_landed = ship.touchdown_speed().is_some() && !ship.is_destroyed();
    let body = ship.body();
    if !has_landed
        || !world
            .terrain()
            .is_missing(body, ship.coordinates().direction())
    {
        return None;
    }
    let takes_a_map = HeightMap::scales().any(|(other, _)| other == body);
    let maps = if takes_a_map {
        "--maps gives the game's ground, and "
    } else {
        ""
    };
    Some(format!(
        "{} is a smooth sphere here; {maps}--terrain rough gives made-up hills",
        body.name
    ))
}
