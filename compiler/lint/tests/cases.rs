//! Each file of `cases/` is a small archive. A line `//// PATH` starts a script in it, and a
//! comment `//~ CODE: TEXT` expects one warning on its line that holds TEXT. Any other warning
//! fails the case.

use std::error::Error;
use std::fs;
use std::path::Path;

use kerbo_grammar::{Annotated, LineIndex, Severity, parse};
use kerbo_lint::check::{Checked, Options, check_sources};
use kerbo_lint::{Archive, Content, Source, code, game_would_fail, remove_silenced};
use kerbo_runtime::vm::machine::Script;

fn cases() -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let mut cases = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"))? {
        let entry = entry?;
        cases.push((
            entry.file_name().display().to_string(),
            fs::read_to_string(entry.path())?,
        ));
    }
    Ok(cases)
}

/// The paths and texts of a case's scripts. The one before any `////` is `main.ks`.
fn scripts(case: &str) -> Vec<(&str, &str)> {
    let mut parts = case.split("//// ");
    let main = parts.next().map(|text| ("main.ks", text));
    main.into_iter()
        .chain(parts.filter_map(|part| part.split_once('\n')))
        .collect()
}

/// A description of each line whose warnings are not the expected ones.
fn disagreements(text: &str, warnings: &[Annotated]) -> Vec<String> {
    let lines = LineIndex::new(text);
    let describe = |warning: &Annotated| {
        format!(
            "{} {}",
            warning.message,
            warning.help.as_deref().unwrap_or_default()
        )
    };
    let disagreement = |(line, number): (&str, u32)| {
        let found: Vec<_> = warnings
            .iter()
            .filter(|warning| lines.line(warning.span.start) == number)
            .collect();
        let agrees = match line
            .split_once("//~ ")
            .and_then(|(_, expected)| expected.split_once(": "))
        {
            Some((code, part)) => {
                matches!(found[..], [only] if only.code == code && describe(only).contains(part))
            }
            None => found.is_empty(),
        };
        (!agrees).then(|| format!("{line}\n    found {found:?}"))
    };
    text.lines().zip(1..).filter_map(disagreement).collect()
}

#[test]
fn every_case_gets_exactly_its_warnings() {
    let mut faults = Vec::new();
    for (name, case) in cases().unwrap() {
        let scripts = scripts(&case)
            .into_iter()
            .map(|(path, text)| Script::new(path, text));
        for (
            file,
            Checked {
                script,
                mut diagnostics,
            },
        ) in check_sources(scripts, &Options::default())
            .into_iter()
            .enumerate()
        {
            // The first script must parse; the others may be broken on purpose.
            diagnostics.retain(|found| {
                found.severity == Severity::Warning || (file == 0 && found.code == "syntax")
            });
            faults.extend(
                disagreements(&script.text, &diagnostics)
                    .iter()
                    .map(|fault| format!("{name}: {fault}")),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn trees_that_the_caller_parsed_can_be_linted() {
    let text = "run lib. print shared + first.\nprint second. // kerbo: allow(unknown-name)";
    let tree = parse(text).unwrap();
    let archive = Archive::new(vec![
        Source {
            path: "main.ks",
            content: Content::Script(&tree),
        },
        Source {
            path: "lib.ks",
            content: Content::Broken("global shared is"),
        },
    ]);
    let mut warnings = archive.warnings(0);
    remove_silenced(&mut warnings, text);
    let places: Vec<_> = warnings
        .iter()
        .map(|warning| warning.span.slice(text))
        .collect();
    assert_eq!(places, ["lib", "first"]);
}

#[test]
fn every_code_has_a_case_and_a_manual_entry() {
    let cases = cases().unwrap();
    let manual = include_str!("../../../docs/warnings.md");
    for code in code::ALL {
        let has_case = cases
            .iter()
            .any(|(_, case)| case.contains(&format!("//~ {code}: ")));
        // Encodings need bytes, so their tests stand beside their code.
        assert!(has_case || *code == code::ENCODING, "no case for {code}");
        assert!(
            manual.contains(&format!("### `{code}`")),
            "no manual entry for {code}"
        );
    }
}

#[test]
fn a_lone_file_is_warned_only_of_what_fails_in_the_game() {
    let text = "clearscreen(). print nonesuch. local unused is 1.";
    let warnings = game_would_fail(&parse(text).unwrap(), &Script::new("", text), true);
    assert_eq!(
        warnings
            .iter()
            .map(|warning| warning.code)
            .collect::<Vec<_>>(),
        [code::FAILS_IN_GAME]
    );
}

#[test]
fn a_toggled_global_may_come_from_another_file() {
    let count = |text, is_first| {
        game_would_fail(&parse(text).unwrap(), &Script::new("", text), is_first).len()
    };
    assert_eq!(count("toggle armed.", true), 1);
    assert_eq!(count("toggle armed.", false), 0);
    assert_eq!(count("run settings. toggle armed.", true), 0);
}
