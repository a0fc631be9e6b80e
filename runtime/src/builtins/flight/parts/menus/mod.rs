//! The right-click menus of the stock modules, by the English names that scripts use.

mod instruments;
mod mechanisms;
mod propulsion;

use kerbo_physics::assembly::Action;
use kerbo_physics::{Part, Vessel};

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
        "ModuleEngines" | "ModuleEnginesFX" => &propulsion::ENGINE,
        "ModuleGimbal" => &propulsion::GIMBAL,
        "ModuleRCS" | "ModuleRCSFX" => &propulsion::THRUSTER,
        "ModuleReactionWheel" => &propulsion::WHEEL,
        "ModuleDecouple" | "ModuleAnchoredDecoupler" => &mechanisms::DECOUPLER,
        "LaunchClamp" => &mechanisms::CLAMP,
        "ModuleToggleCrossfeed" => &mechanisms::CROSSFEED,
        "ModuleProceduralFairing" => &mechanisms::FAIRING,
        "ModuleParachute" => &mechanisms::PARACHUTE,
        "ModuleDeployableSolarPanel" => &mechanisms::SOLAR_PANEL,
        "ModuleDeployableAntenna" => &mechanisms::ANTENNA,
        "ModuleWheelDeployment" => &mechanisms::LEG,
        "RetractableLadder" => &mechanisms::LADDER,
        "ModuleAnimateGeneric" => &mechanisms::DOORS,
        "ModuleLight" => &mechanisms::LIGHT,
        "ModuleEnviroSensor" => &instruments::SENSOR,
        "ModuleCommand" => &instruments::COMMAND,
        "ModuleDockingNode" => &instruments::DOCKING_PORT,
        "ModuleScienceExperiment" => &instruments::EXPERIMENT,
        "ModuleScienceContainer" => &instruments::SCIENCE_CONTAINER,
        "kOSProcessor" => &instruments::PROCESSOR,
        "KOSNameTag" => &instruments::NAME_TAG,
        _ => &NOT_MODELLED,
    }
}

const fn event(name: &'static str, action: Action, is_shown: fn(&Part) -> bool) -> Button {
    Button {
        name,
        effect: Effect::Part(action),
        is_shown,
    }
}

const fn always(name: &'static str, effect: Effect) -> Button {
    Button {
        name,
        effect,
        is_shown: |_| true,
    }
}

const fn action(name: &'static str, action: Action) -> Button {
    always(name, Effect::Part(action))
}

const fn gauge(name: &'static str, get: fn(&Vessel, &Part) -> Reading) -> Field {
    Field {
        name,
        get,
        set: Setter::None,
    }
}

fn word(word: &str) -> Reading {
    Reading::Word(word.to_owned())
}

const EMPTY: Menu = Menu {
    events: &[],
    actions: &[],
    fields: &[],
};

pub static NOT_MODELLED: Menu = EMPTY;
