//! Lets a recorder see the world between ticks, and within the long ticks of time warp.
//!
//! A span gives the same flight however it is divided, so an observer changes nothing.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::World;
use crate::vessel::Vessel;

#[doc(hidden)]
pub trait Observer: Send {
    /// Returns the most steps that may pass before the next call. It is also called whenever the
    /// world starts or stops advancing, so it sees each change from outside at its true time.
    fn observe(&mut self, world: &World) -> u64;
}

#[derive(Default)]
pub(super) struct ObserverSlot(Option<Arc<Mutex<dyn Observer>>>);

/// A copy of a world has a flight of its own, which the observer must not see.
impl Clone for ObserverSlot {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl fmt::Debug for ObserverSlot {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("ObserverSlot")
    }
}

impl World {
    #[doc(hidden)]
    pub fn set_observer(&mut self, observer: Arc<Mutex<dyn Observer>>) {
        self.observer = ObserverSlot(Some(observer));
    }

    /// The steps, up to `most`, in which a vessel only rests or follows its present conic.
    #[doc(hidden)]
    pub fn uneventful_steps(&self, vessel: &Vessel, most: u64) -> u64 {
        if vessel.is_passive(self.warp.is_on_rails()) {
            vessel.steps_on_conic(most)
        } else {
            0
        }
    }

    #[inline]
    pub(super) fn advance_observed(&mut self, steps: u64) {
        match &self.observer.0 {
            None => self.advance_steps(steps),
            Some(observer) => self.advance_in_strides(steps, &observer.clone()),
        }
    }

    #[inline(never)]
    fn advance_in_strides(&mut self, steps: u64, observer: &Mutex<dyn Observer>) {
        let mut observer = observer.lock().unwrap_or_else(PoisonError::into_inner);
        let goal = self.clock.step + steps;
        loop {
            let stride = observer.observe(self);
            if self.clock.step >= goal || self.active().is_destroyed() {
                return;
            }
            self.advance_steps(stride.clamp(1, goal - self.clock.step));
        }
    }
}
