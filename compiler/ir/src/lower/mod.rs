//! Lowering: the one place that says what each construct means and what it costs in kOS opcodes.
//!
//! [`constructs`] walks the tree. It stands on parts that know no construct, each with its own
//! state:
//!
//! - [`builder`] owns the function under construction, and adds sites and slots to the program.
//! - [`locals`] owns the storage for the bindings that `kerbo_sema` has resolved.
//! - [`variables`] reads and writes names through those two.
//! - [`earlier`] owns what the file assumes about the files loaded before it.
//! - [`sequences`] has the operations that take several instructions.
//! - [`cost`] names kOS's opcodes.
//!
//! [`lift`](mod@lift) stands on the same parts, and takes the game's bytecode in place of a tree.
//!
//! The first result names its locals. Once the whole file is lowered it is known which of them are
//! captured, and [`promote`] turns them into frame variables or SSA values.

mod builder;
mod constructs;
mod cost;
mod earlier;
mod lift;
mod locals;
mod probes;
mod promote;
mod sequences;
mod variables;

pub use crate::ir::{LocalId, ScopeId};
use constructs::Lowered;
pub use earlier::{Answer, Assumptions, EarlierFiles, KnownCallables, Question};
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
pub use kerbo_sema::names::CallableKind;
use kerbo_sema::names::Resolution;
pub use probes::{Probes, is_coverable};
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
    Resolution::new(syntax).scopes.global_callables()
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

/// As [`lower`], with instrumentation for coverage or a profile.
pub fn lower_with_probes(
    program: &mut Program,
    file: FileId,
    syntax: &File,
    earlier: &dyn EarlierFiles,
    probes: Option<Probes>,
) -> Unit {
    lower_instrumented(program, file, syntax, earlier, probes, false)
}

/// As [`lower_with_probes`]. Code that `is_observed` is for a debugger, and must be interpreted.
#[doc(hidden)]
pub fn lower_instrumented(
    program: &mut Program,
    file: FileId,
    syntax: &File,
    earlier: &dyn EarlierFiles,
    probes: Option<Probes>,
    is_observed: bool,
) -> Unit {
    let resolution = Resolution::new(syntax);
    let Lowered {
        body,
        routines,
        locals,
        assumptions,
    } = constructs::lower_file(
        program,
        file,
        syntax,
        &resolution,
        earlier,
        probes,
        is_observed,
    );

    let functions = finish(program, file, routines, &locals, probes);
    let defines = resolution.scopes.global_callables();
    Unit {
        interface: Interface {
            file,
            body,
            defines,
            assumptions,
        },
        functions,
    }
}

/// Lowers a file of the game's bytecode, and adds its listing to `program` as the file `name`.
///
/// The game's compiler never sees such a file's source, so the file makes no name known to later
/// ones, and assumes nothing of earlier ones.
#[doc(hidden)]
pub fn lift(
    program: &mut Program,
    name: &str,
    bytecode: &kerbo_ksm::Program,
    probes: Option<Probes>,
) -> Result<Unit, kerbo_ksm::Damage> {
    let lifted = lift::lift_file(program, name, bytecode, probes == Some(Probes::Opcodes))?;
    let file = lifted.file;
    Ok(Unit {
        interface: Interface {
            file,
            body: lifted.body,
            defines: Vec::new(),
            assumptions: Assumptions::default(),
        },
        functions: finish(program, file, lifted.routines, &lifted.locals, probes),
    })
}

/// Promotes the locals of each function, which comes with the scope that it is defined in.
fn finish(
    program: &mut Program,
    file: FileId,
    routines: Vec<(Function, Option<ScopeId>)>,
    locals: &locals::Locals,
    probes: Option<Probes>,
) -> Vec<Function> {
    let frames = promote::Frames::lay_out(locals, file);
    let mut functions = Vec::with_capacity(routines.len());
    for (mut function, defining_scope) in routines {
        if probes == Some(Probes::Opcodes) {
            probes::tally_charges(&mut function, program);
        }
        promote::promote(&mut function, defining_scope, &frames);
        passes::simplify(&mut function, program);
        functions.push(function);
    }
    functions
}
