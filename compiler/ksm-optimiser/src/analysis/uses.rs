//! Where each private variable is stored and pushed.

use kerbo_ksm::program::{Instruction, Op};
use rustc_hash::FxHashMap;

use crate::edit::private_in;

/// Positions, in order.
#[derive(Default)]
pub struct Uses {
    pub stores: Vec<usize>,
    pub pushes: Vec<usize>,
}

pub fn uses_of_privates(code: &[Instruction]) -> FxHashMap<&str, Uses> {
    let mut all = FxHashMap::<&str, Uses>::default();
    for (position, Instruction { op, .. }) in code.iter().enumerate() {
        if let Some(name) = private_in(op) {
            let uses = all.entry(name).or_default();
            match op {
                Op::Store(..) => uses.stores.push(position),
                _ => uses.pushes.push(position),
            }
        }
    }
    all
}
