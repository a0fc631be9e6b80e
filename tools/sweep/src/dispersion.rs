//! Seeded errors in a vessel's thrust and mass, which show whether a script copes with more than
//! its own numbers.

use std::sync::Arc;

use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::Result;

/// Draws are cut off at this many standard deviations.
const FARTHEST_DRAW: f64 = 3.0;
const WIDEST_PERCENT: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Dispersion {
    /// The standard deviation of the engines' thrust, as a share of it.
    pub thrust: Option<f64>,
    /// The same for the parts' dry mass.
    pub mass: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Factors {
    pub thrust: f64,
    pub mass: f64,
}

impl Dispersion {
    pub fn is_wanted(self) -> bool {
        self.thrust.is_some() || self.mass.is_some()
    }

    pub fn draw(self, seed: i64) -> Option<Factors> {
        let mut generator = SplitMix(seed.cast_unsigned());
        let [thrust, mass] =
            [self.thrust, self.mass].map(|width| 1.0 + width.unwrap_or(0.0) * generator.normal());
        self.is_wanted().then_some(Factors { thrust, mass })
    }
}

impl Factors {
    /// Specific impulse stays, so a stronger engine burns faster.
    pub fn apply(self, machine: &mut Machine) -> Result<()> {
        machine.change_ship(|ship| {
            ship.edit_parts(|parts| {
                for kind in parts.iter_mut().map(|part| Arc::make_mut(&mut part.kind)) {
                    kind.mass *= self.mass;
                    if let Some(engine) = &mut kind.engine {
                        engine.max_thrust *= self.thrust;
                        engine.min_thrust *= self.thrust;
                    }
                }
            });
        })
    }
}

/// Reads a percentage as a share of 1.
pub fn parse_percentage(text: &str) -> std::result::Result<f64, String> {
    let percent = text
        .trim_end_matches('%')
        .parse()
        .ok()
        .filter(|percent| (0.0..=WIDEST_PERCENT).contains(percent));
    percent
        .map(|percent: f64| percent / 100.0)
        .ok_or_else(|| format!("expected a percentage from 0 to {WIDEST_PERCENT}"))
}

/// Spreads neighbouring numbers far apart. Seeds that differ by one would begin RANDOM() at nearly
/// the same value.
pub fn seed_of_run(sweep_seed: i64, run: u64) -> i64 {
    let mut generator = SplitMix(
        SplitMix(sweep_seed.cast_unsigned())
            .next()
            .wrapping_add(run),
    );
    (generator.next() >> 33).cast_signed()
}

/// The SplitMix64 generator.
struct SplitMix(u64);

impl SplitMix {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// A sum of twelve uniform draws. It needs no logarithm, whose last bit could differ between
    /// machines.
    fn normal(&mut self) -> f64 {
        let sum: f64 = (0..12).map(|_| self.next() as f64 / u64::MAX as f64).sum();
        (sum - 6.0).clamp(-FARTHEST_DRAW, FARTHEST_DRAW)
    }
}

#[cfg(test)]
mod tests {
    use super::{Dispersion, seed_of_run};

    #[test]
    fn factors_have_the_deviation_that_was_asked_for() {
        let dispersion = Dispersion {
            thrust: Some(0.02),
            mass: None,
        };
        let draws: Vec<_> = (0..10_000)
            .filter_map(|run| dispersion.draw(seed_of_run(0, run)))
            .collect();
        let moment = |power| {
            draws
                .iter()
                .map(|factors| std::iter::repeat_n(factors.thrust - 1.0, power).product::<f64>())
                .sum::<f64>()
                / 10_000.0
        };
        assert!(moment(1).abs() < 0.001 && (moment(2).sqrt() - 0.02).abs() < 0.001);
        assert!(draws.iter().all(|factors| factors.mass == 1.0));
    }
}
