//! Staging, the ship's present stage, and delta-v.

use kerbo_physics::assembly::StageFigures;
use kerbo_physics::{Vessel, VesselId};

use super::resources::{self, AggregateResource};
use crate::builtins::flight::parts::{PartValue, search};
use crate::builtins::flight::words::OrNone;
use crate::builtins::flight::{structure, taken_by_value};
use crate::builtins::prelude::*;

functions! { pub FUNCTIONS: World, |machine| {
    /// STAGE: fires the next stage and waits for the next tick. It does nothing until STAGE:READY.
    "stage"() => if machine.scene()?.ship().is_ready_to_stage() {
        machine.scene()?.require_active("STAGE")?;
        machine.change_world(|world, ship| world.stage(ship))?;
        machine.request_sleep(0.0);
    };
}}

#[derive(Trace)]
pub struct Stage;

structure! { Stage: STAGE,
    one_of_a_kind!();
    described_as!("Stage");

    fn extra_suffix(&self, machine: &mut Machine, name: &str) -> Result<Option<Value>> {
        let is_known = machine.scene()?.ship().parts().resource(name).is_some();
        is_known.then(|| amount(machine, name).map(Value::number)).transpose()
    }
}

fn amount(machine: &mut Machine, name: &str) -> Result<f64> {
    Ok(resources::amount_in(
        machine.scene()?.ship().stage_tanks(),
        name,
    ))
}

/// As in kOS, a docking port counts even if no stage fires it.
fn next_decoupler(vessel: &Vessel) -> Option<PartValue> {
    let staged = vessel
        .parts()
        .iter()
        .filter(|part| search::DECOUPLERS(&part.kind));
    let staged = staged.map(|part| (part.fires_in.or(part.dropped_in).unwrap_or(0), part));
    let waiting = staged.filter(|&(stage, _)| stage < vessel.stage_number());
    let (_, next) = waiting.rev().max_by_key(|&(stage, _)| stage)?;
    Some(PartValue::of(next))
}

class! {
    /// The ship's present stage. Its resources are those that an active part can draw and the next
    /// decoupler drops.
    pub STAGE = "Stage": STRUCTURE, |machine, this: Value| {
        /// The stage that was fired last. The numbers count down.
        "number" -> u32 => machine.scene()?.ship().stage_number();
        /// Whether another stage can be fired yet.
        "ready" -> bool => machine.scene().map(|scene| scene.ship().is_ready_to_stage() && scene.is_ship_active())?;
        /// The decoupler or clamp that fires next, or "None".
        "nextdecoupler" | "nextseparator" -> OrNone<PartValue> => OrNone(next_decoupler(machine.scene()?.ship()));
        /// What it can do.
        "deltav" -> DeltaV => {
            let scene = machine.scene()?;
            DeltaV { vessel: scene.ship().id, stage: Some(scene.ship().stage_number()) }
        };
        /// Its resources.
        "resources" -> Vec<AggregateResource> => resources::of_stage(machine.scene()?.ship());
        /// Its resources, by name.
        "resourceslex" -> Lexicon => {
            let resources = resources::of_stage(machine.scene()?.ship());
            crate::builtins::flight::parts::by_name(machine, resources.into_iter().map(|it| (it.resource.name.to_string(), it)))
        };
        /// Its units of liquid fuel.
        "liquidfuel" -> f64 => amount(machine, "LiquidFuel")?;
        /// Its units of oxidizer.
        "oxidizer" -> f64 => amount(machine, "Oxidizer")?;
        /// Its units of solid fuel.
        "solidfuel" -> f64 => amount(machine, "SolidFuel")?;
        /// Its units of monopropellant.
        "monopropellant" -> f64 => amount(machine, "MonoPropellant")?;
        /// Its units of xenon.
        "xenongas" -> f64 => amount(machine, "XenonGas")?;
        /// Its units of charge.
        "electriccharge" -> f64 => amount(machine, "ElectricCharge")?;
        /// Its units of intake air.
        "intakeair" -> f64 => amount(machine, "IntakeAir")?;
        /// Its units of ore.
        "ore" -> f64 => amount(machine, "Ore")?;
        /// Its units of ablator.
        "ablator" -> f64 => amount(machine, "Ablator")?;
    }
}

#[derive(Clone, Copy, Trace)]
pub struct DeltaV {
    pub vessel: VesselId,
    /// One stage, or else all.
    pub stage: Option<u32>,
}

impl DeltaV {
    fn total(self, machine: &mut Machine, figure: fn(&StageFigures) -> f64) -> Result<f64> {
        let scene = machine.scene()?;
        let vessel = scene.vessel(self.vessel)?;
        let (readings, revision) = scene.readings();
        let key = (revision, self.vessel, self.stage);
        Ok(figure(
            &readings.delta_v.get_or(key, || self.figures(vessel)),
        ))
    }

    fn figures(self, vessel: &Vessel) -> StageFigures {
        let mut stages = vessel.stage_figures();
        if let Some(number) = self.stage {
            let wanted = number.min(vessel.stage_number());
            return stages
                .find(|stage| stage.number == wanted)
                .unwrap_or_default();
        }
        let mut total = StageFigures::default();
        for stage in stages {
            total.delta_v += stage.delta_v;
            total.delta_v_vacuum += stage.delta_v_vacuum;
            total.delta_v_sea_level += stage.delta_v_sea_level;
            total.burn_time += stage.burn_time;
        }
        total
    }
}

structure! { DeltaV: DELTA_V,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let speed = crate::vm::ops::printing::number(self.total(machine, |stage| stage.delta_v)?);
        let owner = if self.stage.is_some() { "a stage" } else { "a vessel" };
        Ok(format!("DeltaV: \"\" DeltaV {speed}m/s for {owner}"))
    }
}
taken_by_value!(DeltaV);

class! {
    /// What a stage, or a whole vessel, can do at full throttle.
    pub DELTA_V = "DeltaV": STRUCTURE, |machine, this: DeltaV| {
        /// At the present pressure.
        "current" -> f64 => this.total(machine, |stage| stage.delta_v)?;
        /// In vacuum.
        "vacuum" -> f64 => this.total(machine, |stage| stage.delta_v_vacuum)?;
        /// At one atmosphere.
        "asl" -> f64 => this.total(machine, |stage| stage.delta_v_sea_level)?;
        /// The seconds that the burn lasts.
        "duration" -> f64 => this.total(machine, |stage| stage.burn_time)?;
        /// Does nothing: the figures are never stale.
        "forcecalc"() => ();
    }
}
