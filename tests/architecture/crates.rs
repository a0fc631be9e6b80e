//! Which crates may depend on which. Cargo itself refuses a cycle.

use crate::assert_none;
use crate::workspace::{Package, members};

/// The folders of the layers, from the bottom up. A crate depends on none in a later layer, and one
/// in no listed folder is the root package, which stands with `cli`.
const LAYERS: [&str; 18] = [
    "runtime/encoding",
    "runtime/physics",
    "runtime",
    "grammar",
    "compiler/sema",
    "compiler/lint",
    "compiler/ksm",
    "compiler/ksm-optimiser",
    "compiler/ir",
    "compiler/interp",
    "compiler/engine",
    "compiler/typed",
    "compiler/startup",
    "compiler/native",
    "tools",
    "cli",
    "compat",
    "tests",
];

/// A crate in the first folder does not reach one in the second, though that is no higher.
const STRANGERS: [(&str, &str); 4] = [
    ("cli/executable", "compiler/ksm-optimiser"),
    ("cli/executable", "tools/pack"),
    ("compiler/ir", "compiler/lint"),
    ("tools", "compiler/native"),
];

/// The starts of crates' names, by what the crates are for.
const ARGUMENTS: &[&str] = &["clap", "argh", "bpaf", "getopts", "lexopt", "pico-args"];
const SIGNALS: &[&str] = &["signal-hook", "ctrlc"];
const TOML: &[&str] = &["toml", "basic-toml"];
const HTML: &[&str] = &["html", "askama", "handlebars", "maud", "minijinja", "tera"];

fn layer(package: &Package) -> usize {
    let is_root = package.folder.as_ref().unwrap().as_os_str().is_empty();
    LAYERS
        .iter()
        .position(|&folder| package.is_in(folder) || (is_root && folder == "cli"))
        .unwrap_or_else(|| panic!("{} is in no layer", package.name))
}

fn is_named(package: &Package, starts: &[&str]) -> bool {
    starts.iter().any(|start| package.name.starts_with(start))
}

/// The members of the workspace in a folder, of which there must be some.
fn members_in(folder: &str) -> Vec<&'static Package> {
    let found = Vec::from_iter(members().filter(|package| package.is_in(folder)));
    assert!(!found.is_empty(), "there is no crate in {folder}");
    found
}

fn complaint(package: &Package, other: &Package) -> String {
    format!("{} depends on {}", package.name, other.name)
}

/// Fails if a crate in `folder` reaches, by any path, one that `is_forbidden`.
#[track_caller]
fn forbid(folder: &str, is_forbidden: impl Fn(&Package) -> bool) {
    for package in members_in(folder) {
        let forbidden = package.all_dependencies().filter(|it| is_forbidden(it));
        assert_none(forbidden.map(|other| complaint(package, other)));
    }
}

#[test]
fn dependencies_point_down_the_layers() {
    for package in members() {
        let own_layer = layer(package);
        let is_higher = |other: &&Package| other.folder.is_some() && layer(other) > own_layer;
        let higher = package.dependencies().filter(is_higher);
        assert_none(higher.map(|other| complaint(package, other)));
    }
    for (folder, stranger) in STRANGERS {
        forbid(folder, |other| other.is_in(stranger));
    }
}

#[test]
fn the_runtime_of_executables_has_no_code_generator() {
    // This one holds only typed indices.
    let is_harmless = |other: &Package| is_named(other, &["cranelift-entity", "cranelift-bitset"]);
    forbid("cli/executable", |other| {
        is_named(other, &["cranelift"]) && !is_harmless(other)
    });
}

/// Otherwise an edit of a lint would rebuild that runtime.
#[test]
fn the_runtime_of_executables_has_no_lints() {
    forbid("cli/executable", |other| other.is_in("compiler/lint"));
}

#[test]
fn the_compiler_knows_no_arguments_signals_toml_or_html() {
    forbid("compiler", |other| {
        is_named(other, &[ARGUMENTS, SIGNALS, HTML].concat())
    });
    // The physics, under the runtime, reads its parts from TOML.
    for package in members_in("compiler") {
        let direct = package.dependencies().filter(|other| is_named(other, TOML));
        assert_none(direct.map(|other| complaint(package, other)));
    }
}

#[test]
fn there_is_no_command_line_below_cli() {
    for folder in ["runtime", "grammar", "compiler", "tools"] {
        forbid(folder, |other| is_named(other, ARGUMENTS));
    }
}
