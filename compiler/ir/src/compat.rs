//! Items of release 0.1 that have moved.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;

/// The errors, beyond syntax, for which kOS refuses to compile a file.
#[deprecated = "use the `kerbo` library to check a script"]
pub fn validate(file: &File, text: &str, clobber_builtins: bool) -> Vec<Diagnostic> {
    let errors = kerbo_sema::validate(file, text, clobber_builtins);
    errors.into_iter().map(Diagnostic::from).collect()
}
