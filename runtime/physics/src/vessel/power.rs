//! Electric charge: one pool, which all open batteries share evenly.
//!
//! Panels get the mean of light and shadow, so that a coast of any length has a closed form.

use super::Vessel;
use crate::assembly::{Assembly, Part};
use crate::config::{Fields, LoadError};
use crate::math::elementary::asin;
use crate::parts::ELECTRIC_CHARGE;
use crate::solar_system::BodyId;
use crate::time::Clock;

/// The mean share of its rating that a fixed panel gives: it faces the Sun only by chance.
const FIXED_PANEL_EXPOSURE: f64 = 0.25;

/// The share of its usual draw that a probe core has in hibernation.
const HIBERNATING_DRAW: f64 = 0.01;

#[derive(Clone, Debug)]
pub(super) struct Power {
    /// The indices of part and tank.
    batteries: Vec<(usize, usize)>,
    capacity: f64,
    /// The pool at step `since`.
    stored: f64,
    since: u64,
    /// The gain each second from panels less the command parts' draw, once it has been worked out.
    steady_gain: Option<f64>,
    /// What the batteries' tanks add up to.
    shown: f64,
}

impl Power {
    pub fn new(parts: &Assembly, clock: Clock) -> Self {
        let battery = |(index, part): (usize, &Part)| {
            Some((
                index,
                part.tanks
                    .iter()
                    .position(|tank| tank.is_open && tank.resource.name == ELECTRIC_CHARGE)?,
            ))
        };
        let batteries: Vec<_> = parts.iter().enumerate().filter_map(battery).collect();
        let tanks = || {
            batteries
                .iter()
                .map(|&(part, tank)| &parts[part].tanks[tank])
        };
        let capacity = tanks().map(|tank| tank.capacity).sum();
        let stored = tanks().map(|tank| tank.amount).sum();
        Self {
            batteries,
            capacity,
            stored,
            since: clock.step,
            steady_gain: None,
            shown: stored,
        }
    }

    pub fn exchange(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        fields.value("charge", &mut self.stored)?;
        fields.value("charge_step", &mut self.since)?;
        fields.value("charge_shown", &mut self.shown)?;
        fields.optional("charge_gain", &mut self.steady_gain)
    }

    pub fn has_charge(&self) -> bool {
        self.shown > 0.0
    }

    /// Has the sunlight measured again, as after a change of sphere of influence.
    pub fn invalidate_gain(&mut self, clock: Clock) {
        self.stored = self.shown;
        self.since = clock.step;
        self.steady_gain = None;
    }

    /// Counts what an engine has taken from the batteries behind the pool's back.
    fn recount(&self, parts: &[Part]) -> f64 {
        self.batteries
            .iter()
            .map(|&(part, tank)| parts[part].tanks[tank].amount)
            .sum()
    }

    fn show(&mut self, parts: &mut [Part], amount: f64) {
        let amount = amount.min(self.capacity).max(0.0);
        if amount != self.shown {
            self.shown = amount;
            for &(part, tank) in &self.batteries {
                let tank = &mut parts[part].tanks[tank];
                tank.amount = tank.capacity * (amount / self.capacity);
            }
        }
    }
}

impl Vessel {
    /// The gain each second when nothing is in use. It must be asked for before the clock moves.
    pub(super) fn steady_charging(&mut self) -> f64 {
        if self.launch_time.is_none() || self.systems.is_clamped {
            // The pad keeps the batteries full.
            return self.power.capacity;
        }
        let gain = self.power.steady_gain.unwrap_or_else(|| {
            let shadow = asin((self.body.radius / self.state().position.length()).min(1.0))
                / std::f64::consts::PI;
            self.panel_rating() * self.sunlight() * (1.0 - shadow) - self.steady_draw()
        });
        *self.power.steady_gain.insert(gain)
    }

    /// Brings the batteries up to the clock, after a span in which only the steady gain counted.
    pub(super) fn charge_steadily(&mut self, gain: f64) {
        let amount = self.power.stored + gain * self.clock.seconds_since(self.power.since);
        self.power.show(&mut self.parts, amount);
    }

    /// Adds one step's charge, which may be negative.
    pub(super) fn charge_by(&mut self, amount: f64) {
        self.power.shown = self.power.recount(&self.parts);
        self.power.show(&mut self.parts, self.power.shown + amount);
        self.power.stored = self.power.shown;
        self.power.since = self.clock.step;
    }

    /// What the command parts draw each second, less what the generators make.
    fn steady_draw(&self) -> f64 {
        let mut draw = 0.0;
        for (index, part) in self.parts.iter().enumerate() {
            let details = self.parts.details(index);
            let share = if details.is_hibernating {
                HIBERNATING_DRAW
            } else {
                1.0
            };
            draw += part
                .kind
                .command
                .as_ref()
                .map_or(0.0, |command| command.charge * share);
            draw -= details.file.generator;
        }
        draw
    }

    fn panel_rating(&self) -> f64 {
        self.parts
            .iter()
            .filter_map(|part| Some(part.kind.solar_panel.as_ref()?.charge * self.exposure(part)))
            .sum()
    }

    /// The share of its rating that a solar panel gives in sunlight.
    pub fn exposure(&self, part: &Part) -> f64 {
        match &part.kind.solar_panel {
            Some(_) if self.parts.is_shielded(part) => 0.0,
            Some(panel) if !panel.tracking => FIXED_PANEL_EXPOSURE,
            Some(_) => f64::from(part.is_deployed),
            None => 0.0,
        }
    }

    /// The strength of the Sun here, shadows aside: 1 at Kerbin.
    pub fn sunlight(&self) -> f64 {
        let home = BodyId::KERBIN
            .orbit()
            .map_or(1.0, |orbit| orbit.semi_major_axis());
        home * home / self.state_from(BodyId::SUN).position.length_squared()
    }

    /// Whether the body hides the Sun.
    pub fn is_in_shadow(&self) -> bool {
        let from_sun = self.state_from(BodyId::SUN).position;
        let position = self.state().position;
        self.body != BodyId::SUN
            && position.dot(from_sun) > 0.0
            && position.without(from_sun).length() < self.body.radius
    }
}
