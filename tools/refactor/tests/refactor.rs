//! Renaming and fixing, on small archives and on every case.
#![cfg(test)]

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use kerbo_engine::{Engine, EntryScript};
use kerbo_grammar::Severity;
use kerbo_lint::check::{Checker, Document, Options};
use kerbo_refactor::{Change, Entities, apply_edits, fix, rename};
use kerbo_run::{Launch, Outcome};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::vm::machine::Script;
use kerbo_scenario::Start;
use kerbo_sema::files::disk;
use walkdir::WalkDir;

/// The texts are those of `a.ks`, `b.ks` and so on.
fn archive(texts: &[&str]) -> Vec<Document> {
    let document = |(text, letter): (&&str, char)| {
        let path = format!("{letter}.ks");
        Document::script(path.clone(), Script::new(path, *text))
    };
    texts.iter().zip('a'..).map(document).collect()
}

fn changed(documents: &[Document], changes: &[Change]) -> Vec<String> {
    let text = |(file, document): (usize, &Document)| {
        let own = changes.iter().filter(|change| change.file == file);
        apply_edits(document.text(), own.map(|it| it.edit.clone()).collect()).0
    };
    documents.iter().enumerate().map(text).collect()
}

/// Renames what follows the `|` in the first text.
fn renamed(texts: &[&str], new_name: &str) -> Result<Vec<String>, String> {
    let first = texts[0].replace('|', "");
    let documents = archive(&[&[first.as_str()], &texts[1..]].concat());
    let checker = Checker::new(&documents);
    let entities = Entities::new(&checker);
    let entity = entities.at(0, texts[0].find('|').unwrap() as u32).unwrap();
    Ok(changed(&documents, &rename(&entities, &entity, new_name)?))
}

#[test]
fn a_global_is_renamed_in_the_files_that_run_together() {
    let texts = [
        "run b. |GO(). { local function go {} go(). }",
        "function go { } set f to Go@.",
        "function go { } go().",
    ];
    let expected = [
        "run b. fly(). { local function go {} go(). }",
        "function fly { } set f to fly@.",
        texts[2],
    ];
    assert_eq!(renamed(&texts, "fly").unwrap(), expected);
}

#[test]
fn a_file_that_nothing_runs_still_follows_the_global_that_it_needs() {
    let found = renamed(&["global |n is 1.", "print n."], "m").unwrap();
    assert_eq!(found, ["global m is 1.", "print m."]);
}

#[test]
fn all_that_one_use_may_mean_is_renamed_together() {
    let found = renamed(
        &["local |x is 1. { if a local x is 2. print x. } { local x is 3. }"],
        "y",
    );
    assert_eq!(
        found.unwrap(),
        ["local y is 1. { if a local y is 2. print y. } { local x is 3. }"]
    );
}

