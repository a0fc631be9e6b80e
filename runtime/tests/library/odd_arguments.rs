//! Every function and suffix of the structures and the computer, given arguments that make no sense.
#![allow(clippy::unwrap_used)]

use std::io;

use fastrand::Rng;
use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::builtins::{computer, structures};
use kerbo_runtime::vm::tables::{Arity, Parameter};

use crate::support::machine_with;

const NUMBERS: [f64; 11] = [
    0.0,
    1.0,
    -1.0,
    2.5,
    7.0,
    2_147_483_647.0,
    -2_147_483_648.0,
    1e300,
    -1e300,
    f64::INFINITY,
    f64::NAN,
];
const TEXTS: [&str; 14] = [
    "", " ", ".", "..", "/", "a", "a/b.ks", "1:", "1:/a", "é🚀", "{0,-3}{", "{0}", "$0$", "([",
];

/// Values to draw from. Each new type of result joins them, so that its suffixes are reached too.
struct Pool {
    values: Vec<Value>,
    random: Rng,
}

impl Pool {
    fn any_of(&mut self, class: Option<&'static Class>) -> Option<Value> {
        let is_fit = |value: &&Value| {
            class.is_none_or(|class| value.class().lineage().any(|own| own.name == class.name))
        };
        self.random
            .choice(self.values.iter().filter(is_fit).collect::<Vec<_>>())
            .copied()
    }

    fn arguments(&mut self, parameters: &[Parameter]) -> Vec<Value> {
        let mut arguments = Vec::new();
        for parameter in parameters {
            let count = match parameter.arity {
                Arity::Required => 1,
                Arity::Optional => self.random.usize(..2),
                Arity::Rest => self.random.usize(..4),
            };
            arguments.extend((0..count).filter_map(|_| self.any_of(parameter.accepts.class())));
        }
        arguments
    }

    fn try_entry(&mut self, machine: &mut Machine, entry: &Builtin, object: Value) {
        if let Some(value) = self
            .any_of(entry.result.class())
            .filter(|_| entry.name() != "safe")
        {
            entry.assign(machine, object, value).ok();
        }
        let Ok(result) = entry.call(machine, object, &self.arguments(entry.parameters)) else {
            return;
        };
        let declared = entry.result.class().map_or("Structure", |class| class.name);
        assert!(
            result.class().lineage().any(|class| class.name == declared),
            "{entry:?} gave {result:?}"
        );
        machine.describe(result).ok();
        if self
            .values
            .iter()
            .filter(|value| value.class().name == result.class().name)
            .count()
            < 5
        {
            self.values.push(result);
        }
    }
}

#[test]
fn nothing_panics_and_results_have_their_declared_types() {
    let (output, input) = (Box::new(io::sink()), Box::new(io::empty()));
    let machine = &mut *machine_with(ComputerOptions {
        output: Some(output),
        input: Some(input),
        ..Default::default()
    });
    machine.settings.safe_mode = false;
    let texts = TEXTS.map(|text| text.into_value(machine));
    let mut pool = Pool {
        values: NUMBERS
            .map(Value::number)
            .into_iter()
            .chain(texts)
            .collect(),
        random: Rng::with_seed(6),
    };

    let tables = [
        structures::FUNCTIONS,
        structures::VARIABLES,
        computer::FUNCTIONS,
        computer::VARIABLES,
    ]
    .concat();
    let writes_to_stderr = |name: &str| name == "hudtext" || name.ends_with("_deprecated");
    let is_tried = |entry: &&Builtin| !entry.is_hidden() && !writes_to_stderr(entry.name());
    let globals: Vec<&Builtin> = tables.into_iter().flatten().filter(is_tried).collect();
    let classes = [structures::CLASSES, computer::CLASSES].concat();
    for _ in 0..50 {
        globals
            .iter()
            .for_each(|entry| pool.try_entry(machine, entry, Value::ZERO));
        for (class, suffix) in classes
            .iter()
            .flat_map(|&class| class.suffixes.iter().map(move |suffix| (class, suffix)))
        {
            if let Some(object) = pool.any_of(Some(class)) {
                pool.try_entry(machine, suffix, object);
            }
        }
    }
    let unreached = classes
        .iter()
        .filter(|class| pool.any_of(Some(class)).is_none())
        .map(|class| class.name);
    assert_eq!(unreached.collect::<Vec<_>>(), ["BuiltinDelegate"]);
}
