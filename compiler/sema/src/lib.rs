//! Semantic analysis: what can be known of a script from its syntax tree.
//!
//! Each question has its one answer here, for the lowering, the lints and the tools alike:
//! whether kOS compiles a file ([`validate`]), what each name means ([`names`]), and which file a
//! path means ([`files`]).
#![doc(hidden)]

pub mod files;
pub mod names;
pub mod operations;
mod validate;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
pub use validate::validate;

/// The syntax tree of a script that kOS would compile, or the reasons why it would not.
pub fn parse_and_validate(text: &str, clobber_builtins: bool) -> Result<File, Vec<Diagnostic>> {
    let file = kerbo_grammar::parse(text)?;
    let errors = validate(&file, text, clobber_builtins);
    if errors.is_empty() {
        Ok(file)
    } else {
        Err(errors.into_iter().map(Diagnostic::from).collect())
    }
}
