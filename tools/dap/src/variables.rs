//! Scopes and values, as the client's tree of variables shows them.

use std::collections::HashSet;

use kerbo_grammar::fold_case;
use kerbo_run::Inspected;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::value::Value;
use serde_json::{Value as Json, json};

use crate::client::Client;
use crate::effects::has_effect;
use crate::evaluate::{Changes, Evaluator, Refusal};

const LONGEST_VALUE: usize = 1000;
/// A client pages through a list, but asks for all of anything else at once.
const MOST_CHILDREN: usize = 10_000;

/// What the scope "Ship" shows.
const SHIP: &str = "time:seconds missiontime ship:status ship:body ship:altitude alt:radar \
    ship:verticalspeed ship:groundspeed ship:airspeed ship:apoapsis ship:periapsis eta:apoapsis \
    ship:mass ship:availablethrust ship:control ship:facing ship:velocity ship:orbit stage ship";

/// Gives the items of a collection that has no index.
const ITEMS: &str =
    "{ parameter all. local items is list(). for item in all items:add(item). return items. }";

/// Something with children. A depth is that of a call.
#[derive(Clone)]
pub enum Node {
    Locals(usize),
    Globals,
    Locks(usize),
    Ship,
    Value(Value),
    /// A lock that could change the flight, and so is evaluated only when it is opened.
    Lock(usize, String),
}

/// The nodes that the client has been told of in one halt. Nothing is collected meanwhile.
#[derive(Default)]
pub struct References(Vec<(usize, Node)>);

impl References {
    /// `processor` is the number of the one that the node belongs to.
    pub fn add(&mut self, processor: usize, node: Node) -> usize {
        self.0.push((processor, node));
        self.0.len()
    }

    pub fn get(&self, reference: usize) -> Option<(usize, Node)> {
        self.0.get(reference.checked_sub(1)?).cloned()
    }
}

/// All that it takes to look into one halted processor.
pub struct Inspector<'a, 'machine> {
    pub processor: &'a mut Inspected<'machine>,
    pub evaluator: &'a mut Evaluator,
    pub references: &'a mut References,
    pub client: &'a Client,
}

impl Inspector<'_, '_> {
    pub fn evaluate(
        &mut self,
        depth: usize,
        text: &str,
        changes: Changes,
    ) -> Result<Value, Refusal> {
        self.evaluator
            .evaluate(self.processor, self.client, (depth, text), changes)
    }

    /// The protocol's `Variable`s under `node`, from `start` on.
    pub fn children(&mut self, node: Node, start: usize, count: Option<usize>) -> Vec<Json> {
        let count = count
            .filter(|&count| count > 0)
            .unwrap_or(MOST_CHILDREN)
            .min(MOST_CHILDREN);
        let all = match node {
            Node::Value(value) => return self.parts(value, start, count),
            Node::Locals(depth) => self.locals(depth),
            Node::Globals => self.globals(),
            Node::Locks(depth) => self.locks(depth),
            Node::Ship => SHIP
                .split(' ')
                .map(|text| self.expression(0, text, Changes::Refused))
                .collect(),
            Node::Lock(depth, name) => vec![self.expression(depth, &name, Changes::Allowed)],
        };
        all.into_iter().skip(start).take(count).collect()
    }

    fn locals(&mut self, depth: usize) -> Vec<Json> {
        let mut seen = HashSet::new();
        let mut locals = Vec::from_iter(
            self.processor
                .machine
                .locals_at(depth)
                .into_iter()
                .flatten(),
        );
        locals.retain(|local| !local.is_callable && seen.insert(fold_case(&local.name)));
        locals
            .iter()
            .map(|it| self.variable(&it.name, Ok(it.value)))
            .collect()
    }

    fn globals(&mut self) -> Vec<Json> {
        let globals = globals(self.processor.machine, |slot| {
            matches!(slot, Slot::Variable(_))
        });
        globals
            .iter()
            .map(|(name, value)| self.variable(name, Ok(*value)))
            .collect()
    }

    fn locks(&mut self, depth: usize) -> Vec<Json> {
        let machine = &*self.processor.machine;
        let locals = machine.locals_at(depth).into_iter().flatten();
        let mut all = Vec::from_iter(
            locals
                .filter(|it| it.is_callable)
                .map(|it| (it.name, it.value)),
        );
        all.extend(globals(machine, |slot| matches!(slot, Slot::Callable(_))));
        let mut seen = HashSet::new();
        let is_lock = |held: Delegate| {
            machine
                .program
                .title_of_function(held.function())
                .starts_with("lock ")
        };
        all.retain(|(name, value)| {
            seen.insert(fold_case(name)) && value.as_delegate().is_some_and(is_lock)
        });
        all.iter()
            .map(|(name, _)| self.expression(depth, name, Changes::Refused))
            .collect()
    }

