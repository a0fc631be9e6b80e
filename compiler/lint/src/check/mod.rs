//! Checking a whole archive: scripts in, errors and warnings out. Nothing here prints.
//!
//! [`check_paths`] and [`check_sources`] do it all at once. An editor keeps a [`Document`] for each
//! file instead, parses only the one that changes, and makes a new [`Checker`].

mod survey;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kerbo_grammar::ast::{Expr, File, Statement};
use kerbo_grammar::{Annotated, Diagnostic, Span, Syntax};
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::FileIndex;
pub use kerbo_sema::files::disk::Error;
use kerbo_sema::files::disk::read_script;
use kerbo_sema::names::Resolution;
pub use survey::{Member, Survey, files_under, scripts_at};

use crate::archive::{Archive, Input};
use crate::encoding::misread_in_game;
use crate::rules::{self, Subject};
use crate::silence::Silenced;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Scripts may use the names of built-ins, as under CONFIG:CLOBBERBUILTINS.
    pub clobber_builtins: bool,
    /// The codes of the warnings to leave out.
    pub allow: Vec<String>,
}

/// Which warnings count as errors.
#[derive(Clone, Debug, Default)]
pub struct Denied {
    pub codes: Vec<String>,
    /// Every warning is denied, but for those with the codes in `spared`.
    pub all: bool,
    pub spared: Vec<String>,
}

impl Denied {
    pub fn covers(&self, code: &str) -> bool {
        let is_among = |codes: &[String]| codes.iter().any(|it| it == code);
        is_among(&self.codes) || (self.all && !is_among(&self.spared))
    }
}

/// A script, with its errors and then its warnings.
#[derive(Clone, Debug)]
pub struct Checked {
    pub script: Script,
    pub diagnostics: Vec<Annotated>,
}

/// What [`check_paths`] found.
#[derive(Debug)]
pub struct Outcome {
    /// The paths that could not be searched, and then each script in the order asked for.
    pub files: Vec<Result<Checked, Error>>,
    /// The folders that were too large to read as archives. Their other scripts are not known.
    pub oversized: Vec<PathBuf>,
}

/// Checks scripts that make up an archive. Each one's name is its path from the archive's root.
pub fn check_sources(scripts: impl IntoIterator<Item = Script>, options: &Options) -> Vec<Checked> {
    let parse = |script: Script| Document::script(script.name.clone(), script);
    let documents: Vec<_> = scripts.into_iter().map(parse).collect();
    let checker = Checker::new(&documents);
    let files = 0..documents.len();
    files
        .filter_map(|file| checker.check(file, options))
        .collect()
}

/// Checks files, and the scripts under folders, in the light of the archives that they lie in.
///
/// This fails only if `archive` cannot be used. Without one, each path has its default archive.
pub fn check_paths(
    paths: &[PathBuf],
    archive: Option<&Path>,
    options: &Options,
) -> Result<Outcome, Error> {
    let survey = Survey::take(paths, archive)?;
    let mut files: Vec<_> = survey.errors.into_iter().map(Err).collect();
    for members in &survey.archives {
        let (documents, errors): (Vec<_>, Vec<_>) = members.iter().map(Document::read).unzip();
        let checker = Checker::new(&documents);
        for (file, error) in errors.into_iter().enumerate() {
            if members[file].is_asked {
                files.extend(error.map(Err));
                files.extend(checker.check(file, options).map(Ok));
            }
        }
    }
    Ok(Outcome {
        files,
        oversized: survey.oversized,
    })
}

/// Warnings about whatever in this file works in kerbo and would fail in the game.
///
/// No other file is read. So any global may have been made elsewhere, unless this file `is_first`
/// of its run and runs no others.
pub fn game_would_fail(file: &File, script: &Script, is_first: bool) -> Vec<Diagnostic> {
    let mut archive = Archive::new(vec![Input::tree("", file)]);
    archive.is_partial = !is_first || archive.runs.iter().any(|runs| !runs.is_empty());
    let found = Subject::new(&archive, 0).apply(rules::FAILS_IN_GAME);
    let mut warnings = Vec::from_iter(misread_in_game(script));
    warnings.extend(found.into_iter().map(Diagnostic::from));
    if !warnings.is_empty() {
        let silenced = Silenced::in_text(&script.text);
        warnings.retain(|warning| !silenced.covers(warning));
    }
    warnings
}

/// One file of an archive, parsed if it is a script.
pub struct Document {
    path: String,
    parsed: Option<(Script, Syntax)>,
}

