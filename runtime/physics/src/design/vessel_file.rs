//! Kerbo's own vessel format: a TOML list of parts, from the top of the stack down.
//! `docs/vessels.md` describes it.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::{Design, LONGEST_TAG, LoadError, MOST_PARTS, MOST_STAGES, too_many_parts};
use crate::assembly::{Action, ActionBinding, ActionGroup, Details, Joint, Part, PartId, Switch};
use crate::math::{Quat, Vec3};
use crate::parts::{Catalog, LiftCurves, PartFile, PartType, Style};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VesselFile {
    version: u32,
    name: String,
    #[serde(default)]
    parts: Vec<Spanned<Entry>>,
}

/// Only the version, which is read apart when the rest cannot be.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    part: String,
    variant: Option<String>,
    /// What later entries call this one.
    id: Option<String>,
    above: Option<String>,
    below: Option<String>,
    beside: Option<String>,
    count: Option<u32>,
    height: Option<f64>,
    angle: Option<f64>,
    stage: Option<u32>,
    tag: Option<String>,
    /// In percent.
    thrust_limit: Option<f64>,
    fill: Option<f64>,
    crossfeed: Option<bool>,
    #[serde(default)]
    deployed: bool,
    /// For a fuel line.
    feeds: Option<String>,
    disk: Option<u64>,
}

pub(super) fn read(text: &str, catalog: &Catalog) -> Result<Design, LoadError> {
    let line_at = |offset: usize| {
        1 + text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
    };
    let check = |version: u32| {
        let message =
            || format!("the file is of version {version}, and this kerbo reads version {VERSION}");
        if version == VERSION {
            Ok(())
        } else {
            Err(LoadError::new(1, message()))
        }
    };
    let file: VesselFile = toml::from_str(text).or_else(|error| {
        toml::from_str(text).map_or(Ok(()), |header: Header| check(header.version))?;
        Err(LoadError::new(
            line_at(error.span().unwrap_or_default().start),
            error.message(),
        ))
    })?;
    check(file.version)?;
    let mut builder = Builder::new(catalog);
    for entry in &file.parts {
        let line = || line_at(entry.span().start);
        builder
            .add(entry.get_ref())
            .map_err(|message| LoadError::new(line(), message))?;
        if builder.parts.len() > MOST_PARTS {
            return Err(too_many_parts(line()));
        }
    }
    Design::assemble(file.name, builder.parts, builder.details)
}

/// Places parts in the editor's axes. An entry stands for several parts if it, or what it is joined
/// to, has a count.
struct Builder<'a> {
    catalog: &'a Catalog,
    parts: Vec<Part>,
    details: Vec<Details>,
    /// The indices of the parts of each entry that has an id.
    named: HashMap<&'a str, Vec<usize>>,
    /// The parts under which an entry goes if it does not say.
    stack_end: Vec<usize>,
    /// The stack nodes that are in use, each with its part's index.
    taken: HashSet<(usize, String)>,
    files: HashMap<&'a str, Arc<PartFile>>,
}

