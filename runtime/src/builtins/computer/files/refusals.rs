//! The copies that failed for want of room.
//!
//! COPYPATH only returns False, which few scripts test. The failure then shows much later, as a
//! missing file or an old one, so the volume remembers its cause.

use std::collections::VecDeque;

use super::{Location, Volume, path};

/// Older ones are forgotten.
const MOST_KEPT: usize = 16;

#[derive(Default)]
pub(super) struct Refusals(VecDeque<Refusal>);

struct Refusal {
    segments: Vec<String>,
    wanted: usize,
    free: u64,
}

impl Refusal {
    /// Whether this is the file that `segments` mean, with or without its extension.
    fn is_at(&self, segments: &[String]) -> bool {
        let own = self.segments.join("/").to_lowercase();
        let asked = segments.join("/").to_lowercase();
        own == asked || path::stem(&own) == asked
    }

    fn describe(&self) -> String {
        format!(
            "the copy to /{} failed for want of room: it has {} bytes, and its volume had {} free",
            self.segments.join("/"),
            self.wanted,
            self.free
        )
    }
}

impl Location {
    pub(super) fn remember_refusal(&self, wanted: usize) {
        self.forget_refusal();
        let Refusals(refusals) = &mut *self.volume.refusals.borrow_mut();
        if refusals.len() == MOST_KEPT {
            refusals.pop_front();
        }
        refusals.push_back(Refusal {
            segments: self.segments.clone(),
            wanted,
            free: self.volume.free_space().unwrap_or(0),
        });
    }

    pub(super) fn forget_refusal(&self) {
        let Refusals(refusals) = &mut *self.volume.refusals.borrow_mut();
        refusals.retain(|refusal| !refusal.is_at(&self.segments));
    }

    /// Why the file here is missing, if a copy to it was refused.
    pub(super) fn refused_copy(&self) -> Option<String> {
        let Refusals(refusals) = &*self.volume.refusals.borrow();
        let refusal = refusals.iter().find(|it| it.is_at(&self.segments))?;
        Some(refusal.describe())
    }
}

impl Volume {
    /// The latest copy that was refused and has not been made good since, in words.
    #[doc(hidden)]
    pub fn last_refused_copy(&self) -> Option<String> {
        self.refusals.borrow().0.back().map(Refusal::describe)
    }
}
