//! The game's `.craft` files: a list of `PART` blocks that name each other as `name_id`.

mod modules;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::config_node::{ConfigNode, Entry};
use super::{Design, LoadError, MOST_PARTS, MOST_STAGES};
use crate::assembly::{Joint, Part, PartId, Tank};
use crate::math::Quat;
use crate::parts::{Catalog, PartType};

/// No hangar is this large, in metres.
const FARTHEST: f64 = 1e4;

/// No part comes near this many tonnes or units.
const LARGEST_AMOUNT: f64 = 1e12;

pub(super) fn read(text: &str, catalog: &Catalog) -> Result<Design, LoadError> {
    let file = ConfigNode::parse(text)?;
    let blocks: Vec<&ConfigNode> = file.blocks("PART").collect();
    if blocks.is_empty() {
        return Err(LoadError::new(
            1,
            "this is not a craft file of the game: it has no PART block",
        ));
    }
    if let Some(excess) = blocks.get(MOST_PARTS) {
        return Err(LoadError::too_many_parts(excess.line));
    }
    let tree = in_tree_order(&blocks)?;
    let ids = tree
        .iter()
        .zip(0..)
        .map(|(branch, id)| (serial(branch.label.value), PartId(id)))
        .collect();
    let mut reader = Reader {
        catalog,
        ids,
        kinds: HashMap::new(),
    };
    let parts = tree
        .iter()
        .map(|branch| reader.part(branch, &tree))
        .collect::<Result<_, _>>()?;
    let name = file
        .all("ship")
        .next()
        .and_then(|entry| in_english(entry, text));
    Design::assemble(name.unwrap_or(Design::UNTITLED).to_owned(), parts)
}

/// Stock craft are named by a key into the game's dictionary, with the English in a comment: `key
/// //key = Name`.
fn in_english<'a>(entry: &Entry<'a>, text: &'a str) -> Option<&'a str> {
    if !entry.value.starts_with("#autoLOC") {
        return Some(entry.value);
    }
    let (_, comment) = text.lines().nth(entry.line - 1)?.split_once("//")?;
    Some(comment.split_once('=')?.1.trim())
}

/// The number at the end of a label.
fn serial(label: &str) -> &str {
    label.rsplit('_').next().unwrap_or(label)
}

/// A part's block, and the index of its parent.
struct Branch<'a> {
    block: &'a ConfigNode<'a>,
    label: &'a Entry<'a>,
    parent: Option<usize>,
}

fn in_tree_order<'a>(blocks: &[&'a ConfigNode<'a>]) -> Result<Vec<Branch<'a>>, LoadError> {
    let mut unplaced = HashMap::new();
    let mut serials = HashSet::new();
    for &block in blocks {
        let label = block.required("part")?;
        if !serials.insert(serial(label.value)) {
            return Err(label.error(format!(
                "there are two parts with the id `{}`",
                serial(label.value)
            )));
        }
        unplaced.insert(label.value, (block, label));
    }
    let links: HashSet<&str> = blocks
        .iter()
        .flat_map(|block| block.all("link"))
        .map(|link| link.value)
        .collect();
    let labels = || blocks.iter().flat_map(|block| block.all("part"));
    let root = labels().find(|label| !links.contains(label.value));
    let mut pending = Vec::from_iter(root.map(|root| (root, None)));
    let mut tree = Vec::new();
    while let Some((link, parent)) = pending.pop() {
        let Some((block, label)) = unplaced.remove(link.value) else {
            return Err(link.error(format!(
                "`{}` is not in the file, or is linked twice",
                link.value
            )));
        };
        let children: Vec<_> = block
            .all("link")
            .map(|link| (link, Some(tree.len())))
            .collect();
        pending.extend(children.into_iter().rev());
        tree.push(Branch {
            block,
            label,
            parent,
        });
    }
    match labels().find(|label| unplaced.contains_key(label.value)) {
        Some(loose) => Err(loose.error(format!(
            "`{}` is not joined to the rest of the vessel",
            loose.value
        ))),
        None => Ok(tree),
    }
}

struct Reader<'a> {
    catalog: &'a Catalog,
    /// By the number at the end of each label.
    ids: HashMap<&'a str, PartId>,
    kinds: HashMap<&'a str, Arc<PartType>>,
}