    fn expression(&mut self, depth: usize, text: &str, changes: Changes) -> Json {
        match self.evaluate(depth, text, changes) {
            Ok(value) => self.variable(text, Ok(value)),
            Err(Refusal::Failed(message)) => self.variable(text, Err(message)),
            Err(Refusal::Harmful) => json!({
                "name": text,
                "value": "(not yet evaluated)",
                "presentationHint": { "lazy": true },
                "variablesReference": self.reference(Node::Lock(depth, text.to_owned())),
            }),
        }
    }

    /// A collection's items, or a structure's properties.
    fn parts(&mut self, value: Value, start: usize, count: usize) -> Vec<Json> {
        if matches!(value.class().name, "Queue" | "Stack" | "UniqueSet") {
            let items = self
                .evaluator
                .call(self.processor, self.client, ITEMS, &[value]);
            return items
                .map(|items| self.parts(items, start, count))
                .unwrap_or_default();
        }
        let machine = &mut *self.processor.machine;
        let parts: Vec<(String, Result<Value, String>)> = if let Some(list) = value.as_list() {
            let item = |index| Some((format!("[{index}]"), Ok(list.get(index)?)));
            (start..list.len()).take(count).filter_map(item).collect()
        } else if let Some(lexicon) = value.as_lexicon() {
            let entries = lexicon.iter().skip(start).take(count);
            entries
                .map(|(key, item)| (format!("[{}]", summary(machine, key)), Ok(item)))
                .collect()
        } else {
            let read = |name: &str| {
                let property = ops::get_suffix_named(machine, value, name);
                let cause = |stop| kerbo_engine::error::from_stop(&stop).message().to_owned();
                (name.to_owned(), property.map_err(cause))
            };
            properties(value)
                .into_iter()
                .skip(start)
                .take(count)
                .map(read)
                .collect()
        };
        parts
            .into_iter()
            .map(|(name, part)| self.variable(&name, part))
            .collect()
    }

    /// The protocol's `Variable`.
    pub fn variable(&mut self, name: &str, value: Result<Value, String>) -> Json {
        let value = match value {
            Ok(value) => value,
            Err(cause) => {
                return json!({ "name": name, "value": format!("({cause})"), "variablesReference": 0 });
            }
        };
        let is_simple = value.is_number()
            || value.as_boolean().is_some()
            || value.as_text().is_some()
            || value.as_delegate().is_some();
        let mut variable = json!({
            "name": name,
            "value": summary(self.processor.machine, value),
            "type": value.class().name,
            "variablesReference": if is_simple { 0 } else { self.reference(Node::Value(value)) },
        });
        if let Some(list) = value.as_list() {
            variable["indexedVariables"] = list.len().into();
        }
        variable
    }

    fn reference(&mut self, node: Node) -> usize {
        self.references.add(self.processor.number, node)
    }
}

/// Those that exist, in the order of their names.
fn globals(machine: &Machine, is_wanted: fn(&Slot) -> bool) -> Vec<(String, Value)> {
    let slots = machine
        .program
        .globals()
        .filter(|(_, slot)| is_wanted(slot));
    let mut globals =
        Vec::from_iter(slots.map(|(id, slot)| (slot.name().to_owned(), machine.read_slot(id))));
    globals.retain(|(_, value)| value.is_present());
    globals.sort_by(|first, second| first.0.cmp(&second.0));
    globals
}

/// The suffixes that can simply be read, without those that every structure has.
fn properties(value: Value) -> Vec<&'static str> {
    let classes = value
        .class()
        .lineage()
        .filter(|class| class.parent.is_some());
    let suffixes = classes.flat_map(|class| class.suffixes);
    let properties = suffixes.filter(|suffix| suffix.parameters.is_empty() && !has_effect(suffix));
    let mut names = Vec::from_iter(properties.map(|suffix| suffix.name()));
    names.sort_unstable();
    names.dedup();
    names
}

/// A value on one line.
fn summary(machine: &mut Machine, value: Value) -> String {
    let sized = |count: usize| {
        format!(
            "{} of {}",
            value.class().name,
            kerbo_run::counted(count as u64, "item")
        )
    };
    let text = if let Some(text) = value.as_text() {
        format!("\"{text}\"")
    } else if let Some(list) = value.as_list() {
        sized(list.len())
    } else if let Some(lexicon) = value.as_lexicon() {
        sized(lexicon.len())
    } else if let Some(held) = value
        .as_delegate()
        .filter(|held| held.unbound().is_of_script())
    {
        machine
            .program
            .title_of_function(held.unbound().function())
            .to_owned()
    } else {
        let printed = machine
            .describe(value)
            .unwrap_or_else(|_| value.class().name.to_owned());
        printed
            .lines()
            .next()
            .unwrap_or_default()
            .trim_end_matches(':')
            .to_owned()
    };
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
