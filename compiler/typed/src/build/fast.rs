//! Builds the fast version of a function.
//!
//! A loop's head becomes three blocks. The *preheader* takes all the live values, from the code
//! before the loop, from the general version, or from a safepoint that has run triggers. The
//! *header* is reached only from there and from the *latch*, which tests the deadline. So the loop
//! proper calls nothing of its own accord, and what is hoisted is redone whenever it may be stale.

use kerbo_ir::analysis::Liveness;
use kerbo_ir::ir::{BlockId, Exit as GeneralExit, Op as GeneralOp, ValueId};
use kerbo_runtime::builtins::fast::Memory;
use kerbo_runtime::vm::value::Value as ScriptValue;
use rustc_hash::FxHashMap;

use super::builder::{Builder, Count, Edge, Failure};
use super::detours::Detours;
use super::plan::{Fallback, Mode};
use super::{PointData, Points, Source};
use crate::ir::{
    Block, Condition, Exit, Field, Function, Generic, Op, Operands, Point, Type, Value,
};

pub(crate) fn fast_version(source: &Source<'_>) -> (Function, Points) {
    let liveness =
        Liveness::with_inputs(source.function, &source.graph, |value| source.inputs(value));
    let mut walk = Walk {
        source,
        builder: Builder::new(),
        values: vec![None; source.value_count()],
        live: Vec::new(),
        last_uses: vec![0; source.value_count()],
        block: BlockId::ENTRY,
        detours: Detours::find(source),
        is_after_detour: false,
        guarded_depth: source.deepest_check().filter(|_| source.options.speculates),
        checkpoint: None,
        incoming: source.function.blocks.iter().map(|_| Vec::new()).collect(),
        points: Points::new(),
        point_numbers: FxHashMap::default(),
    };
    let call_values = walk.start();
    match &liveness {
        Some(liveness) => walk.function(liveness, &call_values),
        None => walk.leave(BlockId::ENTRY, &source.call_values(), &call_values),
    }
    (walk.builder.function, walk.points)
}

struct Walk<'a> {
    source: &'a Source<'a>,
    builder: Builder,
    /// What stands for each value of the general IR at the moment.
    values: Vec<Option<Value>>,
    /// The values that may still be live. Each checkpoint drops those that are not.
    live: Vec<ValueId>,
    /// For each of those, the position in the block at which it is last needed.
    last_uses: Vec<usize>,
    block: BlockId,
    detours: Detours,
    /// It is the block's second copy that is being built.
    is_after_detour: bool,
    /// The depth of calls cannot change, so one guard at each entry serves for all its checks.
    guarded_depth: Option<u16>,
    /// The latest checkpoint, until an effect follows it.
    checkpoint: Option<Value>,
    /// For each block, the ways into it that have been built.
    incoming: Vec<Vec<Incoming>>,
    points: Points,
    point_numbers: FxHashMap<(BlockId, usize), Point>,
}

struct Incoming {
    edge: Edge,
    checkpoint: Option<Value>,
    ends_detour: bool,
}

struct LoopHead {
    source: BlockId,
    preheader: Block,
    header: Block,
}

