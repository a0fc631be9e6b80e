//! The built-in functions that only lowering calls. No script can spell a name in parentheses.
//!
//! The runtime declares each in a table like any other. Operands are listed in brackets.

/// (collection) What a FOR loop goes through.
pub const FOR_SOURCE: &str = "(for source)";
/// (source) A counter that differs once the source has been changed.
pub const FOR_VERSION: &str = "(for version)";
/// (source, position, version) The item, or absent at the end.
pub const FOR_ITEM: &str = "(for item)";
/// (start, stop, step) The signed step of a FOR over RANGE.
pub const RANGE_STEP: &str = "(range)";

/// (callable, variable, name) `name@`
pub const DELEGATE: &str = "(delegate)";
/// (name) `name@` of a built-in function.
pub const BUILTIN_DELEGATE: &str = "(builtin)";
/// (value)
pub const IS_DELEGATE: &str = "(is delegate)";

/// (seconds)
pub const WAIT: &str = "(wait)";
/// (check) Arms a WHEN or ON trigger.
pub const ARM: &str = "(arm)";
/// (control)
pub const LOCK_CONTROL: &str = "(lock control)";
/// (control)
pub const UNLOCK_CONTROL: &str = "(unlock control)";

/// (path, once) The body of a file, or absent if RUN ONCE is to skip it.
pub const LOAD: &str = "(load)";
/// (source, output?)
pub const COMPILE: &str = "(compile)";

/// (message, help) A run-time error.
pub const FAIL: &str = "(fail)";
/// (name) The error for what kerbo does not model.
pub const UNAVAILABLE: &str = "(unavailable)";
/// (site, count) Adds to the machine's meter.
pub const TALLY: &str = "(tally)";
/// (probe, environment) Reports to the machine's observer.
#[doc(hidden)]
pub const PROBE: &str = "(probe)";
