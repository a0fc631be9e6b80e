//! The hook through which warnings come in, so that executables need not contain the lints.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::machine::Script;

/// Finds what to warn of in a file that is about to run, given its tree, and whether it is the
/// first of the run.
pub type Linter = fn(&File, &Script, bool) -> Vec<Diagnostic>;
