//! Warnings: mistakes that kOS would compile, found before launch.
//!
//! [`Archive`] gathers what all the scripts define, run and mention. Each file of `rules/` then looks for one kind of
//! mistake in one script. A rule speaks only when it is sure: whatever is computed at run time counts as sound.
//! Errors are not found here, but by the parser and `kerbo_ir::validate`.

mod archive;
mod builtins;
#[doc(hidden)]
pub mod check;
pub mod code;
mod encoding;
mod rules;
mod script;
mod silence;
mod types;

pub use archive::{Archive, Content, Source};
pub use encoding::misread_in_game;
use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::machine::Script;
use rules::Subject;
pub use silence::remove_silenced;

impl Archive<'_> {
    /// The warnings about the source at index `file`, in source order.
    pub fn warnings(&self, file: usize) -> Vec<Diagnostic> {
        Subject::new(self, file).apply(rules::ALL)
    }
}

/// Warnings about whatever in this file works in kerbo and would fail in the game. It reads no other file.
///
/// Unless it `is_first` of its run and runs no others, any global may have been made elsewhere.
pub fn game_would_fail(file: &File, script: &Script, is_first: bool) -> Vec<Diagnostic> {
    let mut archive = Archive::new(vec![Source {
        path: "",
        content: Content::Script(file),
    }]);
    archive.is_partial = !is_first || archive.runs.iter().any(|runs| !runs.is_empty());
    let mut warnings = Vec::from_iter(misread_in_game(script));
    warnings.extend(Subject::new(&archive, 0).apply(rules::FAILS_IN_GAME));
    remove_silenced(&mut warnings, &script.text);
    warnings
}
