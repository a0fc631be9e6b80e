//! RANDOM: one generator for each key, which gives the game's sequence for a seed.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use crate::builtins::prelude::*;

functions! { pub FUNCTIONS: Local, |machine| {
    /// The next number, from 0 up to 1, of the sequence that `key` names.
    "random"(key: Option<Value>) -> f64 => match key {
        Some(key) => {
            let key = name_of(machine, key)?;
            machine.computer.random.keyed(key).next()
        }
        None => machine.computer.random.unkeyed().next(),
    };
    /// Starts the sequence that `key` names afresh, from `seed`.
    "randomseed"(key: Value, seed: i32) => {
        let key = name_of(machine, key)?;
        machine.computer.random.by_key.insert(key, Generator::new(seed));
    };
}}

/// A new key gets a generator for good, so it counts toward the memory limit.
fn name_of(machine: &mut Machine, key: Value) -> Result<String> {
    let name = machine.describe(key)?.to_uppercase();
    let generators = &mut machine.computer.random;
    if !generators.by_key.contains_key(&name) {
        generators.bytes += name.len() + 2 * size_of::<(String, Generator)>();
        machine.heap.reserve(generators.bytes)?;
    }
    Ok(name)
}

#[derive(Default)]
pub(super) struct Generators {
    seed: Option<u64>,
    unkeyed: Option<Generator>,
    by_key: FxHashMap<String, Generator>,
    /// About what `by_key` takes.
    bytes: usize,
}

impl Generators {
    pub fn new(seed: Option<u64>) -> Self {
        Self {
            seed,
            ..Self::default()
        }
    }

    fn unkeyed(&mut self) -> &mut Generator {
        self.unkeyed.get_or_insert_with(|| {
            let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
            Generator::new((seed % MODULUS as u64) as i32)
        })
    }

    /// A key that was never seeded takes a seed from the unkeyed sequence, so that `--seed` fixes
    /// it too.
    fn keyed(&mut self, key: String) -> &mut Generator {
        let seed = if self.by_key.contains_key(&key) {
            0
        } else {
            self.unkeyed().next_integer()
        };
        self.by_key
            .entry(key)
            .or_insert_with(|| Generator::new(seed))
    }
}

const MODULUS: i32 = i32::MAX;
const LAG: usize = 55;
const STRIDE: usize = 21;
/// The first digits of the golden ratio.
const FIRST_STATE: i32 = 161_803_398;

/// Knuth's subtractive generator, seeded as in .NET.
struct Generator {
    state: [i32; LAG],
    position: usize,
}

impl Generator {
    fn new(seed: i32) -> Self {
        let mut state = [0; LAG];
        let mut previous = FIRST_STATE.wrapping_sub(seed.saturating_abs());
        let mut current = 1;
        state[LAG - 1] = previous;
        for step in 1..LAG {
            state[STRIDE * step % LAG - 1] = current;
            (previous, current) = (current, subtract(previous, current));
        }
        for position in (0..LAG).cycle().take(4 * LAG) {
            state[position] = subtract(state[position], state[(position + 31) % LAG]);
        }
        Self { state, position: 0 }
    }

    fn next_integer(&mut self) -> i32 {
        let drawn = subtract(
            self.state[self.position],
            self.state[(self.position + STRIDE) % LAG],
        )
        .min(MODULUS - 1);
        self.state[self.position] = drawn;
        self.position = (self.position + 1) % LAG;
        drawn
    }

    fn next(&mut self) -> f64 {
        f64::from(self.next_integer()) * (1.0 / f64::from(MODULUS))
    }
}

fn subtract(left: i32, right: i32) -> i32 {
    match left.wrapping_sub(right) {
        difference @ ..0 => difference.wrapping_add(MODULUS),
        difference => difference,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_gives_the_sequence_of_the_game() {
        let mut generator = Generator::new(42);
        assert_eq!(
            [generator.next_integer(), generator.next_integer()],
            [1_434_747_710, 302_596_119]
        );
    }
}
