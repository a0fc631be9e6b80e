//! The `MODULE` blocks that the model knows. Where a part has two of a kind, the first counts.

use super::part::{amount, numbers, rates};
use crate::design::{ConfigNode, LoadError};
use crate::math::Curve;
use crate::parts::*;

/// The game takes a thruster's nozzles from its mesh. An unknown one is taken for a block of four.
const FOUR_NOZZLES: [[f64; 3]; 4] = [
    [0.0, 1.0, 0.0],
    [0.0, -1.0, 0.0],
    [0.0, 0.0, 1.0],
    [0.0, 0.0, -1.0],
];

/// `built_in` supplies what the game keeps in a part's mesh.
pub(super) fn read(
    part: &mut PartType,
    name: &str,
    module: &ConfigNode,
    built_in: Option<&PartType>,
) -> Result<(), LoadError> {
    match name {
        "ModuleAlternator" => part.alternator = charge_rate(module)?,
        "ModuleCommand" => keep_first(&mut part.command, command(module)?),
        "ModuleDecouple" => keep_first(&mut part.decoupler, decoupler(module, false)?),
        "ModuleAnchoredDecoupler" => keep_first(&mut part.decoupler, decoupler(module, true)?),
        "ModuleDockingNode" => {
            let known = built_in.and_then(|it| it.docking_port.clone());
            keep_first(
                &mut part.docking_port,
                known.unwrap_or_else(|| docking_port(module)),
            );
        }
        "ModuleEngines" | "ModuleEnginesFX" if !breathes_air(module) => {
            keep_first(&mut part.engine, engine(module)?)
        }
        "ModuleGimbal" => keep_first(
            &mut part.gimbal,
            Gimbal {
                range: amount(module, "gimbalRange", 10.0)?,
            },
        ),
        "ModuleLiftingSurface" | "ModuleControlSurface" => {
            keep_first(&mut part.lifting_surface, surface(module)?)
        }
        "ModuleParachute" => keep_first(&mut part.parachute, parachute(module)?),
        "ModuleProceduralFairing" => keep_first(&mut part.fairing, fairing(module)?),
        "ModuleRCS" | "ModuleRCSFX" => keep_first(
            &mut part.rcs,
            rcs(module, built_in.and_then(|it| it.rcs.as_ref()))?,
        ),
        "ModuleReactionWheel" => keep_first(&mut part.wheel, wheel(module)?),
        "ModuleDeployableSolarPanel" => keep_first(&mut part.solar_panel, solar_panel(module)?),
        "ModuleScienceExperiment" => keep_first(&mut part.experiment, experiment(module)?),
        "ModuleToggleCrossfeed" => {
            part.crossfeed = module.flag("crossfeedStatus").or(part.crossfeed)
        }
        "kOSProcessor" => keep_first(
            &mut part.processor,
            Processor {
                disk: amount(module, "diskSpace", 500.0)? as u64,
            },
        ),
        _ => {}
    }
    Ok(())
}

fn keep_first<T>(place: &mut Option<T>, module: T) {
    place.get_or_insert(module);
}

fn charge_rate(module: &ConfigNode) -> Result<f64, LoadError> {
    Ok(rates(module, "RESOURCE", "rate")?
        .get(ELECTRIC_CHARGE)
        .copied()
        .unwrap_or(0.0))
}

fn command(module: &ConfigNode) -> Result<Command, LoadError> {
    Ok(Command {
        minimum_crew: amount(module, "minimumCrew", 0.0)? as u32,
        charge: charge_rate(module)?,
    })
}

fn decoupler(module: &ConfigNode, radial: bool) -> Result<Decoupler, LoadError> {
    let node = module.text("explosiveNodeID").unwrap_or("top");
    Ok(Decoupler {
        radial: radial || node == "srf",
        ejection_force: amount(module, "ejectionForce", 10.0)?,
        node: Some(node.to_owned()),
        both_sides: module.flag("isOmniDecoupler").unwrap_or(false),
        staged: module.flag("stagingEnabled").unwrap_or(true),
    })
}

fn docking_port(module: &ConfigNode) -> DockingPort {
    DockingPort {
        size: module.text("nodeType").unwrap_or("size1").to_owned(),
        node: module
            .text("referenceAttachNode")
            .unwrap_or("dock")
            .to_owned(),
        direction: [0.0, 1.0, 0.0],
    }
}

fn breathes_air(module: &ConfigNode) -> bool {
    module
        .blocks("PROPELLANT")
        .any(|propellant| propellant.text("name") == Some("IntakeAir"))
}

