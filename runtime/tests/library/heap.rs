//! The collector: what it keeps, what it frees, and what it does when it is let down.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::machine::{NEVER, Task, Watcher};
use kerbo_runtime::vm::ops;

use crate::support::{call, collect, machine, stressed_machine, suffix};

#[derive(Trace)]
enum Shape {
    Empty,
    Named { name: Cell<Option<Text>> },
    Items(u32, RefCell<Vec<Value>>),
}

#[derive(Trace)]
struct Holder {
    shapes: Vec<Shape>,
    /// Its count tells how many holders are alive.
    alive: Rc<()>,
}

impl Structure for Holder {
    fn class() -> &'static Class {
        &STRUCTURE
    }
}

#[derive(Trace)]
struct Keeper(Cell<Value>);

impl Watcher for Keeper {
    fn look(&self, _: &mut Machine) -> Result<u64> {
        Ok(NEVER)
    }
}

/// It is not inlined, so that no copy of the strings stays in the caller's frame.
#[inline(never)]
fn holder(machine: &mut Machine, alive: &Rc<()>) -> Value {
    let name = Cell::new(Some(machine.heap.text("small")));
    let large = "large".repeat(1000).into_value(machine);
    let shapes = vec![
        Shape::Empty,
        Shape::Named { name },
        Shape::Items(1, vec![large].into()),
    ];
    Holder {
        shapes,
        alive: alive.clone(),
    }
    .into_value(machine)
}

#[test]
fn derived_tracing_keeps_what_a_watcher_leads_to_and_frees_the_rest() {
    let alive = Rc::new(());
    let mut machine = stressed_machine();
    let keeper = Rc::new(Keeper(Cell::new(holder(&mut machine, &alive))));
    machine.add_watcher(keeper.clone());
    for _ in 0..100 {
        holder(&mut machine, &alive);
    }
    let mut task = Task::new(machine, collect).unwrap();
    task.run().unwrap();
    // The stack is scanned conservatively, so a few others may have stayed.
    assert!((2..10).contains(&Rc::strong_count(&alive)));

    let kept = keeper.0.get().downcast::<Holder>().unwrap();
    let [_, Shape::Named { name }, Shape::Items(_, items)] = &kept.shapes[..] else {
        panic!("the shapes have changed");
    };
    assert_eq!(name.get().unwrap().to_string(), "small");
    assert_eq!(
        String::from_value(items.borrow()[0]),
        Some("large".repeat(1000))
    );
    drop(task);
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn collections_on_the_stack_keep_their_items_as_they_grow() {
    const COUNT: usize = 400;
    let program = |machine: &mut Machine| {
        let kinds = [
            ("list", "add"),
            ("queue", "push"),
            ("stack", "push"),
            ("uniqueset", "add"),
        ];
        for (kind, add) in kinds {
            let collection = call(machine, kind, &[])?;
            let lexicon = machine.heap.lexicon(0);
            let mut text = "".into_value(machine);
            for number in 0..COUNT {
                let item = format!("item {number}").into_value(machine);
                suffix(machine, collection, add, &[item])?;
                let pair = machine.heap.list([item]).into();
                lexicon.set(&mut machine.heap, item, pair);
                text = ops::operate(machine, Operator::Add, text, item)?;
                machine.sleep(0.0)?;
            }
            collect(machine)?;
            let mut expected = String::new();
            for number in 0..COUNT {
                let name = format!("item {number}");
                let item = name.as_str().into_value(machine);
                assert_eq!(
                    suffix(machine, collection, "contains", &[item])?,
                    Value::TRUE
                );
                let pair = lexicon.get(item).and_then(Value::as_list).unwrap();
                assert_eq!(machine.describe(pair.get(0).unwrap())?, name);
                expected += &name;
            }
            assert_eq!(machine.describe(text)?, expected);
        }
        Ok(())
    };
    Task::new(stressed_machine(), program)
        .unwrap()
        .run()
        .unwrap();
}

#[test]
fn a_panic_in_a_collection_fails_the_run_and_frees_nothing_in_use() {
    let alive = Rc::new(());
    let mut machine = stressed_machine();
    let kept = holder(&mut machine, &alive);
    machine.add_watcher(Rc::new(Keeper(Cell::new(kept))));
    let kept = kept.downcast::<Holder>().unwrap();
    let [_, Shape::Named { name }, Shape::Items(_, items)] = &kept.shapes[..] else {
        panic!("the shapes have changed");
    };
    let borrow = items.borrow_mut();
    let mut task = Task::new(machine, collect).unwrap();
    assert!(task.run().unwrap_err().stop.is_internal());
    drop(borrow);

    let mut task = Task::new(task.into_machine(), collect).unwrap();
    task.run().unwrap();
    assert_eq!(name.get().unwrap().to_string(), "small");
}

#[test]
fn a_scope_frame_is_no_structure() {
    let machine = &mut *machine();
    let frame = machine.heap.frame(Value::number(1.5), 2);
    assert!(frame.as_structure().is_none());
    assert!(frame.downcast::<Holder>().is_none());
    assert_eq!(frame.class(), Value::ABSENT.class());
}
