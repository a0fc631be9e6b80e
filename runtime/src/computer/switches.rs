//! Action groups and controls as plain stored values.

use rustc_hash::FxHashMap;

use crate::prelude::*;

variables! { pub VARIABLES: World, |machine, name| {
    /// An action group.
    kept "ag#" | "sas" | "rcs" | "gear" | "lights" | "brakes" | "abort" -> bool =>
        machine.computer.switches.groups.get(&machine_name(name)).copied().unwrap_or(false),
        set(state: Value) => {
            machine.computer.switches.groups.insert(machine_name(name), crate::ops::truth(state)?);
        };
    /// The throttle.
    kept "throttle" -> f64 => machine.computer.switches.throttle, set(level: f64) => machine.computer.switches.throttle = level;
    /// The throttle of the wheels.
    kept "wheelthrottle" -> f64 => machine.computer.switches.wheel_throttle,
        set(level: f64) => machine.computer.switches.wheel_throttle = level;
    /// Where to steer.
    kept "steering" | "wheelsteering" -> Value => machine.computer.switches.steering.unwrap_or(Value::ZERO),
        set(goal: Value) => machine.computer.switches.steering = Some(goal);
}}

#[derive(Default)]
pub(super) struct Switches {
    groups: FxHashMap<String, bool>,
    throttle: f64,
    wheel_throttle: f64,
    pub steering: Option<Value>,
}

fn machine_name(name: Value) -> String {
    String::from_value(name).unwrap_or_default()
}
