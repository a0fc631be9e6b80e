//! Parts in a checkpoint.

use std::collections::HashMap;
use std::sync::Arc;

use super::{
    Action, ActionBinding, ActionGroup, Assembly, CanopyStage, Details, Fairing, Findings, Joint,
    Part, PartId, PortState, Switch, Tank, WheelMode,
};
use crate::config::{ConfigNode, Fields, LoadError, Value, one_of};
use crate::parts::{Catalog, Flow, LIGHTEST, Origin, PartFile, Resource, Style, built_in_file};

/// Finds the files of a checkpoint's parts: among those that it carries, or else the built-in ones.
#[derive(Default)]
pub(crate) struct StoredFiles {
    by_name: HashMap<String, Arc<PartFile>>,
    /// By name, variant and the bits of the scale.
    styled: HashMap<(String, Option<String>, u64), Arc<PartFile>>,
}

impl StoredFiles {
    /// Takes a `PART` block that the checkpoint carries.
    pub fn add(&mut self, block: &ConfigNode) -> Result<(), LoadError> {
        let mut text = String::new();
        block.write(&mut text);
        let file = PartFile::parse(text.into(), Origin::Added, Style::default())
            .map_err(|error| LoadError::new(block.line, error.message))?;
        self.by_name.insert(file.kind.name.clone(), Arc::new(file));
        Ok(())
    }

    fn find(&mut self, name: String, style: Style) -> Option<Arc<PartFile>> {
        let key = (name, style.variant.clone(), style.scale.to_bits());
        if let Some(known) = self.styled.get(&key) {
            return Some(Arc::clone(known));
        }
        let file = self
            .by_name
            .get(&key.0)
            .cloned()
            .or_else(|| built_in_file(&key.0))?
            .in_style(style);
        self.styled.insert(key, Arc::clone(&file));
        Some(file)
    }
}

/// What a part's file is found by.
#[derive(Default)]
struct Identity {
    name: String,
    style: Style,
    is_stand_in: bool,
}

impl Identity {
    fn exchange(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        fields.value("name", &mut self.name)?;
        fields.optional("variant", &mut self.style.variant)?;
        fields.within("scale", &mut self.style.scale, 1e-3, 1e3)?;
        fields.value("stand_in", &mut self.is_stand_in)
    }
}

impl Assembly {
    /// Appends a `PART` block for each part.
    pub(crate) fn write(&self, text: &mut String) -> Result<(), LoadError> {
        for (part, details) in self.iter().zip(&self.details) {
            text.push_str("PART {\n");
            let fields = &mut Fields::Writing(text);
            let file = &details.file;
            let is_stand_in = file.origin == Origin::StandIn;
            Identity {
                name: part.kind.name.clone(),
                style: file.style.clone(),
                is_stand_in,
            }
            .exchange(fields)?;
            part.clone().exchange(fields)?;
            details.clone().exchange(fields)?;
            text.push_str("}\n");
        }
        Ok(())
    }

    /// Reads the `PART` blocks of a vessel. None is fired in a stage beyond `last_stage`.
    pub(crate) fn read(
        vessel: &ConfigNode,
        files: &mut StoredFiles,
        last_stage: u32,
    ) -> Result<Self, LoadError> {
        vessel.required_block("PART")?;
        let mut parts = Vec::new();
        let mut all_details = Vec::new();
        for (index, block) in vessel.blocks("PART").enumerate() {
            let fields = &mut Fields::Reading(block);
            let mut identity = Identity::default();
            identity.exchange(fields)?;
            let file = if identity.is_stand_in {
                Arc::new(PartFile::stand_in(&identity.name))
            } else {
                let unknown =
                    LoadError::new(block.line, format!("unknown part `{}`", identity.name));
                files.find(identity.name, identity.style).ok_or(unknown)?
            };
            let mut part = Part::new(PartId(0), Arc::clone(&file.kind), &Catalog::default());
            let mut details = Details::new(file);
            part.exchange(fields)?;
            details.exchange(fields)?;
            if part.parent.map_or(index > 0, |parent| parent >= index) {
                return Err(LoadError::new(
                    block.line,
                    "a part must come after its parent",
                ));
            }
            if part.fires_in.is_some_and(|stage| stage > last_stage) {
                return Err(block.required("stage")?.unsound());
            }
            parts.push(part);
            all_details.push(details);
        }
        Ok(Self::new(parts, all_details))
    }
}

