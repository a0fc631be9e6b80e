//! The right-click menus of the stock modules, by the English names that scripts use.

use kerbo_physics::assembly::Switch::{Off, On, Toggle};
use kerbo_physics::assembly::{Action, CanopyStage, PortState};
use kerbo_physics::{Part, STANDARD_GRAVITY, Vessel};

use super::{docking, equipment, science, share};

pub struct Menu {
    pub events: &'static [Button],
    pub actions: &'static [Button],
    pub fields: &'static [Field],
}

/// An event or an action.
pub struct Button {
    pub name: &'static str,
    pub effect: Effect,
    pub is_shown: fn(&Part) -> bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Part(Action),
    ControlFrom,
    /// Shows or hides the switches for single axes.
    ShowToggles(bool),
    TogglePower,
    Undock,
    RunExperiment,
    ResetExperiment,
    CollectScience,
    /// Opens, closes or toggles the terminal's window.
    Terminal(Option<bool>),
}

pub struct Field {
    pub name: &'static str,
    pub get: fn(&Vessel, &Part) -> Reading,
    pub set: Setter,
}

pub enum Reading {
    Number(f64),
    Flag(bool),
    Word(String),
}

#[derive(Clone, Copy)]
pub enum Setter {
    None,
    Number(fn(&mut Part, f64)),
    Flag(fn(&mut Part, bool)),
    Word(fn(&mut Part, String)),
}

pub fn of(module: &str) -> &'static Menu {
    match module {
        "ModuleEngines" | "ModuleEnginesFX" => &ENGINE,
        "ModuleGimbal" => &GIMBAL,
        "ModuleRCS" | "ModuleRCSFX" => &THRUSTER,
        "ModuleReactionWheel" => &WHEEL,
        "ModuleDecouple" | "ModuleAnchoredDecoupler" => &DECOUPLER,
        "LaunchClamp" => &CLAMP,
        "ModuleToggleCrossfeed" => &CROSSFEED,
        "ModuleProceduralFairing" => &FAIRING,
        "ModuleParachute" => &PARACHUTE,
        "ModuleDeployableSolarPanel" => &SOLAR_PANEL,
        "ModuleDeployableAntenna" => &ANTENNA,
        "ModuleWheelDeployment" => &LEG,
        "RetractableLadder" => &LADDER,
        "ModuleAnimateGeneric" => &DOORS,
        "ModuleLight" => &LIGHT,
        "ModuleEnviroSensor" => &SENSOR,
        "ModuleCommand" => &COMMAND,
        "ModuleDockingNode" => &DOCKING_PORT,
        "ModuleScienceExperiment" => &EXPERIMENT,
        "ModuleScienceContainer" => &SCIENCE_CONTAINER,
        "kOSProcessor" => &PROCESSOR,
        "KOSNameTag" => &NAME_TAG,
        _ => &NOT_MODELLED,
    }
}

const fn event(name: &'static str, action: Action, is_shown: fn(&Part) -> bool) -> Button {
    Button { name, effect: Effect::Part(action), is_shown }
}

const fn always(name: &'static str, effect: Effect) -> Button {
    Button { name, effect, is_shown: |_| true }
}

const fn action(name: &'static str, action: Action) -> Button {
    always(name, Effect::Part(action))
}

const fn gauge(name: &'static str, get: fn(&Vessel, &Part) -> Reading) -> Field {
    Field { name, get, set: Setter::None }
}

fn word(word: &str) -> Reading {
    Reading::Word(word.to_owned())
}

const fn extend(name: &'static str) -> Button {
    event(name, Action::Deploy(On), |part| !part.is_deployed && !is_fixed_panel(part))
}

const fn retract(name: &'static str) -> Button {
    event(name, Action::Deploy(Off), |part| {
        part.is_deployed && part.kind.solar_panel.as_ref().is_none_or(|it| it.retractable)
    })
}

fn is_fixed_panel(part: &Part) -> bool {
    part.kind.solar_panel.as_ref().is_some_and(|panel| !panel.tracking)
}

fn extension(_: &Vessel, part: &Part) -> Reading {
    word(if part.is_deployed || is_fixed_panel(part) { "Extended" } else { "Retracted" })
}

