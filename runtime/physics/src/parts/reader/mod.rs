//! Reads a `PART` block, whether it is built in or from the player's game.

mod modules;
mod scaling;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::file::ModuleFile;
use super::{DragCube, LIGHTEST, PartFile, PartType, Style};
use crate::config::{ConfigNode, Entry, LoadError};
use crate::math::Vec3;

/// No figure of a real part comes near this, and products of a few such stay finite.
const LARGEST: f64 = 1e12;

pub(super) const USUAL_CRASH_TOLERANCE: f64 = 9.0;

/// A part whose blocks are being read.
struct Draft<'a> {
    kind: PartType,
    file: PartFile,
    /// The part's block and that of its variant.
    blocks: Vec<&'a ConfigNode<'a>>,
}

/// A named point of a part's mesh.
struct Transform {
    position: Vec3,
    forward: Vec3,
    up: Vec3,
}

pub(crate) fn read(block: &ConfigNode, style: Style) -> Result<PartFile, LoadError> {
    let mut draft = Draft {
        kind: basics(block)?,
        file: PartFile::default(),
        blocks: vec![block],
    };
    let node_scale = amount(block, "scale", 1.0)? * amount(block, "rescaleFactor", 1.25)?;
    draft.read_nodes(block, node_scale)?;
    draft.read_extras(block)?;
    for cubes in block.blocks("DRAG_CUBE") {
        draft.read_cubes(cubes);
    }
    let has_variants = |module: &&ConfigNode| module.text("name") == Some("ModulePartVariants");
    if let Some(module) = block.blocks("MODULE").find(has_variants) {
        draft.read_variant(module, style.variant.as_deref(), node_scale)?;
    }
    draft.kind.size = draft
        .file
        .boxes
        .first()
        .map(|&(_, half)| (half * 2.0).to_array());
    for module in block.blocks("MODULE") {
        let name = module.text("name").unwrap_or_default();
        let settings = module.entries.iter().filter(|entry| entry.key != "name");
        let values = settings
            .map(|entry| (entry.key.into(), entry.value.into()))
            .collect();
        draft.kind.modules.push(name.to_owned());
        draft.file.modules.push(ModuleFile { values });
        draft.read_module(name, module)?;
    }
    if style.scale != 1.0 {
        draft.rescale(style.scale);
    }
    Ok(PartFile {
        kind: Arc::new(draft.kind),
        style,
        ..draft.file
    })
}

fn basics(block: &ConfigNode) -> Result<PartType, LoadError> {
    let name = block.required("name")?.value.replace('_', ".");
    let title = block.text("title").filter(|title| !title.starts_with('#'));
    let offset = |key| block.all(key).next().map_or(Ok([0.0; 3]), leading_numbers);
    Ok(PartType {
        title: title
            .unwrap_or(&name)
            .trim_end_matches("\\u0020")
            .to_owned(),
        mass: amount(block, "mass", 0.0)?.max(LIGHTEST),
        crash_tolerance: amount(block, "crashTolerance", USUAL_CRASH_TOLERANCE)?,
        seats: amount(block, "CrewCapacity", 0.0)?.min(1000.0) as u32,
        physicsless: block.text("PhysicsSignificance") == Some("1"),
        crossfeed: block.flag("fuelCrossFeed"),
        profile: block
            .text("bulkheadProfiles")
            .unwrap_or_default()
            .to_owned(),
        com_offset: offset("CoMOffset")?,
        cop_offset: offset("CoPOffset")?,
        col_offset: offset("CoLOffset")?,
        resources: rates(block, "RESOURCE", "maxAmount")?,
        name,
        ..PartType::default()
    })
}

