//! What a script has printed, and when. However long the run, it keeps a bounded part: the start
//! and the end.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::vm::machine::Machine;

const LINES_AT_EACH_END: usize = 1500;
const LONGEST_LINE: usize = 2000;

/// A dashboard rewrites its places in every tick. Each is noted at most this often.
const SECONDS_BETWEEN_REWRITES: f64 = 10.0;

#[derive(Default)]
pub struct Transcript {
    /// Each with its universal time.
    pub lines: VecDeque<(f64, String)>,
    /// How many lines are missing from the middle.
    pub omitted: u64,
    /// By column and row, the last line that was noted there.
    places: FxHashMap<(u8, u8), (f64, String)>,
}

impl Transcript {
    fn push(&mut self, time: f64, text: &str) {
        if self.lines.len() == 2 * LINES_AT_EACH_END {
            self.lines.remove(LINES_AT_EACH_END);
            self.omitted += 1;
        }
        self.lines
            .push_back((time, text.chars().take(LONGEST_LINE).collect()));
    }
}

impl Machine {
    /// Notes a line in the transcript, if one is kept.
    pub fn transcribe(&mut self, text: &str) {
        self.tell_listener(text);
        if let Some(transcript) = &mut self.computer.transcript {
            transcript.push(self.clock.time(), text);
        }
    }

    #[inline]
    fn tell_listener(&mut self, text: &str) {
        if let Some(listener) = self.computer.terminal.listener.clone() {
            listener(self, text);
        }
    }

    pub(super) fn transcribe_at(&mut self, text: &str, column: i32, row: i32) {
        self.tell_listener(text);
        let Some(transcript) = &mut self.computer.transcript else {
            return;
        };
        let time = self.clock.time();
        let place = (column.clamp(0, 255) as u8, row.clamp(0, 255) as u8);
        let is_news =
            |(then, old): &(f64, String)| time - then >= SECONDS_BETWEEN_REWRITES && old != text;
        if !text.trim().is_empty() && transcript.places.get(&place).is_none_or(is_news) {
            transcript.push(time, text);
            transcript
                .places
                .extend(transcript.lines.back().map(|line| (place, line.clone())));
        }
    }
}
