//! The walk over the syntax tree, with a file for each family of constructs.

mod assignments;
mod calls;
mod commands;
mod conditions;
mod debugging;
mod expressions;
mod locks;
mod loops;
mod operands;
mod routines;
mod statements;
mod triggers;

use kerbo_grammar::ast::{File, Name};
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use kerbo_sema::names::{Lookup, Resolution};

use super::builder::{Branching, Builder};
use super::earlier::{Assumptions, EarlierFiles, Fact, LoadOrder, Question};
use super::locals::Locals;
use super::variables::Variables;
use super::{LocalId, Probes, ScopeId};
use crate::ir::{BlockId, Function, Op};

/// A file whose locals are not yet promoted.
pub(super) struct Lowered {
    pub body: SlotId,
    /// Each function with the scope that it is defined in.
    pub routines: Vec<(Function, Option<ScopeId>)>,
    pub locals: Locals,
    pub assumptions: Assumptions,
}

pub(super) fn lower_file<'a>(
    program: &'a mut Program,
    file: FileId,
    syntax: &'a File,
    resolution: &'a Resolution<'a>,
    earlier: &'a dyn EarlierFiles,
    probes: Option<Probes>,
    is_observed: bool,
) -> Lowered {
    let mut lowering = Lowering {
        file,
        resolution,
        probes,
        builder: Builder::new(program),
        locals: Locals::new(resolution.scopes.binding_count(), is_observed),
        load_order: LoadOrder::new(earlier),
        routine: RoutineState::new(LocalId(0)),
        finished: Vec::new(),
    };
    Lowered {
        body: lowering.file_body(syntax),
        routines: lowering.finished,
        locals: lowering.locals,
        assumptions: lowering.load_order.assumptions,
    }
}

struct Lowering<'a> {
    file: FileId,
    resolution: &'a Resolution<'a>,
    probes: Option<Probes>,
    builder: Builder<'a>,
    locals: Locals,
    load_order: LoadOrder<'a>,
    routine: RoutineState,
    finished: Vec<(Function, Option<ScopeId>)>,
}

/// What PARAMETER, BREAK and PRESERVE refer to in the innermost function, lock or trigger.
struct RoutineState {
    /// The position of the next argument that PARAMETER takes.
    next_argument: LocalId,
    /// Where BREAK goes.
    loop_exit: Option<BlockId>,
    /// In a trigger, whether PRESERVE has run.
    preserved: Option<LocalId>,
}

impl RoutineState {
    fn new(next_argument: LocalId) -> Self {
        Self {
            next_argument,
            loop_exit: None,
            preserved: None,
        }
    }
}

impl<'a> Branching<'a> for Lowering<'a> {
    fn builder(&mut self) -> &mut Builder<'a> {
        &mut self.builder
    }
}

impl<'a> Lowering<'a> {
    fn variables(&mut self) -> Variables<'_, 'a> {
        Variables {
            builder: &mut self.builder,
            locals: &mut self.locals,
            names: self.resolution,
        }
    }

    /// Whether a name is known at its place as a function or lock, which makes the bare name a
    /// call.
    fn is_callable(&mut self, name: &Name) -> Fact {
        self.is_known(&name.text, self.resolution.lookup(name), Question::Callable)
    }

    /// Answers `question` from this file if it defines the name, and else from the earlier ones.
    fn is_known(&mut self, name: &str, lookup: &Lookup, question: Question) -> Fact {
        match lookup.known_as {
            Some(kind) => Fact::Holds(question.is_met_by(kind)),
            None => self.ask_earlier(name, question),
        }
    }

    fn ask_earlier(&mut self, name: &str, question: Question) -> Fact {
        self.load_order.ask(self.builder.program, name, question)
    }

    /// Lowers the case that applies, or both behind a test of the flag.
    fn depending_on(&mut self, fact: Fact, mut case: impl FnMut(&mut Self, bool)) {
        let flag = match fact {
            Fact::Holds(holds) => return case(self, holds),
            Fact::Flag(flag) => flag,
        };
        let loaded = self.builder.emit(Op::LoadGlobal(flag), &[]);
        let is_set = self.builder.emit(Op::IsPresent, &[loaded]);
        self.both_ways(is_set, |lowering, is_set| {
            let outer = lowering.builder.current.calls.guard;
            lowering.builder.current.calls.guard = if is_set { Some(flag) } else { outer };
            case(lowering, is_set);
            lowering.builder.current.calls.guard = outer;
        });
    }
}
