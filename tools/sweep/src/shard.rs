//! `--shard`: the part of a sweep that one machine flies.

use std::str::FromStr;

/// One of several equal parts of a sweep. The parts interleave, so slow corners of the grid are
/// shared out.
#[derive(Clone, Copy)]
pub struct Shard {
    /// From 0.
    position: u64,
    parts: u64,
}

impl Shard {
    pub fn share_of(self, runs: u64) -> u64 {
        runs.saturating_sub(self.position).div_ceil(self.parts)
    }

    pub fn run_of(self, job: u64) -> u64 {
        self.position + job * self.parts
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(k, n)| Some((k.parse::<u64>().ok()?, n.parse().ok()?)));
        let (k, parts) = numbers
            .filter(|&(k, n)| (1..=n).contains(&k))
            .ok_or("expected K/N with K from 1 to N, such as 2/8")?;
        Ok(Self {
            position: k - 1,
            parts,
        })
    }
}
