//! What standard error says of a flight: a line now and then while it is long, and one at its end.

use std::cell::Cell;
use std::time::{Duration, Instant};

use kerbo_physics::vessel::Status;
use kerbo_runtime::builtins::flight::record::describe_situation;
use kerbo_runtime::vm::heap::Trace;
use kerbo_runtime::vm::machine::{Machine, Watcher};
use kerbo_runtime::vm::stop::Result;

const TICKS_BETWEEN_LOOKS: u64 = 1 << 14;
const BETWEEN_LINES: Duration = Duration::from_secs(3);

#[derive(Trace)]
pub(crate) struct Progress {
    #[trace(unsafe_ignore)]
    last_line: Cell<Instant>,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            last_line: Cell::new(Instant::now()),
        }
    }
}

impl Watcher for Progress {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        if self.last_line.get().elapsed() >= BETWEEN_LINES {
            self.last_line.set(Instant::now());
            if let Some(line) = status_line(machine) {
                machine.computer.terminal.tell(&format!("{line} …"))?;
            }
        }
        Ok(TICKS_BETWEEN_LOOKS)
    }

    fn follows_real_time(&self) -> bool {
        true
    }
}

/// Where the vessel ended up, if it flew and is still whole.
pub fn closing_status(machine: &mut Machine) -> Option<String> {
    status_line(machine).map(|line| line + ".")
}

fn status_line(machine: &mut Machine) -> Option<String> {
    let scene = machine.flight.has_begun().then(|| machine.scene())?.ok()?;
    let ship = Some(scene.ship())
        .filter(|ship| ship.status() != Status::Prelaunch && !ship.is_destroyed())?;
    Some(format!(
        "After {}, {} is {}",
        duration(scene.elapsed()),
        ship.name,
        describe_situation(ship)
    ))
}

/// In Kerbin's days of six hours.
fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 21_600, whole / 3600 % 6, whole / 60 % 60) {
        (0, 0, 0) => format!("{seconds:.1} s"),
        (0, 0, minutes) => format!("{minutes} min {} s", whole % 60),
        (0, hours, minutes) => format!("{hours} h {minutes} min"),
        (days, hours, _) => format!("{days} d {hours} h"),
    }
}
