//! Breakpoints, by file and line.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use kerbo_grammar::ast::Statement;
use kerbo_grammar::visit::{Visitor, walk_statement, walk_statements};
use kerbo_grammar::{LineIndex, Syntax};
use kerbo_ir::lower::is_coverable;
use kerbo_sema::files::disk;
use serde::Deserialize;

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Breakpoint {
    #[serde(skip)]
    pub id: usize,
    pub line: u32,
    pub condition: Option<String>,
    /// With this, the breakpoint logs and does not stop.
    pub log_message: Option<String>,
}

#[derive(Default)]
pub struct Breakpoints {
    /// By canonical path, with the client's own spelling of that.
    files: HashMap<PathBuf, (String, Vec<Breakpoint>)>,
    /// The lines of any file that have one, which rules out most probes at once.
    lines: BTreeSet<u32>,
    last_id: usize,
}

impl Breakpoints {
    /// Replaces those of a file. Each moves down to the next line where a statement begins, or is
    /// refused.
    pub fn set(&mut self, path: &str, wanted: Vec<Breakpoint>) -> Vec<Result<Breakpoint, String>> {
        let file = Path::new(path);
        let lines = disk::read_script(file).map(|script| statement_lines(&script.text));
        let mut place = |mut breakpoint: Breakpoint| {
            let lines = lines.as_ref().map_err(ToString::to_string)?;
            let line = lines.range(breakpoint.line..).next();
            breakpoint.line = *line.ok_or("no statement begins at or below this line")?;
            breakpoint.condition.take_if(|text| text.trim().is_empty());
            breakpoint.log_message.take_if(|text| text.is_empty());
            if let Some(Err(errors)) = breakpoint
                .condition
                .as_deref()
                .map(kerbo_grammar::parse_expression)
            {
                return Err(format!("the condition is wrong: {}", errors[0].message));
            }
            self.last_id += 1;
            breakpoint.id = self.last_id;
            Ok(breakpoint)
        };
        let placed = Vec::from_iter(wanted.into_iter().map(&mut place));
        let canonical = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let kept = placed.iter().flatten().cloned().collect();
        self.files.insert(canonical, (path.to_owned(), kept));
        let all = self.files.values().flat_map(|(_, breakpoints)| breakpoints);
        self.lines = all.map(|breakpoint| breakpoint.line).collect();
        placed
    }

    pub fn at(&self, file: Option<&Path>, line: u32) -> Vec<Breakpoint> {
        if !self.lines.contains(&line) {
            return Vec::new();
        }
        let own = file.and_then(|file| self.files.get(file)).into_iter();
        let all = own.flat_map(|(_, breakpoints)| breakpoints);
        all.filter(|it| it.line == line).cloned().collect()
    }

    /// A canonical path as the client knows it, so that the editor does not open the file twice.
    pub fn spelling(&self, file: &Path) -> String {
        match self.files.get(file) {
            Some((spelling, _)) => spelling.clone(),
            None => file
                .to_string_lossy()
                .trim_start_matches(r"\\?\")
                .to_owned(),
        }
    }
}

fn statement_lines(text: &str) -> BTreeSet<u32> {
    struct Starts(Vec<u32>);

    impl Visitor<'_> for Starts {
        fn statement(&mut self, statement: &Statement) {
            if is_coverable(statement) {
                self.0.push(statement.span.start);
            }
            walk_statement(self, statement);
        }
    }

    let mut starts = Starts(Vec::new());
    walk_statements(&mut starts, &Syntax::parse(text).file.statements);
    let lines = LineIndex::new(text);
    starts
        .0
        .into_iter()
        .map(|start| lines.line(start))
        .collect()
}

/// A log message with each `{expression}` replaced by what `evaluate` makes of it.
pub fn interpolate(message: &str, mut evaluate: impl FnMut(&str) -> String) -> String {
    let mut line = String::new();
    let mut rest = message;
    while let Some((before, after)) = rest.split_once('{')
        && let Some((expression, after)) = after.split_once('}')
    {
        line += before;
        line += &evaluate(expression);
        rest = after;
    }
    line + rest
}
