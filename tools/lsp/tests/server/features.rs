//! What each request gives.

use serde_json::{Value, json};

use crate::{Editor, each, range};

const LIBRARY: (&str, &str) = (
    "lib/orbit.ks",
    "parameter verbose is false.\n// Burns at the apoapsis.\nfunction Circularize {\n\
     parameter goal, margin is 5.\nreturn ship:orbit.\n}\nglobal settings is lex(\"turn\", v(0, 0, 1)).",
);

#[test]
fn diagnostics_follow_unsaved_edits_across_files() {
    let mut editor = Editor::new(&[LIBRARY, ("main.ks", "run orbit. circularize(1).")]);
    editor.open(LIBRARY.0, LIBRARY.1);
    editor.change(LIBRARY.0, json!({ "range": range(2, 9, 10), "text": "K" }));
    let found = editor.wait_for("main.ks", |it| it["diagnostics"] != json!([]));
    assert_eq!(found[0]["range"], range(0, 11, 22));
    let document = json!({ "textDocument": { "uri": editor.uri(LIBRARY.0) } });
    editor.notify("textDocument/didClose", document);
    editor.wait_for("main.ks", |it| it["diagnostics"] == json!([]));

    editor.open("untitled:Untitled-1", "print (1\nprint mas.");
    assert_eq!(
        editor.diagnostics("untitled:Untitled-1")[0]["code"],
        "syntax"
    );
}

#[test]
fn the_settings_are_those_of_the_nearest_kerbo_toml() {
    let mut editor = Editor::new(&[("a/kerbo.toml", "unknown-name"), ("b/kerbo.toml", "wrong")]);
    for (name, severity) in [("a/new.ks", 1), ("b/new.ks", 2)] {
        editor.open(name, "print nothing.");
        assert_eq!(editor.diagnostics(name)[0]["severity"], severity);
    }
    assert_eq!(editor.complaints, ["it is wrong"]);
}

#[test]
fn quick_fixes_mend_respell_rename_and_allow() {
    let mut editor = Editor::new(&[]);
    editor.open("main.ks", "print \"🚀é\" + apoapsys\r\nset r to 1.\r\n");
    let mut titles = |line| {
        let params = json!({ "range": range(line, 0, 0), "context": { "diagnostics": [] } });
        editor.ask_about("codeAction", "main.ks", params)
    };
    let first = titles(0);
    assert!(each(&titles(1), "title").contains(&"Rename `r` to `my_r`"));
    assert_eq!(
        each(&first, "title"),
        [
            "Insert `.`",
            "Change `apoapsys` to `apoapsis`",
            "Allow unknown-name on this line"
        ]
    );
    let edits = &first[1]["edit"]["changes"][editor.uri("main.ks")];
    assert_eq!(
        *edits,
        json!([{ "range": range(0, 14, 22), "newText": "apoapsis" }])
    );
}

#[test]
fn completion_knows_scopes_types_paths_and_words() {
    let mut editor = Editor::new(&[LIBRARY]);
    for (text, offered, withheld) in [
        ("print ship:orbit:|\nstage.", "eccentricity", "mass"),
        ("PRINT SHIP:VEL|", "VELOCITY", "velocity"),
        (
            "function f { local Inner is 1. } local Outer is 2. print |",
            "Outer",
            "Inner",
        ),
        (
            "function f { parameter Goal. if g| }",
            "Goal",
            "eccentricity",
        ),
        ("print ci|", "Circularize", "verbose"),
        ("print circularize(1):|", "semimajoraxis", "mass"),
        (
            "list engines in all. for e in all { print e:| }",
            "flameout",
            "apoapsis",
        ),
        (
            "local o is 0. set o to ship:parts[0]. print (o):|",
            "tag",
            "apoapsis",
        ),
        ("print (2 * up:vector):|", "normalized", "pitch"),
        ("print settings:|", "turn", "mass"),
        ("print settings:turn:|", "mag", "keys"),
        ("print settings[\"|\"].", "turn", "keys"),
        ("function f { parameter p. print p:| }", "apoapsis", "print"),
        ("runpath(\"0:/|\").", "lib", "orbit.ks"),
        ("runoncepath(\"0:/LIB/o|", "orbit.ks", "lib"),
        ("print body(\"|", "Minmus", "ship"),
        ("if ship:status = \"|", "LANDED", "Mun"),
        ("list |", "engines", "ship"),
    ] {
        let items = editor.at("completion", text, json!({}));
        let labels = each(&items, "label");
        assert!(
            labels.contains(&offered) && !labels.contains(&withheld),
            "{text}: {labels:?}"
        );
    }
    assert_eq!(editor.at("completion", "// ship:|", json!({})), json!([]));
}

