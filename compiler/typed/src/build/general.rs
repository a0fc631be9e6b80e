//! Builds the general version of a function, from the points at which the fast one can leave.
//!
//! It can be entered at many points, so it keeps its values in memory between them. Each value
//! that is needed beyond its own *segment*, the stretch from one point or block to the next, has a
//! home on the stack.

use std::collections::BTreeSet;

use kerbo_ir::ir::{BlockId, Exit as GeneralExit, ValueId};
use rustc_hash::FxHashMap;

use super::builder::{Builder, Count};
use super::plan::Mode;
use super::{Points, Source};
use crate::ir::{Block, Condition, Exit, Field, Function, Op, Operands, Point, Type, Value};

/// The general version runs this many opcodes before it offers a loop back. A guard that fails in
/// every pass then costs little more than the general version itself.
const OPCODES_BEFORE_RETURNING: i64 = 500;

/// Holds the opcode count from which loops are offered back.
const RETURN_COUNT: Field = Field::Home(0);

/// A block of the general IR, and the position in it at which a segment begins.
type Segment = (BlockId, usize);

pub(crate) fn general_version(source: &Source<'_>, points: &Points, fast: &Function) -> Function {
    let exits: BTreeSet<Point> = fast.exit_points().collect();
    let segment_of = |point: Point| (points[point].block, points[point].position);
    let loops: FxHashMap<_, _> = fast
        .entries
        .iter()
        .map(|&(point, _)| (segment_of(point), point))
        .collect();
    let starts = exits
        .iter()
        .map(|&point| segment_of(point))
        .chain(loops.keys().copied())
        .collect();
    let mut walk = Walk {
        source,
        points,
        builder: Builder::new(),
        is_needed_later: needed_later(source, &starts),
        starts,
        loops,
        homes: FxHashMap::default(),
        in_segment: FxHashMap::default(),
        segments: FxHashMap::default(),
        pending: Vec::new(),
    };
    for point in exits {
        walk.entry(point);
    }
    while let Some((segment, block)) = walk.pending.pop() {
        walk.segment(segment, block);
    }
    walk.builder.function
}

/// For each value, whether anything outside its own segment uses it.
fn needed_later(source: &Source<'_>, starts: &BTreeSet<Segment>) -> Vec<bool> {
    let mut defined_in = vec![None; source.value_count()];
    let mut is_needed = vec![false; source.value_count()];
    for &block in &source.graph.order {
        let data = &source.function[block];
        let mut segment = Some((block, 0));
        for position in 0..=data.instructions.len() {
            if starts.contains(&(block, position)) {
                segment = Some((block, position));
            }
            let instruction = data.instructions.get(position);
            let inputs = instruction.map_or_else(
                || data.exit.operands().into(),
                |&value| source.inputs(value),
            );
            for input in inputs {
                is_needed[input.index()] |= defined_in[input.index()] != segment;
            }
            if let Some(value) = instruction {
                defined_in[value.index()] = segment;
            }
        }
    }
    is_needed
}

struct Walk<'a> {
    source: &'a Source<'a>,
    points: &'a Points,
    builder: Builder,
    is_needed_later: Vec<bool>,
    /// The segments that begin at points.
    starts: BTreeSet<Segment>,
    /// Those of them at which the fast version can be entered.
    loops: FxHashMap<Segment, Point>,
    homes: FxHashMap<ValueId, Field>,
    /// The values that the current segment has made or loaded.
    in_segment: FxHashMap<ValueId, Value>,
    segments: FxHashMap<Segment, Block>,
    pending: Vec<(Segment, Block)>,
}

