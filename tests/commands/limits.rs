//! Each stated limit, just below and just past it.

use crate::{ENGINES, Folder};

#[test]
fn calls_nest_to_the_same_depth_on_every_engine() {
    let folder = Folder::with_main(
        "parameter n. function down { parameter n. if n = 0 return 0. return 1 + down(n - 1). } print down(n).",
    );
    folder.everywhere(&["4998"]).printed("4998\n");
    folder.everywhere(&["4999"]).failed(1, "the limit is 5000");
}

#[test]
fn endless_recursion_of_a_huge_function_is_an_error_too() {
    let folder = Folder::with_main(&format!("function f {{ return list(f(){}). }} f().", ", 0".repeat(5000)));
    for engine in ENGINES {
        folder.kerbo(&["run", "--engine", engine, "main.ks"]).failed(1, "calls are nested");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| Folder::with_main(&format!("{}print 1.{}", "{".repeat(depth), "}".repeat(depth)));
    nested(1000).everywhere(&[]).printed("1\n");
    nested(1001).everywhere(&[]).failed(3, "limit of 1000 levels");
}

#[test]
fn the_length_of_an_expression_is_limited() {
    let sum = |terms| Folder::with_main(&format!("print 0{}.", " + 1".repeat(terms)));
    sum(3000).everywhere(&[]).printed("3000\n");
    sum(3001).everywhere(&[]).failed(3, "limit of 3000 operators");
}

#[test]
fn the_size_of_a_script_is_limited() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path().join("main.ks")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.kerbo(&["run", "main.ks"]).failed(3, "limit of 64 MiB");
}

#[test]
fn memory_is_limited_by_what_is_live() {
    let hoard = Folder::with_main("parameter n. set l to list(). for i in range(n) l:add(v(i, 0, 0)). print l:length.");
    hoard.everywhere(&["50000", "--max-memory", "4M"]).printed("50000\n");
    hoard.everywhere(&["1e12", "--max-memory", "4M"]).failed(3, "4 MiB of memory");
    let churn = Folder::with_main("for i in range(300000) { set l to list(i). l:add(l). } print l[0].");
    churn.everywhere(&["--max-memory", "1M"]).printed("299999\n");
    let doubling = Folder::with_main(&format!("set s to \"ab\". {}", "set s to s + s. ".repeat(60)));
    doubling.everywhere(&["--max-memory", "4M"]).failed(3, "4 MiB of memory");
}

#[test]
fn a_list_nested_a_million_deep_is_built_and_collected() {
    let script = "set l to list(). for i in range(1e6) set l to list(l). print l:length. set l to 0. for i in range(1e6) set l to list(i).";
    Folder::with_main(script).kerbo(&["run", "main.ks"]).printed("1\n");
}

#[test]
fn a_collection_that_contains_itself_cannot_be_printed_or_saved() {
    for statement in ["print l.", "writejson(l, \"1:/l.json\")."] {
        Folder::with_main(&format!("set l to list(). l:add(l).\n{statement}")).everywhere(&[]).failed(1, "main.ks:2:");
    }
}

/// Past 128 locals and 1,000 blocks, the compiler takes ways whose cost stays linear.
#[test]
fn a_function_with_hundreds_of_locals_and_branches_is_right() {
    let declarations =
        (0..360).map(|number| format!("local a{number} is x + {number}. if a{number} > 200 set a{number} to 0."));
    let sums = (0..360).map(|number| format!("set x to x + a{number}."));
    let body: Vec<_> = declarations.chain(sums).collect();
    let script = format!("function sum {{ parameter x. {} return x. }} print sum(1).", body.join("\n"));
    Folder::with_main(&script).everywhere(&[]).printed("20101\n");
}