impl<'a> Builder<'a> {
    fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            parts: Vec::new(),
            details: Vec::new(),
            named: HashMap::new(),
            stack_end: Vec::new(),
            taken: HashSet::new(),
            files: HashMap::new(),
        }
    }

    fn add(&mut self, entry: &'a Entry) -> Result<(), String> {
        let file = self.file(entry)?;
        let model = self.configure(entry, &file)?;
        let placed = self.place(model, entry)?;
        let indices: Vec<usize> = (self.parts.len()..).take(placed.len()).collect();
        let targets = entry
            .feeds
            .as_ref()
            .map(|id| self.find(id))
            .transpose()?
            .unwrap_or_default()
            .to_vec();
        for (copy, mut part) in placed.into_iter().enumerate() {
            part.id = PartId(indices[copy] as u32);
            part.symmetry = (indices.len() > 1).then_some(PartId(indices[0] as u32));
            part.feeds = targets
                .get(copy * targets.len() / indices.len())
                .map(|&target| PartId(target as u32));
            if let (Joint::Stack { own, parent }, Some(other)) = (&part.joint, part.parent) {
                self.taken
                    .extend([(indices[copy], own.clone()), (other, parent.clone())]);
            }
            self.parts.push(part);
            self.details.push(Details::new(Arc::clone(&file)));
        }
        if entry.above.is_none() && entry.beside.is_none() {
            self.stack_end.clone_from(&indices);
        }
        match &entry.id {
            Some(id) if self.named.insert(id, indices).is_some() => {
                Err(format!("the id `{id}` is already taken"))
            }
            _ => Ok(()),
        }
    }

    fn place(&self, model: Part, entry: &Entry) -> Result<Vec<Part>, String> {
        if entry.beside.is_none()
            && (entry.count.is_some() || entry.height.is_some() || entry.angle.is_some())
        {
            return Err(
                "`count`, `height` and `angle` are for a part that is `beside` another".into(),
            );
        }
        match (&entry.above, &entry.below, &entry.beside) {
            (None, None, None) if self.parts.is_empty() => Ok(vec![model]),
            (None, None, None) => self.stack(&model, &self.stack_end, ["top", "bottom"]),
            (None, Some(id), None) => self.stack(&model, self.find(id)?, ["top", "bottom"]),
            (Some(id), None, None) => self.stack(&model, self.find(id)?, ["bottom", "top"]),
            (None, None, Some(id)) => self.mount(&model, self.find(id)?, entry),
            _ => Err("a part can have only one of `above`, `below` and `beside`".into()),
        }
    }

    fn find(&self, id: &str) -> Result<&[usize], String> {
        self.named
            .get(id)
            .map(Vec::as_slice)
            .ok_or_else(|| format!("no earlier part has the id `{id}`"))
    }

    /// The file of an entry's part, in its variant.
    fn file(&mut self, entry: &'a Entry) -> Result<Arc<PartFile>, String> {
        let name = entry.part.as_str();
        let file = self
            .files
            .get(name)
            .cloned()
            .or_else(|| self.catalog.file(name));
        let file = file.ok_or_else(|| format!("unknown part `{name}`"))?;
        self.files.insert(name, Arc::clone(&file));
        let Some(variant) = &entry.variant else {
            return Ok(file);
        };
        let names = Vec::from_iter(file.variants.iter().map(|(name, _)| name.as_str()));
        if !names.contains(&variant.as_str()) {
            let choice = if names.is_empty() {
                "none".to_owned()
            } else {
                names.join(", ")
            };
            return Err(format!(
                "`{name}` has no variant `{variant}`: it has {choice}"
            ));
        }
        Ok(file.in_style(Style {
            variant: Some(variant.clone()),
            scale: 1.0,
        }))
    }

    /// A part with an entry's settings, and no place yet.
    fn configure(&self, entry: &Entry, file: &PartFile) -> Result<Part, String> {
        let name = entry.part.as_str();
        let kind = Arc::clone(&file.kind);
        let is_stageable = kind.is_stageable() || kind.docking_port.is_some();
        let misfits = [
            ("stage", entry.stage.is_some() && !is_stageable),
            (
                "thrust_limit",
                entry.thrust_limit.is_some() && kind.engine.is_none(),
            ),
            ("fill", entry.fill.is_some() && kind.resources.is_empty()),
            (
                "feeds",
                entry.feeds.is_some() && !kind.has_module("CModuleFuelLine"),
            ),
            ("disk", entry.disk.is_some() && kind.processor.is_none()),
        ];
        if let Some((key, _)) = misfits.iter().find(|(_, is_misfit)| *is_misfit) {
            return Err(format!("`{key}` means nothing for `{name}`"));
        }
        if entry
            .tag
            .as_ref()
            .is_some_and(|tag| tag.len() > LONGEST_TAG)
        {
            return Err(format!("a tag may have {LONGEST_TAG} bytes at most"));
        }
        within("stage", entry.stage.map(f64::from), 0.0, MOST_STAGES.into())?;
        let fill = within("fill", entry.fill, 0.0, 100.0)?.map(|percent| percent / 100.0);

        let mut part = Part::new(PartId(0), kind, self.catalog);
        for tank in &mut part.tanks {
            let usual = file.fills.get(&*tank.resource.name).copied();
            tank.amount *= fill.or(usual).unwrap_or(1.0);
        }
        let variant = file
            .variants
            .iter()
            .find(|(name, _)| Some(name) == entry.variant.as_ref());
        part.extra_mass = variant.map_or(0.0, |&(_, mass)| mass.max(-0.99 * part.kind.mass));
        if part.kind.has_module("ModuleLight") && !file.has_extra_lamp() {
            part.bindings.push(ActionBinding {
                group: ActionGroup::Lights,
                action: Action::Deploy(Switch::Toggle),
            });
        }
        part.engine.limiter =
            within("thrust_limit", entry.thrust_limit, 0.0, 100.0)?.unwrap_or(100.0) / 100.0;
        part.fires_in = entry.stage;
        part.tag = entry.tag.clone().unwrap_or_default();
        part.crossfeed = entry.crossfeed.unwrap_or(part.crossfeed);
        part.is_deployed = entry.deployed;
        part.disk = entry.disk.or(part.disk);
        Ok(part)
    }

    /// Copies of `model`, each with its node on one side joined to a parent's node on the other.
    fn stack(
        &self,
        model: &Part,
        parents: &[usize],
        [own_side, parent_side]: [&str; 2],
    ) -> Result<Vec<Part>, String> {
        let node = |kind: &PartType, side: &str| {
            let (name, place) = kind
                .node(side)
                .ok_or_else(|| format!("nothing stacks on the {side} of `{}`", kind.name))?;
            Ok::<_, String>((name.to_owned(), place))
        };
        let stack_on = |&index: &usize| {
            let parent = &self.parts[index];
            let ((own, own_place), (theirs, their_place)) = (
                node(&model.kind, own_side)?,
                node(&parent.kind, parent_side)?,
            );
            if self.taken.contains(&(index, theirs.clone())) {
                return Err(format!(
                    "there is already a part on the {parent_side} of `{}`",
                    parent.kind.name
                ));
            }
            let position = parent.locate(their_place - own_place);
            let joint = Joint::Stack {
                own,
                parent: theirs,
            };
            Ok(Part {
                parent: Some(index),
                joint,
                position,
                rotation: parent.rotation,
                ..model.clone()
            })
        };
        parents.iter().map(stack_on).collect()
    }

    /// Copies of `model`, spaced evenly round each parent. The angle starts from the side that
    /// faces outward.
    fn mount(&self, model: &Part, parents: &[usize], entry: &Entry) -> Result<Vec<Part>, String> {
        let count = within("count", entry.count.map(f64::from), 1.0, 16.0)?.unwrap_or(1.0);
        let height = within("height", entry.height, -50.0, 50.0)?.unwrap_or(0.0);
        let first_angle = within("angle", entry.angle, -360.0, 360.0)?
            .unwrap_or(0.0)
            .to_radians();
        let pose = mounting_pose(&model.kind);
        let depth = (pose * model.kind.bounds().1).z.abs();
        let mut placed = Vec::new();
        for &index in parents {
            let parent = &self.parts[index];
            let (middle, half) = parent.kind.bounds();
            for copy in 0..count as u8 {
                let turn =
                    Quat::from_axis_angle(Vec3::Y, first_angle + TAU * f64::from(copy) / count);
                let position =
                    parent.locate(middle + turn * Vec3::new(0.0, height, half.z + depth));
                placed.push(Part {
                    parent: Some(index),
                    position,
                    rotation: parent.rotation * turn * pose,
                    ..model.clone()
                });
            }
        }
        Ok(placed)
    }
}

/// The rotation that turns a part's outer side to +Z.
fn mounting_pose(kind: &PartType) -> Quat {
    let is_fin = kind
        .lifting_surface
        .as_ref()
        .is_some_and(|surface| surface.curves == LiftCurves::Default);
    match &kind.rcs {
        Some(rcs) if rcs.nozzles.len() == 1 => Quat::from_to(rcs.nozzles[0].into(), Vec3::Z),
        rcs if is_fin || rcs.is_some() => Quat::from_axis_angle(Vec3::Y, FRAC_PI_2),
        _ => Quat::IDENTITY,
    }
}

fn within(key: &str, value: Option<f64>, lowest: f64, highest: f64) -> Result<Option<f64>, String> {
    match value {
        Some(value) if !(lowest..=highest).contains(&value) => {
            Err(format!("`{key}` must be from {lowest} to {highest}"))
        }
        _ => Ok(value),
    }
}