impl Draft<'_> {
    fn read_extras(&mut self, block: &ConfigNode) -> Result<(), LoadError> {
        for tank in block.blocks("RESOURCE") {
            let capacity = amount(tank, "maxAmount", 0.0)?;
            let held = amount(tank, "amount", capacity)?;
            if held < capacity {
                self.file
                    .fills
                    .insert(tank.required("name")?.value.to_owned(), held / capacity);
            }
        }
        let air = &mut self.file.aerodynamics;
        air.has_cube = block.text("dragModelType") != Some("none");
        air.body_lift = amount(block, "bodyLiftMultiplier", 1.0)?;
        air.lifts_only_when_stacked = block.flag("bodyLiftOnlyUnattachedLift") == Some(true);
        Ok(())
    }

    fn read_nodes(&mut self, block: &ConfigNode, scale: f64) -> Result<(), LoadError> {
        for entry in &block.entries {
            let Some(name) = entry.key.strip_prefix("node_stack_") else {
                continue;
            };
            let place = leading_numbers(entry)?.map(|length| length * scale);
            self.kind.nodes.insert(name.to_owned(), place);
            if let Ok([_, _, _, x, y, z]) = leading_numbers(entry) {
                self.file
                    .node_directions
                    .insert(name.to_owned(), Vec3::new(x, y, z).normalized());
            }
        }
        Ok(())
    }

    /// A cube is a name; an area, a drag coefficient and a depth for each face; and a centre and a
    /// size.
    fn read_cubes(&mut self, cubes: &ConfigNode) {
        if cubes.flag("none") == Some(true) {
            self.file.aerodynamics.has_cube = false;
        }
        for (name, figures) in cubes
            .all("cube")
            .filter_map(|entry| entry.value.split_once(','))
        {
            let Ok(figures) = <[f64; 24]>::try_from(numbers(figures)) else {
                continue;
            };
            let column =
                |column: usize| std::array::from_fn(|face| figures[3 * face + column].max(0.0));
            let vector =
                |first: usize| Vec3::new(figures[first], figures[first + 1], figures[first + 2]);
            self.kind.cubes.push(DragCube {
                name: name.trim().to_owned(),
                area: column(0),
                cd: column(1),
            });
            self.file
                .boxes
                .push((vector(18), vector(21).map(f64::abs) / 2.0));
        }
    }

    /// The points of the mesh that have this name. The built-in tables list those that matter.
    fn transforms(&self, name: &str) -> Vec<Transform> {
        let transform = |entry: &Entry| {
            let (_, figures) = entry
                .value
                .split_once(',')
                .filter(|(own, _)| *own == name)?;
            let [position, forward, up] = *numbers(figures).as_chunks::<3>().0.first_chunk()?;
            Some(Transform {
                position: position.into(),
                forward: forward.into(),
                up: up.into(),
            })
        };
        let entries = self.blocks.iter().flat_map(|block| block.all("transform"));
        entries.filter_map(transform).collect()
    }
}

impl<'a> Draft<'a> {
    fn read_variant(
        &mut self,
        module: &'a ConfigNode<'a>,
        wanted: Option<&str>,
        node_scale: f64,
    ) -> Result<(), LoadError> {
        let variants = Vec::from_iter(module.blocks("VARIANT"));
        for variant in &variants {
            let name = variant.text("name").unwrap_or_default().to_owned();
            let mass = variant.text("mass").and_then(|mass| numbers(mass).pop());
            self.file.variants.push((name, mass.unwrap_or(0.0)));
        }
        let position = |name: Option<&str>| {
            self.file
                .variants
                .iter()
                .position(|(own, _)| Some(own.as_str()) == name)
        };
        let chosen = position(wanted)
            .or(position(module.text("baseVariant")))
            .unwrap_or(0);
        let Some(&variant) = variants.get(chosen) else {
            return Ok(());
        };
        self.blocks.push(variant);
        for nodes in variant.blocks("NODES") {
            self.read_nodes(nodes, node_scale)?;
        }
        if module.flag("useMultipleDragCubes") != Some(false) {
            self.adopt_cube(&chosen.to_string());
        }
        Ok(())
    }

    /// A variant's cube is named by its number. It becomes the part's first, and the one that it
    /// has without a shroud.
    fn adopt_cube(&mut self, name: &str) {
        let cubes = &mut self.kind.cubes;
        let Some(position) = cubes.iter().position(|cube| cube.name == name) else {
            return;
        };
        cubes[..=position].rotate_right(1);
        self.file.boxes[..=position].rotate_right(1);
        "Clean".clone_into(&mut cubes[0].name);
    }
}

/// A figure that cannot be negative.
pub(crate) fn amount(block: &ConfigNode, key: &str, default: f64) -> Result<f64, LoadError> {
    block.all(key).next().map_or(Ok(default), |entry| {
        leading_numbers(entry).map(|[number]| number.max(0.0))
    })
}

/// The figure under `key` in each block called `kind`, by that block's name.
fn rates(block: &ConfigNode, kind: &str, key: &str) -> Result<BTreeMap<String, f64>, LoadError> {
    let rate = |inner: &ConfigNode| {
        Ok((
            inner.required("name")?.value.to_owned(),
            amount(inner, key, 0.0)?,
        ))
    };
    block.blocks(kind).map(rate).collect()
}

/// The numbers that a value starts with. The game takes commas and spaces alike between them.
pub(super) fn numbers(value: &str) -> Vec<f64> {
    let words = value
        .split([',', ' ', '\t'])
        .filter(|word| !word.is_empty());
    words
        .map_while(|word| {
            word.trim_end_matches('f')
                .parse()
                .ok()
                .filter(|it: &f64| it.abs() < LARGEST)
        })
        .collect()
}

fn leading_numbers<const N: usize>(entry: &Entry) -> Result<[f64; N], LoadError> {
    numbers(entry.value)
        .first_chunk()
        .copied()
        .ok_or_else(|| entry.unsound())
}