const EMPTY: Menu = Menu { events: &[], actions: &[], fields: &[] };

pub static NOT_MODELLED: Menu = EMPTY;

static ENGINE: Menu = Menu {
    events: &[
        event("activate engine", Action::Engine(On), |part| !part.engine.is_ignited),
        event("shutdown engine", Action::Engine(Off), |part| {
            part.engine.is_ignited && part.kind.engine.as_ref().is_some_and(|engine| engine.can_shut_down)
        }),
    ],
    actions: &[
        action("toggle engine", Action::Engine(Toggle)),
        action("shutdown engine", Action::Engine(Off)),
        action("activate engine", Action::Engine(On)),
    ],
    fields: &[
        Field {
            name: "thrust limiter",
            get: |_, part| Reading::Number(part.engine.limiter * 100.0),
            set: Setter::Number(|part, percent| part.engine.limiter = share(percent)),
        },
        gauge("thrust", |_, part| Reading::Number(part.engine.thrust)),
        gauge("specific impulse", |vessel, part| {
            let speed = part.kind.engine.as_ref().map_or(0.0, |engine| engine.exhaust_speed(vessel.pressure()));
            Reading::Number(speed / STANDARD_GRAVITY)
        }),
        gauge("status", |_, part| match (part.engine.is_ignited, part.engine.has_flamed_out) {
            (false, _) => word("Off"),
            (true, false) => word("Nominal"),
            (true, true) => word("Flame-Out!"),
        }),
    ],
};

const ACTUATION_TOGGLES: &[Button] = &[
    Button { name: "show actuation toggles", effect: Effect::ShowToggles(true), is_shown: |it| !it.are_toggles_shown },
    Button { name: "hide actuation toggles", effect: Effect::ShowToggles(false), is_shown: |it| it.are_toggles_shown },
];

/// A field that is one of a part's flags.
macro_rules! flag {
    ($name:literal, $($setting:tt)+) => {
        Field {
            name: $name,
            get: |_, part| Reading::Flag(part.$($setting)+),
            set: Setter::Flag(|part, is_on| part.$($setting)+ = is_on),
        }
    };
}

static GIMBAL: Menu = Menu {
    events: ACTUATION_TOGGLES,
    actions: &[
        action("toggle gimbal", Action::GimbalLock(Toggle)),
        action("lock gimbal", Action::GimbalLock(On)),
        action("free gimbal", Action::GimbalLock(Off)),
    ],
    fields: &[
        flag!("gimbal", gimbal.is_locked),
        flag!("pitch", gimbal.rotation[0]),
        flag!("yaw", gimbal.rotation[1]),
        flag!("roll", gimbal.rotation[2]),
        Field {
            name: "gimbal limit",
            get: |_, part| Reading::Number(part.gimbal.limiter * 100.0),
            set: Setter::Number(|part, percent| part.gimbal.limiter = share(percent)),
        },
    ],
};

static THRUSTER: Menu = Menu {
    events: ACTUATION_TOGGLES,
    actions: &[action("toggle rcs thrust", Action::Rcs(Toggle))],
    fields: &[
        flag!("rcs", rcs.is_enabled),
        flag!("pitch", rcs.rotation[0]),
        flag!("yaw", rcs.rotation[1]),
        flag!("roll", rcs.rotation[2]),
        flag!("port/stbd", rcs.translation[0]),
        flag!("dorsal/ventral", rcs.translation[1]),
        flag!("fore/aft", rcs.translation[2]),
        flag!("fore by throttle", rcs.follows_throttle),
        flag!("always full action", rcs.is_full_thrust),
        Field {
            name: "thrust limiter",
            get: |_, part| Reading::Number(part.rcs.limiter * 100.0),
            set: Setter::Number(|part, percent| part.rcs.limiter = share(percent)),
        },
    ],
};

static WHEEL: Menu = Menu {
    events: &[action("toggle torque", Action::Wheel(Toggle))],
    actions: &[
        action("activate wheel", Action::Wheel(On)),
        action("deactivate wheel", Action::Wheel(Off)),
        action("toggle wheel", Action::Wheel(Toggle)),
    ],
    fields: &[Field {
        name: "wheel authority",
        get: |_, part| Reading::Number(part.wheel_authority * 100.0),
        set: Setter::Number(|part, percent| part.wheel_authority = share(percent)),
    }],
};

