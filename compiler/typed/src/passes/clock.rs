//! Takes the clock's load and store out of loops that call no script.
//!
//! Only the runtime reads the count that a safepoint shows, so such a loop can show it on its ways
//! out. If it allocates nothing either, its deadline cannot change, and is loaded once before it.

use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Loop, innermost_loops};
use crate::ir::{Block, Field, Function, Op, Type, Value};

pub fn defer_clock(function: &mut Function) {
    let cfg = Cfg::new(function);
    for found in innermost_loops(function, &cfg) {
        let ops: Vec<Op> = found
            .values(function)
            .map(|value| function[value].op)
            .collect();
        if ops.iter().any(|op| op.is_call()) {
            continue;
        }
        let Some(test) = DeadlineTest::of(function, &cfg, &found) else {
            continue;
        };
        test.defer_store(function, &cfg, &found);
        if !ops.iter().any(|op| op.may_allocate()) {
            function[test.block]
                .instructions
                .retain(|&value| value != test.load);
            function[found.preheader].instructions.push(test.load);
        }
    }
}

/// The safepoint at the foot of a loop whose passes all cost the same. In any other loop, keeping
/// the count of the pass before would take a register.
struct DeadlineTest {
    block: Block,
    store: Value,
    load: Value,
    /// The header's parameter, which is what the clock shows during a pass.
    shown: Value,
}

impl DeadlineTest {
    fn of(function: &Function, cfg: &Cfg, found: &Loop) -> Option<Self> {
        let &[block] = cfg.predecessors(found.latch) else {
            return None;
        };
        let &[.., store, load, _] = &function[block].instructions[..] else {
            return None;
        };
        let count = function.operand_of(store, Op::Store(Field::Spent))?;
        let shown = function.operand_of(count, Op::Add)?;
        let parameters = &function[found.header].parameters;
        let position = parameters.iter().position(|&own| own == shown)?;
        let is_plain = function[load].op == Op::Load(Field::Deadline)
            && function[found.latch].exit.operands()[position] == count
            && found
                .exits(function)
                .all(|exit| cfg.predecessors(exit).len() == 1);
        is_plain.then_some(Self {
            block,
            store,
            load,
            shown,
        })
    }

    fn defer_store(&self, function: &mut Function, cfg: &Cfg, found: &Loop) {
        function[self.block]
            .instructions
            .retain(|&value| value != self.store);
        for exit in found.exits(function).collect::<Vec<_>>() {
            let show = if cfg.predecessors(exit) == [self.block] {
                self.store
            } else {
                function.add_value(Op::Show, Type::Nothing, &[self.shown])
            };
            function[exit].instructions.insert(0, show);
        }

        let mut showing = FxHashMap::default();
        for &block in &found.blocks {
            for value in std::mem::take(&mut function[block].instructions) {
                function[block].instructions.push(value);
                if function[value].ty == Type::State {
                    let operands = [self.shown, value];
                    let state = function.append(block, Op::ShowOnExit, Type::State, &operands);
                    showing.insert(value, state);
                } else if function[value].op.is_guard()
                    && let Some(state) = function[value].operands.last_mut()
                {
                    *state = showing[state];
                }
            }
        }
    }
}
