//! The game's `.craft` files: a list of `PART` blocks that name each other as `name_id`.

use std::collections::{HashMap, HashSet};

use super::fittings::{self, Fitter};
use super::{Design, MOST_PARTS, Omissions, too_many_parts};
use crate::assembly::{Joint, PartId};
use crate::config::{ConfigNode, Entry, LoadError};
use crate::parts::Catalog;

pub(super) fn read(text: &str, catalog: &Catalog) -> Result<(Design, Omissions), LoadError> {
    let file = ConfigNode::parse(text)?;
    let blocks: Vec<&ConfigNode> = file.blocks("PART").collect();
    if blocks.is_empty() {
        return Err(LoadError::new(
            1,
            "this is not a craft file of the game: it has no PART block",
        ));
    }
    if let Some(excess) = blocks.get(MOST_PARTS) {
        return Err(too_many_parts(excess.line));
    }
    let tree = in_tree_order(&blocks)?;
    let labels = tree.iter().map(|branch| serial(branch.label.value));
    let ids: HashMap<&str, PartId> = labels.zip((0..).map(PartId)).collect();
    let id_of = |label: &str| ids.get(serial(label)).copied();
    let mut fitter = Fitter::new(catalog);
    let mut parts = Vec::new();
    let mut all_details = Vec::new();
    for (branch, id) in tree.iter().zip((0..).map(PartId)) {
        let Branch {
            block,
            label,
            parent,
        } = *branch;
        let name = label
            .value
            .rsplit_once('_')
            .map_or(label.value, |(name, _)| name);
        let (mut part, details) = fitter.fit(id, name, label.line, block)?;
        part.parent = parent;
        part.joint = parent
            .and_then(|parent| stack_joint(branch, &tree[parent]))
            .unwrap_or_default();
        part.position = fittings::position(block.required("pos")?)?;
        part.rotation = fittings::rotation(block.required("rot")?)?;
        let twins = block.all("sym").filter_map(|twin| id_of(twin.value));
        part.symmetry = twins.min().map(|twin| twin.min(id));
        part.feeds = fittings::fuel_line_target(&part, block).and_then(id_of);
        parts.push(part);
        all_details.push(details);
    }
    let name = file
        .all("ship")
        .next()
        .and_then(|entry| fittings::in_english(entry, text));
    let design = Design::assemble(
        name.unwrap_or(Design::UNTITLED).to_owned(),
        parts,
        all_details,
    )?;
    Ok((design, fitter.omissions))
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
