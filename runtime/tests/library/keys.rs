//! Every kind of key spreads over a table, and a vector is found by what it is now.

use std::collections::HashSet;

use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::heap::keys::hash_key;

use crate::support::{call, call_with, machine};

const COUNT: u32 = 30_000;

fn of_numbers(machine: &mut Machine, function: &str, numbers: &[f64]) -> Value {
    let arguments: Vec<_> = numbers.iter().copied().map(Value::number).collect();
    call(machine, function, &arguments).unwrap()
}

/// Counting probes, as a table with open addressing would make them, needs no clock.
#[test]
fn each_kind_of_key_takes_a_few_probes() {
    type Maker = fn(&mut Machine, f64) -> Value;
    let kinds: [(&str, Maker); 15] = [
        ("whole", |_, n| Value::number(n)),
        ("fraction", |_, n| Value::number(n / 8.0)),
        ("large", |_, n| Value::number(n * (1_u64 << 40) as f64)),
        ("stride", |_, n| Value::number(n * 1024.0)),
        ("string", |machine, n| format!("key{n}").into_value(machine)),
        ("pair", |machine, n| {
            format!("{},{}", n % 200.0, (n / 200.0).floor()).into_value(machine)
        }),
        ("x", |machine, n| of_numbers(machine, "v", &[n, 0.0, 0.0])),
        ("z", |machine, n| of_numbers(machine, "v", &[0.0, 0.0, n])),
        ("diagonal", |machine, n| {
            of_numbers(machine, "v", &[n, n, n])
        }),
        ("grid", |machine, n| {
            let components = [1.0, 32.0, 1024.0].map(|unit| (n / unit).floor() % 32.0);
            of_numbers(machine, "v", &components)
        }),
        ("direction", |machine, n| {
            of_numbers(machine, "r", &[0.0, n / 100.0, 0.0])
        }),
        ("time", |machine, n| of_numbers(machine, "timestamp", &[n])),
        ("path", |machine, n| {
            call_with(machine, "path", &[&format!("0:/{n}")]).unwrap()
        }),
        ("list", |machine, n| of_numbers(machine, "list", &[n])),
        ("colour", |machine, n| {
            of_numbers(machine, "rgb", &[n, 0.0, 0.0])
        }),
    ];
    let machine = &mut *machine();
    for (kind, make) in kinds {
        let mut taken = HashSet::new();
        let mut probes = 0;
        for number in 0..COUNT {
            let mut bucket = (hash_key(make(machine, number.into())) >> 16) as u16;
            while !taken.insert(bucket) {
                bucket = bucket.wrapping_add(1);
                probes += 1;
                assert!(probes < 5 * COUNT, "{kind}");
            }
        }
    }
}

#[test]
fn vectors_that_change_while_they_are_keys_are_found_as_a_search_finds_them() {
    let machine = &mut *machine();
    let random = &mut fastrand::Rng::with_seed(1);
    let lexicon = machine.heap.lexicon(0);
    let mut keys: Vec<Vector> = Vec::new();
    for _ in 0..5000 {
        let place = Vec3::new(random.i32(-99..99).into(), 0.0, 0.0);
        let twin = machine.heap.vector(Vec3 { y: -0.0, ..place });
        let known = keys.iter().position(|key| key.get() == place);
        assert_eq!(
            lexicon.get(twin.into()),
            known.map(|known| keys[known].into())
        );
        match known {
            Some(known) => assert!(lexicon.remove(keys.swap_remove(known).into())),
            None if random.bool() && !keys.is_empty() => {
                keys[random.usize(..keys.len())].set(place)
            }
            None => {
                lexicon.set(&mut machine.heap, twin.into(), twin.into());
                keys.push(twin);
            }
        }
    }
    assert_eq!(lexicon.len(), keys.len());
}
