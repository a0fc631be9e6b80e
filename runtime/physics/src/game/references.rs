//! Makes a part's block whole, with what the game keeps in other files and in the part's mesh.

use std::collections::HashMap;

use super::{Root, top_blocks};
use crate::config::ConfigNode;
use crate::parts::built_in_text;

/// The blocks of a part that only say how it looks and sounds.
const LOOKS: [&str; 3] = ["EFFECTS", "INTERNAL", "MODEL"];

/// What a part's block refers to in other files.
pub(super) struct References<'a> {
    /// English texts, by their `#autoLOC` keys.
    texts: HashMap<&'a str, &'a str>,
    /// By the part's name as craft files spell it.
    drag_cubes: HashMap<String, &'a ConfigNode<'a>>,
}

impl<'a> References<'a> {
    pub fn new(roots: &'a [Root<'a>]) -> Self {
        let english =
            top_blocks(roots, "Localization").flat_map(|(_, languages)| languages.blocks("en-us"));
        let texts = english
            .flat_map(|texts| &texts.entries)
            .map(|entry| (entry.key, entry.value))
            .collect();
        let mut drag_cubes = HashMap::new();
        for (_, block) in top_blocks(roots, "PART") {
            let name = block.text("url").and_then(|url| url.rsplit('/').next());
            if let Some((name, cubes)) = name.zip(block.blocks("DRAG_CUBE").next()) {
                drag_cubes.entry(name.replace('_', ".")).or_insert(cubes);
            }
        }
        Self { texts, drag_cubes }
    }

    /// A copy of a part's block that needs no other file.
    pub fn complete(&self, block: &ConfigNode<'a>) -> ConfigNode<'a> {
        let name = block.text("name").unwrap_or_default().replace('_', ".");
        let built_in = built_in_text(&name)
            .and_then(|text| ConfigNode::parse(text).ok()?.children.pop())
            .unwrap_or_default();
        let mut whole = block.clone();
        whole.children.retain(|child| !LOOKS.contains(&child.name));
        self.translate(&mut whole);
        let lacks_cubes = |block: &ConfigNode| {
            block
                .blocks("DRAG_CUBE")
                .all(|it| it.text("cube").is_none())
        };
        if lacks_cubes(&whole) {
            whole
                .children
                .extend(self.drag_cubes.get(&name).copied().cloned());
        }
        if lacks_cubes(&whole) {
            whole.children.extend(built_in.blocks("DRAG_CUBE").cloned());
        }
        copy_transforms(&built_in, &mut whole);
        whole
    }

    fn translate(&self, block: &mut ConfigNode<'a>) {
        block
            .entries
            .retain(|entry| !["description", "tags"].contains(&entry.key));
        for entry in &mut block.entries {
            entry.value = self.texts.get(entry.value).copied().unwrap_or(entry.value);
        }
        for child in &mut block.children {
            self.translate(child);
        }
    }
}

/// Gives a part, and each of its variants, the points of the mesh that the built-in one has.
fn copy_transforms<'a>(built_in: &ConfigNode<'a>, block: &mut ConfigNode<'a>) {
    block.entries.extend(built_in.all("transform"));
    for child in &mut block.children {
        let is_counterpart = |other: &&ConfigNode| other.text("name") == child.text("name");
        if let Some(counterpart) = built_in.blocks(child.name).find(is_counterpart) {
            copy_transforms(counterpart, child);
        }
    }
}
