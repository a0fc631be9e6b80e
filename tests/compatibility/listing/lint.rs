//! The released items of `kerbo-lint`.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_lint::{Archive, Source};
use kerbo_runtime::machine::Script;

paths! {
    kerbo_lint { Archive, Content, Source, game_would_fail, misread_in_game, remove_silenced }
    kerbo_lint::code {
        ALL, ARGUMENT_COUNT, BROKEN_FILE, DOTTED_NAME, DUPLICATE_FUNCTION, ENCODING, FAILS_IN_GAME,
        LAZY_GLOBAL, MISSING_FILE, MISSPELT_GLOBAL, NEEDS_PARENTHESES, READ_ONLY_SUFFIX, RETIRED,
        TYPE_MISMATCH, UNKNOWN_NAME, UNKNOWN_SUFFIX, UNREACHABLE, UNUSED_LOCAL,
        WAIT_IN_CONTROL_LOCK,
    }
}

values! {
    kerbo_lint {
        game_would_fail: fn(&File, &Script, bool) -> Vec<Diagnostic>,
        misread_in_game: fn(&Script) -> Option<Diagnostic>,
        remove_silenced: fn(&mut Vec<Diagnostic>, &str),
    }
    kerbo_lint::code {
        ALL: &'a [&'a str], ARGUMENT_COUNT: &'a str, BROKEN_FILE: &'a str, DOTTED_NAME: &'a str,
        DUPLICATE_FUNCTION: &'a str, ENCODING: &'a str, FAILS_IN_GAME: &'a str,
        LAZY_GLOBAL: &'a str, MISSING_FILE: &'a str, MISSPELT_GLOBAL: &'a str,
        NEEDS_PARENTHESES: &'a str, READ_ONLY_SUFFIX: &'a str, RETIRED: &'a str,
        TYPE_MISMATCH: &'a str, UNKNOWN_NAME: &'a str, UNKNOWN_SUFFIX: &'a str,
        UNREACHABLE: &'a str, UNUSED_LOCAL: &'a str, WAIT_IN_CONTROL_LOCK: &'a str,
    }
}

literals! {
    Source<'a> { path: &'a str, content: kerbo_lint::Content<'a> }
}

variants! {
    kerbo_lint::Content<'a> { Script { 0: &'a File }, Broken { 0: &'a str }, Unread }
}

members! {
    Archive<'a> { new: fn(Vec<Source<'a>>) -> Self, warnings: fn(&Self, usize) -> Vec<Diagnostic> }
}

traits! {
    Archive<'a> { Send }
    kerbo_lint::Content<'a> { Clone, Copy, Send, Sync }
    Source<'a> { Clone, Copy, Send, Sync }
}