static DECOUPLER: Menu = Menu {
    events: &[
        event("decouple", Action::Decouple, |part| !part.has_decoupled && !part.kind.has_module("ModuleAblator")),
        event("jettison heat shield", Action::Decouple, |part| {
            !part.has_decoupled && part.kind.has_module("ModuleAblator")
        }),
    ],
    actions: &[action("decouple", Action::Decouple)],
    ..EMPTY
};

static CLAMP: Menu = Menu {
    events: &[event("release clamp", Action::Decouple, |part| !part.has_decoupled)],
    actions: &[action("release clamp", Action::Decouple)],
    ..EMPTY
};

static CROSSFEED: Menu = Menu {
    events: &[
        event("enable crossfeed", Action::Crossfeed(On), |part| !part.crossfeed),
        event("disable crossfeed", Action::Crossfeed(Off), |part| part.crossfeed),
    ],
    actions: &[
        action("toggle crossfeed", Action::Crossfeed(Toggle)),
        action("enable crossfeed", Action::Crossfeed(On)),
        action("disable crossfeed", Action::Crossfeed(Off)),
    ],
    ..EMPTY
};

static FAIRING: Menu = Menu {
    events: &[event("deploy", Action::JettisonFairing, |part| part.fairing.is_some())],
    actions: &[action("deploy", Action::JettisonFairing)],
    ..EMPTY
};

static PARACHUTE: Menu = Menu {
    events: &[
        event("deploy chute", Action::ArmParachute, |part| part.canopy.stage == CanopyStage::Packed),
        event("disarm", Action::DisarmParachute, |part| part.canopy.stage == CanopyStage::Armed),
        event("cut parachute", Action::CutParachute, |part| part.canopy.is_out()),
    ],
    actions: &[action("deploy chute", Action::ArmParachute), action("cut chute", Action::CutParachute)],
    fields: &[
        Field {
            name: "min pressure",
            get: |_, part| Reading::Number(part.canopy.min_pressure),
            set: Setter::Number(|part, pressure| part.canopy.min_pressure = pressure.clamp(0.01, 0.75)),
        },
        Field {
            name: "altitude",
            get: |_, part| Reading::Number(part.canopy.deploy_altitude),
            set: Setter::Number(|part, height| part.canopy.deploy_altitude = height.clamp(50.0, 5000.0)),
        },
        gauge("safe to deploy?", |vessel, part| word(if vessel.is_safe_to_open(part) { "Safe" } else { "Unsafe" })),
    ],
};

static SOLAR_PANEL: Menu = Menu {
    events: &[extend("extend solar panel"), retract("retract solar panel")],
    actions: &[
        action("toggle solar panel", Action::Deploy(Toggle)),
        action("extend solar panel", Action::Deploy(On)),
        action("retract solar panel", Action::Deploy(Off)),
    ],
    fields: &[
        gauge("status", extension),
        gauge("sun exposure", |vessel, part| Reading::Number(exposure(vessel, part))),
        gauge("energy flow", |vessel, part| {
            let rating = part.kind.solar_panel.as_ref().map_or(0.0, |panel| panel.charge);
            Reading::Number(rating * exposure(vessel, part) * vessel.sunlight())
        }),
    ],
};

fn exposure(vessel: &Vessel, part: &Part) -> f64 {
    if vessel.is_in_shadow() { 0.0 } else { vessel.exposure(part) }
}

static ANTENNA: Menu = Menu {
    events: &[extend("extend antenna"), retract("retract antenna")],
    actions: &[
        action("toggle antenna", Action::Deploy(Toggle)),
        action("extend antenna", Action::Deploy(On)),
        action("retract antenna", Action::Deploy(Off)),
    ],
    fields: &[gauge("status", extension)],
};

static LEG: Menu = Menu {
    events: &[extend("extend"), retract("retract")],
    actions: &[action("extend/retract", Action::Deploy(Toggle))],
    fields: &[gauge("state", |_, part| word(if part.is_deployed { "Deployed" } else { "Retracted" }))],
};

