//! A script means the same however an editor has saved it.

use crate::support::Folder;

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let script = "// caf\u{e9}\nprint \"caf\u{e9}\":length.\nrunpath(\"Mes Fus\u{e9}es/LIB\").\nprint missing.";
    let utf_16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{script}")
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    };
    let saved: [Vec<u8>; 7] = [
        script.into(),
        format!("\u{feff}{script}\n").into(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
        script.chars().map(|letter| letter as u8).collect(),
        utf_16(u16::to_le_bytes),
        utf_16(u16::to_be_bytes),
    ];
    for bytes in saved {
        let folder = Folder::with(&[("mes fus\u{e9}es/lib.ks", "print 2.")]);
        folder.write("main.ks", &bytes);
        let ran = folder.kerbo("run main.ks");
        assert_eq!(ran.output, "4\n2\n", "{ran:?}");
        ran.failed(1, "main.ks:4:7: error");
    }
}

#[test]
fn a_file_is_found_however_the_accents_of_its_name_are_saved() {
    let folder = Folder::with(&[
        ("main.ks", "runpath(\"Fus\u{e9}e\")."),
        ("fuse\u{301}e.ks", "print 2."),
    ]);
    folder.everywhere("").printed("2\n");
    folder
        .kerbo("run main.ks --engine whole --native-only")
        .printed("2\n");
    assert_eq!(folder.kerbo("check main.ks --format json").output, "");
}

#[test]
fn a_key_that_only_looks_the_same_is_explained() {
    let folder = Folder::with_main("print lexicon(\"Ho\u{308}he\", 1)[\"H\u{f6}he\"].");
    folder
        .kerbo("run main.ks")
        .failed(1, "accents as separate characters");
}
