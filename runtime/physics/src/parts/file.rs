//! All that a part's file says, with a variant chosen and a scale applied.
//!
//! [`PartType`] has the figures that the first release knew, and cannot gain fields. The rest are
//! here.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::{PartType, reader};
use crate::config::{ConfigNode, LoadError};
use crate::math::{Quat, Vec3};

/// In tonnes. A vessel of massless parts could not be flown.
pub(crate) const LIGHTEST: f64 = 1e-5;

/// Places and directions are in the part's own axes.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct PartFile {
    pub kind: Arc<PartType>,
    /// The `PART` block that this was read from. It needs no other file.
    pub(crate) text: Cow<'static, str>,
    pub origin: Origin,
    pub style: Style,
    /// In the order of `kind.modules`.
    pub modules: Vec<ModuleFile>,
    /// The name of each variant, and the mass that it adds.
    pub variants: Vec<(String, f64)>,
    /// The share of each tank that is full when the part leaves the editor's list.
    pub(crate) fills: BTreeMap<String, f64>,
    /// The way that each stack node faces.
    pub(crate) node_directions: BTreeMap<String, Vec3>,
    /// The centre and the half sizes of each of `kind.cubes`.
    pub(crate) boxes: Vec<(Vec3, Vec3)>,
    pub(crate) aerodynamics: Aerodynamics,
    /// Where the engine's thrust acts, and the way that it pushes.
    pub(crate) nozzle: Option<(Vec3, Vec3)>,
    /// What its thrusters burn, with the ratios by units.
    pub rcs_mixture: Vec<(String, f64)>,
    /// The charge that its generator makes each second.
    pub(crate) generator: f64,
    /// Other ways for a command part to face, by name.
    pub(crate) control_points: Vec<(String, Quat)>,
}

/// Where a part's figures come from.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    BuiltIn,
    /// The player's game, or a program that uses kerbo.
    Added,
    /// Nowhere: the part is unknown.
    StandIn,
}

/// What the player has chosen for one copy of a part.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    /// `None` is the one that the part comes with.
    pub variant: Option<String>,
    /// TweakScale's factor on its lengths.
    pub scale: f64,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            variant: None,
            scale: 1.0,
        }
    }
}

/// The values of one `MODULE` block.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct ModuleFile {
    pub(super) values: Vec<(Box<str>, Box<str>)>,
}

impl ModuleFile {
    pub fn text(&self, key: &str) -> Option<&str> {
        let (_, value) = self.values.iter().find(|(own, _)| **own == *key)?;
        Some(value)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        reader::numbers(self.text(key)?).first().copied()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        Some(self.text(key)?.eq_ignore_ascii_case("true"))
    }
}

/// Which of the game's rules for the air apply to a part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aerodynamics {
    /// Whether it has a drag cube at all. Struts and fuel lines do not.
    pub has_cube: bool,
    /// Whether its drag is that of its lifting surface, and not that of its cube.
    pub is_wing: bool,
    /// The factor on the lift of its cube.
    pub body_lift: f64,
    /// Whether the cube's lift gives way to that of its blunt end while that is bare.
    pub lifts_only_when_stacked: bool,
}

impl Default for Aerodynamics {
    fn default() -> Self {
        Self {
            has_cube: true,
            is_wing: false,
            body_lift: 1.0,
            lifts_only_when_stacked: false,
        }
    }
}

impl PartFile {
    /// Reads a text of one `PART` block.
    pub(crate) fn parse(
        text: Cow<'static, str>,
        origin: Origin,
        style: Style,
    ) -> Result<Self, LoadError> {
        let root = ConfigNode::parse(&text)?;
        let file = reader::read(root.required_block("PART")?, style)?;
        Ok(Self {
            text,
            origin,
            ..file
        })
    }

    /// For a part that a program has made up.
    pub(crate) fn of_kind(kind: PartType) -> Self {
        let mut aerodynamics = Aerodynamics::default();
        if let Some(surface) = &kind.lifting_surface {
            aerodynamics.body_lift = 0.0;
            aerodynamics.is_wing = surface.curves == super::LiftCurves::Default;
        }
        Self {
            origin: Origin::Added,
            modules: vec![ModuleFile::default(); kind.modules.len()],
            rcs_mixture: Vec::from_iter(kind.rcs.as_ref().map(|rcs| (rcs.propellant.clone(), 1.0))),
            aerodynamics,
            kind: Arc::new(kind),
            ..Self::default()
        }
    }

    /// A part of which only the name is known. It weighs and does nothing, and passes fuel on.
    pub(crate) fn stand_in(name: &str) -> Self {
        let kind = PartType {
            name: name.to_owned(),
            title: name.to_owned(),
            mass: LIGHTEST,
            crash_tolerance: reader::USUAL_CRASH_TOLERANCE,
            ..PartType::default()
        };
        Self {
            origin: Origin::StandIn,
            ..Self::of_kind(kind)
        }
    }

    /// The same part in another style.
    pub(crate) fn in_style(self: &Arc<Self>, style: Style) -> Arc<Self> {
        if style == self.style {
            return Arc::clone(self);
        }
        Self::parse(self.text.clone(), self.origin, style)
            .map_or_else(|_| Arc::clone(self), Arc::new)
    }

    /// The first module of this name.
    pub fn module(&self, name: &str) -> Option<&ModuleFile> {
        let position = self.kind.modules.iter().position(|own| own == name)?;
        self.modules.get(position)
    }

    /// Whether its doors are open at the start of their animation, as those of cargo bays are.
    pub fn starts_open(&self) -> bool {
        let closed = self
            .module("ModuleCargoBay")
            .and_then(|bay| bay.number("closedPosition"));
        closed == Some(1.0)
    }

    /// Whether it has a lamp as well as something that moves, as landing gear has.
    pub fn has_extra_lamp(&self) -> bool {
        const MOVERS: [&str; 3] = [
            "ModuleWheelDeployment",
            "ModuleAnimateGeneric",
            "ModuleDeployableSolarPanel",
        ];
        self.kind.has_module("ModuleLight") && MOVERS.iter().any(|name| self.kind.has_module(name))
    }

    /// Whether it rolls on a wheel. A leg does not.
    pub fn has_wheel(&self) -> bool {
        self.module("ModuleWheelBase")
            .is_some_and(|base| base.text("wheelType") != Some("LEG"))
    }

    /// The unit vector along which a stack node faces.
    pub(crate) fn node_direction(&self, node: &str) -> Vec3 {
        match self.node_directions.get(node) {
            Some(&direction) => direction,
            None if node.starts_with("top") => Vec3::Y,
            None => match &self.kind.docking_port {
                Some(port) if port.node == node => port.direction.into(),
                // The nodes that are only in a mesh are those under engine plates.
                _ => -Vec3::Y,
            },
        }
    }
}