impl Walk<'_> {
    fn start(&mut self) -> Vec<Value> {
        let (start, call_values) = self.begin_block(self.source.call_values().len());
        self.builder.function.start = Some(start);
        call_values
    }

    /// Goes on in a new block that takes the opcode count and `count` boxed values.
    fn begin_block(&mut self, count: usize) -> (Block, Vec<Value>) {
        let function = &mut self.builder.function;
        let block = function.add_block();
        self.builder.block = block;
        self.builder.count = Count::new(function.add_parameter(block, Type::Int));
        (
            block,
            (0..count)
                .map(|_| function.add_parameter(block, Type::Value))
                .collect(),
        )
    }

    fn function(&mut self, liveness: &Liveness, call_values: &[Value]) {
        // The loops' points come first, so that their numbers do not depend on what is guessed.
        for &header in self
            .source
            .graph
            .order
            .iter()
            .filter(|&&block| self.source.graph.is_loop_header(block))
        {
            self.point(
                header,
                self.source.loop_start(header),
                liveness.live_in(header),
            );
        }
        let call_values = self.guard_call(call_values);
        self.pass_to(liveness, BlockId::ENTRY, &call_values);
        let mut loops = Vec::new();
        for &block in &self.source.graph.order {
            self.is_after_detour = false;
            if self.source.graph.is_loop_header(block) {
                let first = self.source.loop_start(block);
                let (head, values) = self.enter_loop(block, first, &self.live_in(liveness, block));
                loops.push(head);
                self.enter_block(liveness, block, &values);
                self.block_body(liveness, first);
                continue;
            }
            for is_after_detour in [false, true] {
                self.is_after_detour = is_after_detour;
                if let Some(values) = self.merge_incoming(block, is_after_detour) {
                    self.enter_block(liveness, block, &values);
                    self.block_body(liveness, 0);
                }
            }
        }
        for head in loops {
            self.close_loop(&head);
        }
    }

    /// Returns what is known of the call after its guards. One on the number of arguments serves
    /// for the test that each PARAMETER makes.
    fn guard_call(&mut self, call_values: &[Value]) -> Vec<Value> {
        let mut known = call_values.to_vec();
        let arity = self.source.fixed_arity();
        if arity.is_none() && self.guarded_depth.is_none() {
            return known;
        }
        let point = self.point(BlockId::ENTRY, 0, &self.source.call_values());
        let state = self.emit_checkpoint(point, call_values);
        self.checkpoint = Some(state);
        self.guard_depth(state);
        if let (Some(arity), [.., count]) = (arity, &mut known[..]) {
            let expected = self.builder.function.constant(Type::Value, arity.into());
            let is_expected = self.builder.compare(*count, Condition::Equal, expected);
            self.builder
                .emit(Op::Guard, Type::Nothing, &[is_expected, state]);
            *count = expected;
        }
        known
    }

    fn guard_depth(&mut self, state: Value) {
        if let Some(inlined) = self.guarded_depth {
            let has_room = self.builder.emit(Op::HasRoom(inlined), Type::Bool, &[]);
            self.builder
                .emit(Op::Guard, Type::Nothing, &[has_room, state]);
        }
    }

    fn live_in(&self, liveness: &Liveness, block: BlockId) -> Vec<ValueId> {
        match block {
            BlockId::ENTRY => self.source.call_values().to_vec(),
            _ => liveness.live_in(block).to_vec(),
        }
    }

    /// Goes on where those ways into a block meet that end a detour, or those that do not.
    fn merge_incoming(&mut self, block: BlockId, ends_detour: bool) -> Option<Vec<Value>> {
        let (edges, checkpoints): (Vec<_>, Vec<_>) = self.incoming[block.index()]
            .extract_if(.., |way| way.ends_detour == ends_detour)
            .map(|way| (way.edge, way.checkpoint))
            .unzip();
        let first = *checkpoints.first()?;
        self.checkpoint = if checkpoints.iter().all(|&other| other == first) {
            first
        } else {
            None
        };
        Some(self.builder.merge(edges))
    }

    fn jump(&mut self, target: Block, values: &[Value]) {
        let mut arguments = Operands::from_slice(&[self.builder.count()]);
        arguments.extend(self.builder.all_boxed(values));
        self.builder.finish(Exit::Jump(target, arguments));
    }

    /// Returns the loop's blocks, and the header's values. `first` follows the safepoint.
    fn enter_loop(
        &mut self,
        block: BlockId,
        first: usize,
        live: &[ValueId],
    ) -> (LoopHead, Vec<Value>) {
        let (header, in_header) = self.begin_block(live.len());
        let header_count = self.builder.count;
        let (preheader, in_preheader) = self.begin_block(live.len());
        let point = self.point(block, first, live);
        self.emit_checkpoint(point, &in_preheader);
        self.jump(header, &in_preheader);

        let (entry, _) = self.begin_block(0);
        self.builder.function[entry].is_cold = true;
        self.builder.function.entries.push((point, entry));
        let resumed: Vec<_> = (0..live.len() as u32)
            .map(|position| self.builder.load(Field::Resumed(position), &[]))
            .collect();
        let state = self.emit_checkpoint(point, &resumed);
        self.guard_depth(state);
        self.jump(preheader, &resumed);

        let head = LoopHead {
            source: block,
            preheader,
            header,
        };
        self.pass_preheader(&head, false);
        self.builder.block = header;
        self.builder.count = header_count;
        self.checkpoint = None;
        (head, in_header)
    }

    fn pass_preheader(&mut self, head: &LoopHead, ends_detour: bool) {
        let Some(values) = self.merge_incoming(head.source, ends_detour) else {
            return;
        };
        if let Some(safepoint) = self.source.leading_safepoint(head.source) {
            self.builder.origin = self.source.function[safepoint].origin;
            self.builder.safepoint();
        }
        self.jump(head.preheader, &values);
    }

    fn close_loop(&mut self, head: &LoopHead) {
        self.pass_preheader(head, true);
        let Some(values) = self.merge_incoming(head.source, false) else {
            return;
        };
        let Some(safepoint) = self.source.leading_safepoint(head.source) else {
            return self.jump(head.header, &values);
        };
        self.builder.origin = self.source.function[safepoint].origin;
        let due = self.builder.test_deadline();
        self.jump(head.header, &values);
        self.builder.block = due;
        self.builder.generic(Generic::Safepoint, Memory::all(), &[]);
        self.jump(head.preheader, &values);
    }

    fn enter_block(&mut self, liveness: &Liveness, block: BlockId, values: &[Value]) {
        let data = &self.source.function[block];
        self.block = block;
        self.live = self.live_in(liveness, block);
        for (&live, &value) in self.live.iter().zip(values) {
            self.values[live.index()] = Some(value);
        }
        // Positions count from one here, so that zero means no use at all.
        for value in self.live.iter().chain(&data.instructions) {
            self.last_uses[value.index()] = 0;
        }
        for (&value, position) in data.instructions.iter().zip(1..) {
            for input in self.source.inputs(value) {
                self.last_uses[input.index()] = position;
            }
        }
        let passed_on = data.exit.successors().flat_map(|next| {
            let parameter_count = self.source.function[next].parameters.len();
            &liveness.live_in(next)[parameter_count..]
        });
        for value in passed_on.chain(data.exit.operands()) {
            self.last_uses[value.index()] = usize::MAX;
        }
    }

    fn value(&mut self, value: ValueId) -> Value {
        let known = self
            .builder
            .source_constant(self.source, value)
            .or(self.values[value.index()]);
        known.unwrap_or_else(|| unreachable!("a value is live wherever it is used"))
    }

    fn all_values(&mut self, values: &[ValueId]) -> Vec<Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn block_body(&mut self, liveness: &Liveness, first: usize) {
        let source = self.source;
        let data = &source.function[self.block];
        for (position, &value) in data.instructions.iter().enumerate().skip(first) {
            if source.is_test_of_list_loop(self.block, position) {
                return self.list_loop_test(liveness, position);
            }
            if source.function[value].op == GeneralOp::CheckDepth && self.guarded_depth.is_some() {
                continue;
            }
            let plan = source.plan(value, Mode::Fast);
            let state = (plan.fallback == Fallback::Never).then(|| self.checkpoint_at(position));
            let inputs = self.all_values(&source.inputs(value));
            self.builder.has_effect = false;
            self.values[value.index()] = Some(
                self.builder
                    .instruction(source, value, &inputs, &plan, state),
            );
            self.live.push(value);
            if self.builder.has_effect {
                self.checkpoint = None;
            }
        }
        match data.exit {
            GeneralExit::Jump(target, ref arguments) => self.go_to(liveness, target, arguments),
            GeneralExit::Branch {
                condition,
                then,
                otherwise,
            } => self.branch(liveness, condition, then, otherwise),
            GeneralExit::Return(result) => {
                let result = self.value(result);
                let returned = [self.builder.boxed(result), self.builder.count()];
                self.builder.finish(Exit::Return(returned));
            }
            GeneralExit::Unreachable => self.builder.finish(Exit::Unreachable),
        }
    }

    /// The end of a block that takes FOR's next item from a list, or leaves the loop.
    fn list_loop_test(&mut self, liveness: &Liveness, position: usize) {
        let source = self.source;
        let data = &source.function[self.block];
        let GeneralExit::Branch {
            condition,
            then,
            otherwise,
        } = data.exit
        else {
            return;
        };
        let item = data.instructions[position];
        self.builder.on_failure = Failure::Leave(self.checkpoint_at(position));
        let inputs = self.all_values(&source.inputs(item));
        for &value in &data.instructions[position..] {
            if let GeneralOp::Charge(opcodes) = source.function[value].op {
                self.builder.count.lag += i64::from(opcodes);
            }
        }
        let count = self.builder.count;
        let (found, finished) = self.builder.next_item(&inputs);
        let absent = self.builder.constant(ScriptValue::ABSENT);
        for (block, target, value) in [
            (self.builder.block, then, found),
            (finished, otherwise, absent),
        ] {
            self.builder.block = block;
            self.builder.count = count;
            self.values[item.index()] = Some(value);
            self.values[condition.index()] = Some(self.builder.function.boolean(target == then));
            self.go_to(liveness, target, &[]);
        }
    }

    /// A branch into cold code becomes a guard, since only the general version has that code.
    fn branch(
        &mut self,
        liveness: &Liveness,
        condition: ValueId,
        then: BlockId,
        otherwise: BlockId,
    ) {
        let condition = self.value(condition);
        let condition = self.builder.unboxed(condition, Type::Bool);
        let [is_then_left, is_otherwise_left] =
            [then, otherwise].map(|target| self.source.is_left_out(target));
        if is_then_left != is_otherwise_left {
            let state = self.checkpoint_at(self.source.function[self.block].instructions.len());
            let holds = if is_then_left {
                self.builder.not(condition)
            } else {
                condition
            };
            self.builder.emit(Op::Guard, Type::Nothing, &[holds, state]);
            return self.go_to(liveness, if is_then_left { otherwise } else { then }, &[]);
        }
        let count = self.builder.count;
        let other_block = self.builder.branch(condition);
        self.go_to(liveness, then, &[]);
        self.builder.block = other_block;
        self.builder.count = count;
        self.go_to(liveness, otherwise, &[]);
    }

    fn go_to(&mut self, liveness: &Liveness, target: BlockId, arguments: &[ValueId]) {
        let mut values = self.all_values(arguments);
        values.extend(self.all_values(&liveness.live_in(target)[arguments.len()..]));
        self.pass_to(liveness, target, &values);
    }

    fn pass_to(&mut self, liveness: &Liveness, target: BlockId, values: &[Value]) {
        if self.source.is_left_out(target) {
            return self.leave(target, &self.live_in(liveness, target), values);
        }
        self.builder.function[self.builder.block].is_cold |= self.source.function[target].is_cold;
        let graph = &self.source.graph;
        let enters_loop = graph.is_loop_header(target) && !graph.is_back_edge(self.block, target);
        let ends_detour = self
            .detours
            .is_ended_by(self.block, self.is_after_detour, target);
        self.incoming[target.index()].push(Incoming {
            edge: self.builder.edge(values),
            checkpoint: self.checkpoint,
            ends_detour: ends_detour && !enters_loop,
        });
    }

    fn leave(&mut self, target: BlockId, live: &[ValueId], values: &[Value]) {
        let point = self.point(target, 0, live);
        let state = self.emit_checkpoint(point, values);
        self.builder.finish(Exit::Leave(state));
    }

    fn point(&mut self, block: BlockId, position: usize, live: &[ValueId]) -> Point {
        let new_point = || {
            self.points.push(PointData {
                block,
                position,
                live: live.to_vec(),
            })
        };
        *self
            .point_numbers
            .entry((block, position))
            .or_insert_with(new_point)
    }

    fn emit_checkpoint(&mut self, point: Point, values: &[Value]) -> Value {
        let mut operands = Operands::from_slice(&[self.builder.count()]);
        operands.extend(self.builder.all_boxed(values));
        self.builder
            .emit(Op::Checkpoint(point), Type::State, &operands)
    }

    /// A checkpoint that a guard can use before the instruction at `position`.
    fn checkpoint_at(&mut self, position: usize) -> Value {
        if let Some(state) = self.checkpoint {
            return state;
        }
        self.live
            .retain(|value| self.last_uses[value.index()] > position);
        let point = self.point(self.block, position, &self.live.clone());
        let values = self.all_values(&self.points[point].live.clone());
        let state = self.emit_checkpoint(point, &values);
        self.checkpoint = Some(state);
        state
    }
}
