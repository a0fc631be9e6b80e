//! A stored file of each format is still read, however an editor has saved it since.
//!
//! The files of `version_1` stand for those that players have, so they never change.
#![cfg(test)]

#[path = "../support/mod.rs"]
mod support;

use std::fs;

use support::{Folder, Run, in_repository};

const FILES: [&str; 7] = [
    "main.ks",
    "library.ks",
    "saved.json",
    "scenario.toml",
    "vessel.toml",
    "dart.craft",
    "GameData/kettle.cfg",
];

/// Flies the files, each saved anew by `save`, checks what they print, and returns the warnings.
fn fly(save: impl Fn(&str) -> Vec<u8>) -> String {
    let folder = Folder::with(&[]);
    for name in FILES {
        let original =
            fs::read_to_string(in_repository("tests/formats/version_1").join(name)).unwrap();
        folder.write(&format!("mes fusées/{name}"), save(&original));
    }
    let mut command =
        folder.command("run main.ks --engine interp --scenario scenario.toml --game .");
    let run = Run::of(command.current_dir(folder.path().join("mes fusées")));
    run.printed("Flèche Théière 30000 3600\nFléchette 50000\nHöhe 1,2.5,é,True 3\n5°\n");
    run.errors
}

#[test]
fn utf8_is_read_in_silence() {
    assert!(!fly(|text| text.into()).contains(": warning"));
    assert!(
        !fly(|text| format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n")).into())
            .contains(": warning")
    );
}

#[test]
fn lone_carriage_returns_end_lines() {
    assert!(fly(|text| text.replace('\n', "\r").into()).contains("library.ks:1:1: warning"));
}

#[test]
fn each_script_in_utf16_is_warned_of() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let said = fly(|text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect()
        });
        assert_eq!(said.matches("it is saved as UTF-16").count(), 2, "{said}");
    }
}

#[test]
fn a_guess_at_the_code_page_is_pointed_out() {
    let said = fly(|text| text.chars().map(|letter| letter as u8).collect());
    for place in [
        "library.ks:2:9",
        "scenario.toml:8:13",
        "vessel.toml:3:11",
        "dart.craft:1:10",
    ] {
        assert!(said.contains(&format!("{place}: warning")), "{said}");
    }
}

#[test]
fn what_a_web_page_put_into_a_pasted_file_is_named() {
    let folder = Folder::with_main("");
    for (line, words) in [
        ("name =\u{a0}'x'", "no-break space"),
        ("name = “x”", "curly quotes"),
    ] {
        folder.write("pasted.toml", format!("version = 1\n{line}\n"));
        for option in ["--vessel", "--scenario"] {
            folder
                .kerbo(&format!("run main.ks {option} pasted.toml"))
                .says(&["pasted.toml:2:", words]);
        }
    }
}

#[test]
fn a_kerbo_toml_of_version_1_is_read_in_any_encoding() {
    let text = fs::read_to_string(in_repository("tests/formats/config_1/kerbo.toml")).unwrap();
    let utf16 = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 4] = [
        text.clone().into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|letter| letter as u8).collect(),
    ];
    for bytes in variants {
        let folder = Folder::with_main("set r to config:ipu. print r + body:name.");
        folder.write("kerbo.toml", bytes);
        folder.kerbo("run main.ks").printed("300Mun\n");
    }
}
