//! One entry of a table: a built-in function, variable or suffix.

use super::Type;
use crate::vm::machine::Machine;
use crate::vm::stop::{Result, Stop};
use crate::vm::value::Value;

/// Runs an entry on its object (for a variable, its name) and arguments. All four fit in registers.
pub type Invoke = fn(&mut Machine, Value, &[Value], &Builtin) -> Result<Value>;

/// What the optimiser may assume of a function or variable. Suffixes are all taken to be `Local`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Changes nothing, though it may fail or make a new value.
    Pure,
    /// May change the heap or the machine, but does not depend on the clock.
    Local,
    /// Uses the clock, the world or the outside. A call is a safepoint.
    World,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Computed from the model.
    Simulated,
    /// Stored and read back, with no other effect.
    Kept,
}

/// How a script uses an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    /// Has an argument list, which may be left out when empty.
    Method,
    /// A variable, or a suffix that is read like one.
    Property,
    /// A delegate's CALL, which the engine carries out itself.
    Call,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    Required,
    Optional,
    /// Takes all remaining arguments.
    Rest,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub accepts: Type,
    pub arity: Arity,
}

#[derive(Clone, Copy)]
pub struct Builtin {
    /// In lower case: the main name, then its aliases.
    pub names: &'static [&'static str],
    pub documentation: &'static str,
    pub form: MemberKind,
    pub effect: Effect,
    pub status: Status,
    pub parameters: &'static [Parameter],
    pub result: Type,
    pub invoke: Invoke,
    /// Takes the new value as its one argument.
    pub setter: Option<Invoke>,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// Statements are lowered to functions whose names no script can write.
    pub fn is_hidden(&self) -> bool {
        self.name().starts_with('(')
    }

    #[inline]
    pub fn is_method(&self) -> bool {
        self.form == MemberKind::Method
    }

    #[inline]
    pub fn calls_its_object(&self) -> bool {
        self.form == MemberKind::Call
    }

    /// The fewest arguments, and the most if there is a limit.
    pub fn argument_range(&self) -> (usize, Option<usize>) {
        let with = |arity| {
            self.parameters
                .iter()
                .filter(|parameter| parameter.arity == arity)
                .count()
        };
        (
            with(Arity::Required),
            (with(Arity::Rest) == 0).then_some(self.parameters.len()),
        )
    }

    pub fn accepts(&self, count: usize) -> bool {
        let (fewest, most) = self.argument_range();
        count >= fewest && most.is_none_or(|most| count <= most)
    }

    /// Calls a method or reads a property. A property given one argument is set to it. If the entry
    /// has asked to sleep, the machine does so now that the entry has returned.
    #[inline]
    pub fn call(&self, machine: &mut Machine, object: Value, arguments: &[Value]) -> Result<Value> {
        let result = self.run(machine, object, arguments);
        machine.grant_request(result)
    }

    /// The same, for an entry that cannot sleep: a suffix, or one whose effect is not `World`.
    #[inline(always)]
    pub(crate) fn call_awake(
        &self,
        machine: &mut Machine,
        object: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        let result = self.run(machine, object, arguments);
        debug_assert!(
            !machine.has_request(),
            "{self:?} is no safepoint, so it cannot sleep"
        );
        result
    }

    #[inline(always)]
    fn run(&self, machine: &mut Machine, object: Value, arguments: &[Value]) -> Result<Value> {
        if let (MemberKind::Property, &[value]) = (self.form, arguments) {
            return self.assign(machine, object, value).map(|()| Value::ZERO);
        }
        machine.check_interrupt()?;
        let result = (self.invoke)(machine, object, arguments, self)?;
        machine.checked(result, || self.name().to_uppercase())
    }

    #[inline]
    pub fn assign(&self, machine: &mut Machine, object: Value, value: Value) -> Result<()> {
        let Some(setter) = self.setter else {
            return Err(Stop::error(format!(
                "{} can be read but not set",
                self.name().to_uppercase()
            )));
        };
        setter(machine, object, &[value], self).map(drop)
    }

    /// "1 argument", "1 to 3 arguments" or "at least 2 arguments".
    pub fn describe_arguments(&self) -> String {
        match self.argument_range() {
            (0, Some(0)) => "no arguments".to_owned(),
            (1, Some(1)) => "1 argument".to_owned(),
            (fewest, Some(most)) if fewest == most => format!("{most} arguments"),
            (fewest, Some(most)) => format!("{fewest} to {most} arguments"),
            (1, None) => "at least 1 argument".to_owned(),
            (fewest, None) => format!("at least {fewest} arguments"),
        }
    }
}

impl std::fmt::Debug for Builtin {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name())
    }
}
