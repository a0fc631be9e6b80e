//! The menus of what separates, opens or unfolds.

use kerbo_physics::assembly::Switch::{Off, On, Toggle};
use kerbo_physics::assembly::{Action, CanopyStage};
use kerbo_physics::{Part, Vessel};

use super::{Button, EMPTY, Field, Menu, Reading, Setter, action, event, gauge, word};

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

fn extension(_: &Vessel, part: &Part) -> Reading {
    word(if part.is_deployed || is_fixed_panel(part) {
        "Extended"
    } else {
        "Retracted"
    })
}

pub static DECOUPLER: Menu = Menu {
    events: &[
        event("decouple", Action::Decouple, |part| {
            !part.has_decoupled && !part.kind.has_module("ModuleAblator")
        }),
        event("jettison heat shield", Action::Decouple, |part| {
            !part.has_decoupled && part.kind.has_module("ModuleAblator")
        }),
    ],
    actions: &[action("decouple", Action::Decouple)],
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
        Field {
            name: "min pressure",
            get: |_, part| Reading::Number(part.canopy.min_pressure),
            set: Setter::Number(|part, pressure| {
                part.canopy.min_pressure = pressure.clamp(0.01, 0.75)
            }),
        },
        Field {
            name: "altitude",
            get: |_, part| Reading::Number(part.canopy.deploy_altitude),
            set: Setter::Number(|part, height| {
                part.canopy.deploy_altitude = height.clamp(50.0, 5000.0)
            }),
        },
        gauge("safe to deploy?", |vessel, part| {
            word(if vessel.is_safe_to_open(part) {
                "Safe"
            } else {
                "Unsafe"
            })
        }),
    ],
};

pub static SOLAR_PANEL: Menu = Menu {
    events: &[extend("extend solar panel"), retract("retract solar panel")],
    actions: &[
        action("toggle solar panel", Action::Deploy(Toggle)),
        action("extend solar panel", Action::Deploy(On)),
        action("retract solar panel", Action::Deploy(Off)),
    ],
    fields: &[
        gauge("status", extension),
        gauge("sun exposure", |vessel, part| {
            Reading::Number(exposure(vessel, part))
        }),
        gauge("energy flow", |vessel, part| {
            let rating = part
                .kind
                .solar_panel
                .as_ref()
                .map_or(0.0, |panel| panel.charge);
            Reading::Number(rating * exposure(vessel, part) * vessel.sunlight())
        }),
    ],
};

fn exposure(vessel: &Vessel, part: &Part) -> f64 {
    if vessel.is_in_shadow() {
        0.0
    } else {
        vessel.exposure(part)
    }
}

pub static ANTENNA: Menu = Menu {
    events: &[extend("extend antenna"), retract("retract antenna")],
    actions: &[
        action("toggle antenna", Action::Deploy(Toggle)),
        action("extend antenna", Action::Deploy(On)),
        action("retract antenna", Action::Deploy(Off)),
    ],
    fields: &[gauge("status", extension)],
};

pub static LEG: Menu = Menu {
    events: &[extend("extend"), retract("retract")],
    actions: &[action("extend/retract", Action::Deploy(Toggle))],
    fields: &[gauge("state", |_, part| {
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

pub static DOORS: Menu = Menu {
    events: &[
        extend("open"),
        retract("close"),
        event("open shield", Action::Deploy(On), |part| {
            part.kind.docking_port.is_some() && !part.is_deployed
        }),
        event("close shield", Action::Deploy(Off), |part| {
            part.kind.docking_port.is_some() && part.is_deployed
        }),
    ],
    actions: &[action("toggle", Action::Deploy(Toggle))],
    // Doors move at once, so they are never "Moving...".
    fields: &[gauge("status", |_, _| word("Locked"))],
};

pub static LIGHT: Menu = Menu {
    events: &[extend("lights on"), retract("lights off")],
    actions: &[
        action("toggle light", Action::Deploy(Toggle)),
        action("turn light on", Action::Deploy(On)),
        action("turn light off", Action::Deploy(Off)),
    ],
    ..EMPTY
};
