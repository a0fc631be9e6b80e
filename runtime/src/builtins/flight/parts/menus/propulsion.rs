//! The menus of what moves and turns a vessel.

use kerbo_physics::STANDARD_GRAVITY;
use kerbo_physics::assembly::Switch::{Off, On, Toggle};
use kerbo_physics::assembly::{Action, WheelMode};

use super::{
    Button, EMPTY, Effect, Field, Menu, Reading, Setter, Slider, Subject, action, button, event,
    gauge, percent, setting, word,
};

const HALF_PERCENTS: Slider = Slider::new(0.0, 100.0, 0.5);
const PERCENTS: Slider = Slider::new(0.0, 100.0, 1.0);

/// A field that is one of a part's limiters.
macro_rules! limiter {
    ($name:literal, $slider:expr, $($setting:tt)+) => {
        setting(
            $name,
            |part| percent(part.$($setting)+),
            Setter::Number($slider, |part, _, percent| part.$($setting)+ = percent / 100.0),
        )
    };
}

/// The units a second of all propellants that have mass.
fn fuel_flow(part: &Subject) -> Reading {
    let Some(engine) = &part.kind.engine else {
        return Reading::Number(0.0);
    };
    let mut units = 0.0;
    let mut tonnes = 0.0;
    for (name, ratio) in &engine.propellants {
        let density = part
            .vessel
            .parts()
            .resource(name)
            .map_or(0.0, |it| it.density);
        units += ratio * f64::from(density > 0.0);
        tonnes += ratio * density;
    }
    let mass_flow = engine.max_mass_flow() * part.engine.level;
    Reading::Number(if tonnes > 0.0 {
        mass_flow * units / tonnes
    } else {
        0.0
    })
}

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
        limiter!("thrust limiter", HALF_PERCENTS, engine.limiter),
        gauge("fuel flow", fuel_flow),
        gauge("thrust", |part| Reading::Number(part.engine.thrust)),
        gauge("specific impulse", |part| {
            let speed = part
                .kind
                .engine
                .as_ref()
                .map_or(0.0, |engine| engine.exhaust_speed(part.vessel.pressure()));
            Reading::Number(speed / STANDARD_GRAVITY)
        }),
        gauge("status", |part| {
            match (part.engine.is_ignited, part.engine.has_flamed_out) {
                (false, _) => word("Off"),
                (true, false) => word("Nominal"),
                (true, true) => word("Flame-Out!"),
            }
        }),
    ],
};

const ACTUATION_TOGGLES: &[Button] = &[
    button("show actuation toggles", Effect::ShowToggles(true), |it| {
        !it.are_toggles_shown
    }),
    button("hide actuation toggles", Effect::ShowToggles(false), |it| {
        it.are_toggles_shown
    }),
];

/// A field that is one of a part's flags.
macro_rules! flag {
    ($name:literal, $($setting:tt)+) => {
        setting(
            $name,
            |part| Reading::Flag(part.$($setting)+),
            Setter::Flag(|part, _, is_on| part.$($setting)+ = is_on),
        )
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
        limiter!("gimbal limit", PERCENTS, gimbal.limiter),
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
        limiter!("thrust limiter", HALF_PERCENTS, rcs.limiter),
    ],
};

pub static WHEEL: Menu = Menu {
    events: &[action("toggle torque", Action::Wheel(Toggle))],
    actions: &[
        action("activate wheel", Action::Wheel(On)),
        action("deactivate wheel", Action::Wheel(Off)),
        action("toggle wheel", Action::Wheel(Toggle)).named_by("actionGUIName"),
    ],
    fields: &[
        setting(
            "reaction wheels",
            |part| Reading::Number(f64::from(part.details.wheel_mode as u8)),
            Setter::Number(Slider::new(0.0, 2.0, 1.0), |_, details, mode| {
                details.wheel_mode = WheelMode::ALL[mode as usize]
            }),
        ),
        limiter!("wheel authority", PERCENTS, wheel_authority),
    ],
};

/// A switch for one axis of a control surface. As in the game, it is true while the axis is ignored.
const fn ignores<const AXIS: usize>(name: &'static str) -> Field {
    setting(
        name,
        |part| Reading::Flag(!part.details.surface_axes[AXIS]),
        Setter::Flag(|_, details, is_ignored| details.surface_axes[AXIS] = !is_ignored),
    )
}

pub static CONTROL_SURFACE: Menu = Menu {
    fields: &[
        ignores::<0>("pitch"),
        ignores::<1>("yaw"),
        ignores::<2>("roll"),
        setting(
            "authority limiter",
            |part| percent(part.details.surface_authority),
            Setter::Number(Slider::new(-150.0, 150.0, 1.0), |_, details, percent| {
                details.surface_authority = percent / 100.0
            }),
        ),
    ],
    ..EMPTY
};
