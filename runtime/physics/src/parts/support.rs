//! Which modules the model has, so that a vessel with others can be loaded with a warning.

use super::PartType;

/// The modules that the model has.
const MODELLED: &str = "CModuleFuelLine KOSNameTag LaunchClamp ModuleAlternator \
    ModuleAnchoredDecoupler ModuleAnimateGeneric ModuleCargoBay ModuleCommand ModuleControlSurface \
    ModuleDataTransmitter ModuleDecouple ModuleDeployableAntenna ModuleDeployableSolarPanel \
    ModuleDockingNode ModuleDragModifier ModuleDynamicNodes ModuleEnviroSensor ModuleGenerator \
    ModuleGimbal ModuleJettison ModuleLiftingSurface ModuleLight ModuleParachute ModulePartVariants \
    ModuleProceduralFairing ModuleRCS ModuleRCSFX ModuleReactionWheel ModuleScienceContainer \
    ModuleScienceExperiment ModuleServiceModule ModuleToggleCrossfeed ModuleWheelDeployment \
    RetractableLadder TweakScale kOSProcessor";

/// The game's modules that are for looks, science, contracts or astronauts. Heat, struts and the
/// springs of legs are among them, since those are left out of every flight.
const HARMLESS: &str = "CModuleLinkedMesh CModuleStrut FlagDecal FlagDecalBackground KerbalSeat \
    ModuleAblator ModuleActiveRadiator ModuleAnalysisResource ModuleAnimateHeat ModuleAnimationGroup \
    ModuleAsteroidAnalysis ModuleBiomeScanner ModuleCargoPart ModuleColorChanger ModuleCometAnalysis \
    ModuleConductionMultiplier ModuleCoreHeat ModuleDeployablePart ModuleDeployableRadiator \
    ModuleExperienceManagement ModuleFuelJettison ModuleGPS ModuleInventoryPart ModuleKerbNetAccess \
    ModuleMirrorPlacement ModuleOrbitalScanner ModuleOrbitalSurveyor ModuleOverheatDisplay \
    ModulePhysicMaterial ModuleProbeControlPoint ModuleResourceAutoShiftState ModuleResourceScanner \
    ModuleRobotArmScanner ModuleSAS ModuleScienceConverter ModuleScienceLab ModuleSeeThroughObject \
    ModuleStatusLight ModuleStructuralNode ModuleStructuralNodeToggle ModuleSurfaceFX \
    ModuleTestSubject ModuleTripLogger ModuleWheelBase ModuleWheelBogey ModuleWheelDamage \
    ModuleWheelLock ModuleWheelSuspension SentinelModule TransferDialogSpawner";

/// How the names start of mods' modules that leave a flight as it is.
const HARMLESS_PREFIXES: &str = "AttachedOnEditor BuildEngineer FXModule FlightEngineer FundsKeeper \
    MechJeb ModuleAGX ModuleB9PartInfo ModuleKISInventory ModuleWaterfall Refunding \
    StealBackMyFunds TapeDriveAnimator Trajectories kOSLightModule tjs_";

/// Whether a module of this name is modelled, or does nothing to a flight.
pub(crate) fn is_supported(module: &str) -> bool {
    let mut names = MODELLED.split(' ').chain(HARMLESS.split(' '));
    names.any(|name| name == module)
        || HARMLESS_PREFIXES
            .split(' ')
            .any(|prefix| module.starts_with(prefix))
}

/// The modules of a part that do nothing here, though they change a flight in the game.
pub fn unmodelled_modules(part: &PartType) -> impl Iterator<Item = &str> {
    part.modules
        .iter()
        .map(String::as_str)
        .filter(|&module| match module {
            "ModuleEngines" | "ModuleEnginesFX" => part.engine.is_none(),
            _ => !is_supported(module),
        })
}
