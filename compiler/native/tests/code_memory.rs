//! Alone in its process, so that no other test's code is counted.
#![cfg(test)]
#![cfg(target_os = "linux")]

use std::path::Path;

use kerbo_cranelift::Build;
use kerbo_engine::{BuildOptions, EntryScript};

/// Counts the mappings that can be executed and belong to no file.
fn generated_regions() -> usize {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    let is_generated = |line: &&str| {
        matches!(
            line.split_whitespace().collect::<Vec<_>>()[..],
            [_, "r-xp", _, _, _]
        )
    };
    maps.lines().filter(is_generated).count()
}

#[test]
fn a_program_in_memory_frees_its_code() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/orbit.ks");
    let entry = EntryScript::open(&script, None).unwrap();
    let before = generated_regions();
    let compiled = Build::new(&entry, BuildOptions::default())
        .unwrap()
        .in_memory()
        .unwrap();
    assert!(generated_regions() > before);
    drop(compiled);
    assert_eq!(generated_regions(), before);
}
