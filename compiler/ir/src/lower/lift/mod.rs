//! Lifts the game's bytecode to the IR, so that a `.ksm` runs on every engine as source does.
//!
//! The operand stack is followed at compile time ([`stack`]), and each name that a scope declares
//! becomes a local ([`scopes`]). Every instruction is charged one opcode, and safepoints go where
//! the lowering of source has them. Functions are ordinary delegates and globals are the same
//! slots, so the two kinds of file can call each other.

mod calls;
mod flow;
mod instructions;
mod listing;
mod scopes;
mod stack;

use kerbo_grammar::Span;
use kerbo_grammar::ast::Name;
use kerbo_ksm::outline::{Place, RoutineOutline};
use kerbo_ksm::program::Op as Opcode;
use kerbo_ksm::{Damage, Outline};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::program::{FileId, Program, Routine, SlotId, SourceFile};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use self::flow::Flow;
use self::listing::Listing;
use self::scopes::ScopeLocals;
use self::stack::Item;
use super::builder::Builder;
use super::locals::Locals;
use super::{LocalId, ScopeId};
use crate::ir::{BlockId, Exit, Function, Op};

type Result<T> = std::result::Result<T, Damage>;

/// The most instructions of the IR that a file may become. A name that is declared in each of a
/// thousand nested scopes takes a thousand for each use, so the size of the file is no bound.
const MOST_VALUES: usize = 1 << 23;

/// A file whose locals are not yet promoted.
pub(super) struct Lifted {
    pub file: FileId,
    pub body: SlotId,
    /// Each function with the scope that it is defined in.
    pub routines: Vec<(Function, Option<ScopeId>)>,
    pub locals: Locals,
}

/// With `is_profiled`, each charge is put down to its own instruction.
pub(super) fn lift_file(
    program: &mut Program,
    name: &str,
    bytecode: &kerbo_ksm::Program,
    is_profiled: bool,
) -> Result<Lifted> {
    let outline = Outline::of(bytecode)?;
    let Listing { text, spans } = Listing::of(bytecode);
    let file = program.add_file(SourceFile {
        name: name.to_owned(),
        text,
    });
    let mut locals = Locals::new(0, false);
    let scopes = ScopeLocals::new(&outline, &mut locals);
    let code = Vec::from_iter(bytecode.instructions().map(|instruction| &instruction.op));
    let mut lifter = Lifter {
        code: &code,
        spans,
        outline: &outline,
        scopes: &scopes,
        is_profiled,
        builder: Builder::new(program),
        locals,
        functions: FxHashMap::default(),
        finished_values: 0,
        address: 0,
        place: Place {
            routine: 0,
            scope: None,
        },
        stack: Vec::new(),
        flow: Flow::default(),
        next_argument: LocalId(0),
        is_prepaid: false,
        switched_control: None,
    };
    // A routine needs the slots of those that it defines, which come after it.
    let mut routines = Vec::new();
    for routine in outline.routines.iter().rev() {
        let function = lifter.routine(file, routine)?;
        lifter.functions.insert(routine.entry, function.slot);
        lifter.finished_values += function.values.len();
        routines.push((function, routine.closure.map(scopes::id_of)));
    }
    Ok(Lifted {
        file,
        body: lifter.functions[&outline.routines[0].entry],
        routines,
        locals: lifter.locals,
    })
}

struct Lifter<'a> {
    /// By address, as are the spans in the listing.
    code: &'a [&'a Opcode],
    spans: Vec<Span>,
    outline: &'a Outline,
    scopes: &'a ScopeLocals<'a>,
    is_profiled: bool,
    builder: Builder<'a>,
    locals: Locals,
    /// The routines that are done, by their entries.
    functions: FxHashMap<usize, SlotId>,
    /// How many instructions of the IR those have.
    finished_values: usize,

    /// The instruction that is being lifted.
    address: usize,
    place: Place,
    /// What the routine has pushed. Its arguments lie under that.
    stack: Vec<Item>,
    flow: Flow,
    /// The position of the next argument.
    next_argument: LocalId,
    /// The next instruction has been charged with the last.
    is_prepaid: bool,
    /// The control whose trigger has just been added or removed, and which of the two.
    switched_control: Option<(Control, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Body,
    Function,
    Lock,
    Trigger,
}

