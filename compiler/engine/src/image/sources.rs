//! Finds the scripts that an executable must carry: its entry script, and all that it can reach.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind, File};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statements};
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::{
    FileIndex, NamedFile, Purpose, ScriptPath, disk, is_source_file, named_files,
};
use kerbo_sema::parse_and_validate;

use crate::{Archive, EntryScript, Error, Linter, error};

pub struct Source {
    /// Its path in the archive.
    pub path: String,
    pub script: Script,
    /// `None` if it does not compile.
    pub syntax: Option<File>,
    pub needs_clobbering: bool,
    pub depends_on_line_ends: bool,
    /// Only an entry script that no script can run is not. Its code then tests no flags.
    pub is_reloadable: bool,
}

impl Source {
    fn new(path: String, script: Script, syntax: Option<File>, needs_clobbering: bool) -> Self {
        let mut strings = MultilineStrings::default();
        if let Some(syntax) = &syntax {
            walk_statements(&mut strings, &syntax.statements);
        }
        Self {
            path,
            script,
            syntax,
            needs_clobbering,
            depends_on_line_ends: strings.found,
            is_reloadable: true,
        }
    }

    /// The archive gives a text's CR LF as LF, and a disk does not. If that changes a string,
    /// the script has a second meaning, which needs code of its own.
    fn with_line_feeds(&self) -> Option<Self> {
        if !self.depends_on_line_ends || !self.is_reloadable || !self.script.text.contains("\r\n") {
            return None;
        }
        let script = Script::new(&self.script.name, self.script.text.replace("\r\n", "\n"));
        let syntax = parse_and_validate(&script.text, true).ok();
        Some(Self::new(
            self.path.clone(),
            script,
            syntax,
            self.needs_clobbering,
        ))
    }
}

#[derive(Default)]
struct MultilineStrings {
    found: bool,
}

impl<'a> Visitor<'a> for MultilineStrings {
    fn expr(&mut self, expr: &'a Expr) {
        self.found |= matches!(&expr.kind, ExprKind::String(text) if text.contains(['\r', '\n']));
        walk_expr(self, expr);
    }
}

/// Returns the sources, with the entry script first, and the rendered warnings.
pub fn gather(
    entry: &EntryScript,
    clobber_builtins: bool,
    linter: Option<Linter>,
) -> Result<(Vec<Source>, Vec<String>), Error> {
    let script = entry.script.clone();
    let syntax = parse_and_validate(&script.text, clobber_builtins)
        .map_err(|errors| error::from_diagnostics(&script, &errors))?;
    let file_name = Path::new(&script.name).file_name().unwrap_or_default();
    let file_name = file_name.to_string_lossy().into_owned();
    let mut gatherer = Gatherer {
        archive: &entry.archive,
        clobber_builtins,
        linter,
        listing: None,
        sources: vec![Source::new(
            entry.path.clone().unwrap_or(file_name),
            script,
            Some(syntax),
            false,
        )],
        warnings: Vec::new(),
    };
    let mut next = 0;
    while next < gatherer.sources.len() {
        for (path, file) in gatherer.reached_from(next) {
            if path != gatherer.sources[0].path {
                gatherer.add(path, file.as_deref());
            }
        }
        next += 1;
    }
    let mut sources = gatherer.sources;
    sources[0].is_reloadable = may_run_entry(&sources);
    let second_readings = Vec::from_iter(sources.iter().filter_map(Source::with_line_feeds));
    sources.extend(second_readings);
    Ok((sources, gatherer.warnings))
}

/// Whether some RUN may mean the entry script, or a copy of it under another name.
fn may_run_entry(sources: &[Source]) -> bool {
    let entry = FileIndex::new([sources[0].path.as_str()]);
    let trees = sources.iter().filter_map(|source| source.syntax.as_ref());
    let named = Vec::from_iter(trees.flat_map(named_files));
    let may_mean_entry = |named: &NamedFile| {
        let path = ScriptPath::new(named.written.unwrap_or_default());
        entry
            .covered_by(&path)
            .is_none_or(|files| !files.is_empty())
    };
    named.iter().any(|named| named.purpose == Purpose::Run) && named.iter().any(may_mean_entry)
}

