//! The notes that say why a run may have failed. A run that ends well costs nothing here.

use kerbo_engine::error::{divides_by_thrust, unmet_condition};
use kerbo_runtime::builtins::flight::causes::{of_flight, of_zero_thrust};
use kerbo_runtime::vm::machine::{Failure, Machine};
use kerbo_runtime::vm::stop::{Hint, Reason};

/// How the message of the limit on game time ends.
pub(crate) const OUT_OF_TIME: &str = "of game time (--max-time)";

pub(crate) fn is_out_of_time(reason: &Reason) -> bool {
    matches!(reason, Reason::Limit(message) if message.ends_with(OUT_OF_TIME))
}

pub(crate) fn of(machine: &mut Machine, failure: &Failure) -> Vec<String> {
    let mut notes = Vec::new();
    let mut help = "";
    match failure.stop.reason() {
        reason if is_out_of_time(reason) || matches!(reason, Reason::Destroyed(_)) => {
            notes.extend(unmet_condition(machine, failure));
            notes.extend(of_flight(machine));
        }
        Reason::Error { message, hint } => {
            if message.contains("division by zero") && divides_by_thrust(machine, failure) {
                notes.extend(of_zero_thrust(machine));
            }
            if let Some(Hint::Help(given)) = hint {
                help = given;
            }
        }
        _ => return notes,
    }
    let volumes = machine.computer.files.volumes().iter();
    let refusals = volumes.filter_map(|volume| volume.last_refused_copy());
    notes.extend(refusals.filter(|refusal| !help.contains(refusal)));
    notes
}