impl Lifter<'_> {
    fn routine(&mut self, file: FileId, routine: &RoutineOutline) -> Result<Function> {
        let kind = self.kind_of(routine);
        let id = self.builder.program.add_routine(Routine {
            file,
            title: self.title_of(routine, kind),
        });
        // The entry is a label, which has the span of the instruction that it names.
        let span = self.spans[routine.entry];
        let outer = self.builder.begin_function(id, span);
        let start = self.builder.new_block();
        self.builder.current.block = start;
        self.next_argument = self.locals.temporary();
        self.builder
            .store_constant(self.next_argument, Value::counter(0));

        self.begin_flow(routine)?;
        for &address in &routine.addresses {
            self.step(address, routine.entry)?;
            if self.finished_values + self.builder.current.function.values.len() > MOST_VALUES {
                let cause =
                    format!("it would take more than the limit of {MOST_VALUES} operations");
                return Err(Damage::limit(cause));
            }
        }
        let nothing = self.builder.constant(Value::ZERO);
        self.builder.finish(Exit::Return(nothing), BlockId::ENTRY);

        if self.builder.current.calls.is_unconditional {
            self.builder.emit_at(span, Op::CheckDepth, &[]);
            if matches!(kind, Kind::Body | Kind::Function) {
                self.builder.emit_at(span, Op::Safepoint, &[]);
            }
        }
        self.builder.jump(start, start);
        let function = self.builder.end_function(outer);
        self.flow.check_loops(&function)?;
        Ok(function)
    }

    fn step(&mut self, address: usize, entry: usize) -> Result<()> {
        self.address = address;
        self.place = self.outline.place(address).unwrap_or(self.place);
        if address == entry {
            self.flow.is_reached = true;
        }
        if self.code[address].is_label() {
            return self.label();
        }
        if !self.flow.is_reached {
            return Ok(());
        }
        if self.is_profiled {
            self.builder.current.payer = self.builder.site(self.span());
        }
        if !std::mem::take(&mut self.is_prepaid) && !self.is_paid_by_run() {
            self.builder.charge(1);
        }
        self.instruction()
    }

    /// RUN charges for the frame of the file that it calls.
    fn is_paid_by_run(&self) -> bool {
        let depth = || self.outline.open_scopes(self.place).take(2).count();
        self.place.routine == 0
            && match self.code[self.address] {
                Opcode::PushScope { .. } => depth() == 0,
                Opcode::PopScope(1) => depth() == 1,
                Opcode::ArgBottom => true,
                _ => false,
            }
    }

    /// Charges the next instruction now if it is as `expected`, where source does that too.
    fn prepay(&mut self, expected: impl Fn(&Opcode) -> bool) {
        if self.next().is_some_and(expected) {
            self.builder.charge(1);
            self.is_prepaid = true;
        }
    }

    fn next(&self) -> Option<&Opcode> {
        self.code.get(self.address + 1).copied()
    }

    /// The file does not say which routines are locks. One ends in a single return from its scope,
    /// which in a function would be followed by the closing of that scope.
    fn kind_of(&self, routine: &RoutineOutline) -> Kind {
        let Some(origin) = routine.origin else {
            return Kind::Body;
        };
        if matches!(self.code[origin], Opcode::PushAddress(_)) {
            return Kind::Trigger;
        }
        let at = |address: usize| self.code.get(address).copied();
        let last = routine.addresses.last().copied().unwrap_or_default();
        let is_lock = self.name_given_at(origin).is_some()
            && at(routine.entry + 2) == Some(&Opcode::ArgBottom)
            && at(last) == Some(&Opcode::Return(1))
            && !matches!(at(last + 1), Some(Opcode::PopScope(_)));
        if is_lock { Kind::Lock } else { Kind::Function }
    }

    /// The name under which the delegate that is pushed at `origin` is stored as a callable.
    fn name_given_at(&self, origin: usize) -> Option<&str> {
        match self.code.get(origin + 1)? {
            Opcode::Store(_, name) => name.strip_suffix('*'),
            _ => None,
        }
    }

    fn title_of(&self, routine: &RoutineOutline, kind: Kind) -> String {
        let name = routine.origin.and_then(|origin| self.name_given_at(origin));
        match (kind, name) {
            (Kind::Body, _) => "the file's body".to_owned(),
            (Kind::Trigger, _) => "a trigger".to_owned(),
            (Kind::Lock, Some(name)) => format!("lock {name}"),
            (Kind::Function, Some(name)) => format!("function {name}"),
            (_, None) => "an anonymous function".to_owned(),
        }
    }

    fn span(&self) -> Span {
        self.spans[self.address]
    }

    /// A name, as it stands in the current instruction.
    fn name(&self, text: &str) -> Name {
        Name {
            text: text.to_owned(),
            span: self.span(),
        }
    }

    /// A run-time error, after which nothing is reached.
    fn fail(&mut self, message: &str, help: &str) {
        self.builder.fail(self.span(), message, help);
        self.flow.is_reached = false;
    }
}

fn misshapen() -> Damage {
    Damage::new("its instructions do not fit together")
}
