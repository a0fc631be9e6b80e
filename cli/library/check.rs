//! Errors and warnings, without running.

use kerbo_engine::error::locate;
use kerbo_lint::check::{Checker, Document, Options};
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::{disk, is_source_file};

use crate::{Diagnostic, Error, Source, guard};

/// Finds the errors and warnings of the script and of the other scripts that are in memory.
///
/// The scripts of the archive's folder are read for what they define, and are not reported on.
/// A script's mistakes are diagnostics, so this fails only if the checking itself does.
pub fn check(source: &Source) -> Result<Vec<Diagnostic>, Error> {
    let options = Options {
        clobber_builtins: source.clobber_builtins,
        ..Options::default()
    };
    guard::compile(|| {
        let (documents, asked) = documents(source);
        let checker = Checker::new(&documents);
        let mut diagnostics = Vec::new();
        for checked in (0..asked).filter_map(|file| checker.check(file, &options)) {
            let found = Vec::from_iter(checked.diagnostics.into_iter().map(Into::into));
            diagnostics.extend(locate(&checked.script.name, &checked.script.text, &found));
        }
        Ok(diagnostics)
    })
}

/// The archive's files, and how many at the start are to be reported on.
fn documents(source: &Source) -> (Vec<Document>, usize) {
    let entry = &source.entry;
    let own_path = entry.path.as_ref().unwrap_or(&entry.script.name);
    let on_disk = entry
        .archive
        .folder
        .as_deref()
        .map(disk::list_scripts)
        .unwrap_or_default();
    let mut documents = vec![Document::script(own_path.clone(), entry.script.clone())];
    for (path, text) in entry.archive.in_memory.iter() {
        if path == own_path || on_disk.contains_key(path) {
            continue;
        }
        documents.push(if is_source_file(path.as_ref()) {
            Document::script(path.clone(), Script::new(path, text))
        } else {
            Document::unread(path.clone())
        });
    }
    let asked = documents.len();
    for (path, file) in on_disk.into_iter().filter(|(path, _)| path != own_path) {
        documents.push(match disk::read_script(&file) {
            Ok(script) => Document::script(path, script),
            Err(_) => Document::unread(path),
        });
    }
    (documents, asked)
}
