//! What is worked out from a vessel's parts when they change, so that a step need not look at them
//! all.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::assembly::{Assembly, Hull, MassModel, MassProperties, StagingPlan};
use crate::forces::{Airframe, Engines, Fins, Parachutes, Thrusters, Wheels};

/// While fuel burns, the centre of mass and the inertia are worked out anew after this many steps.
pub(super) const STEPS_PER_WEIGHING: u32 = 25;

#[derive(Clone, Debug)]
pub(super) struct Systems {
    pub mass: MassProperties,
    pub hull: Hull,
    /// No point of the hull is further than this from the centre of mass, however the tanks drain.
    pub radius: f64,
    pub engines: Engines,
    pub thrusters: Thrusters,
    /// With SAS off, and on.
    pub wheels: [Wheels; 2],
    pub fins: Fins,
    pub parachutes: Parachutes,
    /// The indices of the docking ports that have nothing on them.
    pub free_ports: Vec<usize>,
    pub is_clamped: bool,
    /// Whether there is nothing aboard that could steer.
    pub is_debris: bool,
    /// The costliest to build, and of no use in space.
    airframe: OnceCell<Airframe>,
    pub stage_tanks: OnceCell<Vec<(usize, usize)>>,
    pub staging_plan: OnceCell<Arc<StagingPlan>>,
    mass_model: MassModel,
    pub steps_unweighed: u32,
}

impl Systems {
    pub fn new(parts: &mut Assembly) -> Self {
        let mass_model = MassModel::new(parts);
        let mass = mass_model.properties(parts);
        let mut engines = Engines::new(parts);
        engines.recentre(parts, mass.centre);
        let hull = Hull::new(parts);
        let (low, high) = hull.corners();
        Self {
            mass,
            hull,
            radius: (high - low).length(),
            engines,
            thrusters: Thrusters::new(parts),
            wheels: [false, true].map(|is_sas_on| Wheels::new(parts, is_sas_on)),
            fins: Fins::new(parts),
            parachutes: Parachutes::new(parts),
            free_ports: parts.free_ports().collect(),
            is_clamped: parts
                .iter()
                .any(|part| part.kind.is_clamp() && !part.has_decoupled),
            is_debris: parts
                .iter()
                .all(|part| part.kind.command.is_none() && part.disk.is_none()),
            airframe: OnceCell::new(),
            stage_tanks: OnceCell::new(),
            staging_plan: OnceCell::new(),
            mass_model,
            steps_unweighed: 0,
        }
    }

    pub fn airframe(&self, parts: &Assembly) -> &Airframe {
        self.airframe.get_or_init(|| Airframe::new(parts))
    }

    /// Accounts for the fuel that one step has burnt.
    pub fn lighten(&mut self, parts: &Assembly, tonnes: f64) {
        self.mass.mass -= tonnes;
        self.steps_unweighed += 1;
        if self.steps_unweighed == STEPS_PER_WEIGHING {
            self.steps_unweighed = 0;
            self.mass = self.mass_model.properties(parts);
            self.engines.recentre(parts, self.mass.centre);
        }
    }
}