#[test]
fn signatures_mark_the_argument() {
    let mut editor = Editor::new(&[LIBRARY]);
    for (text, start, argument) in [
        (
            "circularize(max(1, .5), (2 + |",
            "Circularize(goal, margin is 5)",
            1,
        ),
        ("print \"a\":substring(|", "String:substring(", 0),
        (
            "runpath(\"lib/orbit\", |",
            "runpath(\"lib/orbit\", verbose is false)",
            1,
        ),
    ] {
        let help = editor.at("signatureHelp", text, json!({}));
        assert!(
            each(&help["signatures"], "label")[0].starts_with(start),
            "{help}"
        );
        assert_eq!(help["activeParameter"], argument);
    }
}

#[test]
fn a_hover_has_the_manuals_text_or_the_comment() {
    let mut editor = Editor::new(&[LIBRARY]);
    for (text, part) in [
        ("circu|larize(1).", "Burns at the apoapsis."),
        ("lock thro|ttle to 1.", "The throttle, from 0 to 1."),
        ("print ship:orbit:peri|od.", "Orbit:period → Scalar"),
        ("local a is up:vector. print |a.", "a Vector"),
    ] {
        let hover = editor.at("hover", text, json!({}));
        assert!(
            hover["contents"]["value"].as_str().unwrap().contains(part),
            "{hover}"
        );
    }
}

#[test]
fn names_are_followed_and_renamed_across_files_in_any_case() {
    let mut editor = Editor::new(&[
        LIBRARY,
        ("other.ks", "function circularize {} circularize()."),
    ]);
    let text = "runoncepath(\"0:/lib/orbit\").\r\nprint \"Höhe 🚀\". CIRCU|LARIZE(1).";
    let library = editor.uri(LIBRARY.0);
    let declaration = json!({ "uri": library, "range": range(2, 9, 20) });
    assert_eq!(
        editor.at("definition", text, json!({})),
        json!([declaration])
    );
    assert_eq!(
        editor.at("definition", "run or|bit.", json!({}))[0]["uri"],
        library
    );
    let found = editor.at(
        "references",
        text,
        json!({ "context": { "includeDeclaration": true } }),
    );
    assert_eq!(
        found,
        json!([declaration, { "uri": editor.uri("main.ks"), "range": range(1, 17, 28) }])
    );
    let changes = editor.at("rename", text, json!({ "newName": "round_off" }))["changes"].take();
    assert_eq!(changes.as_object().unwrap().len(), 2);
    assert_eq!(
        changes[library],
        json!([{ "range": range(2, 9, 20), "newText": "round_off" }])
    );
    assert_eq!(
        editor.at("prepareRename", "print sh|ip.", json!({})),
        Value::Null
    );
}

#[test]
fn a_file_has_an_outline_folds_tokens_lenses_and_a_format() {
    let mut editor = Editor::new(&[LIBRARY]);
    editor.open(
        "a_test.ks",
        "// a\n// b\nfunction test_up {\nlocal to is \"é\nb\".\n}\nwhen to then {}\n",
    );
    let mut ask = |method| editor.ask_about(method, "a_test.ks", json!({}));
    let outline = ask("documentSymbol");
    assert_eq!(each(&outline, "name"), ["test_up", "when to"]);
    assert_eq!(each(&outline[0]["children"], "name"), ["to"]);
    let folds = json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 4 }]);
    assert_eq!(ask("foldingRange"), folds);
    let tokens = ask("semanticTokens/full")["data"].take();
    let declaration = json!([
        1, 0, 5, 0, 0, 0, 6, 2, 4, 1, 0, 3, 2, 0, 0, 0, 3, 2, 2, 0, 1, 0, 2, 2, 0
    ]);
    assert_eq!(
        tokens.as_array().unwrap()[20..45],
        declaration.as_array().unwrap()[..]
    );
    assert_eq!(ask("codeLens")[1]["command"]["arguments"][1], "test_up");
    assert_eq!(ask("formatting")[0]["newText"], "    local to is \"é\n");
    assert_eq!(
        editor.at("codeLens", "stage.|", json!({}))[0]["command"]["title"],
        "Fly"
    );
    assert_eq!(
        each(
            &editor.ask("workspace/symbol", json!({ "query": "crcz" })),
            "name"
        ),
        ["Circularize"]
    );
}

#[test]
fn each_line_shows_its_cost() {
    let mut editor = Editor::new(&[]);
    editor.open(
        "main.ks",
        "// nothing\nset a to 1.\nset a to a + 1.\nlock throttle to 1.",
    );
    let whole =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } });
    let hints = editor.ask_about("inlayHint", "main.ks", json!({ "range": whole }));
    assert_eq!(each(&hints, "label"), ["2 op", "4 op", "13 op"]);
    assert_eq!(hints[0]["position"], json!({ "line": 1, "character": 11 }));
}
