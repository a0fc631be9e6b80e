//! The menus of sensors, experiments, docking ports and computers.

use kerbo_physics::assembly::Switch::Toggle;
use kerbo_physics::assembly::{Action, PortState};

use super::{
    Button, EMPTY, Effect, Field, Menu, Reading, Setter, Subject, action, always, button, gauge,
    setting, word,
};
use crate::builtins::flight::parts::{docking, equipment};

pub static SENSOR: Menu = Menu {
    events: &[action("toggle display", Action::Deploy(Toggle))],
    actions: &[action("toggle display", Action::Deploy(Toggle))],
    fields: &[gauge("display", |part| {
        Reading::Word(equipment::display(part.vessel, part))
    })],
};

fn can_hibernate(part: &Subject) -> bool {
    part.flag("hasHibernation") == Some(true)
}

pub static COMMAND: Menu = Menu {
    events: &[always("control from here", Effect::ControlFrom)],
    actions: &[
        always("control from here", Effect::ControlFrom),
        button(
            "toggle hibernation",
            Effect::ToggleHibernation,
            can_hibernate,
        ),
    ],
    fields: &[Field {
        name: "hibernation",
        get: |part| Reading::Flag(part.details.is_hibernating),
        set: Setter::Flag(|_, details, is_on| details.is_hibernating = is_on),
        is_shown: can_hibernate,
    }],
};

pub static DOCKING_PORT: Menu = Menu {
    events: &[
        always("control from here", Effect::ControlFrom),
        button("undock", Effect::Undock, |part| {
            matches!(part.port, PortState::Docked { .. })
        }),
        button("decouple node", Effect::Undock, |part| {
            part.port == PortState::Ready
        }),
    ],
    actions: &[
        always("undock node", Effect::Undock),
        always("decouple node", Effect::Undock),
    ],
    fields: &[gauge("status", |part| {
        word(docking::state(part.vessel, part))
    })],
};

const RUN_EXPERIMENT: Button =
    always("deploy", Effect::RunExperiment).named_by("experimentActionName");

pub static EXPERIMENT: Menu = Menu {
    events: &[
        RUN_EXPERIMENT,
        button("reset", Effect::ResetExperiment, |part| {
            part.science.findings.is_some()
        })
        .named_by("resetActionName"),
    ],
    actions: &[
        RUN_EXPERIMENT,
        always("reset", Effect::ResetExperiment).named_by("resetActionName"),
    ],
    ..EMPTY
};

pub static SCIENCE_CONTAINER: Menu = Menu {
    events: &[always("container: collect all", Effect::CollectScience)],
    actions: &[always("collect all", Effect::CollectScience)],
    ..EMPTY
};

pub static PROCESSOR: Menu = Menu {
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
        always("suppress on", Effect::Suppress(Some(true))),
        always("suppress off", Effect::Suppress(Some(false))),
        always("toggle suppression", Effect::Suppress(None)),
    ],
    fields: &[
        gauge("kos disk space", |part| {
            Reading::Number(part.disk.unwrap_or(0) as f64)
        }),
        // A processor draws no charge here.
        gauge("kos average power", |_| Reading::Number(0.0)),
    ],
};

pub static NAME_TAG: Menu = Menu {
    fields: &[setting(
        "name tag",
        |part| word(&part.tag),
        Setter::Word(|part, tag| part.tag = tag),
    )],
    ..EMPTY
};
