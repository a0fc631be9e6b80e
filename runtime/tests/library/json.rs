//! JSON that the game wrote, and JSON that is damaged.

use kerbo_runtime::builtins::structures::serial::from_json;

use crate::support::{assert_fails, machine};

#[test]
fn forms_that_only_the_game_writes_are_read() {
    let machine = &mut *machine();
    let old_list = "{\"items\": [\"bell \u{7} \\\\\"], \"$type\": \"kOS.Safe.Encapsulation.ListValue`1[[Structure]]\"}";
    let list = from_json(machine, old_list, "old.json")
        .unwrap()
        .as_list()
        .unwrap();
    assert_eq!(
        machine.describe(list.get(0).unwrap()).unwrap(),
        "bell \u{7} \\"
    );
}

#[test]
fn a_fault_is_named_with_its_file() {
    let cases = [
        ("", "cannot read a.json: EOF"),
        ("{\n\"x\" 1}", "line 2"),
        ("[1]", "array"),
        ("{\"items\": [\n1,\nnull\n]}", "a null at line"),
        (
            "{\"value\": \"n/a\",\n\"$type\": \"kOS.Safe.Encapsulation.ScalarIntValue\"}",
            "a number \"value\" at line 2",
        ),
        ("{\"$type\": \"Rocket\"}", "\"Rocket\""),
        (
            "{\"x\": 1, \"y\": \"two\", \"$type\": \"kOS.Suffixed.Vector\"}",
            "a number \"y\"",
        ),
        (
            "{\"entries\": [1], \"$type\": \"kOS.Safe.Encapsulation.Lexicon\"}",
            "a value for each key",
        ),
        (
            "{\"content\": \"AAAA\", \"$type\": \"kOS.Safe.Persistence.FileContent\"}",
            "damaged",
        ),
    ];
    for (text, words) in cases {
        assert_fails(from_json(&mut machine(), text, "a.json"), words);
    }
}

#[test]
fn a_number_in_quotes_is_a_number_if_its_type_says_so() {
    let json =
        r#"{"value": "1.5", "note": null, "$type": "kOS.Safe.Encapsulation.ScalarDoubleValue"}"#;
    assert_eq!(
        from_json(&mut machine(), json, "a.json")
            .unwrap()
            .as_number(),
        Some(1.5)
    );
}