fn engine(module: &ConfigNode) -> Result<Engine, LoadError> {
    let propellants = rates(module, "PROPELLANT", "ratio")?;
    let max_thrust = amount(module, "maxThrust", 215.0)?;
    if max_thrust == 0.0 || propellants.values().all(|&ratio| ratio == 0.0) {
        return Err(LoadError::new(
            module.line,
            "an engine needs a thrust and a propellant",
        ));
    }
    let response = amount(module, "engineAccelerationSpeed", 0.0)?;
    Ok(Engine {
        max_thrust,
        min_thrust: amount(module, "minThrust", 0.0)?.min(max_thrust),
        solid: propellants.contains_key("SolidFuel"),
        throttleable: module.flag("throttleLocked") != Some(true),
        can_shut_down: module.flag("allowShutdown").unwrap_or(true),
        propellants,
        isp: specific_impulse(module)?,
        response: (module.flag("useEngineResponseTime") == Some(true) && response > 0.0)
            .then_some(response),
    })
}

fn specific_impulse(module: &ConfigNode) -> Result<Curve, LoadError> {
    let keys = module
        .blocks("atmosphereCurve")
        .take(1)
        .flat_map(|curve| curve.all("key"));
    let mut rows: Vec<Vec<f64>> = keys.map(|key| numbers(key.value)).collect();
    if rows.is_empty() {
        return Err(LoadError::new(
            module.line,
            "this module has no `atmosphereCurve`",
        ));
    }
    rows.sort_by(|left, right| left.partial_cmp(right).unwrap_or(std::cmp::Ordering::Equal));
    rows.try_into()
        .map_err(|message| LoadError::new(module.line, message))
}

fn experiment(module: &ConfigNode) -> Result<Experiment, LoadError> {
    let id = module.required("experimentID")?.value.to_owned();
    Ok(Experiment {
        id,
        rerunnable: module.flag("rerunnable").unwrap_or(false),
    })
}

fn fairing(module: &ConfigNode) -> Result<FairingBase, LoadError> {
    Ok(FairingBase {
        base_radius: amount(module, "baseRadius", 0.625)?,
        max_radius: amount(module, "maxRadius", 1.5)?,
        mass_per_area: amount(module, "UnitAreaMass", 0.01)?,
    })
}

fn parachute(module: &ConfigNode) -> Result<Parachute, LoadError> {
    Ok(Parachute {
        min_pressure_atm: amount(module, "minAirPressureToOpen", 0.01)?,
        deploy_altitude: amount(module, "deployAltitude", 1000.0)?,
        semi_deployment_speed: amount(module, "semiDeploymentSpeed", 1.0)?,
        deployment_speed: amount(module, "deploymentSpeed", 1.0)?,
        max_temp: amount(module, "chuteMaxTemp", 650.0)?,
    })
}

fn rcs(module: &ConfigNode, built_in: Option<&Rcs>) -> Result<Rcs, LoadError> {
    let listed = || {
        module
            .blocks("PROPELLANT")
            .find_map(|propellant| propellant.text("name"))
    };
    Ok(Rcs {
        thrust_per_nozzle: amount(module, "thrusterPower", 1.0)?,
        propellant: listed()
            .or(module.text("resourceName"))
            .unwrap_or("MonoPropellant")
            .to_owned(),
        isp: specific_impulse(module)?,
        nozzles: built_in.map_or(FOUR_NOZZLES.to_vec(), |known| known.nozzles.clone()),
        hub: built_in.map_or([0.0; 3], |known| known.hub),
    })
}

fn solar_panel(module: &ConfigNode) -> Result<SolarPanel, LoadError> {
    Ok(SolarPanel {
        charge: amount(module, "chargeRate", 0.0)?,
        retractable: module.flag("retractable").unwrap_or(true),
        tracking: module.flag("isTracking").unwrap_or(true),
    })
}

fn surface(module: &ConfigNode) -> Result<LiftingSurface, LoadError> {
    let is_capsule = module.text("liftingSurfaceCurve") == Some("CapsuleBottom");
    let node = if module.flag("nodeEnabled") == Some(true) {
        module.text("attachNodeName")
    } else {
        None
    };
    Ok(LiftingSurface {
        coefficient: amount(module, "deflectionLiftCoeff", 1.5)?,
        curves: if is_capsule {
            LiftCurves::CapsuleBottom
        } else {
            LiftCurves::Default
        },
        only_if_node_free: node.map(str::to_owned),
        control_range: amount(module, "ctrlSurfaceRange", 0.0)?,
        control_fraction: amount(module, "ctrlSurfaceArea", 0.0)?,
    })
}

fn wheel(module: &ConfigNode) -> Result<ReactionWheel, LoadError> {
    Ok(ReactionWheel {
        pitch: amount(module, "PitchTorque", 0.0)?,
        yaw: amount(module, "YawTorque", 0.0)?,
        roll: amount(module, "RollTorque", 0.0)?,
        charge: charge_rate(module)?,
    })
}
