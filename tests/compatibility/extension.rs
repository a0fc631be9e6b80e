//! Extends the runtime from outside: with a structure, its tables, and each trait that was open.

use std::cell::Cell;
use std::rc::Rc;

use kerbo_interp::Tier;
use kerbo_ir::ir::{BlockId, Function};
use kerbo_ir::lower::{Answer, EarlierFiles, Question};
use kerbo_runtime::abi::Code;
use kerbo_runtime::library::{Argument, Arguments, Arity};
use kerbo_runtime::machine::{Loader, NEVER, Script, Watcher};
use kerbo_runtime::prelude::*;
use kerbo_runtime::program::Slot;
use kerbo_runtime::structures::iterator::{self, Walk};

use crate::program::{archive_with, engines, launch};

pub struct Counter {
    count: Cell<f64>,
    label: Value,
}

impl Structure for Counter {
    fn class() -> &'static Class {
        &COUNTER
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.label);
    }
}

class! {
    /// A number with a label.
    pub COUNTER = "Counter": STRUCTURE, |machine, this: Gc<Counter>| {
        /// The number.
        "count" | "value" -> f64 => this.count.get(), set(count: f64) => this.count.set(count);
        /// The label.
        kept "label" -> Value => this.label;
        /// Adds to the number.
        "add"(amount: Option<f64>) => this.count.set(this.count.get() + amount.unwrap_or(1.0));
        /// Counts down from the number.
        "iterator" -> iterator::Iterator => iterator::Iterator::new(Countdown(this.count.get()));
    }
}

functions! { FUNCTIONS: Local, |machine| {
    /// Makes a counter.
    "counter"(label: Value) -> Counter => Counter { count: Cell::new(0.0), label };
    /// Doubles a distance, which may not be negative.
    pure "twice"(distance: Metres, _rest: Ignored) -> Metres => {
        if distance.0 < 0.0 {
            fail!("a distance of {}", distance.0);
        }
        Metres(2.0 * distance.0)
    };
}}

variables! { VARIABLES: World, |machine, name| {
    /// The ticks so far.
    "ticks" -> f64 => machine.clock.tick() as f64;
}}

struct Countdown(f64);

impl Walk for Countdown {
    fn step(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        self.0 -= 1.0;
        Ok((self.0 >= 0.0).then(|| self.0.into_value(machine)))
    }

    fn trace(&self, _: &mut Tracer) {}
}

struct Metres(f64);

impl FromValue for Metres {
    const TYPE: Type = <f64 as FromValue>::TYPE;

    fn from_value(value: Value) -> Option<Self> {
        f64::from_value(value).map(Self)
    }
}

impl IntoValue for Metres {
    const TYPE: Type = <f64 as IntoValue>::TYPE;

    fn into_value(self, machine: &mut Machine) -> Value {
        self.0.into_value(machine)
    }
}

struct Ignored;

impl<'a> Argument<'a> for Ignored {
    const TYPE: Type = <Value as FromValue>::TYPE;
    const ARITY: Arity = Arity::Optional;

    fn take(_: Arguments<'a>, _: usize) -> Result<Self> {
        Ok(Self)
    }
}

fn install(machine: &mut Machine) -> Result<()> {
    for function in FUNCTIONS {
        let name = function.name().to_owned();
        let slot = machine.program.slot(Slot::Variable(name));
        machine.link()?;
        let delegate = machine.heap.builtin_delegate(function);
        machine.context().slot(slot).set(delegate.into());
    }
    Ok(())
}

#[test]
fn a_structure_from_outside_serves_scripts_and_survives_collections() {
    let (_archive, entry) = archive_with(
        r#"set it to counter(list("a" + 1)). it:add(). it:add(4). set it:value to it:count - 2.
        for n in range(50) set garbage to list("b" + n).
        print it:typename + it:label[0] + twice(it:count).
        set steps to it:iterator. until not steps:next print steps:value.
        twice(-1)."#,
    );
    for engine in engines(&entry) {
        let (finished, output) = launch(&entry, engine, &[], Some(Box::new(install)));
        assert_eq!(output, "Countera16\n2\n1\n0\n");
        assert!(finished.complaint().contains("a distance of -1"));
    }
    assert_eq!(VARIABLES[0].name(), "ticks");
}

/// Looks at every tenth tick, five times.
#[derive(Default)]
struct Looks(Cell<u64>);

impl Watcher for Looks {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        let looks = self.0.get();
        if looks < 5 && machine.clock.tick() > 10 * looks {
            self.0.set(looks + 1);
        }
        Ok(if self.0.get() < 5 { 10 } else { NEVER })
    }
}

#[test]
fn a_watcher_from_outside_sees_its_ticks() {
    let (_archive, entry) = archive_with("wait 10.");
    for engine in engines(&entry) {
        let watcher = Rc::new(Looks::default());
        let shared: Rc<dyn Watcher> = watcher.clone();
        let prepare = move |machine: &mut Machine| {
            machine.watch(shared);
            Ok(())
        };
        launch(&entry, engine, &[], Some(Box::new(prepare)));
        assert_eq!(watcher.0.get(), 5);
    }
}

/// It implements the remaining traits with only the methods that they required.
#[expect(dead_code, reason = "it has only to compile")]
struct Refuser;

impl Loader for Refuser {
    fn load(&self, _: &mut Machine, _: &Script) -> Result<Delegate> {
        Err(Stop::error("refused"))
    }

    fn check(&self, _: &Machine, _: &Script) -> Result<()> {
        Err(Stop::error("refused"))
    }
}

// SAFETY: it never gives any code.
#[allow(unsafe_code)]
unsafe impl Tier for Refuser {
    fn add(&self, _: Rc<Function>) {}

    fn compile(&self, _: &mut Machine, _: &Function) -> Result<Code> {
        Err(Stop::error("refused"))
    }

    fn compile_rest(&self, _: &mut Machine, _: &Function, _: BlockId) -> Result<Code> {
        Err(Stop::error("refused"))
    }

    fn is_eager(&self) -> bool {
        false
    }
}

impl EarlierFiles for Refuser {
    fn answer(&self, _: &str, _: Question) -> Answer {
        unreachable!()
    }

    fn locks(&self) -> Vec<String> {
        Vec::new()
    }
}