static LADDER: Menu = Menu {
    events: &[extend("extend ladder"), retract("retract ladder")],
    actions: &[action("toggle ladder", Action::Deploy(Toggle))],
    ..EMPTY
};

static DOORS: Menu = Menu {
    events: &[
        extend("open"),
        retract("close"),
        event("open shield", Action::Deploy(On), |part| part.kind.docking_port.is_some() && !part.is_deployed),
        event("close shield", Action::Deploy(Off), |part| part.kind.docking_port.is_some() && part.is_deployed),
    ],
    actions: &[action("toggle", Action::Deploy(Toggle))],
    // Doors move at once, so they are never "Moving...".
    fields: &[gauge("status", |_, _| word("Locked"))],
};

static LIGHT: Menu = Menu {
    events: &[extend("lights on"), retract("lights off")],
    actions: &[
        action("toggle light", Action::Deploy(Toggle)),
        action("turn light on", Action::Deploy(On)),
        action("turn light off", Action::Deploy(Off)),
    ],
    ..EMPTY
};

static SENSOR: Menu = Menu {
    events: &[action("toggle display", Action::Deploy(Toggle))],
    actions: &[action("toggle display", Action::Deploy(Toggle))],
    fields: &[gauge("display", |vessel, part| Reading::Word(equipment::display(vessel, part)))],
};

static COMMAND: Menu = Menu {
    events: &[always("control from here", Effect::ControlFrom)],
    actions: &[always("control from here", Effect::ControlFrom)],
    ..EMPTY
};

static DOCKING_PORT: Menu = Menu {
    events: &[
        always("control from here", Effect::ControlFrom),
        Button {
            name: "undock",
            effect: Effect::Undock,
            is_shown: |part| matches!(part.port, PortState::Docked { .. }),
        },
        Button { name: "decouple node", effect: Effect::Undock, is_shown: |part| part.port == PortState::Ready },
    ],
    actions: &[always("undock node", Effect::Undock), always("decouple node", Effect::Undock)],
    fields: &[gauge("status", |vessel, part| word(docking::state(vessel, part)))],
};

/// The button of each stock experiment is shown only on its own part.
macro_rules! experiment_buttons {
    ($($name:literal: $id:literal),*) => {
        &[
            $(Button {
                name: $name,
                effect: Effect::RunExperiment,
                is_shown: |part| science::experiment_id(part) == $id,
            },)*
            Button { name: "reset", effect: Effect::ResetExperiment, is_shown: |part| part.science.findings.is_some() },
        ]
    };
}

const EXPERIMENT_BUTTONS: &[Button] = experiment_buttons! {
    "conduct materials study": "mobileMaterialsLab",
    "crew report": "crewReport",
    "log gravity data": "gravityScan",
    "log pressure data": "barometerScan",
    "log seismic data": "seismicScan",
    "log temperature": "temperatureScan",
    "observe mystery goo": "mysteryGoo",
    "run atmosphere analysis": "atmosphereAnalysis"
};

static EXPERIMENT: Menu = Menu { events: EXPERIMENT_BUTTONS, actions: EXPERIMENT_BUTTONS, ..EMPTY };

static SCIENCE_CONTAINER: Menu = Menu {
    events: &[always("container: collect all", Effect::CollectScience)],
    actions: &[always("collect all", Effect::CollectScience)],
    ..EMPTY
};

static PROCESSOR: Menu = Menu {
    events: &[
        always("open terminal", Effect::Terminal(Some(true))),
        always("close terminal", Effect::Terminal(Some(false))),
        always("toggle power", Effect::TogglePower),
    ],
    actions: &[
        always("open terminal", Effect::Terminal(Some(true))),
        always("close terminal", Effect::Terminal(Some(false))),
        always("toggle terminal", Effect::Terminal(None)),
        always("toggle power", Effect::TogglePower),
    ],
    fields: &[gauge("kos disk space", |_, part| Reading::Number(part.disk.unwrap_or(0) as f64))],
};

static NAME_TAG: Menu = Menu {
    fields: &[Field {
        name: "name tag",
        get: |_, part| word(&part.tag),
        set: Setter::Word(|part, tag| part.tag = tag),
    }],
    ..EMPTY
};
