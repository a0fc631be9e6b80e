//! What can be done to a part: by staging, by an action group or by a script.

use super::{Assembly, CanopyStage, Details, Part, PartId, PortState, Separation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    On,
    Off,
    Toggle,
}

impl Switch {
    pub fn to(state: bool) -> Self {
        if state { Self::On } else { Self::Off }
    }

    pub fn applied_to(self, state: bool) -> bool {
        match self {
            Self::On => true,
            Self::Off => false,
            Self::Toggle => !state,
        }
    }
}

/// An action does nothing to a part that lacks the module for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Engine(Switch),
    GimbalLock(Switch),
    Rcs(Switch),
    Wheel(Switch),
    Crossfeed(Switch),
    /// Legs, panels, antennas, ladders, doors and lights.
    Deploy(Switch),
    /// Fires a decoupler, or releases a clamp.
    Decouple,
    JettisonFairing,
    ArmParachute,
    DisarmParachute,
    CutParachute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionGroup {
    Sas,
    Rcs,
    Gear,
    Lights,
    Brakes,
    Abort,
    /// `AG1` to `AG10`.
    Custom(u8),
}

impl ActionGroup {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let named = [
            Self::Sas,
            Self::Rcs,
            Self::Gear,
            Self::Lights,
            Self::Brakes,
            Self::Abort,
        ];
        named.into_iter().chain((1..=10).map(Self::Custom))
    }

    pub(crate) fn bit(self) -> u32 {
        1 << match self {
            Self::Sas => 0,
            Self::Rcs => 1,
            Self::Gear => 2,
            Self::Lights => 3,
            Self::Brakes => 4,
            Self::Abort => 5,
            Self::Custom(number) => 6 + number.min(25),
        }
    }

    /// The group as craft files name it, such as `Light` or `Custom03`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "SAS" => Self::Sas,
            "RCS" => Self::Rcs,
            "Gear" => Self::Gear,
            "Light" => Self::Lights,
            "Brakes" => Self::Brakes,
            "Abort" => Self::Abort,
            _ => Self::Custom(name.strip_prefix("Custom")?.parse().ok()?),
        })
    }
}

/// An action that a group sets off each time it is switched.
#[derive(Clone, Copy, Debug)]
pub struct ActionBinding {
    pub group: ActionGroup,
    pub action: Action,
}

impl Action {
    /// What staging does to a part.
    pub(crate) const STAGING: [Self; 4] = [
        Self::Engine(Switch::On),
        Self::ArmParachute,
        Self::JettisonFairing,
        Self::Decouple,
    ];

    /// This action when its group goes to `state`: a toggle follows the group.
    pub(crate) fn following(self, state: bool) -> Self {
        match self {
            Self::Deploy(Switch::Toggle) => Self::Deploy(Switch::to(state)),
            other => other,
        }
    }
}

impl Assembly {
    /// Applies actions to parts, and returns the pieces that come off.
    pub(crate) fn apply(&mut self, actions: &[(PartId, Action)]) -> Vec<Separation> {
        let mut cuts = Vec::new();
        for &(id, action) in actions {
            let Some(index) = self.index_of(id) else {
                continue;
            };
            if action == Action::Decouple {
                cuts.extend(self.cuts_by(index));
                self.disengage_ports(index);
            }
            self.parts[index].apply(action, &self.details[index]);
        }
        self.separate(&cuts)
    }

    /// Keeps a port that lets go, and its partner, from docking again at once.
    fn disengage_ports(&mut self, port: usize) {
        let Some(partner) = self.joined_to_port(port) else {
            return;
        };
        for index in [port, partner] {
            if self[index].kind.docking_port.is_some() {
                self[index].port = PortState::Disengaged;
            }
        }
    }

    /// What happens in a stage.
    pub(crate) fn staging_actions(&self, stage: u32) -> Vec<(PartId, Action)> {
        let staged = self.iter().filter(|part| part.fires_in == Some(stage));
        staged
            .flat_map(|part| Action::STAGING.map(|action| (part.id, action)))
            .collect()
    }
}

impl Part {
    /// Drops the shell of its fairing.
    fn jettison_fairing(&mut self, details: &Details) {
        let Some(fairing) = self.fairing.take() else {
            return;
        };
        // All that is added to the mass of a base is its shell, unless the base is scaled too.
        self.extra_mass = match &self.kind.fairing {
            Some(base) if details.file.style.scale != 1.0 => {
                (self.extra_mass - fairing.area() * base.mass_per_area).max(-0.99 * self.kind.mass)
            }
            _ => 0.0,
        };
    }

    fn apply(&mut self, action: Action, details: &Details) {
        let stage = self.canopy.stage;
        match action {
            Action::Engine(_) if details.has_failed => {}
            Action::Engine(switch) => {
                let Some(engine) = &self.kind.engine else {
                    return;
                };
                let is_ignited = self.engine.is_ignited;
                self.engine.is_ignited =
                    switch.applied_to(is_ignited) || (is_ignited && !engine.can_shut_down);
            }
            Action::GimbalLock(switch) => {
                self.gimbal.is_locked = switch.applied_to(self.gimbal.is_locked)
            }
            Action::Rcs(switch) => self.rcs.is_enabled = switch.applied_to(self.rcs.is_enabled),
            Action::Wheel(switch) => {
                self.wheel_authority = switch.applied_to(self.wheel_authority > 0.0).into()
            }
            Action::Crossfeed(switch) => self.crossfeed = switch.applied_to(self.crossfeed),
            Action::Deploy(switch) => {
                let is_stuck = self.is_deployed
                    && self
                        .kind
                        .solar_panel
                        .as_ref()
                        .is_some_and(|it| !it.retractable);
                self.is_deployed = is_stuck || switch.applied_to(self.is_deployed);
            }
            Action::Decouple => {
                self.has_decoupled = self.kind.decoupler.is_some() || self.kind.is_clamp()
            }
            Action::JettisonFairing => self.jettison_fairing(details),
            Action::ArmParachute
                if self.kind.parachute.is_some() && stage == CanopyStage::Packed =>
            {
                self.canopy.stage = CanopyStage::Armed;
            }
            Action::DisarmParachute if stage == CanopyStage::Armed => {
                self.canopy.stage = CanopyStage::Packed
            }
            Action::CutParachute if self.canopy.is_out() => self.canopy.stage = CanopyStage::Cut,
            Action::ArmParachute | Action::DisarmParachute | Action::CutParachute => {}
        }
    }
}
