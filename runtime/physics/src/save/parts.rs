//! The parts of a saved vessel. They name each other by their places in its list, and their modules
//! have the state of a flight.

use std::collections::HashMap;

use crate::assembly::{Assembly, CanopyStage, Details, Findings, Joint, Part, PartId, PortState};
use crate::config::{ConfigNode, Entry, LoadError};
use crate::design::fittings::{self, Fitter};
use crate::design::{MOST_PARTS, too_many_parts};

pub(super) struct SavedParts<'a> {
    pub assembly: Assembly,
    /// By the game's ids for them.
    pub by_uid: HashMap<&'a str, PartId>,
    /// The `kOSProcessor` modules.
    pub processors: Vec<(PartId, &'a ConfigNode<'a>)>,
}

/// A vessel's `PART` blocks, and how they hang together. An index is a place in the save's list.
struct Tree<'a> {
    blocks: Vec<&'a ConfigNode<'a>>,
    /// Each block's index and its parent's, with parents first.
    order: Vec<(usize, Option<usize>)>,
    /// For each block, its place in `order`.
    places: Vec<usize>,
    first_id: u32,
}

impl<'a> SavedParts<'a> {
    pub fn read(
        vessel: &'a ConfigNode<'a>,
        first_id: u32,
        fitter: &mut Fitter<'a>,
    ) -> Result<Self, LoadError> {
        let tree = Tree::new(vessel, first_id)?;
        let mut by_uid = HashMap::new();
        // Two copies of one craft may be docked together, so its ids count within each launch.
        let mut by_craft_id = HashMap::new();
        for (index, block) in tree.blocks.iter().enumerate() {
            by_uid.extend(block.text("uid").map(|uid| (uid, tree.id(index))));
            by_craft_id.insert((block.text("mid"), block.text("cid")), tree.id(index));
        }
        let mut parts: Vec<Part> = Vec::new();
        let mut all_details = Vec::new();
        let mut processors = Vec::new();
        for &(index, parent) in &tree.order {
            let block = tree.blocks[index];
            let (mut part, mut details) = read_part(block, tree.id(index), fitter)?;
            for module in block.blocks("MODULE") {
                read_state(&mut part, &mut details, module, &by_uid);
            }
            if let Some(parent) = parent {
                part.parent = Some(tree.places[parent]);
                part.joint = tree.joint((index, &part), (parent, &parts[tree.places[parent]]));
            }
            let twins = block.all("sym").filter_map(|twin| tree.index(twin).ok());
            part.symmetry = twins
                .map(|twin| tree.id(twin))
                .min()
                .map(|twin| twin.min(part.id));
            part.feeds = fittings::fuel_line_target(&part, block)
                .and_then(|target| by_craft_id.get(&(block.text("mid"), Some(target))).copied());
            processors
                .extend(fittings::module(block, "kOSProcessor").map(|module| (part.id, module)));
            parts.push(part);
            all_details.push(details);
        }
        Ok(Self {
            assembly: Assembly::new(parts, all_details),
            by_uid,
            processors,
        })
    }
}

impl<'a> Tree<'a> {
    fn new(vessel: &'a ConfigNode<'a>, first_id: u32) -> Result<Self, LoadError> {
        vessel.required_block("PART")?;
        let blocks = Vec::from_iter(vessel.blocks("PART"));
        if let Some(excess) = blocks.get(MOST_PARTS) {
            return Err(too_many_parts(excess.line));
        }
        let mut tree = Self {
            places: vec![usize::MAX; blocks.len()],
            blocks,
            order: Vec::new(),
            first_id,
        };
        let root = vessel
            .all("root")
            .next()
            .map_or(Ok(0), |root| tree.index(root))?;
        let mut children = vec![Vec::new(); tree.blocks.len()];
        for (index, block) in tree
            .blocks
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != root)
        {
            children[tree.index(block.required("parent")?)?].push(index);
        }
        let mut pending = vec![(root, None)];
        while let Some((index, parent)) = pending.pop() {
            tree.places[index] = tree.order.len();
            tree.order.push((index, parent));
            pending.extend(
                children[index]
                    .iter()
                    .rev()
                    .map(|&child| (child, Some(index))),
            );
        }
        match tree.places.iter().position(|&place| place == usize::MAX) {
            Some(loose) => Err(LoadError::new(
                tree.blocks[loose].line,
                "this part is not joined to the rest of its vessel",
            )),
            None => Ok(tree),
        }
    }

    fn index(&self, entry: &Entry) -> Result<usize, LoadError> {
        let index = entry
            .value
            .parse()
            .ok()
            .filter(|&index| index < self.blocks.len());
        index.ok_or_else(|| entry.error(format!("the vessel has no part number `{}`", entry.value)))
    }

    fn id(&self, index: usize) -> PartId {
        PartId(self.first_id + self.places[index] as u32)
    }

    /// Each of the two is given with its index.
    fn joint(&self, child: (usize, &Part), parent: (usize, &Part)) -> Joint {
        let node_to = |(index, part): (usize, &Part), (other, _): (usize, &Part)| {
            let stacked = self.blocks[index].all("attN").find_map(|entry| {
                let mut fields = entry.value.split([',', '_']).map(str::trim);
                // A node's name may have an underscore, as an engine plate's has.
                let (node, _) = entry.value.split_once(',')?;
                let number = fields.nth(node.split('_').count())?;
                (number.parse() == Ok(other)).then(|| node.to_owned())
            });
            // The face of some ports is no stack node.
            let port = fittings::module(self.blocks[index], "ModuleDockingNode");
            let is_docked = matches!(part.port, PortState::Docked { .. })
                && port.and_then(|port| port.text("dockUId")) == self.blocks[other].text("uid");
            let face = part.kind.docking_port.as_ref().filter(|_| is_docked);
            face.map(|port| port.node.clone()).or(stacked)
        };
        match (node_to(child, parent), node_to(parent, child)) {
            (Some(own), Some(parent)) => Joint::Stack { own, parent },
            _ => Joint::Surface,
        }
    }
}

