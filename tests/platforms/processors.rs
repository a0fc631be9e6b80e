//! Executables on older processors, as QEMU emulates them.

use crate::summaries::examples;
use crate::support::{Folder, Run};

crate::tests![
    a_flight_is_the_same_on_the_oldest_processor_allowed,
    both_variants_of_the_code_give_the_same_numbers,
    a_processor_that_is_too_old_gets_a_message,
];

fn run_on(processor: &str, folder: &Folder, options: &str) -> Run {
    let arguments = format!("-cpu {processor} ./main --native-only {options}");
    Run::of(&mut folder.command_of("qemu-x86_64", &arguments))
}

fn a_flight_is_the_same_on_the_oldest_processor_allowed() {
    let folder = Folder::with(&[]);
    for example in examples() {
        folder
            .kerbo(&format!("build {} -o main", example.script()))
            .printed("");
        assert_eq!(
            example.flown(&folder, |options| run_on("Nehalem", &folder, options)),
            example.flown_here(&folder)
        );
    }
}

/// Cubes and remainders are what the two work out differently. The text makes a guard fail.
fn both_variants_of_the_code_give_the_same_numbers() {
    let folder = Folder::with_main(
        r#"function cube { parameter x. return x ^ 3. }
        function wrap { parameter x. return mod(x, 0.7) + cube(x). }
        local sum is 0.
        for n in range(500) { set sum to sum + wrap(n / 7). if n = 498 set sum to sum + "". }
        print sum."#,
    );
    let expected = folder.kerbo("run --engine interp main.ks").exits(0).output;
    folder.kerbo("build main.ks").printed("");
    for processor in ["Nehalem", "SandyBridge", "Haswell"] {
        run_on(processor, &folder, "").printed(&expected);
    }
}

fn a_processor_that_is_too_old_gets_a_message() {
    let folder = Folder::with_main("print 1.");
    folder.kerbo("build main.ks").printed("");
    run_on("core2duo", &folder, "").failed(2, "this processor lacks (SSE4.1, SSE4.2, POPCNT)");
    folder.kerbo("build main.ks --cpu native").printed("");
    run_on("core2duo", &folder, "").failed(2, "without `--cpu native`");
}
