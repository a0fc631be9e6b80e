//! The code of each warning. `docs/warnings.md` has an entry for each.

macro_rules! codes {
    ($($constant:ident = $code:literal,)*) => {
        $(pub const $constant: &str = $code;)*

        pub const ALL: &[&str] = &[$($constant),*];
    };
}

codes! {
    UNKNOWN_NAME = "unknown-name",
    UNKNOWN_SUFFIX = "unknown-suffix",
    READ_ONLY_SUFFIX = "read-only-suffix",
    DOTTED_NAME = "dotted-name",
    LAZY_GLOBAL = "lazy-global",
    ARGUMENT_COUNT = "argument-count",
    TYPE_MISMATCH = "type-mismatch",
    IMPOSSIBLE_VALUE = "impossible-value",
    READ_BEFORE_SET = "read-before-set",
    MISSING_FILE = "missing-file",
    BROKEN_FILE = "broken-file",
    NEEDS_PARENTHESES = "needs-parentheses",
    DUPLICATE_FUNCTION = "duplicate-function",
    UNREACHABLE = "unreachable",
    UNUSED_LOCAL = "unused-local",
    MISSPELT_GLOBAL = "misspelt-global",
    WAIT_IN_CONTROL_LOCK = "wait-in-control-lock",
    RETIRED = "retired",
    FAILS_IN_GAME = "fails-in-game",
    ENCODING = "encoding",
}
