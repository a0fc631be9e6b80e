//! The line tables of `-g`, as gdb reads them.

use crate::support::{Folder, Run};

crate::tests![
    it_stops_at_a_line_and_shows_the_calls_that_led_there,
    without_line_tables_it_still_knows_the_functions,
];

const MAIN: &str = "\
run once \"lib/fuel\".
print \"before\".
print burn(3).
";

/// `twice` is inlined, and `burn` is not.
const LIBRARY: &str = "\
local function twice {\r
    parameter n.\r
    return n * random().\r
}\r
function burn {\r
    parameter n.\r
    if n = 0 return 0.\r
    local used is twice(n).\r
    return used + burn(n - 1).\r
}\r
";

fn debug(build_options: &str, commands: &[&str]) -> Run {
    let folder = Folder::with(&[("main.ks", MAIN), ("lib/fuel.ks", LIBRARY)]);
    folder
        .kerbo(&format!("build main.ks {build_options}"))
        .printed("");
    // From elsewhere, so that gdb must find the sources by the executable's own account.
    let elsewhere = Folder::with(&[]);
    let mut gdb = elsewhere.command_of("gdb", "-nx -batch");
    for command in commands {
        gdb.args(["-ex", command]);
    }
    Run::of(gdb.arg(folder.path().join("main")))
}

fn it_stops_at_a_line_and_shows_the_calls_that_led_there() {
    for linker in ["builtin", "system"] {
        let commands = ["break fuel.ks:3", "run", "backtrace", "delete", "continue"];
        debug(&format!("-g --linker {linker}"), &commands).prints(&[
            "twice () at lib/fuel.ks:3",
            "return n * random().",
            "burn () at lib/fuel.ks:8",
            "at main.ks:3",
            "exited normally",
        ]);
    }
}

fn without_line_tables_it_still_knows_the_functions() {
    debug("--linker builtin", &["rbreak function_burn", "run"]).prints(&[
        "Breakpoint",
        "in ks",
        "_function_burn",
    ]);
}