/// A script's path in the archive, and its file on disk unless it is in memory.
type Member = (String, Option<PathBuf>);

/// The scripts of an archive.
struct Listing {
    index: FileIndex,
    /// In the index's order. A script is taken out when it is first reached.
    unreached: Vec<Option<Member>>,
}

impl Listing {
    fn of(archive: &Archive) -> Self {
        let in_memory = archive
            .in_memory
            .keys()
            .filter(|path| is_source_file(Path::new(path)));
        let mut members: BTreeMap<_, _> = in_memory.map(|path| (path.clone(), None)).collect();
        if let Some(folder) = &archive.folder {
            let on_disk = disk::list_scripts(folder).into_iter();
            members.extend(on_disk.map(|(path, file)| (path, Some(file))));
        }
        Self {
            index: FileIndex::new(members.keys().map(String::as_str)),
            unreached: members.into_iter().map(Some).collect(),
        }
    }
}

struct Gatherer<'a> {
    archive: &'a Archive,
    clobber_builtins: bool,
    linter: Option<Linter>,
    /// The archive is listed only when some script names another.
    listing: Option<Listing>,
    sources: Vec<Source>,
    warnings: Vec<String>,
}

impl Gatherer<'_> {
    /// The scripts that this source reaches and no earlier one did.
    fn reached_from(&mut self, number: usize) -> Vec<Member> {
        let Source {
            script,
            syntax: Some(syntax),
            ..
        } = &self.sources[number]
        else {
            return Vec::new();
        };
        let mut warnings = self
            .linter
            .map_or_else(Vec::new, |lint| lint(syntax, script, number == 0));
        let mut reached = Vec::new();
        let mut reaches_all = false;
        for named in named_files(syntax) {
            let listing = self
                .listing
                .get_or_insert_with(|| Listing::of(self.archive));
            let written = named.written.unwrap_or_default();
            match listing.index.covered_by(&ScriptPath::new(written)) {
                None => reaches_all = true,
                Some([]) if named.purpose == Purpose::Run => {
                    let message = format!("the archive has no script `{written}`");
                    let warning = Diagnostic::warning("missing-file", named.span, message);
                    warnings.push(warning.help("the executable will look for it when this runs"));
                }
                Some(files) => {
                    reached.extend(
                        files
                            .iter()
                            .filter_map(|&file| listing.unreached[file].take()),
                    );
                }
            }
        }
        if reaches_all && let Some(listing) = &mut self.listing {
            reached.extend(listing.unreached.iter_mut().filter_map(Option::take));
        }
        let located = error::locate(&script.name, &script.text, &warnings);
        self.warnings
            .extend(located.iter().map(ToString::to_string));
        reached.sort();
        reached
    }

    /// A file that clobbers built-ins is compiled all the same, since a script may set CONFIG
    /// before it runs that file.
    fn add(&mut self, path: String, file: Option<&Path>) {
        let script = match file.map(disk::read_script) {
            None => Script::new(&path, &self.archive.in_memory[&path]),
            Some(Ok(script)) => Script {
                name: path.clone(),
                ..script
            },
            Some(Err(error)) => return self.warnings.push(format!("warning: {error}")),
        };
        let strict = parse_and_validate(&script.text, self.clobber_builtins);
        if let Some(error) = strict.as_ref().err().and_then(|errors| errors.first()) {
            let message = format!("this file will fail if it is run: {}", error.message);
            self.warnings.push(
                Diagnostic::warning(error.code, error.span, message)
                    .render(&script.name, &script.text),
            );
        }
        let needs_clobbering = strict.is_err();
        let syntax = strict
            .or_else(|_| parse_and_validate(&script.text, true))
            .ok();
        self.sources
            .push(Source::new(path, script, syntax, needs_clobbering));
    }
}