impl Part {
    fn exchange(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        fields.value("id", &mut self.id)?;
        fields.value("tag", &mut self.tag)?;
        fields.optional("parent", &mut self.parent)?;
        fields.value("joint", &mut self.joint)?;
        fields.value("position", &mut self.position)?;
        fields.value("rotation", &mut self.rotation)?;
        fields.optional("symmetry", &mut self.symmetry)?;
        fields.optional("stage", &mut self.fires_in)?;
        fields.within(
            "extra_mass",
            &mut self.extra_mass,
            (LIGHTEST / 1000.0) - self.kind.mass,
            1e13,
        )?;
        fields.list("tank", &mut self.tanks)?;
        fields.value("priority", &mut self.priority_offset)?;
        fields.value("crossfeed", &mut self.crossfeed)?;
        fields.optional("feeds", &mut self.feeds)?;
        fields.optional("disk", &mut self.disk)?;
        fields.value("toggles_shown", &mut self.are_toggles_shown)?;
        fields.value("deployed", &mut self.is_deployed)?;
        fields.value("decoupled", &mut self.has_decoupled)?;
        fields.value("port", &mut self.port)?;
        fields.value("first_kerbal", &mut self.first_kerbal)?;
        fields.list("binding", &mut self.bindings)?;
        let mut rings = self
            .fairing
            .take()
            .map_or_else(Vec::new, |fairing| fairing.rings);
        fields.list("fairing_ring", &mut rings)?;
        self.fairing = (!rings.is_empty()).then_some(Fairing { rings });
        fields.optional("findings", &mut self.science.findings)?;
        fields.list("stored_findings", &mut self.science.stored)?;
        self.exchange_modules(fields)
    }

    /// A module that the part lacks is left out, which keeps the file small.
    fn exchange_modules(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        if self.kind.engine.is_some() {
            fields.value("ignited", &mut self.engine.is_ignited)?;
            fields.within("limiter", &mut self.engine.limiter, 0.0, 1.0)?;
            fields.within("level", &mut self.engine.level, 0.0, 1.001)?;
            fields.value("thrust", &mut self.engine.thrust)?;
        }
        if self.kind.gimbal.is_some() {
            fields.value("gimbal_locked", &mut self.gimbal.is_locked)?;
            fields.within("gimbal_limiter", &mut self.gimbal.limiter, 0.0, 1.0)?;
            fields.value("gimbal_axes", &mut self.gimbal.rotation)?;
        }
        if self.kind.rcs.is_some() {
            fields.value("rcs_enabled", &mut self.rcs.is_enabled)?;
            fields.within("rcs_limiter", &mut self.rcs.limiter, 0.0, 1.0)?;
            fields.value("rcs_rotation", &mut self.rcs.rotation)?;
            fields.value("rcs_translation", &mut self.rcs.translation)?;
            fields.value("rcs_follows_throttle", &mut self.rcs.follows_throttle)?;
            fields.value("rcs_full_thrust", &mut self.rcs.is_full_thrust)?;
            fields.value("rcs_deadband", &mut self.rcs.deadband)?;
        }
        if self.kind.wheel.is_some() {
            fields.within("wheel_authority", &mut self.wheel_authority, 0.0, 1.0)?;
        }
        if self.kind.parachute.is_some() {
            fields.value("canopy", &mut self.canopy.stage)?;
            fields.within("canopy_progress", &mut self.canopy.progress, 0.0, 1.0)?;
            fields.value("canopy_pressure", &mut self.canopy.min_pressure)?;
            fields.value("canopy_altitude", &mut self.canopy.deploy_altitude)?;
        }
        if self.kind.experiment.is_some() {
            fields.value("experiment_spent", &mut self.science.is_spent)?;
        }
        Ok(())
    }
}

impl Details {
    fn exchange(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        fields.value("shroud", &mut self.allows_shroud)?;
        fields.value("interstage", &mut self.is_interstage)?;
        fields.within("ejection", &mut self.ejection, 0.0, 1.0)?;
        fields.within("surface_authority", &mut self.surface_authority, -1.5, 1.5)?;
        fields.value("surface_axes", &mut self.surface_axes)?;
        fields.value("wheel_mode", &mut self.wheel_mode)?;
        fields.value("lamp", &mut self.is_lamp_on)?;
        fields.value("hibernating", &mut self.is_hibernating)?;
        fields.value("failed", &mut self.has_failed)?;
        fields.value("control_turn", &mut self.control_turn)
    }
}

