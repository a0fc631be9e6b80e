//! What the language's own statements ask of the machine: waiting, triggers, other files, and their
//! errors.

use super::files::scripts::load_for_run;
use crate::builtins::prelude::*;
use crate::vm::machine::Control;
use crate::vm::ops::unknown_name;
use crate::vm::program::SiteId;
use crate::vm::stop::Reason;
use crate::vm::tables;

functions! { pub FUNCTIONS: World, |machine| {
    /// WAIT.
    "(wait)"(seconds: f64) => machine.request_sleep(seconds);
    /// WHEN and ON.
    "(arm)"(check: Delegate) => machine.arm_trigger(check);
    /// LOCK of a control.
    "(lock control)"(control: i32) => machine.lock_control(Control::ALL[control as usize % Control::ALL.len()])?;
    /// UNLOCK of a control.
    "(unlock control)"(control: i32) => machine.unlock_control(Control::ALL[control as usize % Control::ALL.len()]);
    /// The body of the file that RUN names, or absent if ONCE skips it.
    "(load)"(path: Value, once: bool) -> Value => load(machine, path, once)?;
    /// A built-in function as a delegate.
    pure "(builtin)"(name: String) -> Delegate => match tables::function(&name) {
        Some(function) => machine.heap.builtin_delegate(function),
        None => return Err(Stop::unavailable(name.to_uppercase())),
    };
    /// Whether `:call` means to call `object`.
    pure "(is delegate)"(object: Value) -> bool => object.as_delegate().is_some();
    /// An error that the compiler has worded.
    local "(fail)"(message: String, help: Option<String>) => return Err(match help {
        Some(help) => Stop::error(message).help(help),
        None => Stop::error(message),
    });
    /// `name@`: the function or lock, else whatever the variable holds.
    pure "(delegate)"(callable: Value, variable: Value, name: Text) -> Value => match callable.as_delegate() {
        Some(_) => callable,
        None if variable.is_present() => variable,
        None => return Err(unknown_name(machine, &name.to_string())),
    };
    /// The use of something that kerbo does not model.
    local "(unavailable)"(what: String) => return Err(Stop::unavailable(what));
    /// A probe, in code that was lowered to be measured.
    local "(tally)"(site: f64, count: f64) => machine.tally(SiteId(site as u32), count as u64);
    /// A probe, in code that was lowered for a debugger. The interpreter carries it out itself.
    local "(probe)"(_probe: Value, _environment: Value) => return Err(Stop::unavailable("debugging native code"));
    /// Lets other triggers interrupt the one that calls this.
    "droppriority"() => machine.request_drop_priority();
    /// SHUTDOWN.
    "shutdown"() => return Err(Reason::Shutdown.into());
    /// REBOOT.
    "reboot"() => return Err(Reason::Reboot.into());
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// The opcodes that remain in this tick.
    "opcodesleft" -> i64 => machine.clock.opcodes_left();
}}

fn load(machine: &mut Machine, path: Value, once: bool) -> Result<Value> {
    // A first load costs two opcodes less than a repeat. The lowering has charged the lesser.
    const REPEAT_COST: i64 = 2;
    let (body, was_loaded) = load_for_run(machine, path)?;
    if was_loaded && once {
        return Ok(Value::ABSENT);
    }
    if was_loaded {
        machine.context.charge(REPEAT_COST);
    }
    Ok(body.into())
}
