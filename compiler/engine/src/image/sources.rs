//! Finds the scripts that an executable must carry: its entry script, and all that it can reach.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::{
    FileIndex, NamedFile, Purpose, ScriptPath, constant_path, disk, is_source_file, named_files,
};
use kerbo_sema::parse_and_validate;

use crate::{Archive, EntryScript, Error, Linter, bytecode, error};

pub struct Source {
    /// Its path in the archive.
    pub path: String,
    pub script: Script,
    /// `None` if it does not compile, or is bytecode.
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
            depends_on_line_ends: strings.found || script.is_bytecode(),
            path,
            script,
            syntax,
            needs_clobbering,
            is_reloadable: true,
        }
    }

    /// The archive gives a text's CR LF as LF, and a disk does not. If that changes a string,
    /// the script has a second meaning, which needs code of its own.
    fn with_line_feeds(&self) -> Option<Self> {
        self.syntax.as_ref()?;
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

    /// What COMPILE makes of it, which needs code of its own too.
    fn compiled(&self) -> Option<Self> {
        let script = bytecode::compile(&self.script, self.syntax.as_ref()?)?;
        Some(Self::new(self.path.clone(), script, None, false))
    }
}

/// The paths that COMPILE is given, with `None` for one that is computed.
#[derive(Default)]
struct CompiledPaths<'a>(Vec<Option<&'a str>>);

impl<'a> Visitor<'a> for CompiledPaths<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        if let StatementKind::Compile { source, .. } = &statement.kind {
            self.0.push(constant_path(source));
        }
        walk_statement(self, statement);
    }
}

/// The bytecode of each source that a script may compile.
fn compiled_forms(sources: &[Source]) -> Vec<Source> {
    let mut paths = CompiledPaths::default();
    for syntax in sources.iter().filter_map(|source| source.syntax.as_ref()) {
        walk_statements(&mut paths, &syntax.statements);
    }
    let index = FileIndex::new(sources.iter().map(|source| source.path.as_str()));
    let mut numbers = BTreeSet::new();
    for path in paths.0 {
        match index.covered_by(&ScriptPath::new(path.unwrap_or_default())) {
            Some(covered) => numbers.extend(covered),
            None => numbers.extend(0..sources.len()),
        }
    }
    let compile = |number: usize| sources[number].compiled();
    numbers.into_iter().filter_map(compile).collect()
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
    let syntax = if script.is_bytecode() {
        None
    } else {
        let syntax = parse_and_validate(&script.text, clobber_builtins);
        Some(syntax.map_err(|errors| error::from_diagnostics(&script, &errors))?)
    };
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
            syntax,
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
    sources.extend(compiled_forms(&sources));
    Ok((sources, gatherer.warnings))
}

/// Whether some RUN may mean the entry script, or a copy of it under another name.
fn may_run_entry(sources: &[Source]) -> bool {
    if sources.iter().any(|source| source.script.is_bytecode()) {
        return true;
    }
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

fn can_be_run(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    is_source_file(file) || extension.eq_ignore_ascii_case("ksm")
}

impl Listing {
    fn of(archive: &Archive) -> Self {
        let in_memory = archive
            .in_memory
            .keys()
            .filter(|path| can_be_run(Path::new(path)));
        let mut members: BTreeMap<_, _> = in_memory.map(|path| (path.clone(), None)).collect();
        if let Some(folder) = &archive.folder {
            let on_disk = disk::list_files(folder, can_be_run).into_iter();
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
        if self.sources[number].script.is_bytecode() {
            return self.reached_from_bytecode(number);
        }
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

    fn reached_from_bytecode(&mut self, number: usize) -> Vec<Member> {
        let Ok(program) = bytecode::read(&self.sources[number].script) else {
            return Vec::new();
        };
        let mut reached = Vec::new();
        // The empty path covers every file.
        for path in bytecode::paths_run_by(&program).unwrap_or(vec![""]) {
            let listing = self
                .listing
                .get_or_insert_with(|| Listing::of(self.archive));
            let covered = listing.index.covered_by(&ScriptPath::new(path));
            for file in covered.map_or_else(|| (0..listing.unreached.len()).collect(), Vec::from) {
                reached.extend(listing.unreached[file].take());
            }
        }
        reached.sort();
        reached
    }

    /// A file that clobbers built-ins is compiled all the same, since a script may set CONFIG
    /// before it runs that file.
    fn add(&mut self, path: String, file: Option<&Path>) {
        let script = match file.map(bytecode::open_any) {
            None => Script::new(&path, &self.archive.in_memory[&path]),
            Some(Ok(script)) => Script {
                name: path.clone(),
                ..script
            },
            Some(Err(error)) => return self.warnings.push(format!("warning: {}", error.message())),
        };
        if script.is_bytecode() {
            return self.sources.push(Source::new(path, script, None, false));
        }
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
