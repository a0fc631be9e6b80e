//! The right-click menus of the stock modules, by the English names that scripts use. Where the
//! game takes a name from the part's file, so does its entry here.

mod instruments;
mod mechanisms;
mod propulsion;

use std::ops::Deref;

use kerbo_physics::assembly::{Action, Details};
use kerbo_physics::parts::ModuleFile;
use kerbo_physics::{Part, Vessel};

/// One module of a part. It dereferences to the part.
pub struct Subject<'a> {
    pub vessel: &'a Vessel,
    pub part: &'a Part,
    pub details: &'a Details,
    pub name: &'a str,
    /// `None` for a module that is in no file, such as the name tag that kOS adds.
    pub file: Option<&'a ModuleFile>,
}

impl Deref for Subject<'_> {
    type Target = Part;

    fn deref(&self) -> &Part {
        self.part
    }
}

impl Subject<'_> {
    fn flag(&self, key: &str) -> Option<bool> {
        self.file?.flag(key)
    }
}

pub struct Menu {
    pub events: &'static [Button],
    pub actions: &'static [Button],
    pub fields: &'static [Field],
}

/// An event or an action.
pub struct Button {
    name: &'static str,
    /// The key under which a part's file may name it otherwise, and what `<<1>>` means there.
    renamed_by: Option<(&'static str, &'static str)>,
    pub effect: Effect,
    pub is_shown: fn(&Subject) -> bool,
}

impl Button {
    /// In lower case, as kOS lists it.
    pub fn name(&self, subject: &Subject) -> String {
        let own_name = || {
            let (key, noun) = self.renamed_by?;
            // A name that the game's dictionary lacks is left as its key.
            let name = subject
                .file?
                .text(key)
                .filter(|name| !name.starts_with('#'))?;
            Some(name.replace("<<1>>", noun).to_lowercase())
        };
        own_name().unwrap_or_else(|| self.name.to_owned())
    }

    const fn named_by(self, key: &'static str) -> Self {
        self.named_with(key, "")
    }

    const fn named_with(self, key: &'static str, noun: &'static str) -> Self {
        Self {
            renamed_by: Some((key, noun)),
            ..self
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Part(Action),
    /// Deploys or stows the part, as DOACTION's second argument says.
    DeployAsTold,
    /// Runs an animation to its end, or back to its start.
    Animate {
        to_end: bool,
    },
    /// Turns a lamp on or off, or else as DOACTION's second argument says.
    Lamp(Option<bool>),
    ToggleHibernation,
    /// Sets or toggles `CONFIG:SUPPRESSAUTOPILOT`.
    Suppress(Option<bool>),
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
    pub get: fn(&Subject) -> Reading,
    pub set: Setter,
    pub is_shown: fn(&Subject) -> bool,
}

pub enum Reading {
    Number(f64),
    Flag(bool),
    Word(String),
}

#[derive(Clone, Copy)]
pub enum Setter {
    None,
    Number(Slider, fn(&mut Part, &mut Details, f64)),
    Flag(fn(&mut Part, &mut Details, bool)),
    Word(fn(&mut Part, String)),
}

/// The numbers that a field can be set to.
#[derive(Clone, Copy)]
pub struct Slider {
    lowest: f64,
    highest: f64,
    step: f64,
}

impl Slider {
    const fn new(lowest: f64, highest: f64, step: f64) -> Self {
        Self {
            lowest,
            highest,
            step,
        }
    }

    /// The notch nearest to a number.
    pub fn notch(self, number: f64) -> f64 {
        let notch = (number / self.step).round_ties_even() / self.step.recip();
        notch.max(self.lowest).min(self.highest)
    }
}

pub fn of(subject: &Subject) -> &'static Menu {
    let is_jet = || subject.kind.engine.is_none() || subject.flag("useVelCurve") == Some(true);
    match subject.name {
        "ModuleEngines" | "ModuleEnginesFX" if is_jet() => &NOT_MODELLED,
        "ModuleEngines" | "ModuleEnginesFX" => &propulsion::ENGINE,
        "ModuleGimbal" => &propulsion::GIMBAL,
        "ModuleRCS" | "ModuleRCSFX" => &propulsion::THRUSTER,
        "ModuleReactionWheel" => &propulsion::WHEEL,
        "ModuleControlSurface" => &propulsion::CONTROL_SURFACE,
        "ModuleDecouple" | "ModuleAnchoredDecoupler" => &mechanisms::DECOUPLER,
        "LaunchClamp" => &mechanisms::CLAMP,
        "ModuleToggleCrossfeed" => &mechanisms::CROSSFEED,
        "ModuleProceduralFairing" => &mechanisms::FAIRING,
        "ModuleParachute" => &mechanisms::PARACHUTE,
        "ModuleDeployableSolarPanel" => &mechanisms::SOLAR_PANEL,
        "ModuleDeployableAntenna" => &mechanisms::ANTENNA,
        "ModuleDeployableRadiator" => &mechanisms::RADIATOR,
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

const fn button(name: &'static str, effect: Effect, is_shown: fn(&Subject) -> bool) -> Button {
    Button {
        name,
        renamed_by: None,
        effect,
        is_shown,
    }
}

const fn event(name: &'static str, action: Action, is_shown: fn(&Subject) -> bool) -> Button {
    button(name, Effect::Part(action), is_shown)
}

const fn always(name: &'static str, effect: Effect) -> Button {
    button(name, effect, |_| true)
}

const fn action(name: &'static str, action: Action) -> Button {
    always(name, Effect::Part(action))
}

const fn setting(name: &'static str, get: fn(&Subject) -> Reading, set: Setter) -> Field {
    Field {
        name,
        get,
        set,
        is_shown: |_| true,
    }
}

const fn gauge(name: &'static str, get: fn(&Subject) -> Reading) -> Field {
    setting(name, get, Setter::None)
}

/// A share of one, as the percentage that a menu shows. Multiplying alone would turn 57 into
/// 56.99999999999999.
fn percent(share: f64) -> Reading {
    Reading::Number((share * 1e8).round() / 1e6)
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
