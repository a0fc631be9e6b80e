//! Each `passes/NAME.tir` is run through the passes of its first line, and gives `NAME.out`.
#![cfg(test)]

use expect_test::expect_file;
use kerbo_typed::analysis::verify;
use kerbo_typed::ir::Function;
use kerbo_typed::passes;

fn pass_names(text: &str) -> impl Iterator<Item = &str> {
    let first = text.lines().next().unwrap();
    first.strip_prefix("; passes: ").unwrap().split(", ")
}

fn check(name: &str, text: &str) {
    let mut function: Function = text.parse().unwrap();
    assert_eq!(verify(&function), Ok(()));
    for wanted in pass_names(text) {
        let pass = passes::ALL.iter().find(|pass| pass.name == wanted);
        pass.unwrap().run(&mut function);
        assert_eq!(verify(&function), Ok(()), "after {wanted}");
    }
    let printed = function.to_string();
    assert_eq!(printed.parse::<Function>().unwrap().to_string(), printed);
    expect_file![format!("passes/{name}.out")].assert_eq(&printed);
}

macro_rules! files {
    ($($name:ident,)*) => {
        const FILES: &[&str] = &[$(include_str!(concat!("passes/", stringify!($name), ".tir"))),*];

        $(#[test]
        fn $name() {
            check(stringify!($name), include_str!(concat!("passes/", stringify!($name), ".tir")));
        })*
    };
}

files! {
    aliasing,
    bounds,
    clock,
    counter,
    escape,
    finiteness,
    fusion,
    hoisting,
    limits,
    parameters,
    registers,
    rotation,
    sinking,
    splitting,
    threading,
    type_tests,
}

#[test]
fn every_pass_has_a_file() {
    for pass in passes::ALL {
        let mut tested = FILES.iter().flat_map(|text| pass_names(text));
        assert!(tested.any(|name| name == pass.name), "{}", pass.name);
    }
}
