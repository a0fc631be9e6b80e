//! The menus of what separates, opens or unfolds.

use kerbo_physics::Part;
use kerbo_physics::assembly::Switch::{Off, On, Toggle};
use kerbo_physics::assembly::{Action, CanopyStage};

use super::{
    Button, EMPTY, Effect, Menu, Reading, Setter, Slider, Subject, action, always, button, event,
    gauge, setting, word,
};

const fn extend(name: &'static str) -> Button {
    event(name, Action::Deploy(On), |part| {
        !part.is_deployed && !is_fixed_panel(part)
    })
}

const fn retract(name: &'static str) -> Button {
    event(name, Action::Deploy(Off), |part| {
        part.is_deployed
            && part
                .kind
                .solar_panel
                .as_ref()
                .is_none_or(|it| it.retractable)
    })
}

fn is_fixed_panel(part: &Part) -> bool {
    part.kind
        .solar_panel
        .as_ref()
        .is_some_and(|panel| !panel.tracking)
}

fn extension(part: &Subject) -> Reading {
    word(if part.is_deployed || is_fixed_panel(part) {
        "Extended"
    } else {
        "Retracted"
    })
}

pub static DECOUPLER: Menu = Menu {
    events: &[event("decouple", Action::Decouple, |part| !part.has_decoupled).named_by("menuName")],
    actions: &[action("decouple", Action::Decouple).named_by("menuName")],
    ..EMPTY
};

pub static CLAMP: Menu = Menu {
    events: &[event("release clamp", Action::Decouple, |part| {
        !part.has_decoupled
    })],
    actions: &[action("release clamp", Action::Decouple)],
    ..EMPTY
};

pub static CROSSFEED: Menu = Menu {
    events: &[
        event("enable crossfeed", Action::Crossfeed(On), |part| {
            !part.crossfeed
        }),
        event("disable crossfeed", Action::Crossfeed(Off), |part| {
            part.crossfeed
        }),
    ],
    actions: &[
        action("toggle crossfeed", Action::Crossfeed(Toggle)),
        action("enable crossfeed", Action::Crossfeed(On)),
        action("disable crossfeed", Action::Crossfeed(Off)),
    ],
    ..EMPTY
};

pub static FAIRING: Menu = Menu {
    events: &[event("deploy", Action::JettisonFairing, |part| {
        part.fairing.is_some()
    })],
    actions: &[action("deploy", Action::JettisonFairing)],
    ..EMPTY
};

pub static PARACHUTE: Menu = Menu {
    events: &[
        event("deploy chute", Action::ArmParachute, |part| {
            part.canopy.stage == CanopyStage::Packed
        }),
        event("disarm", Action::DisarmParachute, |part| {
            part.canopy.stage == CanopyStage::Armed
        }),
        event("cut parachute", Action::CutParachute, |part| {
            part.canopy.is_out()
        }),
    ],
    actions: &[
        action("deploy chute", Action::ArmParachute),
        action("cut chute", Action::CutParachute),
    ],
    fields: &[
        setting(
            "min pressure",
            |part| Reading::Number(part.canopy.min_pressure),
            Setter::Number(Slider::new(0.01, 0.75, 0.01), |part, _, pressure| {
                part.canopy.min_pressure = pressure
            }),
        ),
        setting(
            "altitude",
            |part| Reading::Number(part.canopy.deploy_altitude),
            Setter::Number(Slider::new(50.0, 5000.0, 50.0), |part, _, height| {
                part.canopy.deploy_altitude = height
            }),
        ),
        gauge("safe to deploy?", |part| {
            word(if part.vessel.is_safe_to_open(part) {
                "Safe"
            } else {
                "Unsafe"
            })
        }),
    ],
};

/// The menu of something that unfolds, whose file may give its buttons other names.
macro_rules! unfolding {
    ($noun:literal) => {
        Menu {
            events: &[
                extend(concat!("extend ", $noun)).named_with("extendActionName", $noun),
                retract(concat!("retract ", $noun)).named_with("retractActionName", $noun),
            ],
            actions: &[
                action(concat!("toggle ", $noun), Action::Deploy(Toggle))
                    .named_with("extendpanelsActionName", $noun),
                action(concat!("extend ", $noun), Action::Deploy(On))
                    .named_with("extendActionName", $noun),
                action(concat!("retract ", $noun), Action::Deploy(Off))
                    .named_with("retractActionName", $noun),
            ],
            fields: &[gauge("status", extension)],
        }
    };
}

pub static SOLAR_PANEL: Menu = Menu {
    fields: &[
        gauge("status", extension),
        gauge("sun exposure", |part| Reading::Number(exposure(part))),
        gauge("energy flow", |part| {
            let rating = part
                .kind
                .solar_panel
                .as_ref()
                .map_or(0.0, |panel| panel.charge);
            Reading::Number(rating * exposure(part) * part.vessel.sunlight())
        }),
    ],
    ..unfolding!("solar panel")
};

fn exposure(part: &Subject) -> f64 {
    if part.vessel.is_in_shadow() {
        0.0
    } else {
        part.vessel.exposure(part)
    }
}

pub static ANTENNA: Menu = unfolding!("antenna");

pub static RADIATOR: Menu = unfolding!("radiator");

pub static LEG: Menu = Menu {
    events: &[extend("extend"), retract("retract")],
    actions: &[always("extend/retract", Effect::DeployAsTold)],
    fields: &[gauge("state", |part| {
        word(if part.is_deployed {
            "Deployed"
        } else {
            "Retracted"
        })
    })],
};

pub static LADDER: Menu = Menu {
    events: &[extend("extend ladder"), retract("retract ladder")],
    actions: &[action("toggle ladder", Action::Deploy(Toggle))],
    ..EMPTY
};

/// Whether a part's animation has been run to its end.
fn is_at_end(part: &Subject) -> bool {
    part.is_deployed != part.details.file.starts_open()
}

pub static DOORS: Menu = Menu {
    events: &[
        button("open", Effect::Animate { to_end: true }, |part| {
            !is_at_end(part)
        })
        .named_by("startEventGUIName"),
        button("close", Effect::Animate { to_end: false }, |part| {
            is_at_end(part) && part.flag("isOneShot") != Some(true)
        })
        .named_by("endEventGUIName"),
    ],
    actions: &[action("toggle", Action::Deploy(Toggle)).named_by("actionGUIName")],
    // Doors move at once, so they are never "Moving...".
    fields: &[gauge("status", |_| word("Locked"))],
};

fn is_lit(part: &Subject) -> bool {
    if part.details.file.has_extra_lamp() {
        part.details.is_lamp_on
    } else {
        part.is_deployed
    }
}

pub static LIGHT: Menu = Menu {
    events: &[
        button("lights on", Effect::Lamp(Some(true)), |part| !is_lit(part)),
        button("lights off", Effect::Lamp(Some(false)), is_lit),
    ],
    actions: &[
        always("toggle light", Effect::Lamp(None)),
        always("turn light on", Effect::Lamp(Some(true))),
        always("turn light off", Effect::Lamp(Some(false))),
    ],
    ..EMPTY
};