one_of!(CanopyStage { Packed = "packed", Armed = "armed", HalfOpen = "half_open", Open = "open", Cut = "cut" });
one_of!(Flow { OwnPart = "own_part", Crossfeed = "crossfeed", WholeVessel = "whole_vessel" });
one_of!(Switch { On = "on", Off = "off", Toggle = "toggle" });
one_of!(WheelMode { Normal = "normal", SasOnly = "sas_only", PilotOnly = "pilot_only" });

impl Value for PartId {
    fn text(&self) -> String {
        self.0.text()
    }

    fn parse(text: &str) -> Option<Self> {
        u32::parse(text).map(Self)
    }
}

impl Value for Joint {
    fn text(&self) -> String {
        match self {
            Self::Surface => "surface".to_owned(),
            Self::Stack { own, parent } => [own.clone(), parent.clone()].text(),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        match <[String; 2]>::parse(text) {
            Some([own, parent]) => Some(Self::Stack { own, parent }),
            None => (text == "surface").then_some(Self::Surface),
        }
    }
}

/// The resource's figures go with it, so that a mod's needs no game to be read.
impl Value for Tank {
    fn text(&self) -> String {
        let Resource {
            name,
            density,
            flow,
        } = &self.resource;
        (
            name.to_string(),
            (
                *flow,
                (self.is_open, [self.amount, self.capacity, *density]),
            ),
        )
            .text()
    }

    fn parse(text: &str) -> Option<Self> {
        let (name, (flow, (is_open, figures))) = <(String, (Flow, (bool, [f64; 3])))>::parse(text)?;
        let [amount, capacity, density] = figures;
        let resource = Resource {
            name: name.into(),
            density,
            flow,
        };
        figures.iter().all(|&figure| figure >= 0.0).then_some(Self {
            resource,
            amount,
            capacity,
            is_open,
        })
    }
}

impl Value for PortState {
    fn text(&self) -> String {
        match self {
            Self::Ready => "ready".to_owned(),
            Self::Disengaged => "disengaged".to_owned(),
            Self::Docked { name, root } => (*root, name.clone()).text(),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        match text {
            "ready" => Some(Self::Ready),
            "disengaged" => Some(Self::Disengaged),
            _ => Value::parse(text).map(|(root, name)| Self::Docked { name, root }),
        }
    }
}

impl Value for Findings {
    fn text(&self) -> String {
        (self.experiment.clone(), self.place.clone()).text()
    }

    fn parse(text: &str) -> Option<Self> {
        Value::parse(text).map(|(experiment, place)| Self { experiment, place })
    }
}

/// As craft files name it.
impl Value for ActionGroup {
    fn text(&self) -> String {
        match self {
            Self::Sas => "SAS".to_owned(),
            Self::Rcs => "RCS".to_owned(),
            Self::Gear => "Gear".to_owned(),
            Self::Lights => "Light".to_owned(),
            Self::Brakes => "Brakes".to_owned(),
            Self::Abort => "Abort".to_owned(),
            Self::Custom(number) => format!("Custom{number:02}"),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        Self::named(text)
    }
}

/// Each kind of action, by its word.
fn actions(switch: Switch) -> [(&'static str, Action); 11] {
    [
        ("engine", Action::Engine(switch)),
        ("gimbal_lock", Action::GimbalLock(switch)),
        ("rcs", Action::Rcs(switch)),
        ("wheel", Action::Wheel(switch)),
        ("crossfeed", Action::Crossfeed(switch)),
        ("deploy", Action::Deploy(switch)),
        ("decouple", Action::Decouple),
        ("jettison_fairing", Action::JettisonFairing),
        ("arm_parachute", Action::ArmParachute),
        ("disarm_parachute", Action::DisarmParachute),
        ("cut_parachute", Action::CutParachute),
    ]
}

impl Value for ActionBinding {
    fn text(&self) -> String {
        let spelling = |switch: Switch| {
            let (word, _) = actions(switch)
                .into_iter()
                .find(|&(_, action)| action == self.action)?;
            Some((self.group, (word.to_owned(), switch)).text())
        };
        [Switch::On, Switch::Off, Switch::Toggle]
            .into_iter()
            .find_map(spelling)
            .unwrap_or_default()
    }

    fn parse(text: &str) -> Option<Self> {
        let (group, (word, switch)) = <(ActionGroup, (String, Switch))>::parse(text)?;
        let (_, action) = actions(switch).into_iter().find(|&(own, _)| own == word)?;
        Some(Self { group, action })
    }
}
