//! What a program that embeds a machine can give it: functions, input, files, a sink and a flag.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use kerbo_runtime::builtins::computer::files::Volume;
use kerbo_runtime::builtins::computer::terminal::{Keyboard, MessageKind};
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::machine::Task;
use kerbo_runtime::vm::stop::Reason;

use crate::support::{assert_fails, call_with, global_function, machine};

#[test]
fn a_host_function_is_a_global_that_outlasts_a_reboot() {
    let mut machine = machine();
    machine
        .computer
        .terminal
        .send_messages_to(Rc::new(|_, _| {}));
    let mut total = 0.0;
    let add = move |_: &mut Machine, arguments: &[Value]| {
        total += arguments[0].as_float();
        Ok(Value::number(total))
    };
    machine.define_function("Tally", Box::new(add)).unwrap();
    let program = |machine: &mut Machine| {
        for expected in [2.0, 4.0] {
            let tally = global_function(machine, "tally");
            let result = machine.call(tally, &[Value::number(2.0)]);
            assert_eq!(result, Value::number(expected));
            machine.reboot()?;
        }
        Ok(())
    };
    Task::new(machine, program).unwrap().run().unwrap();
}

#[test]
fn a_host_function_needs_a_name_that_scripts_can_reach() {
    let mut machine = machine();
    for name in ["", "two words", "9lives", "SIN", "ship"] {
        let defined = machine.define_function(name, Box::new(|_, _| Ok(Value::ZERO)));
        assert_fails(defined, "cannot be called");
    }
}

#[test]
fn messages_go_to_the_sink() {
    let lines = Rc::new(RefCell::new(Vec::new()));
    let shared = lines.clone();
    let terminal = &mut machine().computer.terminal;
    terminal.send_messages_to(Rc::new(move |kind, line| {
        shared.borrow_mut().push((kind, line.to_owned()));
    }));
    terminal.note("a").unwrap();
    terminal.show_banner("b").unwrap();
    terminal.tell("c").unwrap();
    let expected = [
        (MessageKind::Note, "note: a".to_owned()),
        (MessageKind::Hud, "HUD: b".to_owned()),
        (MessageKind::Other, "c".to_owned()),
    ];
    assert_eq!(*lines.borrow(), expected);
}

#[test]
fn an_interrupt_stops_only_its_own_machine_and_is_reported_by_a_run_that_has_ended() {
    let flag = Arc::new(AtomicBool::new(false));
    let mut stopped = machine();
    stopped.interrupt_on(flag.clone());
    let program = move |_: &mut Machine| {
        flag.store(true, Ordering::Relaxed);
        Ok(())
    };
    let failure = Task::new(stopped, program).unwrap().run().unwrap_err();
    assert_eq!(*failure.stop.reason(), Reason::Interrupted);
    assert!(call_with(&mut machine(), "list", &[]).is_ok());
}

#[test]
fn an_archive_in_memory_is_read_back_with_its_changes() {
    let file = |path: &str, bytes: &[u8]| (path.to_owned(), bytes.to_vec());
    let given = BTreeMap::from([file("lib/a.bin", b"\xFF\r\n"), file("old.txt", b"")]);
    let machine = &mut *machine();
    let archive = Volume::archive_in_memory(&given).unwrap();
    machine.computer.files.replace_archive(archive.clone());
    call_with(machine, "logfile", &["hello", "LIB/log.txt"]).unwrap();
    call_with(machine, "deletepath", &["old.txt"]).unwrap();
    let expected = [
        file("lib/a.bin", b"\xFF\r\n"),
        file("lib/log.txt", b"hello\n"),
    ];
    assert_eq!(archive.contents(), Ok(expected.into()));

    let clashing = BTreeMap::from([file("a.ks", b""), file("A.ks", b"")]);
    assert_fails(Volume::archive_in_memory(&clashing), "the same file");
}

#[test]
fn supplied_text_is_typed_a_line_at_a_time() {
    let mut keyboard = Keyboard::with_text("yes\nn");
    assert_eq!(keyboard.has_key(1), Ok(true));
    keyboard.clear();
    assert_eq!(keyboard.take_key(), Ok(b'n'.into()));
    assert_fails(keyboard.take_key(), "the input has ended");
}
