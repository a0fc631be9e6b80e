//! Each stated limit, just below and just past it. What is past one must be refused in little
//! memory and time.

use crate::support::{ENGINES, Folder, Run, on_every_engine};

fn capped_everywhere(folder: &Folder, arguments: &str) -> Run {
    on_every_engine(arguments, |arguments| folder.kerbo_capped(arguments))
}

/// Each command that compiles `main.ks` refuses it as past a limit.
#[track_caller]
fn assert_too_large(folder: &Folder, words: &str) {
    for command in ["run", "check", "build --emit obj", "sweep"] {
        folder
            .kerbo_capped(&format!("{command} main.ks"))
            .failed(3, words);
    }
}

#[test]
fn calls_nest_to_the_same_depth_on_every_engine() {
    let folder = Folder::with_main(
        "parameter n. function down { parameter n. if n = 0 return 0. return 1 + down(n - 1). } print down(n).",
    );
    folder.everywhere("4998").printed("4998\n");
    capped_everywhere(&folder, "4999").failed(1, "the limit is 5000");
}

#[test]
fn endless_recursion_of_a_huge_function_is_an_error_too() {
    let folder = Folder::with_main(&format!(
        "function f {{ return list(f(){}). }} f().",
        ", 0".repeat(5000)
    ));
    for engine in ENGINES {
        folder
            .kerbo_capped(&format!("run --engine {engine} main.ks"))
            .failed(1, "calls are nested");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| {
        Folder::with_main(&format!(
            "{}print 1.{}",
            "{".repeat(depth),
            "}".repeat(depth)
        ))
    };
    nested(1000).everywhere("").printed("1\n");
    for depth in [1001, 100_000] {
        assert_too_large(&nested(depth), "limit of 1000 levels");
    }
}

#[test]
fn the_length_of_an_expression_is_limited() {
    let sum = |terms| Folder::with_main(&format!("print 0{}.", " + 1".repeat(terms)));
    sum(3000).everywhere("").printed("3000\n");
    for terms in [3001, 100_000] {
        assert_too_large(&sum(terms), "limit of 3000 operators");
    }
}

#[test]
fn the_size_of_a_script_is_limited() {
    const LARGEST: usize = 64 << 20;
    let code = "print 1. //";
    let comment = "-".repeat(LARGEST);
    let folder = Folder::with_main(&[code, &comment[code.len()..]].concat());
    folder.kerbo("run main.ks").printed("1\n");
    for length in [LARGEST + 1, 16 * LARGEST] {
        folder.write_zeroes("main.ks", length as u64);
        assert_too_large(&folder, "limit of 64 MiB");
    }
}

/// The pattern tries every way to cut the letters into pieces, so each letter more doubles its
/// work.
#[test]
fn the_work_of_a_pattern_is_limited() {
    let folder = Folder::with_main(r#"parameter text. print text:matchespattern("^(a+)+\1b")."#);
    let with_letters = |count| format!("run main.ks {}", "a".repeat(count));
    folder.kerbo(&with_letters(18)).printed("False\n");
    for count in [19, 1000] {
        folder
            .kerbo_capped(&with_letters(count))
            .failed(3, "more than 1000000 steps");
    }
}

#[test]
fn the_depth_of_json_is_limited() {
    let save = r#"parameter depth. set l to 0. for i in range(depth) set l to list(l). writejson(l, "l.json")."#;
    let folder = Folder::with(&[
        ("save.ks", save),
        ("load.ks", r#"print readjson("l.json"):length."#),
    ]);
    folder.kerbo("run save.ks 500").printed("");
    folder.kerbo("run load.ks").printed("1\n");
    folder
        .kerbo_capped("run save.ks 501")
        .failed(3, "more than 500 deep");

    let one_deeper = format!(
        r#"{{"items": [{}], "$type": "kOS.Safe.Encapsulation.ListValue"}}"#,
        folder.read("l.json")
    );
    for json in [one_deeper, r#"{"items": ["#.repeat(100_000)] {
        folder.write("l.json", json);
        folder
            .kerbo_capped("run load.ks")
            .failed(3, "more than 500 deep");
    }
}

#[test]
fn memory_is_limited_by_what_is_live() {
    let hoard = Folder::with_main(
        "parameter n. set l to list(). for i in range(n) l:add(v(i, 0, 0)). print l:length.",
    );
    hoard.everywhere("50000 --max-memory 4M").printed("50000\n");
    capped_everywhere(&hoard, "1e12 --max-memory 4M").failed(3, "4 MiB of memory");
    let churn =
        Folder::with_main("for i in range(300000) { set l to list(i). l:add(l). } print l[0].");
    churn.everywhere("--max-memory 1M").printed("299999\n");
    let doubling = Folder::with_main(&format!(
        "set s to \"ab\". {}",
        "set s to s + s. ".repeat(60)
    ));
    capped_everywhere(&doubling, "--max-memory 4M").failed(3, "4 MiB of memory");
}

#[test]
fn long_paths_count_toward_the_memory_limit() {
    let folder = Folder::with_main(
        r#"local long is path("":padright(99):replace(" ", "x":padright(250) + "/")).
        local kept is list().
        for count in range(2000) { kept:add(long:parent). }"#,
    );
    folder.kerbo("run main.ks --max-memory 128M").printed("");
    folder
        .kerbo_capped("run main.ks --max-memory 8M")
        .failed(3, "8 MiB of memory");
}

/// Just below its own limit a string meets the limit on memory, which spares the test a gigabyte.
#[test]
fn the_length_of_a_string_is_limited() {
    let folder = Folder::with_main(r#"parameter length. print "":padleft(length):length."#);
    folder
        .kerbo_capped("run main.ks 536870912 --max-memory 64M")
        .failed(3, "64 MiB of memory");
    folder
        .kerbo_capped("run main.ks 536870913")
        .failed(3, "at most 536870912 characters");
}

#[test]
fn the_size_of_a_file_that_a_script_reads_is_limited() {
    const LARGEST: u64 = 256 << 20;
    let folder = Folder::with_main(r#"print open("data"):readall:length."#);
    folder.write_zeroes("data", LARGEST);
    folder.kerbo("run main.ks").printed(&format!("{LARGEST}\n"));
    folder.write_zeroes("data", LARGEST + 1);
    folder
        .kerbo_capped("run main.ks")
        .failed(3, "at most 256 MiB");
}

#[test]
fn the_names_in_a_path_are_limited() {
    let folder = Folder::with_main(
        r#"parameter length. print path("1:/" + "x":padleft(length):replace(" ", "x")):name:length."#,
    );
    folder.kerbo("run main.ks 255").printed("255\n");
    folder.kerbo_capped("run main.ks 256").failed(1, "255");
}

#[test]
fn the_runs_of_a_sweep_are_limited() {
    let folder = Folder::with_main("");
    let most = 1_u64 << 53;
    folder
        .kerbo(&format!("sweep main.ks --samples {most} --shard 1/{most}"))
        .exits(0);
    folder
        .kerbo_capped(&format!("sweep main.ks --samples {}", most + 1))
        .failed(3, "too many points");
}

#[test]
fn a_list_nested_a_million_deep_is_built_and_collected() {
    let script = "set l to list(). for i in range(1e6) set l to list(l). print l:length. set l to 0. for i in range(1e6) set l to list(i).";
    Folder::with_main(script)
        .kerbo("run main.ks")
        .printed("1\n");
}

#[test]
fn a_collection_that_contains_itself_cannot_be_printed_or_saved() {
    for statement in ["print l.", "writejson(l, \"1:/l.json\")."] {
        Folder::with_main(&format!("set l to list(). l:add(l).\n{statement}"))
            .everywhere("")
            .failed(1, "main.ks:2:");
    }
}

/// Past 128 locals and 1,000 blocks, the compiler takes ways whose cost stays linear.
#[test]
fn a_function_with_hundreds_of_locals_and_branches_is_right() {
    let declarations = (0..360).map(|number| {
        format!("local a{number} is x + {number}. if a{number} > 200 set a{number} to 0.")
    });
    let sums = (0..360).map(|number| format!("set x to x + a{number}."));
    let body: Vec<_> = declarations.chain(sums).collect();
    let script = format!(
        "function sum {{ parameter x. {} return x. }} print sum(1).",
        body.join("\n")
    );
    Folder::with_main(&script).everywhere("").printed("20101\n");
}
