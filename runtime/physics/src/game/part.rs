//! A `PART` block of the game's, apart from its modules.

use std::collections::BTreeMap;

use super::{References, modules, support};
use crate::design::{ConfigNode, Entry, LoadError};
use crate::parts::{Catalog, DragCube, PartType};

/// No figure of a real part comes near this, and products of a few such stay finite.
const LARGEST: f64 = 1e12;

/// In tonnes. A vessel of massless parts could not be flown.
const LIGHTEST: f64 = 1e-5;

pub(super) fn read(
    block: &ConfigNode,
    references: &References,
    catalog: &Catalog,
) -> Result<PartType, LoadError> {
    let name = block.required("name")?.value.replace('_', ".");
    let title = block
        .text("title")
        .map(|title| references.texts.get(title).copied().unwrap_or(title));
    let offset = |key| block.all(key).next().map_or(Ok([0.0; 3]), leading_numbers);
    let mut part = PartType {
        title: title
            .filter(|title| !title.starts_with('#'))
            .unwrap_or(&name)
            .trim_end_matches("\\u0020")
            .to_owned(),
        mass: amount(block, "mass", 0.0)?.max(LIGHTEST),
        crash_tolerance: amount(block, "crashTolerance", 9.0)?,
        seats: amount(block, "CrewCapacity", 0.0)?.min(1000.0) as u32,
        physicsless: block.text("PhysicsSignificance") == Some("1"),
        crossfeed: block.flag("fuelCrossFeed"),
        profile: block
            .text("bulkheadProfiles")
            .unwrap_or_default()
            .to_owned(),
        nodes: stack_nodes(block)?,
        com_offset: offset("CoMOffset")?,
        cop_offset: offset("CoPOffset")?,
        col_offset: offset("CoLOffset")?,
        resources: rates(block, "RESOURCE", "maxAmount")?,
        name,
        ..PartType::default()
    };
    if let Some(unknown) = part
        .resources
        .keys()
        .find(|name| catalog.resource(name).is_none())
    {
        return Err(LoadError::new(
            block.line,
            format!("`{}` holds the unknown resource `{unknown}`", part.name),
        ));
    }
    let own_cubes = block
        .blocks("DRAG_CUBE")
        .find(|cubes| cubes.text("cube").is_some());
    if let Some(cubes) = own_cubes.or(references.drag_cubes.get(&part.name).copied()) {
        read_cubes(&mut part, cubes);
    }
    let built_in = catalog.part(&part.name);
    if let Some(built_in) = &built_in
        && part.cubes.is_empty()
    {
        part.cubes = built_in.cubes.clone();
        part.size = built_in.size;
    }
    for module in block.blocks("MODULE") {
        let name = module.text("name").unwrap_or_default();
        if !support::is_hidden(name) {
            part.modules.push(name.to_owned());
        }
        modules::read(&mut part, name, module, built_in.as_deref())?;
    }
    Ok(part)
}

/// A figure that cannot be negative.
pub(super) fn amount(block: &ConfigNode, key: &str, default: f64) -> Result<f64, LoadError> {
    block.all(key).next().map_or(Ok(default), |entry| {
        leading_numbers(entry).map(|[number]| number.max(0.0))
    })
}

/// The figure under `key` in each block called `kind`, by that block's name.
pub(super) fn rates(
    block: &ConfigNode,
    kind: &str,
    key: &str,
) -> Result<BTreeMap<String, f64>, LoadError> {
    block
        .blocks(kind)
        .map(|inner| {
            Ok((
                inner.required("name")?.value.to_owned(),
                amount(inner, key, 0.0)?,
            ))
        })
        .collect()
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
    let wrong = || {
        entry.error(format!(
            "`{}` is not a sound value for `{}`",
            entry.value, entry.key
        ))
    };
    numbers(entry.value)
        .first_chunk()
        .copied()
        .ok_or_else(wrong)
}

fn stack_nodes(block: &ConfigNode) -> Result<BTreeMap<String, [f64; 3]>, LoadError> {
    let scale = amount(block, "scale", 1.0)? * amount(block, "rescaleFactor", 1.25)?;
    let nodes = block
        .entries
        .iter()
        .filter_map(|entry| Some((entry.key.strip_prefix("node_stack_")?, entry)));
    nodes
        .map(|(name, entry)| {
            Ok((
                name.to_owned(),
                leading_numbers(entry)?.map(|length| length * scale),
            ))
        })
        .collect()
}

/// A cube is a name; an area, a drag coefficient and a depth for each face; and a centre and a
/// size.
fn read_cubes(part: &mut PartType, cubes: &ConfigNode) {
    for (name, figures) in cubes
        .all("cube")
        .filter_map(|entry| entry.value.split_once(','))
    {
        let Ok(figures) = <[f64; 24]>::try_from(numbers(figures)) else {
            continue;
        };
        let column =
            |column: usize| std::array::from_fn(|face| figures[3 * face + column].max(0.0));
        part.cubes.push(DragCube {
            name: name.trim().to_owned(),
            area: column(0),
            cd: column(1),
        });
        part.size = part
            .size
            .or(figures.last_chunk().map(|size| size.map(f64::abs)));
    }
}