fn read_part<'a>(
    block: &ConfigNode<'a>,
    id: PartId,
    fitter: &mut Fitter<'a>,
) -> Result<(Part, Details), LoadError> {
    let name = block.required("name")?;
    // An astronaut in a seat is saved as `kerbalEVA (Name)`.
    let kind = name
        .value
        .split_once(" (")
        .map_or(name.value, |(kind, _)| kind);
    let (mut part, details) = fitter.fit(id, kind, name.line, block)?;
    part.position = fittings::position(block.required("position")?)?;
    part.rotation = fittings::rotation(block.required("rotation")?)?;
    // The boot file is on the processor's own disk by now.
    part.boot_file = None;
    if let Some(tonnes) = fittings::tonnes(block, "mass")?.filter(|&tonnes| tonnes > 0.0) {
        let extra = tonnes - part.kind.mass;
        fittings::set_extra_mass(&mut part, extra);
    }
    Ok((part, details))
}

fn read_state(
    part: &mut Part,
    details: &mut Details,
    module: &ConfigNode,
    by_uid: &HashMap<&str, PartId>,
) {
    let is_set = |key| module.flag(key) == Some(true);
    match module.text("name").unwrap_or_default() {
        "ModuleEngines" | "ModuleEnginesFX" => {
            part.engine.is_ignited = part.kind.engine.is_some() && is_set("EngineIgnited")
        }
        "ModuleDecouple" | "ModuleAnchoredDecoupler" => part.has_decoupled = is_set("isDecoupled"),
        "ModuleParachute" if part.kind.parachute.is_some() => {
            part.canopy.progress = 1.0;
            part.canopy.stage = match module.text("persistentState").unwrap_or_default() {
                "ACTIVE" => CanopyStage::Armed,
                "SEMIDEPLOYED" => CanopyStage::HalfOpen,
                "DEPLOYED" => CanopyStage::Open,
                "CUT" => CanopyStage::Cut,
                _ => CanopyStage::Packed,
            };
        }
        "ModuleProceduralFairing" if module.text("fsm") == Some("st_flight_deployed") => {
            part.fairing = None;
            details.is_interstage = false;
        }
        "ModuleDockingNode"
            if module
                .text("state")
                .is_some_and(|state| state.starts_with("Docked (dock")) =>
        {
            let own_vessel = module.blocks("DOCKEDVESSEL").next();
            let text = |key| own_vessel.and_then(|vessel| vessel.text(key));
            part.port = PortState::Docked {
                name: text("vesselName").unwrap_or_default().to_owned(),
                root: text("rootUId")
                    .and_then(|uid| by_uid.get(uid))
                    .copied()
                    .unwrap_or(part.id),
            };
        }
        "ModuleScienceExperiment" => {
            part.science.is_spent = is_set("Inoperable");
            part.science.findings = module.blocks("ScienceData").find_map(findings);
        }
        "ModuleScienceContainer" => part
            .science
            .stored
            .extend(module.blocks("ScienceData").filter_map(findings)),
        _ => {}
    }
}

/// A result's title is its experiment's, and then the words for where it was found.
fn findings(data: &ConfigNode) -> Option<Findings> {
    let (experiment, _) = data.text("subjectID")?.split_once('@')?;
    let title = data.text("title").unwrap_or_default();
    let place = title
        .find(" from ")
        .or(title.find(" while "))
        .map_or("", |space| &title[space + 1..]);
    Some(Findings {
        experiment: experiment.to_owned(),
        place: place.to_owned(),
    })
}
