//! The menus of what moves and turns a vessel.

use kerbo_physics::STANDARD_GRAVITY;
use kerbo_physics::assembly::Action;
use kerbo_physics::assembly::Switch::{Off, On, Toggle};

use super::{Button, Effect, Field, Menu, Reading, Setter, action, event, gauge, word};
use crate::builtins::flight::parts::share;

pub static ENGINE: Menu = Menu {
    events: &[
        event("activate engine", Action::Engine(On), |part| {
            !part.engine.is_ignited
        }),
        event("shutdown engine", Action::Engine(Off), |part| {
            part.engine.is_ignited
                && part
                    .kind
                    .engine
                    .as_ref()
                    .is_some_and(|engine| engine.can_shut_down)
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
            let speed = part
                .kind
                .engine
                .as_ref()
                .map_or(0.0, |engine| engine.exhaust_speed(vessel.pressure()));
            Reading::Number(speed / STANDARD_GRAVITY)
        }),
        gauge("status", |_, part| {
            match (part.engine.is_ignited, part.engine.has_flamed_out) {
                (false, _) => word("Off"),
                (true, false) => word("Nominal"),
                (true, true) => word("Flame-Out!"),
            }
        }),
    ],
};

const ACTUATION_TOGGLES: &[Button] = &[
    Button {
        name: "show actuation toggles",
        effect: Effect::ShowToggles(true),
        is_shown: |it| !it.are_toggles_shown,
    },
    Button {
        name: "hide actuation toggles",
        effect: Effect::ShowToggles(false),
        is_shown: |it| it.are_toggles_shown,
    },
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

pub static GIMBAL: Menu = Menu {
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

pub static THRUSTER: Menu = Menu {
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

pub static WHEEL: Menu = Menu {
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
