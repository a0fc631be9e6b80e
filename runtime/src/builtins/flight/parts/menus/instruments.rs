//! The menus of sensors, experiments, docking ports and computers.

use kerbo_physics::assembly::Switch::Toggle;
use kerbo_physics::assembly::{Action, PortState};

use super::{Button, EMPTY, Effect, Field, Menu, Reading, Setter, action, always, gauge, word};
use crate::builtins::flight::parts::{docking, equipment, science};

pub static SENSOR: Menu = Menu {
    events: &[action("toggle display", Action::Deploy(Toggle))],
    actions: &[action("toggle display", Action::Deploy(Toggle))],
    fields: &[gauge("display", |vessel, part| {
        Reading::Word(equipment::display(vessel, part))
    })],
};

pub static COMMAND: Menu = Menu {
    events: &[always("control from here", Effect::ControlFrom)],
    actions: &[always("control from here", Effect::ControlFrom)],
    ..EMPTY
};

pub static DOCKING_PORT: Menu = Menu {
    events: &[
        always("control from here", Effect::ControlFrom),
        Button {
            name: "undock",
            effect: Effect::Undock,
            is_shown: |part| matches!(part.port, PortState::Docked { .. }),
        },
        Button {
            name: "decouple node",
            effect: Effect::Undock,
            is_shown: |part| part.port == PortState::Ready,
        },
    ],
    actions: &[
        always("undock node", Effect::Undock),
        always("decouple node", Effect::Undock),
    ],
    fields: &[gauge("status", |vessel, part| {
        word(docking::state(vessel, part))
    })],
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

pub static EXPERIMENT: Menu = Menu {
    events: EXPERIMENT_BUTTONS,
    actions: EXPERIMENT_BUTTONS,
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
    ],
    fields: &[gauge("kos disk space", |_, part| {
        Reading::Number(part.disk.unwrap_or(0) as f64)
    })],
};

pub static NAME_TAG: Menu = Menu {
    fields: &[Field {
        name: "name tag",
        get: |_, part| word(&part.tag),
        set: Setter::Word(|part, tag| part.tag = tag),
    }],
    ..EMPTY
};
