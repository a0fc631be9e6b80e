//! Which of the game's modules the model has, so that a vessel with others can be loaded with a
//! warning.

use crate::parts::PartType;

/// Modelled, or without effect on a rocket's flight.
const SUPPORTED: &str = "CModuleFuelLine CModuleLinkedMesh CModuleStrut KOSNameTag LaunchClamp \
    ModuleAblator ModuleAlternator ModuleAnchoredDecoupler ModuleAnimateGeneric ModuleCargoBay ModuleCommand \
    ModuleConductionMultiplier ModuleControlSurface ModuleDataTransmitter ModuleDecouple ModuleDeployableAntenna \
    ModuleDeployableSolarPanel ModuleDockingNode ModuleDragModifier ModuleDynamicNodes ModuleEnviroSensor \
    ModuleGimbal ModuleJettison ModuleLiftingSurface ModuleLight ModuleParachute ModulePartVariants ModuleProbeControlPoint \
    ModuleProceduralFairing ModuleRCS ModuleRCSFX ModuleReactionWheel ModuleSAS ModuleScienceContainer \
    ModuleScienceExperiment ModuleServiceModule ModuleStructuralNode ModuleStructuralNodeToggle ModuleToggleCrossfeed \
    ModuleWheelBase ModuleWheelBogey ModuleWheelDamage ModuleWheelDeployment ModuleWheelLock ModuleWheelSuspension \
    RetractableLadder kOSLightModule kOSProcessor";

/// Only for looks, contracts or astronauts' pockets. Parts read from a game do not list these.
const HIDDEN: &str = "FlagDecal FlagDecalBackground ModuleAnimateHeat ModuleCargoPart ModuleColorChanger \
    ModuleInventoryPart ModuleKerbNetAccess ModuleSeeThroughObject ModuleStatusLight ModuleSurfaceFX \
    ModuleTestSubject ModuleTripLogger";

pub(super) fn is_hidden(module: &str) -> bool {
    module.starts_with("FXModule") || HIDDEN.split(' ').any(|hidden| hidden == module)
}

/// The modules of a part that do nothing here, though they do something in the game.
pub fn unmodelled_modules(part: &PartType) -> impl Iterator<Item = &str> {
    part.modules
        .iter()
        .map(String::as_str)
        .filter(|&module| match module {
            "ModuleEngines" | "ModuleEnginesFX" => part.engine.is_none(),
            // A clamp's generator keeps the batteries full.
            "ModuleGenerator" => !part.is_clamp(),
            _ => !is_hidden(module) && !SUPPORTED.split(' ').any(|supported| supported == module),
        })
}
