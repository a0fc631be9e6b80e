//! Data files that another editor has saved.

use crate::support::{Folder, Run};

fn run_on(data: &[u8], script: &str) -> Run {
    let archive = Folder::with_main(script);
    archive.write("data.txt", data);
    archive.kerbo("run main.ks")
}

#[test]
fn json_in_a_code_page_is_read_with_a_note() {
    let json = b"{\"value\": \"\xCE\xF0\xE1\xE8\xF2\xE0\", \"$type\": \"kOS.Safe.Encapsulation.StringValue\"}";
    let ended = run_on(
        json,
        "print readjson(data.txt). print readjson(data.txt):length.",
    );
    assert_eq!(ended.output, "Орбита\n6\n");
    assert_eq!(
        ended
            .errors
            .matches("Archive:/data.txt is not UTF-8, and is read as windows-1251")
            .count(),
        1
    );
}

#[test]
fn a_text_is_the_same_however_it_was_saved() {
    let script = "local all is open(data.txt):readall. print all:string:length. for line in all { print line. }";
    let marked = "\u{FEFF}Turn 5°\r\n\r\ngo\rnow";
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (data, note) in [
        (&marked.as_bytes()[3..], None),
        (marked.as_bytes(), Some("mark")),
        (&utf16, Some("UTF-16")),
    ] {
        let ended = run_on(data, script);
        assert_eq!(ended.output, "15\nTurn 5°\n\ngo\nnow\n");
        assert_eq!(
            ended.errors.contains(note.unwrap_or("note:")),
            note.is_some(),
            "{}",
            ended.errors
        );
    }
}
