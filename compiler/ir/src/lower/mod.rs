//! Lowering: the one place that says what each construct means and what it costs in kOS opcodes.
//!
//! Each number that is charged is the count of opcodes that kOS executes there (`tests/cases/timing` pins them).
//!
//! The first result names its locals. Once the whole file is lowered it is known which of them are captured,
//! and `promote` turns them into frame variables or SSA values.

mod assignments;
mod builder;
mod calls;
mod commands;
mod conditions;
mod declarations;
mod earlier;
mod expressions;
mod loops;
mod names;
mod probes;
mod promote;
mod routines;
mod scopes;
mod statements;

use builder::Builder;
use declarations::FileNames;
pub use earlier::{Answer, Assumptions, CallableKind, EarlierFiles, KnownCallables, Question};
use kerbo_grammar::ast::{Directive, File, StatementKind};
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
pub use probes::{Probes, is_coverable};
use scopes::Scopes;
pub use scopes::{LocalId, ScopeId};
use serde::{Deserialize, Serialize};

use crate::ir::Function;
use crate::passes;

/// A lowered file.
pub struct Unit {
    pub interface: Interface,
    pub functions: Vec<Function>,
}

/// What a loader needs to know of a file, whichever engine holds its code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Interface {
    pub file: FileId,
    pub body: SlotId,
    /// The global functions and locks that the file makes known to those loaded after it.
    pub defines: Vec<(String, CallableKind)>,
    pub assumptions: Assumptions,
}

/// What [`Interface::defines`] will be.
pub fn global_callables(syntax: &File) -> Vec<(String, CallableKind)> {
    FileNames::collect(syntax).global_callables()
}

/// Lowers a file that has passed validation. Its text is already in `program`, as `file`.
pub fn lower(
    program: &mut Program,
    file: FileId,
    syntax: &File,
    earlier: &dyn EarlierFiles,
) -> Unit {
    lower_with_probes(program, file, syntax, earlier, None)
}

pub fn lower_with_probes(
    program: &mut Program,
    file: FileId,
    syntax: &File,
    earlier: &dyn EarlierFiles,
    probes: Option<Probes>,
) -> Unit {
    let mut lowering = Lowering {
        program,
        file,
        earlier,
        probes,
        assumptions: Assumptions::default(),
        names: FileNames::collect(syntax),
        lazy_global: allows_lazy_globals(syntax),
        scopes: Scopes::default(),
        builder: Builder::default(),
        finished: Vec::new(),
    };
    let body = lowering.file_body(syntax);

    let Lowering {
        program,
        assumptions,
        names,
        scopes,
        finished,
        ..
    } = lowering;
    let frames = promote::Frames::lay_out(&scopes, file);
    let finish = |(mut function, defining_scope)| {
        if probes == Some(Probes::Opcodes) {
            probes::tally_charges(&mut function, program);
        }
        promote::promote(&mut function, defining_scope, &frames);
        passes::simplify(&mut function, program);
        function
    };
    let functions = finished.into_iter().map(finish).collect();
    Unit {
        interface: Interface {
            file,
            body,
            defines: names.global_callables(),
            assumptions,
        },
        functions,
    }
}

/// The last `@LAZYGLOBAL` counts.
fn allows_lazy_globals(syntax: &File) -> bool {
    let setting = syntax
        .statements
        .iter()
        .rev()
        .find_map(|statement| match statement.kind {
            StatementKind::Directive {
                directive: Directive::LazyGlobal,
                on,
            } => Some(on),
            _ => None,
        });
    setting.unwrap_or(true)
}

struct Lowering<'a> {
    program: &'a mut Program,
    file: FileId,
    earlier: &'a dyn EarlierFiles,
    probes: Option<Probes>,
    assumptions: Assumptions,
    names: FileNames<'a>,
    lazy_global: bool,
    scopes: Scopes<'a>,
    /// The innermost function.
    builder: Builder,
    /// Each with the scope that it is defined in.
    finished: Vec<(Function, Option<ScopeId>)>,
}
