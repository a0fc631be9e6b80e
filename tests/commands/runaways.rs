//! Scripts that would go on, or grow, without end.

use crate::support::Folder;

#[test]
fn each_way_back_into_a_script_has_a_depth_limit() {
    let scripts = [
        r#"set box to gui(100):addcheckbox("x", false).
           set box:ontoggle to { parameter pressed. set box:pressed to not pressed. }.
           set box:pressed to true. wait 1."#,
        r#"set slider to gui(100):addhslider(0, 0, 1).
           set slider:onchange to { parameter value. set slider:value to value + 1. wait 0. }.
           set slider:value to 1. wait 1000."#,
        r#"set field to gui(100):addtextfield("").
           set field:onchange to { parameter text. set field:changed to true. }.
           set field:changed to true. wait 1."#,
        "function arm { when true then { arm(). droppriority(). wait until false. } }
         arm(). wait until false.",
        "set again to { parameter n. return again:bind(n):call(). }. again(1).",
        "lock a to b. lock b to a. lock throttle to a. wait 1.",
        r#"runpath("main")."#,
    ];
    for script in scripts {
        let run = Folder::with_main(script).everywhere("");
        run.exits(1).says(&["calls are nested too deep"]);
    }
}

#[test]
fn a_loop_over_a_range_that_would_stall_is_refused() {
    let folder = Folder::with_main("for i in range(9007199254740990, 9007199254740996) { }");
    let run = folder.kerbo("run main.ks");
    run.exits(1).says(&["its step does not change them"]);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{BufRead, BufReader};

    use crate::support::unix::{Signal, finish, send};
    use crate::support::{ENGINES, Folder};

    /// Were the library's source left behind by each REBOOT, it would pass the cap twice over.
    #[test]
    fn a_reboot_during_a_run_statement_leaks_nothing() {
        let library = format!("// {}", "x".repeat(2 << 20));
        let main = r#"when true then { reboot. } runpath("0:/lib.ks")."#;
        let folder = Folder::with(&[("main.ks", main), ("lib.ks", &library)]);
        let run = folder.kerbo_within(&["-v 786432"], "run main.ks --boot --max-time 20");
        run.exits(3).says(&["--max-time"]);
    }

    /// Each of these takes many minutes to use up the opcodes between two looks of the watchers.
    #[test]
    fn ctrl_c_stops_a_loop_of_slow_operations() {
        let long = r#"set a to "":padleft(1e7). set b to a + "b". set a to a + "a"."#;
        let scripts = [
            (
                "set a to list(). for i in range(1e6) a:add(i).",
                "a:contains(-1).",
            ),
            (long, "set c to a < b."),
            (long, "a:findlast(\"  x\")."),
        ];
        for (set_up, slow) in scripts {
            // HUDTEXT flushes the output.
            let ready = r#"print 1. hudtext("!", 1, 1, 1, red, false)."#;
            let folder = Folder::with_main(&format!("{set_up} {ready} until false {{ {slow} }}"));
            for engine in ENGINES {
                let mut command = folder.command(&format!("run --engine {engine} main.ks"));
                let mut child = command.spawn().unwrap();
                let mut output = BufReader::new(child.stdout.as_mut().unwrap());
                assert!(output.read_line(&mut String::new()).unwrap() > 0);
                send(&child, Signal::INT);
                finish(child).exits(130);
            }
        }
    }
}