#[test]
fn a_rename_that_could_change_the_meaning_is_refused() {
    for (text, new_name, reason) in [
        ("local |x is 1.", "2x", "not a name"),
        ("local |x is 1.", "Until", "keyword"),
        ("local |x is 1.", "mass", "built-in"),
        (
            "local |x is 1. { local y is 2. print x. }",
            "y",
            "already has a meaning, at a.ks:1",
        ),
        (
            "set y to 1. { local |x is 2. print y. }",
            "y",
            "already has a meaning",
        ),
        (
            "local |x is 1.\nprint (x 2).",
            "y",
            "syntax error at a.ks:2",
        ),
        (
            "set |x to 1. log \"set x to 2.\" to f.",
            "y",
            "looks like code",
        ),
    ] {
        let error = renamed(&[text], new_name).unwrap_err();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

/// The texts after fixing, and the reasons for what is left.
fn fixed(texts: &[&str], asked: &[usize]) -> (Vec<String>, Vec<String>) {
    let mut documents = archive(texts);
    let outcome = fix(&mut documents, asked, &Options::default());
    let reasons = outcome.unfixed.into_iter().map(|unfixed| unfixed.reason);
    (changed(&documents, &[]), reasons.collect())
}

#[test]
fn clashes_are_renamed_where_they_do_not_mean_the_built_in() {
    for (text, expected) in [
        (
            "set v to v(1, 2, 3)\nprint v == 1.",
            "set my_v to v(1, 2, 3).\nprint my_v = 1.",
        ),
        (
            "{ local ALT is ALT:radar. print alt. } print alt.",
            "{ local MY_ALT is ALT:radar. print MY_ALT. } print alt.",
        ),
        (
            "parameter body. function f { return body. } f().",
            "parameter my_body. function f { return my_body. } f().",
        ),
        (
            "function max { } max(). set my_max to 1.",
            "function my_max2 { } my_max2(). set my_max to 1.",
        ),
        (
            "lock mass to 1. print mass.",
            "lock my_mass to 1. print my_mass.",
        ),
    ] {
        assert_eq!(fixed(&[text], &[0]), (vec![expected.to_owned()], vec![]));
    }
}

#[test]
fn a_clash_that_may_mean_the_built_in_is_left_with_the_reason() {
    let archives: [&[&str]; 6] = [
        &["set altitude to 5. print altitude."],
        &["set throttle to 1."],
        &["function f { return mass. } f(). local mass is 1."],
        &["lock mass to 1. unlock mass. print mass."],
        &["function max { }", "run a. print max(1, 2)."],
        &["parameter steering. lock steering to up. print steering."],
    ];
    for texts in archives {
        let (found, reasons) = fixed(texts, &Vec::from_iter(0..texts.len()));
        assert_eq!(found, texts);
        assert!(reasons[0].contains("may mean the built-in"), "{reasons:?}");
    }
}

#[test]
fn a_file_that_was_not_named_is_never_changed() {
    let texts = ["set r to 1. run b.", "print r."];
    assert!(fixed(&texts, &[0]).1[0].contains("also used at b.ks:1"));
    assert_eq!(
        fixed(&texts, &[0, 1]).0,
        ["set my_r to 1. run b.", "print my_r."]
    );
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn published_scripts_with_clashes_compile_or_are_told_why_not() {
    let mut fixed = 0;
    for archive in std::fs::read_dir(std::env::var("KERBO_CORPUS").unwrap()).unwrap() {
        let mut documents = read(disk::list_scripts(&archive.unwrap().path()));
        let files = Vec::from_iter(0..documents.len());
        let errors = |documents: &[Document]| {
            let checker = Checker::new(documents);
            let codes = |&file: &usize| {
                let found = checker.diagnostics(file, &Options::default());
                let errors = found.iter().filter(|it| it.severity == Severity::Error);
                Vec::from_iter(errors.map(|it| it.code))
            };
            Vec::from_iter(files.iter().map(codes))
        };
        let before = errors(&documents);
        let unfixed = fix(&mut documents, &files, &Options::default()).unfixed;
        for (file, after) in errors(&documents).iter().enumerate() {
            if before[file].iter().all(|&code| code == "clobber") {
                let is_told = unfixed.iter().any(|it| it.file == file);
                assert!(after.is_empty() != is_told, "{}", documents[file].path());
                fixed += usize::from(!before[file].is_empty() && after.is_empty());
            }
        }
    }
    println!("{fixed} files compile now");
    assert!(fixed > 0);
}

fn read(files: BTreeMap<String, PathBuf>) -> Vec<Document> {
    let read = |(path, file): (String, PathBuf)| {
        Some(Document::script(path, disk::read_script(&file).ok()?))
    };
    files.into_iter().filter_map(read).collect()
}

#[derive(Clone, Default)]
struct Printed(Rc<RefCell<Vec<u8>>>);

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Runs `main.ks` with these texts for the documents, and the other files of `folder`. Of a case's
/// options, it heeds those that say what flies and where.
fn run(folder: Option<&Path>, documents: &[Document], texts: &[String]) -> (String, Outcome) {
    let copy = tempfile::tempdir().unwrap();
    let write = |path: &Path, bytes: &[u8]| {
        let file = copy.path().join(path);
        std::fs::create_dir_all(file.parent().unwrap()).unwrap();
        std::fs::write(file, bytes).unwrap();
    };
    for entry in folder.into_iter().flat_map(WalkDir::new).flatten() {
        if let Ok(bytes) = std::fs::read(entry.path()) {
            write(entry.path().strip_prefix(folder.unwrap()).unwrap(), &bytes);
        }
    }
    for (document, text) in documents.iter().zip(texts) {
        write(document.path().as_ref(), text.as_bytes());
    }
    let entry = EntryScript::open(&copy.path().join("main.ks"), Some(copy.path())).unwrap();
    let mut options = kerbo_run::Options::default();
    options.seed = Some(1);
    options.max_time = Some(600.0);
    let first_line = entry.script.text.lines().next().unwrap_or_default();
    let words = Vec::from_iter(
        first_line
            .strip_prefix("// options:")
            .unwrap_or_default()
            .split_whitespace(),
    );
    for pair in words.windows(2) {
        let own_file = copy.path().join(pair[1]);
        match pair[0] {
            "--vessel" if own_file.is_file() => {
                options.flight.vessel = Some(own_file.display().to_string())
            }
            "--vessel" => options.flight.vessel = Some(pair[1].to_owned()),
            "--game" => options.flight.game = Some(own_file),
            "--scenario" => options.flight.scenario = Some(own_file),
            "--target" => options.flight.target = Some(pair[1].to_owned()),
            "--orbit" => {
                let fields = Vec::from_iter(pair[1].split(','));
                let [near, far] = [1, fields.len() - 1].map(|index| fields[index].parse().unwrap());
                options.flight.start = Start::orbit(fields[0], near, far).ok();
            }
            _ => {}
        }
    }
    let printed = Printed::default();
    let launch = Launch {
        output: Some(Box::new(printed.clone())),
        notes: Some(Rc::new(|_| ())),
        prepare: Some(Box::new(|machine| {
            machine.computer.keyboard = Keyboard::with_text("");
            Ok(())
        })),
        ..Launch::new(entry, Engine::Interpreter, options)
    };
    let outcome = launch.execute().unwrap().outcome();
    (String::from_utf8(printed.0.take()).unwrap(), outcome)
}

/// The texts with a new name for each local, and for each global that a local's use may also mean.
fn with_locals_renamed(documents: &[Document]) -> Vec<String> {
    let checker = Checker::new(documents);
    let entities = Entities::new(&checker);
    let locals = (0..documents.len()).flat_map(|file| checker.names(file).locals());
    let names = BTreeSet::from_iter(locals.map(|(_, symbol)| &symbol.definitions[0].name.text));
    let all = names.into_iter().flat_map(|name| entities.named(name));
    let local = all.filter(|entity| entity.occurrences.iter().any(|it| !it.locals.is_empty()));
    let mut changes = Vec::new();
    for (entity, number) in local.zip(0..) {
        // A clash with a built-in is the very error that some cases are about.
        let is_clash = |file| {
            checker
                .diagnostics(file, &Options::default())
                .iter()
                .any(|it| it.code == "clobber")
        };
        if is_clash(entity.occurrences[0].file) {
            continue;
        }
        match rename(&entities, &entity, &format!("local_{number}")) {
            Ok(more) => changes.extend(more),
            Err(reason) => println!("not renamed: {reason}"),
        }
    }
    changed(documents, &changes)
}

#[test]
fn every_case_prints_the_same_when_formatted_or_renamed() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let mut walk = WalkDir::new(cases).sort_by_file_name().into_iter();
    let mut paths = Vec::new();
    while let Some(entry) = walk.next() {
        let path = entry.unwrap().into_path();
        if path.join("main.ks").is_file() {
            walk.skip_current_dir();
            paths.push(path);
        } else if path.extension().is_some_and(|it| it == "ks") {
            paths.push(path);
        }
    }
    let mut failures = Vec::new();
    for path in &paths {
        let folder = path.is_dir().then_some(path.as_path());
        let files = folder.map_or_else(
            || [("main.ks".into(), path.clone())].into(),
            disk::list_scripts,
        );
        let documents = read(files);
        let format = |document: &Document| {
            let formatted = kerbo_format::format(document.text(), Default::default());
            formatted.unwrap_or_else(|_| document.text().to_owned())
        };
        let original = changed(&documents, &[]);
        let expected = run(folder, &documents, &original);
        let formatted = Vec::from_iter(documents.iter().map(format));
        for (change, texts) in [
            ("fmt", formatted),
            ("renaming", with_locals_renamed(&documents)),
        ] {
            if texts != original && run(folder, &documents, &texts) != expected {
                failures.push(format!("{} after {change}", path.display()));
            }
        }
    }
    assert!(paths.len() > 100 && failures.is_empty(), "{failures:#?}");
}
