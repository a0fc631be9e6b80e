//! Tidies control flow: drops what cannot be reached, needless parameters and needless jumps.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

use crate::analysis::Cfg;
use crate::ir::{Block, Exit, Function, Value};

/// Values that stand for others, collected by a pass and applied to their uses.
#[derive(Default)]
pub(super) struct Replacements(SecondaryMap<Value, Option<Value>>);

impl Replacements {
    pub fn insert(&mut self, old: Value, new: Value) {
        self.0[old] = Some(new);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Some(next) = self.0[value] {
            value = next;
        }
        value
    }

    pub fn apply_to(&self, operands: &mut [Value]) {
        for operand in operands {
            *operand = self.resolve(*operand);
        }
    }

    pub fn apply(&self, function: &mut Function) {
        if !self.0.is_empty() {
            function.map_uses(|value| self.resolve(value));
        }
    }
}

pub fn tidy_flow(function: &mut Function) {
    let cfg = Cfg::new(function);
    replace_trivial_parameters(function, &cfg);
    join_blocks(function, &cfg);
    renumber(function);
}

/// Keeps the parameters of `block` for which `is_kept` holds, with their arguments.
pub(super) fn retain_parameters(
    function: &mut Function,
    cfg: &Cfg,
    block: Block,
    is_kept: impl Fn(Value) -> bool,
) {
    // An entry's parameters are fixed by the calling convention.
    if cfg.predecessors(block).is_empty()
        || function[block]
            .parameters
            .iter()
            .all(|&value| is_kept(value))
    {
        return;
    }
    let parameters = std::mem::take(&mut function[block].parameters);
    for &from in cfg.predecessors(block) {
        let mut parameters = parameters.iter();
        function
            .arguments_mut(from)
            .retain(|_| parameters.next().is_some_and(|&value| is_kept(value)));
    }
    function[block].parameters = parameters
        .into_iter()
        .filter(|&value| is_kept(value))
        .collect();
}

/// A parameter that is only ever given one value, or itself, is that value.
fn replace_trivial_parameters(function: &mut Function, cfg: &Cfg) {
    let mut replacements = Replacements::default();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &block in &cfg.order {
            for (position, &parameter) in function[block].parameters.iter().enumerate() {
                let given = cfg
                    .predecessors(block)
                    .iter()
                    .map(|&from| function[from].exit.operands()[position]);
                let mut others = given
                    .map(|value| replacements.resolve(value))
                    .filter(|&value| value != parameter);
                if let Some(first) = others.next()
                    && others.all(|other| other == first)
                {
                    replacements.insert(parameter, first);
                    has_changed = true;
                }
            }
            retain_parameters(function, cfg, block, |parameter| {
                replacements.resolve(parameter) == parameter
            });
        }
    }
    replacements.apply(function);
}

/// Appends to each block the one that only it jumps to.
fn join_blocks(function: &mut Function, cfg: &Cfg) {
    for &block in &cfg.order {
        while let Exit::Jump(next, _) = function[block].exit
            && cfg.predecessors(next).len() == 1
        {
            let appended = std::mem::take(&mut function[next]);
            let joined = &mut function[block];
            joined.instructions.extend(appended.instructions);
            joined.exit = appended.exit;
        }
    }
}

/// Keeps the blocks that can be reached, in reverse postorder.
fn renumber(function: &mut Function) {
    let cfg = Cfg::new(function);
    let number =
        |block: &mut Block| *block = Block::new(cfg.position(*block).unwrap_or(0) as usize);
    let blocks: PrimaryMap<Block, _> = cfg
        .order
        .iter()
        .map(|&block| std::mem::take(&mut function[block]))
        .collect();
    function.blocks = blocks;
    for block in function.blocks.values_mut() {
        match &mut block.exit {
            Exit::Jump(target, _) => number(target),
            Exit::Branch {
                then, otherwise, ..
            } => {
                number(then);
                number(otherwise);
            }
            Exit::Return(_) | Exit::Leave(_) | Exit::Unreachable => {}
        }
    }
    for root in function
        .start
        .iter_mut()
        .chain(function.entries.iter_mut().map(|(_, block)| block))
    {
        number(root);
    }
}