impl Document {
    /// `path` starts at the archive's root, and has `/` between its names.
    pub fn script(path: String, script: Script) -> Self {
        let syntax = Syntax::parse(&script.text);
        Self {
            path,
            parsed: Some((script, syntax)),
        }
    }

    /// A file of which only the path is known, such as data or compiled code.
    pub fn unread(path: String) -> Self {
        Self { path, parsed: None }
    }

    /// A script that cannot be read counts as an unread file, and comes with the reason.
    pub fn read(member: &Member) -> (Self, Option<Error>) {
        let path = member.path_in_archive.clone();
        if !member.is_script() {
            return (Self::unread(path), None);
        }
        match read_script(&member.file) {
            Ok(script) => (Self::script(path, script), None),
            Err(error) => (Self::unread(path), Some(error)),
        }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// It is empty for a file that is not read.
    pub fn text(&self) -> &str {
        self.parsed.as_ref().map_or("", |(script, _)| &script.text)
    }

    pub fn syntax(&self) -> Option<&Syntax> {
        self.parsed.as_ref().map(|(_, syntax)| syntax)
    }

    /// Changes a script. The result counts as UTF-8, since it has yet to be saved.
    pub fn set_text(&mut self, text: String) {
        if let Some((script, syntax)) = &mut self.parsed {
            *syntax = Syntax::parse(&text);
            *script = Script::new(std::mem::take(&mut script.name), text);
        }
    }

    fn input(&self) -> Input<'_> {
        match &self.parsed {
            Some((script, syntax)) => Input::parsed(&self.path, &script.text, syntax),
            None => Input::unread(&self.path),
        }
    }
}

/// What the documents of one archive say together.
pub struct Checker<'a> {
    documents: &'a [Document],
    archive: Archive<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(documents: &'a [Document]) -> Self {
        let archive = Archive::new(documents.iter().map(Document::input).collect());
        Self { documents, archive }
    }

    /// Checks the document at index `file`, if it is a script.
    pub fn check(&self, file: usize, options: &Options) -> Option<Checked> {
        let (script, _) = self.documents.get(file)?.parsed.as_ref()?;
        Some(Checked {
            script: script.clone(),
            diagnostics: self.diagnostics(file, options),
        })
    }

    /// The errors of a document, and then its warnings.
    pub fn diagnostics(&self, file: usize, options: &Options) -> Vec<Annotated> {
        let Some((script, syntax)) = &self.documents[file].parsed else {
            return Vec::new();
        };
        let mut diagnostics = syntax.errors.clone();
        let mut errors = kerbo_sema::validate(&syntax.file, &script.text, options.clobber_builtins);
        let is_sound = |span: Span| !syntax.error_nodes.contains(span.start);
        errors.retain(|error| {
            is_sound(error.span) && error.labels.iter().all(|label| is_sound(label.span))
        });
        diagnostics.extend(errors);

        let mut warnings = Vec::from_iter(misread_in_game(script).map(Annotated::from));
        warnings.extend(Subject::new(&self.archive, file).apply(rules::ALL));

        let silenced = Silenced::in_text(&script.text);
        let is_allowed = |code| options.allow.iter().any(|allowed| allowed == code);
        warnings.retain(|warning| !silenced.covers(warning) && !is_allowed(warning.code));
        diagnostics.extend(warnings);
        diagnostics
    }
}

/// What has been worked out on the way, for the tools that edit scripts.
impl<'a> Checker<'a> {
    pub fn documents(&self) -> &'a [Document] {
        self.documents
    }

    pub fn names(&self, file: usize) -> &Resolution<'a> {
        &self.archive.scripts[file].names
    }

    /// Every expression of a file at any depth, in source order.
    pub fn exprs(&self, file: usize) -> &[&'a Expr] {
        &self.archive.scripts[file].exprs
    }

    /// Every statement of a file at any depth, in source order.
    pub fn statements(&self, file: usize) -> &[&'a Statement] {
        &self.archive.scripts[file].statements
    }

    /// The place of each path that a file runs, with the file that it most likely means.
    pub fn runs(&self, file: usize) -> impl Iterator<Item = (Span, usize)> {
        let runs = self.archive.runs[file].iter();
        runs.filter_map(|run| Some((run.span, run.likeliest_file()?)))
    }

    pub fn has_computed_run(&self) -> bool {
        self.archive.graph.has_computed_run
    }

    pub fn index(&self) -> &FileIndex {
        &self.archive.index
    }

    /// Each global, with the files that define it.
    pub fn definers(&self) -> &HashMap<&'a str, Vec<usize>> {
        &self.archive.definers
    }
}