impl Walk<'_> {
    fn block_with_count(&mut self) -> Block {
        let block = self.builder.function.add_block();
        self.builder.function.add_parameter(block, Type::Int);
        block
    }

    fn begin(&mut self, block: Block) {
        self.builder.block = block;
        self.builder.count = Count::new(self.builder.function[block].parameters[0]);
        self.in_segment.clear();
    }

    fn home(&mut self, value: ValueId) -> Field {
        let next = Field::Home(self.homes.len() as u32 + 1);
        *self.homes.entry(value).or_insert(next)
    }

    fn keep(&mut self, value: ValueId, held: Value) {
        if self.is_needed_later[value.index()] {
            let home = self.home(value);
            self.builder.store(home, &[], held);
        }
    }

    fn value(&mut self, value: ValueId) -> Value {
        if let Some(known) = self.builder.source_constant(self.source, value) {
            return known;
        }
        if let Some(&known) = self.in_segment.get(&value) {
            return known;
        }
        // A value is loaded for each use, which keeps it out of the registers across calls.
        let home = self.home(value);
        let loaded = self.builder.load(home, &[]);
        self.builder
            .with_proven_type(loaded, self.source.proven(value))
    }

    fn all_values(&mut self, values: &[ValueId]) -> Vec<Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn entry(&mut self, point: Point) {
        let entry = self.block_with_count();
        self.builder.function.entries.push((point, entry));
        self.begin(entry);
        let data = &self.points[point];
        for (&value, position) in data.live.iter().zip(0..) {
            let resumed = self.builder.load(Field::Resumed(position), &[]);
            self.keep(value, resumed);
        }
        let return_count = self
            .builder
            .add_to(self.builder.count.base, OPCODES_BEFORE_RETURNING);
        let return_count = self
            .builder
            .emit(Op::Reinterpret, Type::Value, &[return_count]);
        self.builder.store(RETURN_COUNT, &[], return_count);
        self.jump((data.block, data.position));
    }

    fn jump(&mut self, segment: Segment) {
        let target = self.segments.get(&segment).copied().unwrap_or_else(|| {
            let block = self.block_with_count();
            self.builder.function[block].is_cold = self.source.function[segment.0].is_cold;
            self.segments.insert(segment, block);
            self.pending.push((segment, block));
            block
        });
        let count = self.builder.count();
        self.builder
            .finish(Exit::Jump(target, Operands::from_slice(&[count])));
    }

    fn segment(&mut self, segment: Segment, block: Block) {
        let source = self.source;
        let (id, first) = segment;
        let data = &source.function[id];
        self.begin(block);
        if let Some(&point) = self.loops.get(&segment) {
            self.offer_loop(point);
        }
        let mode = if data.is_cold {
            Mode::Cold
        } else {
            Mode::General
        };
        for position in first..=data.instructions.len() {
            if position > first && self.starts.contains(&(id, position)) {
                return self.jump((id, position));
            }
            if let Some(&value) = data.instructions.get(position) {
                let inputs = self.all_values(&source.inputs(value));
                let result = self.builder.instruction(
                    source,
                    value,
                    &inputs,
                    &source.plan(value, mode),
                    None,
                );
                self.in_segment.insert(value, result);
                self.keep(value, result);
            }
        }
        self.exit(&data.exit);
    }

    fn offer_loop(&mut self, point: Point) {
        let return_count = self.builder.load(RETURN_COUNT, &[]);
        let return_count = self.builder.word(return_count, Type::Int);
        let count = self.builder.count();
        let is_early = self.builder.compare(count, Condition::Less, return_count);
        let leaving = self.builder.branch(is_early);
        let staying = std::mem::replace(&mut self.builder.block, leaving);
        let mut operands = Operands::from_slice(&[count]);
        for &value in &self.points[point].live {
            let held = self.value(value);
            operands.push(self.builder.boxed(held));
        }
        let state = self
            .builder
            .emit(Op::Checkpoint(point), Type::State, &operands);
        self.builder.finish(Exit::Leave(state));
        self.builder.block = staying;
    }

    fn exit(&mut self, exit: &GeneralExit) {
        match *exit {
            GeneralExit::Jump(target, ref arguments) => {
                let arguments = self.all_values(arguments);
                for (&parameter, argument) in self.source.function[target]
                    .parameters
                    .iter()
                    .zip(arguments)
                {
                    self.keep(parameter, argument);
                }
                self.jump((target, 0));
            }
            GeneralExit::Branch {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.value(condition);
                let condition = self.builder.unboxed(condition, Type::Bool);
                let other_block = self.builder.branch(condition);
                self.jump((then, 0));
                self.builder.block = other_block;
                self.jump((otherwise, 0));
            }
            GeneralExit::Return(result) => {
                let result = self.value(result);
                let returned = [self.builder.boxed(result), self.builder.count()];
                self.builder.finish(Exit::Return(returned));
            }
            GeneralExit::Unreachable => self.builder.finish(Exit::Unreachable),
        }
    }
}
