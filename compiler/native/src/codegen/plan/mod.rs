//! What is decided about a function before any code is emitted: fast forms, register classes and lagging counts.

mod calling_loops;
mod choice;
mod fast;

use choice::Planner;
pub use fast::{Fast, OnCollections, OnNumbers, OnVectors};
use kerbo_ir::analysis::{Expectations, FlowGraph, Kinds, Likely, proven_kinds};
use kerbo_ir::ir::{Exit, Function, Op, ValueId, intrinsic};
use kerbo_runtime::vm::program::Program;
use rustc_hash::FxHashSet;

/// The register class that holds a value. Either of the first two can hold any value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bits,
    Float,
    /// A proven Boolean, as 0 or 1.
    Flag,
}

pub struct Plan {
    pub graph: FlowGraph,
    /// For each block, how many opcodes the counter lags by at its start.
    pub uncounted_at: Vec<i64>,
    /// The safepoints at the heads of loops that make a call in every pass.
    pub heads_calling_loop: FxHashSet<ValueId>,
    /// This and the rest are indexed by value.
    pub fast: Vec<Option<Fast>>,
    /// Its guards may well fail, so it takes no other instruction with it to the cold path.
    pub stands_alone: Vec<bool>,
    pub forms: Vec<Form>,
    pub proven: Vec<Kinds>,
    pub use_counts: Vec<u32>,
}

impl Plan {
    pub fn new(
        function: &Function,
        expectations: &Expectations,
        program: &Program,
        has_fma: bool,
    ) -> Self {
        let graph = FlowGraph::new(function);
        let planner = Planner {
            function,
            program,
            types: expectations.types(function, &graph, program),
            has_fma,
        };
        let (proven, use_counts) = (proven_kinds(function, &graph), function.use_counts());
        let fast = fast_forms(&planner);
        let forms = register_classes(&planner, &proven, &fast);
        let is_doubtful = |(fast, value): (&Option<Fast>, u32)| {
            fast.is_some_and(|fast| planner.is_doubtful(ValueId(value), fast))
        };
        let stands_alone = fast.iter().zip(0..).map(is_doubtful).collect();
        let (uncounted_at, heads_calling_loop) = (
            uncounted_at(function, &graph),
            calling_loops::safepoints(function, &graph, &fast),
        );
        Self {
            stands_alone,
            uncounted_at,
            heads_calling_loop,
            graph,
            fast,
            forms,
            proven,
            use_counts,
        }
    }
}

/// Cold blocks get only the forms that need no guard.
fn fast_forms(planner: &Planner<'_>) -> Vec<Option<Fast>> {
    let function = planner.function;
    let mut fast = vec![None; function.values.len()];
    for block in &function.blocks {
        let is_worthwhile =
            |choice: &Fast| !block.is_cold || matches!(choice, Fast::Plain | Fast::Store);
        for &value in &block.instructions {
            fast[value.index()] = planner.choose(value).filter(is_worthwhile);
        }
        if let Some(item) =
            loop_item(function, &block.instructions, &block.exit).filter(|_| !block.is_cold)
        {
            let is_list = planner.types[function[item].operands[0].index()].admits(Kinds::LIST);
            fast[item.index()] = is_list.then_some(Fast::Collection(OnCollections::ForItem));
        }
    }
    fast
}

/// By each value's type, unless a use says otherwise.
fn register_classes(planner: &Planner<'_>, proven: &[Kinds], fast: &[Option<Fast>]) -> Vec<Form> {
    let function = planner.function;
    let by_type = |(likely, &proven): (&Likely, &Kinds)| match proven {
        Kinds::BOOLEAN => Form::Flag,
        // A counter, which starts as the number zero.
        _ if proven == Kinds::NUMBER | Kinds::INTERNAL => Form::Bits,
        _ if proven == Kinds::NUMBER || likely.kinds == Kinds::NUMBER => Form::Float,
        _ => Form::Bits,
    };
    let mut forms: Vec<_> = planner.types.iter().zip(proven).map(by_type).collect();
    for value in function
        .instructions()
        .filter(|value| matches!(fast[value.index()], Some(Fast::Number(_))))
    {
        for operand in function[value]
            .operands
            .iter()
            .filter(|operand| proven[operand.index()] != Kinds::BOOLEAN)
        {
            forms[operand.index()] = Form::Float;
        }
    }
    for value in function
        .instructions()
        .filter(|&value| matches!(function[value].op, Op::IsBoundTo(_)))
    {
        forms[function[value].operands[0].index()] = Form::Bits;
    }
    forms
}

/// A merge takes the lag of its shortest predecessor, which then often has no code at all.
/// The two targets of a branch agree, since nothing else leads to either.
fn uncounted_at(function: &Function, graph: &FlowGraph) -> Vec<i64> {
    let (mut at_start, mut at_end) = (
        vec![0; function.blocks.len()],
        vec![0; function.blocks.len()],
    );
    for &block in &graph.order {
        let shortest = graph
            .predecessors(block)
            .iter()
            .min_by_key(|&&from| (function[from].is_cold, function[from].instructions.len()));
        at_start[block.index()] = shortest
            .filter(|_| !graph.is_loop_header(block))
            .map_or(0, |from| at_end[from.index()]);
        at_end[block.index()] =
            function[block]
                .instructions
                .iter()
                .fold(at_start[block.index()], |lag, &value| {
                    match function[value].op {
                        Op::Charge(opcodes) => lag + i64::from(opcodes),
                        op if op.runs_script() => 0,
                        _ => lag,
                    }
                });
    }
    at_start
}

/// The `(for item)` whose presence a block ends by testing.
fn loop_item(function: &Function, instructions: &[ValueId], exit: &Exit) -> Option<ValueId> {
    let mut backwards = instructions
        .iter()
        .rev()
        .filter(|&&value| !matches!(function[value].op, Op::Charge(_)));
    let (&test, &item) = (backwards.next()?, backwards.next()?);
    let is_item = matches!(function[item].op, Op::Builtin(builtin) if builtin.function_name() == intrinsic::FOR_ITEM);
    let is_tested = function[test].op == Op::IsPresent && function[test].operands[0] == item;
    (is_item && is_tested && matches!(exit, Exit::Branch { condition, .. } if *condition == test))
        .then_some(item)
}
