//! Half-written files and malformed messages.

use std::path::{Path, PathBuf};

use kerbo_sema::files::disk;
use serde_json::{Value, json};

use crate::client::end_of;
use crate::{Editor, range};

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::new(&[]);
    editor.open("main.ks", "print mass.");
    editor
        .input
        .write_all(b"Content-Length: 4\r\n\r\n{\"a\"")
        .unwrap();
    assert_eq!(editor.response()["error"]["code"], -32700);
    for message in [
        json!([1]),
        json!({ "id": 7 }),
        json!({ "id": [], "method": "shutdown" }),
    ] {
        editor.send(message);
        assert_eq!(editor.response()["error"]["code"], -32600);
    }
    assert_eq!(editor.try_ask("fly", json!({}))["error"]["code"], -32601);
    assert_eq!(
        editor.try_ask("textDocument/hover", json!(3))["error"]["code"],
        -32602
    );
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.change(
        "main.ks",
        json!({ "range": range(7, 9, 2), "text": " print mas." }),
    );
    assert_eq!(editor.diagnostics("main.ks")[0]["range"], range(0, 18, 21));
    assert!(editor.complaints[0].contains("didChange` was ignored"));
    assert_eq!(
        editor.ask_about("foldingRange", "unknown.ks", json!({})),
        Value::Null
    );
    editor.ask("shutdown", Value::Null);
    assert_eq!(
        editor.try_ask("workspace/symbol", json!({ "query": "" }))["error"]["code"],
        -32600
    );
}

/// Asks everything at every position of a random piece of each file, and returns how many
/// positions that makes. A panic would be an error in the answer.
fn ask_everywhere(files: &[PathBuf], longest: usize) -> usize {
    let mut random = fastrand::Rng::with_seed(1);
    let mut editor = Editor::new(&[]);
    let mut positions = 0;
    for file in files {
        let whole = disk::read_script(file).unwrap().text;
        let end = whole.floor_char_boundary(random.usize(..=whole.len()));
        let text = &whole[whole.floor_char_boundary(end.saturating_sub(longest))..end];
        editor.open("main.ks", text);
        editor.diagnostics("main.ks");
        let all = json!({ "start": end_of(""), "end": end_of(text) });
        for method in [
            "documentSymbol",
            "foldingRange",
            "semanticTokens/full",
            "formatting",
            "codeLens",
            "inlayHint",
            "codeAction",
        ] {
            editor.ask_about(
                method,
                "main.ks",
                json!({ "range": all, "context": { "diagnostics": [] } }),
            );
        }
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let params = json!({ "position": end_of(&text[..offset]), "context": { "includeDeclaration": true } });
            for method in [
                "completion",
                "signatureHelp",
                "hover",
                "definition",
                "references",
                "documentHighlight",
                "prepareRename",
            ] {
                editor.ask_about(method, "main.ks", params.clone());
            }
            positions += 1;
        }
    }
    positions
}

fn sample(folder: &Path, count: usize) -> Vec<PathBuf> {
    fastrand::Rng::with_seed(1).choose_multiple(disk::list_scripts(folder).into_values(), count)
}

#[test]
fn every_position_of_a_cut_example_is_answered() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    assert!(ask_everywhere(&sample(&examples, 3), 150) > 100);
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn every_position_of_cut_published_scripts_is_answered() {
    let corpus = std::env::var("KERBO_CORPUS").unwrap();
    let positions = ask_everywhere(&sample(corpus.as_ref(), 20), 600);
    println!("{positions} positions");
    assert!(positions > 0);
}
