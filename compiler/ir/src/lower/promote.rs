//! Locals become frame variables if they are captured, and SSA values if not.
//!
//! Block parameters are placed at iterated dominance frontiers (Cytron and others, 1991).

use kerbo_runtime::vm::program::FileId;
use kerbo_runtime::vm::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::locals::Locals;
use super::{LocalId, ScopeId};
use crate::analysis::{Dominators, FlowGraph};
use crate::ir::{BlockId, Captured, Exit, Function, Op, Origin, ValueId};
use crate::passes::Replacements;

/// Which scopes have frames, and what is in them.
pub(super) struct Frames<'a> {
    locals: &'a Locals,
    /// By scope: how many variables its frame has, or 0 if it needs none.
    sizes: Vec<u32>,
    places: FxHashMap<LocalId, (ScopeId, Captured)>,
}

impl<'a> Frames<'a> {
    pub fn lay_out(locals: &'a Locals, file: FileId) -> Self {
        let mut sizes = Vec::new();
        let mut places = FxHashMap::default();
        for (scope, id) in locals.scopes().iter().zip(0..) {
            let mut size = 0;
            for &local in &scope.locals {
                if locals.is_captured(local) {
                    let variable = Captured {
                        index: size,
                        declaration: (file, local),
                    };
                    places.insert(local, (ScopeId(id), variable));
                    size += 1;
                }
            }
            sizes.push(size);
        }
        Self {
            locals,
            sizes,
            places,
        }
    }

    /// The scopes with frames from `scope` outward.
    fn chain(&self, scope: Option<ScopeId>) -> impl Iterator<Item = ScopeId> {
        let outward = std::iter::successors(scope, |scope| self.locals.scope(*scope).parent);
        outward.filter(|scope| self.sizes[scope.0 as usize] > 0)
    }
}

pub(super) fn promote(
    function: &mut Function,
    defining_scope: Option<ScopeId>,
    frames: &Frames<'_>,
) {
    let graph = FlowGraph::new(function);
    let dominators = Dominators::new(&graph);
    let absent = function.constant(Value::ABSENT);
    let no_frame = function.constant(Value::ZERO);
    let mut promoter = Promoter {
        parameters: place_parameters(function, &graph, &dominators, frames),
        function,
        frames,
        defining_scope,
        absent,
        no_frame,
        definitions: FxHashMap::default(),
        own_frames: FxHashMap::default(),
        replacements: Replacements::default(),
        dominators: &dominators,
    };
    for &block in &dominators.preorder {
        promoter.block(block);
    }
}

/// For each block, the locals that its new parameters stand for.
fn place_parameters(
    function: &mut Function,
    graph: &FlowGraph,
    dominators: &Dominators,
    frames: &Frames<'_>,
) -> Vec<Vec<LocalId>> {
    let mut stores: FxHashMap<LocalId, Vec<BlockId>> = FxHashMap::default();
    let mut read_from_elsewhere = FxHashSet::default();
    for &block in &graph.order {
        for &value in &function[block].instructions {
            let stored = match &function[value].op {
                Op::StoreLocal(local) => std::slice::from_ref(local),
                Op::EnterScope(scope) => &frames.locals.scope(*scope).locals,
                Op::LoadLocal(local)
                    if stores.get(local).and_then(|blocks| blocks.last()) != Some(&block) =>
                {
                    read_from_elsewhere.insert(*local);
                    continue;
                }
                _ => continue,
            };
            for &local in stored {
                stores.entry(local).or_default().push(block);
            }
        }
    }
    let frontiers = dominators.frontiers(graph);
    let mut parameters = vec![Vec::new(); function.blocks.len()];
    let mut stores = Vec::from_iter(stores);
    stores.retain(|(local, _)| {
        read_from_elsewhere.contains(local) && !frames.places.contains_key(local)
    });
    stores.sort_unstable_by_key(|(local, _)| local.0);
    for (local, mut pending) in stores {
        while let Some(block) = pending.pop() {
            for &merge in &frontiers[block.index()] {
                if parameters[merge.index()].last() != Some(&local) {
                    parameters[merge.index()].push(local);
                    function.add_parameter(merge);
                    pending.push(merge);
                }
            }
        }
    }
    parameters
}

