//! The released items of `kerbo-physics`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Deref, DerefMut, Div, Mul, Neg, Sub, SubAssign};
use std::path::PathBuf;
use std::sync::Arc;

use kerbo_physics::assembly::{
    Action, ActionBinding, ActionGroup, Canopy, CanopyStage, EngineState, Fairing, Findings,
    GimbalSettings, Hull, Joint, MassProperties, Plumbing, PortState, RcsSettings, Science,
    StageFigures, Switch, Tank,
};
use kerbo_physics::control::{
    AxisSettings, Controls, NavMode, Pid, RawControls, SasMode, Steering,
};
use kerbo_physics::design::ConfigNode;
use kerbo_physics::game::Skipped;
use kerbo_physics::math::{Curve, Quat, Vec3};
use kerbo_physics::orbit::{Elements, Transition};
use kerbo_physics::parts::{
    Decoupler, DockingPort, DragCube, Experiment, FairingBase, Flow, Gimbal, LiftCurves,
    LiftingSurface, Parachute, PartType, Rcs, ReactionWheel, Resource, SolarPanel,
};
use kerbo_physics::solar_system::{Air, Body, Coordinates, Ground, Surface, Terrain};
use kerbo_physics::vessel::{Maneuver, NodeId, Torques};
use kerbo_physics::world::{Warp, WarpMode};
use kerbo_physics::{
    Assembly, BodyId, Catalog, Design, LoadError, Orbit, Part, PartId, Patch, State, Vessel,
    VesselId, World,
};
use serde::Deserialize;

paths! {
    kerbo_physics {
        Assembly, BodyId, Catalog, Design, LoadError, ONE_ATMOSPHERE, Orbit, Part, PartId, Patch,
        Place, STANDARD_GRAVITY, STEP, State, Vessel, VesselId, World,
    }
    kerbo_physics::assembly {
        Action, ActionBinding, ActionGroup, Assembly, Canopy, CanopyStage, Element, EngineState,
        Fairing, Findings, GimbalSettings, Hull, Joint, MassProperties, Part, PartId, Plumbing,
        PortState, RcsSettings, Science, StageFigures, Switch, Tank,
    }
    kerbo_physics::control {
        AxisSettings, Controls, NavMode, Pid, RawControls, SasMode, Steering, SteeringManager,
    }
    kerbo_physics::design { ConfigNode, Design, Entry, LONGEST_TAG, LoadError, MOST_PARTS }
    kerbo_physics::game { Skipped, unmodelled_modules }
    kerbo_physics::math { Curve, Quat, Vec3, lerp, wrap_180, wrap_360 }
    kerbo_physics::orbit { Elements, Orbit, Patch, State, Transition }
    kerbo_physics::parts {
        Catalog, Command, Decoupler, DockingPort, DragCube, ELECTRIC_CHARGE, Engine, Experiment,
        FairingBase, Flow, Gimbal, LiftCurves, LiftingSurface, Parachute, PartType, Processor, Rcs,
        ReactionWheel, Resource, SolarPanel,
    }
    kerbo_physics::solar_system {
        Air, Atmosphere, Body, BodyId, Coordinates, Ground, LAUNCH_PAD, Surface, Terrain,
        eastward_turn,
    }
    kerbo_physics::vessel {
        MOST_NODES, Maneuver, Node, NodeId, Status, Target, Torques, Vessel, VesselId,
    }
    kerbo_physics::world {
        ACQUIRE_RANGE, LAST_STEP, PHYSICS_RATES, Place, RAILS_RATES, REENGAGE_DISTANCE, Warp,
        WarpMode, World,
    }
}

