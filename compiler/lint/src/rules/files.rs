//! Scripts that are run, but are not there or do not parse.

use kerbo_grammar::Diagnostic;
use kerbo_sema::files::ScriptPath;

use super::{Subject, Warnings, suggest};
use crate::archive::Archive;
use crate::archive::runs::{Run, Target};
use crate::code;

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    for run in subject.runs {
        warnings.extend(match run.target {
            Target::Missing(written) => missing(subject, run, written),
            Target::Files(_) | Target::Computed => broken(subject.archive, run),
        });
    }
}

fn missing(subject: &Subject, run: &Run, written: &str) -> Option<Diagnostic> {
    let archive = subject.archive;
    let path = ScriptPath::new(written);
    // Named elsewhere too, it is probably written or copied first, or tested with EXISTS.
    if archive.mentions.files.contains(path.stem()) {
        return None;
    }
    let warning = Diagnostic::warning(
        code::MISSING_FILE,
        run.span,
        format!("the archive has no file `{written}`"),
    );
    // An unquoted name ends at a period that a digit follows: `run lib.v1.2.ks.` runs `lib.v1`.
    let is_longer = |stem: &&str| {
        stem.strip_prefix(path.stem())
            .is_some_and(|rest| rest.starts_with('.'))
    };
    if let Some(stem) = archive
        .rationed(archive.index.stems())
        .filter(is_longer)
        .min()
    {
        return Some(warning.help(format!("to run `{stem}`, write its whole name in quotes")));
    }
    let near_stem = subject.nearest(path.stem(), archive.rationed(archive.index.stems()));
    let near_file = near_stem.and_then(|stem| archive.index.named(stem).first());
    Some(suggest(warning, near_file.map(|&file| archive.path(file))))
}

fn broken(archive: &Archive, run: &Run) -> Option<Diagnostic> {
    let path = archive.path(run.likeliest_file()?);
    if !run
        .files()
        .iter()
        .all(|&file| archive.inputs[file].has_syntax_error)
    {
        return None;
    }
    let message = format!("`{path}` has a syntax error, so the program stops here");
    Some(
        Diagnostic::warning(code::BROKEN_FILE, run.span, message)
            .help("check that file to see the error"),
    )
}