struct Promoter<'a> {
    function: &'a mut Function,
    frames: &'a Frames<'a>,
    dominators: &'a Dominators,
    defining_scope: Option<ScopeId>,
    parameters: Vec<Vec<LocalId>>,
    absent: ValueId,
    no_frame: ValueId,
    /// For each local, a stack of its values in the blocks on the way down the dominator tree.
    /// Those of finished subtrees stay on top until the next read pops them.
    definitions: FxHashMap<LocalId, Vec<(BlockId, ValueId)>>,
    /// A scope is entered in one place, which dominates all that is in it.
    own_frames: FxHashMap<ScopeId, ValueId>,
    replacements: Replacements,
}

impl Promoter<'_> {
    fn block(&mut self, block: BlockId) {
        for (position, local) in self.parameters[block.index()]
            .clone()
            .into_iter()
            .enumerate()
        {
            self.define(local, block, self.function[block].parameters[position]);
        }
        for value in std::mem::take(&mut self.function[block].instructions) {
            self.replacements
                .apply_to(&mut self.function[value].operands);
            self.instruction(block, value);
        }
        let mut exit = std::mem::take(&mut self.function[block].exit);
        self.replacements.apply_to(exit.operands_mut());
        if let Exit::Jump(target, arguments) = &mut exit {
            for local in self.parameters[target.index()].clone() {
                arguments.push(self.current(local, block));
            }
        }
        self.function[block].exit = exit;
    }

    fn instruction(&mut self, block: BlockId, value: ValueId) {
        let replacement = match self.function[value].op {
            Op::EnterScope(scope) => return self.enter_scope(block, scope),
            Op::ScopeEnvironment(scope) => self.environment(block, Some(scope)),
            Op::LoadLocal(local) => match self.frames.places.get(&local) {
                Some(&(scope, variable)) => {
                    let frame = self.frame(block, scope);
                    self.emit(block, Op::LoadFrame(variable), &[frame])
                }
                None => self.current(local, block),
            },
            Op::StoreLocal(local) => {
                return self.store(block, local, self.function[value].operands[0]);
            }
            _ => return self.function[block].instructions.push(value),
        };
        self.replacements.insert(value, replacement);
    }

    fn emit(&mut self, block: BlockId, op: Op, operands: &[ValueId]) -> ValueId {
        self.function.append(block, op, operands, Origin::default())
    }

    fn store(&mut self, block: BlockId, local: LocalId, value: ValueId) {
        let Some(&(scope, variable)) = self.frames.places.get(&local) else {
            return self.define(local, block, value);
        };
        let frame = self.frame(block, scope);
        self.emit(block, Op::StoreFrame(variable), &[frame, value]);
    }

    fn enter_scope(&mut self, block: BlockId, id: ScopeId) {
        let scope = self.frames.locals.scope(id);
        let size = self.frames.sizes[id.0 as usize];
        for &local in &scope.locals {
            self.define(local, block, self.absent);
        }
        if size > 0 {
            let parent = self.environment(block, scope.parent);
            let frame = self.emit(block, Op::NewFrame(size), &[parent]);
            self.own_frames.insert(id, frame);
        }
    }

    /// The innermost frame at or around `scope`.
    fn environment(&mut self, block: BlockId, scope: Option<ScopeId>) -> ValueId {
        let innermost = self.frames.chain(scope).next();
        innermost.map_or(self.no_frame, |scope| self.frame(block, scope))
    }

    fn frame(&mut self, block: BlockId, scope: ScopeId) -> ValueId {
        if let Some(&frame) = self.own_frames.get(&scope) {
            return frame;
        }
        let callee = self.emit(block, Op::Callee, &[]);
        let innermost = self.emit(block, Op::Environment, &[callee]);
        let distance = self
            .frames
            .chain(self.defining_scope)
            .take_while(|&outer| outer != scope)
            .count();
        (0..distance).fold(innermost, |frame, _| {
            self.emit(block, Op::ParentFrame, &[frame])
        })
    }

    fn define(&mut self, local: LocalId, block: BlockId, value: ValueId) {
        self.definitions
            .entry(local)
            .or_default()
            .push((block, value));
    }

    fn current(&mut self, local: LocalId, block: BlockId) -> ValueId {
        let Some(definitions) = self.definitions.get_mut(&local) else {
            return self.absent;
        };
        while definitions
            .pop_if(|(home, _)| !self.dominators.dominates(*home, block))
            .is_some()
        {}
        definitions.last().map_or(self.absent, |&(_, value)| value)
    }
}