impl<'a> Reader<'a> {
    fn part(&mut self, branch: &Branch<'a>, tree: &[Branch]) -> Result<Part, LoadError> {
        let Branch {
            block,
            label,
            parent,
        } = *branch;
        let id = self
            .id(label.value)
            .ok_or_else(|| label.error("this part has no id"))?;
        let mut part = Part::new(id, self.kind(label)?, self.catalog);
        part.parent = parent;
        part.joint = parent
            .and_then(|parent| stack_joint(branch, &tree[parent]))
            .unwrap_or_default();
        place(&mut part, block)?;
        part.extra_mass = extra_mass(block, &part.kind)?;
        part.priority_offset = block.number("resPri")?.unwrap_or(0.0) as i32;
        part.fires_in = firing_stage(block)?;
        part.symmetry = block
            .all("sym")
            .filter_map(|twin| self.id(twin.value))
            .min()
            .map(|twin| twin.min(id));
        if part.kind.has_module("CModuleFuelLine") {
            let holders = block.blocks("PARTDATA").chain(block.blocks("MODULE"));
            part.feeds = holders.filter_map(|data| self.id(data.text("tgt")?)).next();
        }
        for resource in block.blocks("RESOURCE") {
            let tank = self.tank(resource)?;
            part.tanks.retain(|other| other.resource != tank.resource);
            part.tanks.push(tank);
        }
        for module in block.blocks("MODULE") {
            modules::read(&mut part, module)?;
        }
        Ok(part)
    }

    fn id(&self, label: &str) -> Option<PartId> {
        self.ids.get(serial(label)).copied()
    }

    fn kind(&mut self, label: &Entry<'a>) -> Result<Arc<PartType>, LoadError> {
        let name = label
            .value
            .rsplit_once('_')
            .map_or(label.value, |(name, _)| name);
        let kind = self
            .kinds
            .get(name)
            .cloned()
            .or_else(|| self.catalog.part(name));
        let kind = kind.ok_or_else(|| label.error(format!("unknown part `{name}`")))?;
        self.kinds.insert(name, Arc::clone(&kind));
        Ok(kind)
    }

    fn tank(&self, block: &ConfigNode) -> Result<Tank, LoadError> {
        let name = block.required("name")?;
        let resource = self.catalog.resource(name.value).cloned();
        let resource =
            resource.ok_or_else(|| name.error(format!("unknown resource `{}`", name.value)))?;
        let ([amount], [capacity]) = (
            block.required("amount")?.numbers()?,
            block.required("maxAmount")?.numbers()?,
        );
        if !(0.0..LARGEST_AMOUNT).contains(&amount) || !(0.0..LARGEST_AMOUNT).contains(&capacity) {
            return Err(name.error(format!("no tank holds this amount of {}", name.value)));
        }
        Ok(Tank {
            resource,
            amount,
            capacity: capacity.max(amount),
            is_open: block.flag("flowState").unwrap_or(true),
        })
    }
}

fn place(part: &mut Part, block: &ConfigNode) -> Result<(), LoadError> {
    let position = block.required("pos")?;
    part.position = position.numbers()?.into();
    if part.position.length() > FARTHEST {
        return Err(position.error("this part is too far from the others"));
    }
    let [x, y, z, w] = block
        .required("rot")?
        .numbers()?
        .map(|component| component.clamp(-1.0, 1.0));
    part.rotation = Quat::new(x, y, z, w).normalized();
    Ok(())
}

fn extra_mass(block: &ConfigNode, kind: &PartType) -> Result<f64, LoadError> {
    let tonnes = block.number("modMass")?.unwrap_or(0.0);
    if tonnes.abs() > LARGEST_AMOUNT {
        return Err(block.required("modMass")?.error("no part weighs this much"));
    }
    // A mod that shrinks parts may take off more than the stock part has, and a part must weigh
    // something.
    Ok(tonnes.max(-0.99 * kind.mass))
}

fn firing_stage(block: &ConfigNode) -> Result<Option<u32>, LoadError> {
    let is_staged = block.number("sqor")?.is_some_and(|order| order >= 0.0);
    match block
        .number("istg")?
        .filter(|&stage| is_staged && stage >= 0.0)
    {
        Some(stage) if stage > f64::from(MOST_STAGES) => Err(block
            .required("istg")?
            .error(format!("stages are numbered up to {MOST_STAGES}"))),
        stage => Ok(stage.map(|stage| stage as u32)),
    }
}

/// The nodes by which a part and its parent are stacked, if they are.
fn stack_joint(child: &Branch, parent: &Branch) -> Option<Joint> {
    let node_to = |from: &Branch, to: &Branch| {
        from.block.all("attN").find_map(|entry| {
            let (node, other) = entry.value.split_once(',')?;
            let rest = other.strip_prefix(to.label.value)?;
            (rest.is_empty() || rest.starts_with('_')).then(|| node.to_owned())
        })
    };
    Some(Joint::Stack {
        own: node_to(child, parent)?,
        parent: node_to(parent, child)?,
    })
}