values! {
    kerbo_physics { ONE_ATMOSPHERE: f64, STANDARD_GRAVITY: f64, STEP: f64 }
    kerbo_physics::design { LONGEST_TAG: usize, MOST_PARTS: usize }
    kerbo_physics::game { unmodelled_modules: fn(&'a PartType) -> _ }
    kerbo_physics::math {
        lerp: fn(f64, f64, f64) -> f64, wrap_180: fn(f64) -> f64, wrap_360: fn(f64) -> f64,
    }
    kerbo_physics::parts { ELECTRIC_CHARGE: &'a str }
    kerbo_physics::solar_system { LAUNCH_PAD: Coordinates, eastward_turn: fn(f64) -> Quat }
    kerbo_physics::vessel { MOST_NODES: usize }
    kerbo_physics::world {
        ACQUIRE_RANGE: f64, LAST_STEP: u64, PHYSICS_RATES: [u64; 4], RAILS_RATES: [u64; 8],
        REENGAGE_DISTANCE: f64,
    }
}

literals! {
    Design { name: String, parts: Assembly }
    LoadError { line: usize, message: String, is_limit: bool }
    Part {
        id: PartId, kind: Arc<PartType>, tag: String, parent: Option<usize>, joint: Joint,
        position: Vec3, rotation: Quat, symmetry: Option<PartId>, fires_in: Option<u32>,
        dropped_in: Option<u32>, extra_mass: f64, tanks: Vec<Tank>, priority_offset: i32,
        crossfeed: bool, feeds: Option<PartId>, disk: Option<u64>, boot_file: Option<String>,
        are_toggles_shown: bool, is_deployed: bool, has_decoupled: bool, engine: EngineState,
        gimbal: GimbalSettings, rcs: RcsSettings, wheel_authority: f64, canopy: Canopy,
        fairing: Option<Fairing>, port: PortState, science: Science, first_kerbal: u32,
        bindings: Vec<ActionBinding>,
    }
    PartId { 0: u32 }
    State { position: Vec3, velocity: Vec3 }
    VesselId { 0: u32 }
    ActionBinding { group: ActionGroup, action: Action }
    Canopy { stage: CanopyStage, progress: f64, min_pressure: f64, deploy_altitude: f64 }
    kerbo_physics::assembly::Element { name: String, root: PartId, parts: Vec<PartId> }
    EngineState { is_ignited: bool, has_flamed_out: bool, limiter: f64, level: f64, thrust: f64 }
    Fairing { rings: Vec<(f64, f64)> }
    Findings { experiment: String, place: String }
    GimbalSettings { is_locked: bool, limiter: f64, rotation: [bool; 3] }
    RcsSettings {
        is_enabled: bool, limiter: f64, rotation: [bool; 3], translation: [bool; 3],
        follows_throttle: bool, is_full_thrust: bool, deadband: f64,
    }
    Science { findings: Option<Findings>, is_spent: bool, stored: Vec<Findings> }
    StageFigures {
        number: u32, mass: f64, thrust_vacuum: f64, thrust_sea_level: f64, delta_v_vacuum: f64,
        delta_v_sea_level: f64, delta_v: f64, burn_time: f64,
    }
    Tank { resource: Resource, amount: f64, capacity: f64, is_open: bool }
    RawControls { throttle: f64, rotation: Vec3, trim: Vec3, translation: Vec3 }
    ConfigNode<'a> {
        name: &'a str, line: usize, entries: Vec<kerbo_physics::design::Entry<'a>>,
        children: Vec<ConfigNode<'a>>,
    }
    kerbo_physics::design::Entry<'a> { key: &'a str, value: &'a str, line: usize }
    Skipped { file: PathBuf, error: LoadError }
    Quat { x: f64, y: f64, z: f64, w: f64 }
    Vec3 { x: f64, y: f64, z: f64 }
    Elements {
        semi_major_axis: f64, eccentricity: f64, inclination: f64, ascending_node: f64,
        argument_of_periapsis: f64, mean_anomaly: f64, epoch: f64,
    }
    kerbo_physics::parts::Command { minimum_crew: u32, charge: f64 }
    Decoupler {
        radial: bool, ejection_force: f64, node: Option<String>, both_sides: bool, staged: bool,
    }
    DockingPort { size: String, node: String, direction: [f64; 3] }
    DragCube { name: String, area: [f64; 6], cd: [f64; 6] }
    kerbo_physics::parts::Engine {
        max_thrust: f64, min_thrust: f64, solid: bool, throttleable: bool, can_shut_down: bool,
        propellants: BTreeMap<String, f64>, isp: Curve, response: Option<f64>,
    }
    Experiment { id: String, rerunnable: bool }
    FairingBase { base_radius: f64, max_radius: f64, mass_per_area: f64 }
    Gimbal { range: f64 }
    LiftingSurface {
        coefficient: f64, curves: LiftCurves, only_if_node_free: Option<String>, control_range: f64,
        control_fraction: f64,
    }
    Parachute {
        min_pressure_atm: f64, deploy_altitude: f64, semi_deployment_speed: f64,
        deployment_speed: f64, max_temp: f64,
    }
    PartType {
        name: String, title: String, mass: f64, crash_tolerance: f64, seats: u32, physicsless: bool,
        crossfeed: Option<bool>, profile: String, nodes: BTreeMap<String, [f64; 3]>,
        size: Option<[f64; 3]>, com_offset: [f64; 3], cop_offset: [f64; 3], col_offset: [f64; 3],
        resources: BTreeMap<String, f64>, modules: Vec<String>, cubes: Vec<DragCube>,
        alternator: f64, command: Option<kerbo_physics::parts::Command>,
        decoupler: Option<Decoupler>, docking_port: Option<DockingPort>,
        engine: Option<kerbo_physics::parts::Engine>, experiment: Option<Experiment>,
        fairing: Option<FairingBase>, gimbal: Option<Gimbal>,
        lifting_surface: Option<LiftingSurface>, parachute: Option<Parachute>,
        processor: Option<kerbo_physics::parts::Processor>, rcs: Option<Rcs>,
        solar_panel: Option<SolarPanel>, wheel: Option<ReactionWheel>,
    }
    kerbo_physics::parts::Processor { disk: u64 }
    Rcs {
        thrust_per_nozzle: f64, propellant: String, isp: Curve, nozzles: Vec<[f64; 3]>,
        hub: [f64; 3],
    }
    ReactionWheel { pitch: f64, yaw: f64, roll: f64, charge: f64 }
    Resource { name: Cow<'static, str>, density: f64, flow: Flow }
    SolarPanel { charge: f64, retractable: bool, tracking: bool }
    Air { pressure: f64, temperature: f64, density: f64, speed_of_sound: f64 }
    Coordinates { latitude: f64, longitude: f64 }
    Ground { height: f64, surface: Surface }
    Maneuver { time: f64, radial: f64, normal: f64, prograde: f64 }
    kerbo_physics::vessel::Node { id: NodeId, maneuver: Maneuver, planned: Orbit }
    Torques { wheels: Vec3, gimbals: Vec3, thrusters: Vec3, fins: Vec3 }
}

fields! {
    Orbit { body: BodyId, epoch: f64 }
    Patch { orbit: Orbit, start: f64, end: f64, begins_with: Transition, ends_with: Transition }
    Vessel {
        id: VesselId, name: String, category: String, controls: Controls,
        steering: kerbo_physics::control::SteeringManager,
        target: Option<kerbo_physics::vessel::Target>,
    }
    MassProperties { mass: f64, centre: Vec3, inertia: Vec3 }
    AxisSettings { rate_loop: Pid, settling_time: f64, torque_adjust: f64, torque_factor: f64 }
    Controls {
        throttle: Option<f64>, steering: Option<Steering>, raw: RawControls, pilot_throttle: f64,
        pilot_trim: Vec3, sas_mode: SasMode, nav_mode: NavMode,
    }
    Pid {
        kp: f64, ki: f64, kd: f64, unwinds: bool, error: f64, change_rate: f64, integral: f64,
        limit: f64, output: f64,
    }
    kerbo_physics::control::SteeringManager {
        axes: [AxisSettings; 3], max_stopping_time: f64, roll_control_range: f64,
        rate_tolerance: (f64, f64),
    }
    kerbo_physics::solar_system::Atmosphere {
        depth: f64, has_oxygen: bool, molar_mass: f64, adiabatic_index: f64, temperature: Curve,
    }
    Body {
        name: &'static str, radius: f64, mu: f64, mass: f64, rotation_period: f64,
        sphere_of_influence: f64, surface: Surface, warp_altitudes: [f64; 8],
        atmosphere: Option<&'static kerbo_physics::solar_system::Atmosphere>,
    }
}

variants! {
    kerbo_physics::Place {
        Pad, Orbit { 0: Orbit }, Ground { body: BodyId, coordinates: Coordinates, height: f64 },
    }
    Action {
        Engine { 0: Switch }, GimbalLock { 0: Switch }, Rcs { 0: Switch }, Wheel { 0: Switch },
        Crossfeed { 0: Switch }, Deploy { 0: Switch }, Decouple, JettisonFairing, ArmParachute,
        DisarmParachute, CutParachute,
    }
    ActionGroup { Sas, Rcs, Gear, Lights, Brakes, Abort, Custom { 0: u8 } }
    CanopyStage { Packed, Armed, HalfOpen, Open, Cut }
    Joint { Surface, Stack { own: String, parent: String } }
    PortState { Ready, Disengaged, Docked { name: String, root: PartId } }
    Switch { On, Off, Toggle }
    NavMode { Surface, Orbit, Target }
    SasMode {
        StabilityAssist, Prograde, Retrograde, Normal, Antinormal, RadialOut, RadialIn, Target,
        AntiTarget, Maneuver,
    }
    Steering { Direction { 0: Quat }, Kill }
    Transition { Initial, Final, Encounter, Escape, Maneuver }
    Flow { OwnPart, Crossfeed, WholeVessel }
    LiftCurves { Default, CapsuleBottom }
    Surface { Land, Ocean, Gas }
    kerbo_physics::vessel::Status {
        Prelaunch, Landed, Splashed, Flying, SubOrbital, Orbiting, Escaping,
    }
    kerbo_physics::vessel::Target { Body { 0: BodyId }, Vessel { 0: VesselId }, Port { 0: PartId } }
    WarpMode { Rails, Physics }
}

members! {
    Assembly {
        stage_figures: fn(&'a Self, u32, f64) -> _,
        resource: fn(&'a Self, &str) -> Option<&'a Resource>,
        joined_to_port: fn(&Self, usize) -> Option<usize>,
        elements: fn(&Self, &str) -> Vec<kerbo_physics::assembly::Element>,
        decoupler_of: fn(&Self, usize) -> Option<usize>,
        index_of: fn(&Self, PartId) -> Option<usize>,
        part: fn(&'a Self, PartId) -> Option<&'a Part>,
        part_mut: fn(&'a mut Self, PartId) -> Option<&'a mut Part>,
        children: fn(&'a Self, usize) -> _, branch: fn(&Self, usize) -> Vec<usize>,
        anchor: fn(&Self) -> usize, stage_count: fn(&Self) -> u32,
        stacked_on: fn(&Self, usize, &str) -> Option<usize>, is_shielded: fn(&Self, &Part) -> bool,
    }
    BodyId {
        SUN: Self, KERBIN: Self, MUN: Self, MINMUS: Self, EVE: Self, DUNA: Self, IKE: Self,
        JOOL: Self, LAYTHE: Self, EELOO: Self, all: fn() -> _, named: fn(&str) -> Option<Self>,
        index: fn(Self) -> usize, parent: fn(Self) -> Option<Self>, satellites: fn(Self) -> _,
        orbit: fn(Self) -> Option<&'static Orbit>, state_from: fn(Self, Self, f64) -> State,
    }
    Catalog {
        add_game: fn(&mut Self, &std::path::Path) -> std::io::Result<Vec<Skipped>>,
        add_part: fn(&mut Self, PartType), add_resource: fn(&mut Self, Resource),
        part: fn(&Self, &str) -> Option<Arc<PartType>>, part_names: fn(&'a Self) -> _,
        resources: fn(&'a Self) -> _, resource: fn(&'a Self, &str) -> Option<&'a Resource>,
    }
    Design {
        UNTITLED: &'a str, built_in_names: fn() -> _, built_in: fn(&str, &Catalog) -> Option<Self>,
        from_toml: fn(&str, &Catalog) -> Result<Self, LoadError>,
        from_craft: fn(&str, &Catalog) -> Result<Self, LoadError>, stages: fn(&'a Self) -> _,
        mass: fn(&Self) -> f64,
    }
    LoadError { new: fn(usize, String) -> Self }
    Orbit {
        from_elements: fn(BodyId, &Elements) -> Option<Self>,
        from_apsides: fn(BodyId, f64, f64, f64) -> Self, elements: fn(&Self) -> Elements,
        normal: fn(&Self) -> Vec3, inclination: fn(&Self) -> f64, ascending_node: fn(&Self) -> f64,
        from_state: fn(BodyId, State, f64) -> Self, state_at: fn(&Self, f64) -> State,
        is_sound: fn(&Self) -> bool, is_closed: fn(&Self) -> bool, eccentricity: fn(&Self) -> f64,
        semi_major_axis: fn(&Self) -> f64, semi_minor_axis: fn(&Self) -> f64,
        periapsis_radius: fn(&Self) -> f64, apoapsis_radius: fn(&Self) -> f64,
        periapsis: fn(&Self) -> f64, apoapsis: fn(&Self) -> f64, period: fn(&Self) -> f64,
        mean_motion: fn(&Self) -> f64, speed_at_radius: fn(&Self, f64) -> f64,
        time_since_periapsis: fn(&Self, f64) -> f64, time_to_periapsis: fn(&Self, f64) -> f64,
        time_to_apoapsis: fn(&Self, f64) -> Option<f64>, true_anomaly: fn(&Self, f64) -> f64,
        next_descent: fn(&Self, f64, f64) -> Option<f64>,
        next_ascent: fn(&Self, f64, f64) -> Option<f64>,
    }
    Part {
        new: fn(PartId, Arc<PartType>, &Catalog) -> Self, dry_mass: fn(&Self) -> f64,
        mass: fn(&Self) -> f64, wet_mass: fn(&Self) -> f64, locate: fn(&Self, Vec3) -> Vec3,
        facing: fn(&Self) -> Quat, flow_priority: fn(&Self) -> i64, is_burning: fn(&Self) -> bool,
        thrust_at: fn(&Self, f64, f64, f64) -> f64, port_pose: fn(&Self) -> Option<(Vec3, Quat)>,
    }
    Patch {
        new: fn(Orbit, f64, Transition) -> Self, endless: fn(Orbit, f64) -> Self,
        until_maneuver: fn(Self, f64) -> Self, next: fn(&Self) -> Option<Self>,
        onward: fn(Self) -> _, at: fn(Self, f64) -> Self,
    }
    State { apsides: fn(Self, BodyId) -> (f64, f64), maneuver_axes: fn(&Self) -> [Vec3; 3] }
    Vessel {
        ground: fn(&Self, &Terrain) -> Ground, state: fn(&Self) -> State,
        state_from: fn(&Self, BodyId) -> State, facing: fn(&Self) -> Quat,
        turn_to: fn(&mut Self, Quat), orbit: fn(&Self) -> Orbit, apsides: fn(&Self) -> (f64, f64),
        patch: fn(&Self) -> Patch, nodes: fn(&'a Self) -> &'a [kerbo_physics::vessel::Node],
        node: fn(&'a Self, NodeId) -> Option<&'a kerbo_physics::vessel::Node>,
        add_node: fn(&mut Self, Maneuver) -> NodeId, edit_node: fn(&mut Self, NodeId, Maneuver),
        remove_node: fn(&mut Self, NodeId) -> Option<Maneuver>,
        burn_vector: fn(&Self, NodeId) -> Option<Vec3>, patch_at: fn(&Self, f64) -> Patch,
        flight_plan: fn(&Self) -> Vec<Patch>, exposure: fn(&Self, &Part) -> f64,
        sunlight: fn(&Self) -> f64, is_in_shadow: fn(&Self) -> bool, time: fn(&Self) -> f64,
        body: fn(&Self) -> BodyId, status: fn(&Self) -> kerbo_physics::vessel::Status,
        is_resting: fn(&Self) -> bool, is_destroyed: fn(&Self) -> bool,
        wrecked_by: fn(&'a Self) -> Option<&'a Part>, is_debris: fn(&Self) -> bool,
        launch_time: fn(&Self) -> Option<f64>, touchdown_speed: fn(&Self) -> Option<f64>,
        altitude: fn(&Self) -> f64, coordinates: fn(&Self) -> Coordinates, up: fn(&Self) -> Vec3,
        surface_velocity: fn(&Self) -> Vec3, vertical_speed: fn(&Self) -> f64,
        spin: fn(&Self) -> Vec3, felt_acceleration: fn(&Self) -> Vec3,
        air: fn(&Self) -> Option<Air>, pressure: fn(&Self) -> f64,
        dynamic_pressure: fn(&Self) -> f64, airframe_force: fn(&Self, Air, Vec3) -> Vec3,
        is_safe_to_open: fn(&Self, &Part) -> bool, mass: fn(&Self) -> f64,
        mass_properties: fn(&'a Self) -> &'a MassProperties, hull: fn(&'a Self) -> &'a Hull,
        offset_of: fn(&Self, Vec3) -> Vec3, burning_engines: fn(&'a Self) -> _,
        thrust: fn(&Self) -> f64, max_thrust_at: fn(&Self, f64) -> f64,
        available_thrust_at: fn(&Self, f64) -> f64, stage_figures: fn(&'a Self) -> _,
        rotation_input: fn(&Self) -> Vec3, torques: fn(&Self) -> Torques,
        stage_number: fn(&Self) -> u32, is_ready_to_stage: fn(&Self) -> bool,
        stage_tanks: fn(&'a Self) -> _, parts: fn(&'a Self) -> &'a Assembly,
        edit_parts: fn(&mut Self, fn(&mut Assembly) -> u8) -> u8,
        edit_part: fn(&mut Self, PartId, fn(&mut Part)),
        adjust_part: fn(&mut Self, PartId, fn(&mut Part)), control_part: fn(&Self) -> PartId,
        control_from: fn(&mut Self, PartId),
    }
    World {
        undock: fn(&mut Self, PartId), can_dock: fn(&Self) -> bool,
        launch: fn(&mut Self, &Design, kerbo_physics::Place) -> VesselId,
        warp: fn(&'a Self) -> &'a Warp, set_warp_mode: fn(&mut Self, WarpMode),
        set_warp_index: fn(&mut Self, usize), warp_to: fn(&mut Self, f64),
        new: fn(&Design, kerbo_physics::Place, f64) -> Self, time: fn(&Self) -> f64,
        elapsed: fn(&Self) -> f64, is_out_of_time: fn(&Self) -> bool,
        terrain: fn(&'a Self) -> &'a Terrain, raw_axes: fn(&Self) -> Quat,
        are_raw_axes_turning: fn(&Self) -> bool, vessels: fn(&'a Self) -> &'a [Vessel],
        vessel: fn(&'a Self, VesselId) -> Option<&'a Vessel>,
        vessel_mut: fn(&'a mut Self, VesselId) -> Option<&'a mut Vessel>,
        active: fn(&'a Self) -> &'a Vessel, active_mut: fn(&'a mut Self) -> &'a mut Vessel,
        switch_to: fn(&mut Self, VesselId),
        part: fn(&'a Self, PartId) -> Option<(&'a Vessel, &'a Part)>,
        state_from: fn(&Self, &Vessel, kerbo_physics::vessel::Target) -> Option<State>,
        stage: fn(&mut Self, VesselId),
        set_action_group: fn(&mut Self, VesselId, ActionGroup, bool),
        act: fn(&mut Self, VesselId, &[(PartId, Action)]), advance: fn(&mut Self, u64) -> u64,
        advance_until: fn(&mut Self, u64, f64) -> u64, safe_ticks: fn(&Self, u64) -> u64,
        forecast: fn(&Self) -> u64,
    }
    ActionGroup { named: fn(&str) -> Option<Self> }
    Canopy { is_out: fn(&Self) -> bool }
    Fairing { encloses: fn(&Self, Vec3) -> bool }
    Hull {
        reach: fn(&Self, Vec3) -> (f64, usize), corners: fn(&Self) -> (Vec3, Vec3),
        part_corners: fn(&Self, usize, Quat) -> Option<(Vec3, Vec3)>,
    }
    Plumbing<'a> {
        new: fn(&'a Assembly) -> Self, tanks_within_reach: fn(&'a Self, usize, &'a Resource) -> _,
    }
    Switch { to: fn(bool) -> Self, applied_to: fn(Self, bool) -> bool }
    Controls { is_on: fn(&Self, ActionGroup) -> bool, effective_throttle: fn(&Self) -> f64 }
    Pid { reset: fn(&mut Self) }
    kerbo_physics::control::SteeringManager {
        reset: fn(&mut Self), angle_error: fn(&Self) -> f64, errors: fn(&Self) -> Vec3,
    }
    ConfigNode<'a> {
        parse: fn(&'a str) -> Result<Self, LoadError>, all: fn(&'a Self, &'a str) -> _,
        text: fn(&'a Self, &str) -> Option<&'a str>,
        required: fn(&'a Self, &str) -> Result<&'a kerbo_physics::design::Entry<'a>, LoadError>,
        number: fn(&Self, &str) -> Result<Option<f64>, LoadError>,
        flag: fn(&Self, &str) -> Option<bool>, blocks: fn(&'a Self, &'a str) -> _,
    }
    kerbo_physics::design::Entry<'a> {
        numbers: fn(&Self) -> Result<[f64; 1], LoadError>, error: fn(&Self, String) -> LoadError,
    }
    Curve { new: fn(&'static [[f64; 4]]) -> Self, at: fn(&Self, f64) -> f64 }
    Quat {
        IDENTITY: Self, new: fn(f64, f64, f64, f64) -> Self, from_axis_angle: fn(Vec3, f64) -> Self,
        from_euler: fn(Vec3) -> Self, to_euler: fn(Self) -> Vec3, look: fn(Vec3, Vec3) -> Self,
        from_to: fn(Vec3, Vec3) -> Self, from_axes: fn(Vec3, Vec3, Vec3) -> Self,
        inverse: fn(Self) -> Self, normalized: fn(Self) -> Self, fore: fn(Self) -> Vec3,
        top: fn(Self) -> Vec3, starboard: fn(Self) -> Vec3,
    }
    Vec3 {
        ZERO: Self, X: Self, Y: Self, Z: Self, new: fn(f64, f64, f64) -> Self,
        dot: fn(Self, Self) -> f64, cross: fn(Self, Self) -> Self, scale: fn(Self, Self) -> Self,
        map: fn(Self, fn(f64) -> f64) -> Self, length_squared: fn(Self) -> f64,
        length: fn(Self) -> f64, normalized: fn(Self) -> Self, without: fn(Self, Self) -> Self,
        angle_to: fn(Self, Self) -> f64, any_perpendicular: fn(Self) -> Self,
        is_finite: fn(Self) -> bool, to_array: fn(Self) -> [f64; 3],
    }
    kerbo_physics::parts::Engine {
        max_mass_flow: fn(&Self) -> f64, exhaust_speed: fn(&Self, f64) -> f64,
        level: fn(&Self, f64, f64) -> f64,
    }
    PartType {
        has_module: fn(&Self, &str) -> bool, is_clamp: fn(&Self) -> bool, is_leg: fn(&Self) -> bool,
        is_stageable: fn(&Self) -> bool, cube: fn(&'a Self, &[&str]) -> Option<&'a DragCube>,
        node: fn(&'a Self, &str) -> Option<(&'a str, Vec3)>, bounds: fn(&Self) -> (Vec3, Vec3),
    }
    Rcs { exhaust_speed: fn(&Self, f64) -> f64, max_mass_flow: fn(&Self) -> f64 }
    Resource { is_named: fn(&Self, &str) -> bool }
    Air { dynamic_pressure: fn(&Self, f64) -> f64 }
    kerbo_physics::solar_system::Atmosphere {
        pressure: fn(&Self, f64) -> f64, air: fn(&Self, f64, f64) -> Air,
    }
    Body {
        rotation_rate: fn(&Self) -> f64, angular_velocity: fn(&Self) -> Vec3,
        rotation_angle: fn(&Self, f64) -> f64, rotation: fn(&Self, f64) -> Quat,
        ground_velocity: fn(&Self, Vec3) -> Vec3, gravity: fn(&Self, Vec3) -> Vec3,
        atmosphere_depth: fn(&Self) -> f64, air: fn(&Self, Vec3) -> Option<Air>,
        coordinates: fn(&Self, Vec3, f64) -> Coordinates,
        position_at: fn(&Self, Coordinates, f64, f64) -> Vec3,
    }
    Coordinates { of: fn(Vec3) -> Self, direction: fn(Self) -> Vec3 }
    Terrain { ground: fn(&Self, BodyId, Vec3) -> Ground }
    Maneuver { applied_to: fn(&Self, &Orbit) -> Orbit }
    kerbo_physics::vessel::Node { patch: fn(&Self) -> Patch }
    kerbo_physics::vessel::Status { name: fn(Self) -> &'static str }
    Torques { total: fn(&Self) -> Vec3 }
    Warp {
        mode: fn(&Self) -> WarpMode, index: fn(&Self) -> usize, rate: fn(&Self) -> u64,
        is_settled: fn(&Self) -> bool, is_on_rails: fn(&Self) -> bool, is_off: fn(&Self) -> bool,
    }
    WarpMode { rates: fn(Self) -> &'static [u64] }
}

traits! {
    Assembly { Clone, Debug, Deref, DerefMut, Send, Sync }
    BodyId { Clone, Copy, Debug, Deref, Eq, Hash, PartialEq, Send, Sync }
    Catalog { Clone, Debug, Default, Send, Sync }
    Design { Clone, Debug, Send, Sync }
    LoadError { Clone, Debug, Display, Eq, PartialEq, Send, Sync, std::error::Error }
    Orbit { Clone, Copy, Debug, PartialEq, Send, Sync }
    Part { Clone, Debug, Send, Sync }
    PartId { Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    Patch { Clone, Copy, Debug, PartialEq, Send, Sync }
    kerbo_physics::Place { Clone, Copy, Debug, Send, Sync }
    State { Add, Clone, Copy, Debug, Default, PartialEq, Send, Sub, Sync }
    Vessel { Clone, Debug, Send }
    VesselId { Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    World { Clone, Debug, Send }
    Action { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    ActionBinding { Clone, Copy, Debug, Send, Sync }
    ActionGroup { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Canopy { Clone, Copy, Debug, Default, Send, Sync }
    CanopyStage { Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync }
    kerbo_physics::assembly::Element { Clone, Debug, Send, Sync }
    EngineState { Clone, Copy, Debug, Default, Send, Sync }
    Fairing { Clone, Debug, Send, Sync }
    Findings { Clone, Debug, Eq, PartialEq, Send, Sync }
    GimbalSettings { Clone, Copy, Debug, Default, Send, Sync }
    Hull { Clone, Debug, Default, Send, Sync }
    Joint { Clone, Debug, Default, Eq, PartialEq, Send, Sync }
    MassProperties { Clone, Copy, Debug, Default, Send, Sync }
    Plumbing<'a> { Send, Sync }
    PortState { Clone, Debug, Default, Eq, PartialEq, Send, Sync }
    RcsSettings { Clone, Copy, Debug, Default, Send, Sync }
    Science { Clone, Debug, Default, Send, Sync }
    StageFigures { Clone, Copy, Debug, Default, Send, Sync }
    Switch { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Tank { Clone, Debug, Send, Sync }
    AxisSettings { Clone, Copy, Debug, Default, Send, Sync }
    Controls { Clone, Debug, Default, Send, Sync }
    NavMode { Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync }
    Pid { Clone, Copy, Debug, Default, Send, Sync }
    RawControls { Clone, Copy, Debug, Default, PartialEq, Send, Sync }
    SasMode { Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync }
    Steering { Clone, Copy, Debug, PartialEq, Send, Sync }
    kerbo_physics::control::SteeringManager { Clone, Debug, Default, Send, Sync }
    ConfigNode<'a> { Clone, Debug, Default, Send, Sync }
    kerbo_physics::design::Entry<'a> { Clone, Copy, Debug, Send, Sync }
    Skipped { Clone, Debug, Send, Sync }
    Curve { Clone, Debug, Deserialize<'a>, Send, Sync, TryFrom<Vec<Vec<f64>>> }
    Quat { Clone, Copy, Debug, Default, Mul, Mul<Vec3>, PartialEq, Send, Sync }
    Vec3 {
        Add, AddAssign, Clone, Copy, Debug, Default, Div<f64>, From<[f64; 3]>, Mul<f64>, Neg,
        PartialEq, Send, Sub, SubAssign, Sum, Sync,
    }
    Elements { Clone, Copy, Debug, Default, PartialEq, Send, Sync }
    Transition { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    kerbo_physics::parts::Command { Clone, Debug, Deserialize<'a>, Send, Sync }
    Decoupler { Clone, Debug, Deserialize<'a>, Send, Sync }
    DockingPort { Clone, Debug, Deserialize<'a>, Send, Sync }
    DragCube { Clone, Debug, Deserialize<'a>, Send, Sync }
    kerbo_physics::parts::Engine { Clone, Debug, Deserialize<'a>, Send, Sync }
    Experiment { Clone, Debug, Deserialize<'a>, Send, Sync }
    FairingBase { Clone, Debug, Deserialize<'a>, Send, Sync }
    Flow { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Gimbal { Clone, Debug, Deserialize<'a>, Send, Sync }
    LiftCurves { Clone, Copy, Debug, Deserialize<'a>, Eq, PartialEq, Send, Sync }
    LiftingSurface { Clone, Debug, Deserialize<'a>, Send, Sync }
    Parachute { Clone, Debug, Deserialize<'a>, Send, Sync }
    PartType { Clone, Debug, Default, Deserialize<'a>, Send, Sync }
    kerbo_physics::parts::Processor { Clone, Debug, Deserialize<'a>, Send, Sync }
    Rcs { Clone, Debug, Deserialize<'a>, Send, Sync }
    ReactionWheel { Clone, Debug, Deserialize<'a>, Send, Sync }
    Resource { Clone, Debug, PartialEq, Send, Sync }
    SolarPanel { Clone, Debug, Deserialize<'a>, Send, Sync }
    Air { Clone, Copy, Debug, Send, Sync }
    kerbo_physics::solar_system::Atmosphere { Debug, Send, Sync }
    Body { Debug, Send, Sync }
    Coordinates { Clone, Copy, Debug, PartialEq, Send, Sync }
    Ground { Clone, Copy, Debug, PartialEq, Send, Sync }
    Surface { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Terrain { Clone, Debug, Default, Send, Sync }
    Maneuver { Clone, Copy, Debug, Default, PartialEq, Send, Sync }
    kerbo_physics::vessel::Node { Clone, Copy, Debug, Send, Sync }
    NodeId { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    kerbo_physics::vessel::Status { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    kerbo_physics::vessel::Target { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Torques { Clone, Copy, Debug, Send, Sync }
    Warp { Clone, Copy, Debug, Default, Send, Sync }
    WarpMode { Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync }
}
