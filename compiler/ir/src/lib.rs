//! From syntax tree to SSA IR, and the passes over that IR.
//!
//! Scoping, order of evaluation, opcode costs and safepoints are decided in [`lower`] and nowhere else.
//! Every engine runs the result, and no pass may change what it prints, costs or fails with.

pub mod analysis;
pub mod ir;
pub mod lower;
pub mod passes;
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
        Err(errors)
    }
}
