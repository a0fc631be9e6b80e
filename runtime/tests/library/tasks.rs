//! Failures, panics and sleeps on a script's stack, and what is left after them.

use std::rc::Rc;

use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::machine::{NEVER, Priority, Progress, Task, Watcher};
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::stop::Reason;
use kerbo_runtime::vm::tables;

use crate::support::{assert_fails, call, global_function, machine};

fn builtin(machine: &mut Machine, name: &str) -> Delegate {
    machine
        .heap
        .builtin_delegate(tables::function(name).unwrap())
}

#[test]
fn a_panic_in_a_built_in_fails_its_run_and_drops_what_it_owns() {
    let owned = Rc::new(());
    let shared = owned.clone();
    let broken = move |_: &mut Machine, _: &[Value]| {
        let _held = shared.clone();
        panic!("a slip");
    };
    let mut machine = machine();
    machine.define_function("broken", Box::new(broken)).unwrap();
    let program = |machine: &mut Machine| {
        let broken = global_function(machine, "broken");
        machine.call(broken, &[]);
        Ok(())
    };
    let mut task = Task::new(machine, program).unwrap();
    let stop = task.run().unwrap_err().stop;
    assert!(stop.is_internal());
    assert_fails(Err::<(), _>(stop), "internal error: a slip");
    assert_eq!(Rc::strong_count(&owned), 2);

    let mut machine = task.into_machine();
    machine.recover();
    Task::new(machine, |machine| machine.sleep(1.0))
        .unwrap()
        .run()
        .unwrap();
    assert_eq!(Rc::strong_count(&owned), 1);
}

#[test]
fn a_panic_in_the_program_of_a_task_fails_it() {
    let mut task = Task::new(machine(), |_| panic!("slip {}", 1 + 1)).unwrap();
    assert_fails(task.run().map_err(|failure| failure.stop), "slip 2");
}

#[test]
fn a_built_in_has_returned_before_its_sleep_begins() {
    let owned = Rc::new(());
    let shared = owned.clone();
    let nap = move |machine: &mut Machine, _: &[Value]| {
        let _held = shared.clone();
        machine.request_sleep(1.0);
        Ok(Value::ZERO)
    };
    let mut machine = machine();
    machine.define_function("nap", Box::new(nap)).unwrap();
    let program = |machine: &mut Machine| {
        let nap = global_function(machine, "nap");
        machine.call(nap, &[]);
        let reboot = builtin(machine, "reboot");
        machine.queue_callback(reboot, &[], Priority::Callback);
        machine.call(nap, &[]);
        Ok(())
    };
    let mut task = Task::new(machine, program).unwrap();
    assert_eq!(*task.run().unwrap_err().stop.reason(), Reason::Reboot);
    assert_eq!(task.machine().clock.tick(), 51);
    drop(task);
    assert_eq!(Rc::strong_count(&owned), 1);
}

#[derive(Trace)]
struct Caller(Delegate);

impl Watcher for Caller {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        machine.pause();
        machine.call_unclocked(self.0);
        Ok(NEVER)
    }
}

#[test]
fn a_watcher_is_dropped_however_far_its_task_has_come() {
    for resumes in 0..3 {
        let mut machine = machine();
        let watcher = Rc::new(Caller(builtin(&mut machine, "shutdown")));
        machine.add_watcher(watcher.clone());
        let captured = watcher.clone();
        let program = move |machine: &mut Machine| {
            drop(captured);
            machine.sleep(1.0)
        };
        let mut task = Task::new(machine, program).unwrap();
        for turn in 0..resumes {
            assert_eq!(matches!(task.resume(), Progress::Paused), turn == 0);
        }
        drop(task);
        assert_eq!(Rc::strong_count(&watcher), 1);
    }
}

#[test]
fn a_call_outside_a_task_gives_its_result_or_its_failure() {
    let machine = &mut *machine();
    let abs = builtin(machine, "abs");
    assert_eq!(
        machine.call(abs, &[Value::number(-2.0)]),
        Value::number(2.0)
    );
    let failed = machine.try_call(abs, &[Value::TRUE]);
    assert_fails(failed.map_err(|failure| failure.stop), "must be a Scalar");
    assert_eq!(
        machine.call(abs, &[Value::number(-3.0)]),
        Value::number(3.0)
    );
}

#[test]
#[should_panic(expected = "a script failed outside a task")]
fn a_call_that_cannot_return_its_failure_panics_and_does_not_abort() {
    let machine = &mut *machine();
    let abs = builtin(machine, "abs");
    machine.call(abs, &[]);
}

#[test]
fn a_call_on_a_paused_machine_leaves_its_task_alone() {
    let program = |machine: &mut Machine| {
        machine.pause();
        machine.sleep(1.0)
    };
    let mut task = Task::new(machine(), program).unwrap();
    assert!(matches!(task.resume(), Progress::Paused));
    let abs = builtin(task.machine(), "abs");
    assert!(task.machine().try_call(abs, &[]).is_err());
    task.run().unwrap();
    assert_eq!(task.machine().clock.tick(), 50);
}

#[test]
fn a_built_in_that_is_called_directly_still_sleeps() {
    let machine = &mut *machine();
    call(machine, "(wait)", &[Value::number(2.0)]).unwrap();
    assert_eq!(machine.clock.tick(), 100);
}

#[test]
fn only_a_variable_can_be_written() {
    let machine = &mut *machine();
    let variable = machine.program.slot(Slot::Variable("x".to_owned()));
    let function = machine
        .program
        .slot(Slot::BuiltinFunction("abs".to_owned()));
    machine.link().unwrap();
    machine.write_slot(variable, Value::TRUE).unwrap();
    assert_eq!(machine.read_slot(variable), Value::TRUE);
    for slot in [function, function.second()] {
        assert_fails(machine.write_slot(slot, Value::TRUE), "not a variable");
    }
}
