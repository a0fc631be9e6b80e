//! The `MODULE` blocks that the model knows. Where a part has two of a kind, the first counts.

use super::{Draft, Transform, amount, numbers, rates};
use crate::config::{ConfigNode, LoadError};
use crate::math::{Curve, Quat, Vec3};
use crate::parts::*;

/// The game takes a thruster's nozzles from its mesh. An unknown one is taken for a block of four.
const FOUR_NOZZLES: [[f64; 3]; 4] = [
    [0.0, 1.0, 0.0],
    [0.0, -1.0, 0.0],
    [0.0, 0.0, 1.0],
    [0.0, 0.0, -1.0],
];

impl Draft<'_> {
    pub(super) fn read_module(&mut self, name: &str, module: &ConfigNode) -> Result<(), LoadError> {
        let part = &mut self.kind;
        match name {
            "ModuleAlternator" => part.alternator = charge_rate(module, "RESOURCE")?,
            "ModuleCommand" => self.read_command(module)?,
            "ModuleDecouple" => keep_first(&mut part.decoupler, decoupler(module, false)?),
            "ModuleAnchoredDecoupler" => keep_first(&mut part.decoupler, decoupler(module, true)?),
            "ModuleDockingNode" if part.docking_port.is_none() => self.read_docking_port(module),
            "ModuleEngines" | "ModuleEnginesFX"
                if part.engine.is_none() && !breathes_air(module) =>
            {
                self.read_engine(module)?
            }
            "ModuleGenerator" if module.flag("isAlwaysActive") == Some(true) => {
                self.file.generator += charge_rate(module, "OUTPUT_RESOURCE")?
            }
            "ModuleGimbal" => {
                let range = amount(module, "gimbalRange", 10.0)?;
                keep_first(&mut part.gimbal, Gimbal { range });
            }
            "ModuleLiftingSurface" | "ModuleControlSurface" if part.lifting_surface.is_none() => {
                self.read_surface(module)?
            }
            "ModuleParachute" => keep_first(&mut part.parachute, parachute(module)?),
            "ModuleProceduralFairing" => keep_first(&mut part.fairing, fairing(module)?),
            "ModuleRCS" | "ModuleRCSFX" if part.rcs.is_none() => self.read_rcs(module)?,
            "ModuleReactionWheel" => keep_first(&mut part.wheel, wheel(module)?),
            "ModuleDeployableSolarPanel" => keep_first(&mut part.solar_panel, solar_panel(module)?),
            "ModuleScienceExperiment" => keep_first(&mut part.experiment, experiment(module)?),
            "ModuleToggleCrossfeed" => {
                part.crossfeed = module.flag("crossfeedStatus").or(part.crossfeed)
            }
            "kOSProcessor" => {
                let disk = amount(module, "diskSpace", 500.0)? as u64;
                keep_first(&mut part.processor, Processor { disk });
            }
            _ => {}
        }
        Ok(())
    }

    fn read_command(&mut self, module: &ConfigNode) -> Result<(), LoadError> {
        let command = Command {
            minimum_crew: amount(module, "minimumCrew", 0.0)? as u32,
            charge: charge_rate(module, "RESOURCE")?,
        };
        keep_first(&mut self.kind.command, command);
        for point in module.blocks("CONTROLPOINT") {
            if let Some(name) = point.text("name")
                && let [x, y, z] = numbers(point.text("orientation").unwrap_or_default())[..]
            {
                let turn = Quat::from_euler(Vec3::new(x, y, z));
                self.file.control_points.push((name.to_owned(), turn));
            }
        }
        Ok(())
    }

    fn read_docking_port(&mut self, module: &ConfigNode) {
        let faces = self.transforms(module.text("nodeTransformName").unwrap_or("dockingNode"));
        self.kind.docking_port = Some(DockingPort {
            size: module.text("nodeType").unwrap_or("size1").to_owned(),
            node: module
                .text("referenceAttachNode")
                .unwrap_or("dock")
                .to_owned(),
            direction: faces
                .first()
                .map_or(Vec3::Y, |face| face.forward)
                .to_array(),
        });
    }

    fn read_engine(&mut self, module: &ConfigNode) -> Result<(), LoadError> {
        self.kind.engine = Some(engine(module)?);
        let nozzles = self.transforms(
            module
                .text("thrustVectorTransformName")
                .unwrap_or("thrustTransform"),
        );
        let exhaust: Vec3 = nozzles.iter().map(|nozzle| nozzle.forward).sum();
        if exhaust != Vec3::ZERO {
            self.file.nozzle = Some((middle(&nozzles), -exhaust.normalized()));
        }
        Ok(())
    }

    fn read_rcs(&mut self, module: &ConfigNode) -> Result<(), LoadError> {
        let mut mixture = Vec::from_iter(rates(module, "PROPELLANT", "ratio")?);
        mixture.retain(|&(_, ratio)| ratio > 0.0);
        if mixture.is_empty() {
            let name = module.text("resourceName").unwrap_or("MonoPropellant");
            mixture.push((name.to_owned(), 1.0));
        }
        let nozzles = self.transforms(
            module
                .text("thrusterTransformName")
                .unwrap_or("RCSthruster"),
        );
        let mut rcs = Rcs {
            thrust_per_nozzle: amount(module, "thrusterPower", 1.0)?,
            propellant: mixture[0].0.clone(),
            isp: specific_impulse(module)?,
            nozzles: FOUR_NOZZLES.to_vec(),
            hub: [0.0; 3],
        };
        if !nozzles.is_empty() {
            rcs.nozzles = nozzles.iter().map(|nozzle| nozzle.up.to_array()).collect();
            rcs.hub = middle(&nozzles).to_array();
        }
        self.kind.rcs = Some(rcs);
        self.file.rcs_mixture = mixture;
        Ok(())
    }

    fn read_surface(&mut self, module: &ConfigNode) -> Result<(), LoadError> {
        self.kind.lifting_surface = Some(surface(module)?);
        let air = &mut self.file.aerodynamics;
        air.is_wing = module.flag("useInternalDragModel").unwrap_or(true);
        if module.flag("disableBodyLift").unwrap_or(true) {
            air.body_lift = 0.0;
        }
        Ok(())
    }
}

fn middle(points: &[Transform]) -> Vec3 {
    points.iter().map(|point| point.position).sum::<Vec3>() / points.len() as f64
}

fn keep_first<T>(place: &mut Option<T>, module: T) {
    place.get_or_insert(module);
}

fn charge_rate(module: &ConfigNode, block: &str) -> Result<f64, LoadError> {
    Ok(rates(module, block, "rate")?
        .get(ELECTRIC_CHARGE)
        .copied()
        .unwrap_or(0.0))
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
        charge: charge_rate(module, "RESOURCE")?,
    })
}
