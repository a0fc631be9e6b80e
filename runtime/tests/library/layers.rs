//! Rules of the runtime's layers that the compiler cannot hold, checked in the source.

use std::fs;
use std::path::Path;

/// The files in and under `folder` whose code has one of `phrases`, in order.
fn files_with(folder: &str, phrases: &[&str]) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    let mut unvisited = vec![root.join(folder)];
    while let Some(path) = unvisited.pop() {
        if path.is_dir() {
            unvisited.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.lines().map(str::trim);
        let code: String = lines.filter(|line| !line.starts_with("//")).collect();
        if phrases.iter().any(|phrase| code.contains(phrase)) {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy();
            found.push(name.replace('\\', "/"));
        }
    }
    found.sort();
    found
}

const NONE: [&str; 0] = [];

#[test]
fn the_machine_reaches_the_library_only_through_its_trait() {
    let phrases = [
        "builtins::",
        "compat::",
        ".computer.",
        ".flight.",
        ".interface.",
    ];
    assert_eq!(files_with("vm", &phrases), NONE);
}

#[test]
fn the_folders_of_the_library_depend_one_way() {
    let above = ["computer::", "windows::", "flight::"];
    assert_eq!(files_with("builtins/structures", &above), NONE);
    assert_eq!(
        files_with("builtins/computer", &["windows::", "flight::"]),
        NONE
    );
    assert_eq!(files_with("builtins/windows", &["flight::"]), NONE);
    assert_eq!(files_with("builtins/flight", &["windows::"]), NONE);
}

/// A failure in script code leaves the stack without a drop of what is on it.
#[test]
fn no_built_in_runs_script_code() {
    let sleeps = [
        ".sleep(",
        ".idle(",
        ".drop_priority(",
        ".reach_safepoint(",
        ".call_unclocked(",
    ];
    assert_eq!(files_with("builtins", &sleeps), NONE);
    // These hold native triggers, which the scheduler runs. They own nothing during the call.
    let triggers = [
        "builtins/windows/callback.rs",
        "builtins/windows/drawing.rs",
        "builtins/windows/gui/label.rs",
    ];
    assert_eq!(files_with("builtins", &[".call("]), triggers);
}

#[test]
fn no_structure_writes_its_own_tracing() {
    assert_eq!(files_with("builtins", &["AnyStructure"]), NONE);
    assert_eq!(
        files_with("builtins", &["unsafe impl"]),
        ["builtins/trace.rs"]
    );
}
