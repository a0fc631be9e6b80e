//! Laws that hold for random inputs. The seeds are fixed, so a failure repeats.
#![allow(clippy::unwrap_used)]

use std::collections::VecDeque;

use fastrand::Rng;
use kerbo_runtime::builtins::computer::files::{DISK_CAPACITY, Item, Path, VolumeId};
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::builtins::structures::serial::{from_json, to_json};
use kerbo_runtime::vm::ops::printing::number;

use crate::support::{call, call_with, machine, suffix};

fn any_number(random: &mut Rng) -> f64 {
    match random.u8(..3) {
        0 => random.i32(-1000..1000).into(),
        1 => {
            (random.f64() - 0.5)
                * kerbo_physics::math::elementary::pow(10.0, random.i32(-8..20).into())
        }
        _ => Some(f64::from_bits(random.u64(..)))
            .filter(|number| number.is_normal())
            .unwrap_or(f64::MAX),
    }
}

fn any_text(random: &mut Rng, pieces: &[&str]) -> String {
    (0..random.usize(..8))
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect()
}

fn any_value(machine: &mut Machine, random: &mut Rng, depth: u32) -> Value {
    let (function, arguments): (_, Vec<_>) = match random.u8(..if depth == 0 { 4 } else { 8 }) {
        0 => return Value::number(any_number(random)),
        1 => return Value::boolean(random.bool()),
        2 => {
            return any_text(
                random,
                &["a", "É", "🚀", "\"", "\\", "/", "\n", "\u{1}", "[", "{"],
            )
            .into_value(machine);
        }
        3 => {
            let (function, count) = random
                .choice([("v", 3), ("r", 3), ("timespan", 1), ("pidloop", 5)])
                .unwrap();
            (
                function,
                (0..count)
                    .map(|_| Value::number(any_number(random)))
                    .collect(),
            )
        }
        _ => {
            let function = random
                .choice(["list", "lexicon", "queue", "stack", "uniqueset"])
                .unwrap();
            (
                function,
                (0..2 * random.usize(..3))
                    .map(|_| any_value(machine, random, depth - 1))
                    .collect(),
            )
        }
    };
    call(machine, function, &arguments).unwrap()
}

#[test]
fn json_comes_back_as_it_was_written() {
    let (machine, random) = (&mut *machine(), &mut Rng::with_seed(1));
    for _ in 0..500 {
        let value = any_value(machine, random, 4);
        let json = to_json(machine, value).unwrap();
        let read = from_json(machine, &json, "random.json").unwrap();
        assert_eq!(to_json(machine, read).unwrap(), json);
        assert_eq!(read.as_number(), value.as_number());
    }
}

#[test]
fn printed_numbers_keep_15_digits_and_no_more() {
    let random = &mut Rng::with_seed(2);
    for value in std::iter::repeat_with(|| any_number(random))
        .filter(|value| value.abs() < 1e308)
        .take(5000)
    {
        let printed = number(value);
        let read: f64 = printed.parse().unwrap();
        assert!(
            (read - value).abs() <= value.abs() * 5.2e-15,
            "{value} printed as {printed}"
        );
        assert_eq!(number(read), printed);
        assert_eq!(
            printed.contains('E'),
            read != 0.0 && !(1e-4..1e15).contains(&read.abs()),
            "{printed}"
        );
        let digits = printed.split('E').next().unwrap().replace(['-', '.'], "");
        assert!(digits.trim_start_matches('0').len() <= 15, "{printed}");
    }
}

#[test]
fn paths_are_normal_and_read_back() {
    let random = &mut Rng::with_seed(3);
    let base = Path::root_of(VolumeId::Number(1)).combine("a/b").unwrap();
    let texts = std::iter::repeat_with(|| {
        any_text(
            random,
            &["/", "/", "..", ".", "x", "é y", "0:", "archive:", "\\"],
        )
    });
    for path in texts.filter_map(|text| base.resolve(&text).ok()).take(3000) {
        assert!(
            path.segments
                .iter()
                .all(|name| !name.is_empty() && name != ".." && !name.contains(['/', '\\']))
        );
        assert_eq!(base.resolve(&path.to_string()).unwrap(), path);
        let child = path.combine("child").unwrap();
        assert!(path.is_parent_of(&child) && !child.is_parent_of(&path));
        assert_eq!(
            [child.parent().unwrap(), child.combine("..").unwrap()],
            [path.clone(), path]
        );
    }
}

#[test]
fn a_lexicon_fills_the_slot_that_was_freed_last() {
    let (machine, random) = (&mut *machine(), &mut Rng::with_seed(4));
    let lexicon = call(machine, "lexicon", &[]).unwrap();
    let (mut slots, mut free): (Vec<Option<Value>>, Vec<usize>) = Default::default();
    for _ in 0..3000 {
        let key = Value::number(random.u8(..80).into());
        if let Some(slot) = slots.iter().position(|&held| held == Some(key)) {
            assert_eq!(suffix(machine, lexicon, "remove", &[key]), Ok(Value::TRUE));
            slots[slot] = None;
            free.push(slot);
        } else {
            suffix(machine, lexicon, "add", &[key, key]).unwrap();
            match free.pop() {
                Some(slot) => slots[slot] = Some(key),
                None => slots.push(Some(key)),
            }
        }
        let keys = suffix(machine, lexicon, "keys", &[])
            .unwrap()
            .as_list()
            .unwrap();
        assert!(keys.iter().eq(slots.iter().flatten().copied()));
    }
}

#[test]
fn a_queue_gives_its_items_back_in_order() {
    let (machine, random) = (&mut *machine(), &mut Rng::with_seed(5));
    let (queue, mut model) = (call(machine, "queue", &[]).unwrap(), VecDeque::new());
    for item in (0..3000).map(|count| Value::number(count.into())) {
        if random.bool() {
            suffix(machine, queue, "push", &[item]).unwrap();
            model.push_back(item);
        } else {
            assert_eq!(suffix(machine, queue, "pop", &[]).ok(), model.pop_front());
        }
    }
}

#[test]
fn a_disk_has_free_what_its_files_do_not_use() {
    let (machine, random) = (&mut *machine(), &mut Rng::with_seed(7));
    let disk = machine.computer.files.disk().clone();
    for _ in 0..2000 {
        let [from, to] =
            [(); 2].map(|()| format!("1:/{}", any_text(random, &["a/", "A/", "b/", "", "", ""])));
        let function = random
            .choice(["logfile", "writejson", "copypath", "movepath", "deletepath"])
            .unwrap();
        let paths = [from.as_str(), &to];
        call_with(
            machine,
            function,
            &paths[..if function == "deletepath" { 1 } else { 2 }],
        )
        .ok();
        assert_eq!(
            disk.free_space(),
            Some(DISK_CAPACITY - Item::root(&disk).size().unwrap())
        );
    }
}
