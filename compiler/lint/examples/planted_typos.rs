//! Measures how many one-letter typos the warnings catch.
//!
//! `cargo run --release -p kerbo-lint --example planted_typos FOLDER [COUNT]`, where each folder in
//! FOLDER is one archive. A typo goes into a name or suffix drawn from all that the scripts hold,
//! declarations included. It counts as caught if its file gets a warning that it did not have. The
//! missed ones are printed.

use std::collections::HashSet;
use std::error::Error;
use std::fs;
use std::path::Path;

use kerbo_grammar::ast::{Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_grammar::{Edit, Span, parse};
use kerbo_lint::check::{Checker, Document, Options};
use kerbo_runtime::builtins::computer::files::decode;
use kerbo_runtime::vm::machine;
use walkdir::WalkDir;

struct Script {
    path: String,
    text: String,
    tree: Option<File>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments
        .next()
        .ok_or("name the folder that holds the archives")?;
    let count = arguments.next().map_or(Ok(200), |count| count.parse())?;
    let roots = WalkDir::new(folder)
        .min_depth(1)
        .max_depth(1)
        .sort_by_file_name();
    let archives: Vec<_> = roots
        .into_iter()
        .map(|root| read_archive(root?.path()))
        .collect::<Result<_, _>>()?;
    let places: Vec<_> = archives
        .iter()
        .flat_map(|scripts| places_in(scripts))
        .collect();

    let mut random = fastrand::Rng::with_seed(1);
    let mut caught = 0;
    for _ in 0..count {
        let &(scripts, file, span) = random.choice(&places).ok_or("the folder holds no script")?;
        let Script { path, text, .. } = &scripts[file];
        let typo = misspell(span.slice(text), &mut random);
        let damaged = Edit::replace(span, &typo)
            .apply(text)
            .ok_or("a name lies outside its file")?;
        if !messages(scripts, file, &damaged).is_subset(&messages(scripts, file, text)) {
            caught += 1;
        } else {
            println!("missed in {path}: {} as {typo}", span.slice(text));
        }
    }
    println!("caught {caught} of {count}");
    Ok(())
}

fn read_archive(root: &Path) -> Result<Vec<Script>, Box<dyn Error>> {
    let mut scripts = Vec::new();
    for entry in WalkDir::new(root).sort_by_file_name() {
        let file = entry?.into_path();
        if file.extension().is_some_and(|extension| extension == "ks") {
            let text = decode(&fs::read(&file)?);
            scripts.push(Script {
                path: file.strip_prefix(root)?.display().to_string(),
                tree: parse(&text).ok(),
                text,
            });
        }
    }
    Ok(scripts)
}

/// The errors and warnings of one file, with `text` standing in for its own.
fn messages(scripts: &[Script], file: usize, text: &str) -> HashSet<String> {
    let document = |(index, script): (usize, &Script)| {
        let text = if index == file { text } else { &script.text };
        Document::script(script.path.clone(), machine::Script::new("", text))
    };
    let documents: Vec<_> = scripts.iter().enumerate().map(document).collect();
    let checked = Checker::new(&documents).check(file, &Options::default());
    let found = checked.into_iter().flat_map(|checked| checked.diagnostics);
    found.map(|found| found.diagnostic.message).collect()
}

/// Replaces, inserts or drops one letter.
fn misspell(word: &str, random: &mut fastrand::Rng) -> String {
    loop {
        let mut letters: Vec<char> = word.chars().collect();
        let at = random.usize(..letters.len());
        match random.u8(..3) {
            0 => letters[at] = random.lowercase(),
            1 => letters.insert(at, random.lowercase()),
            _ => drop(letters.remove(at)),
        }
        let typo = String::from_iter(letters);
        if !typo.eq_ignore_ascii_case(word)
            && typo.starts_with(|first: char| !first.is_ascii_digit())
        {
            return typo;
        }
    }
}

/// Each name and suffix of an archive, with its file.
fn places_in(scripts: &[Script]) -> Vec<(&[Script], usize, Span)> {
    let mut places = Vec::new();
    for (file, script) in scripts.iter().enumerate() {
        let mut names = Names(Vec::new());
        if let Some(tree) = &script.tree {
            walk_statements(&mut names, &tree.statements);
        }
        places.extend(names.0.into_iter().map(|span| (scripts, file, span)));
    }
    places
}

struct Names(Vec<Span>);

impl Visitor<'_> for Names {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Declare { variables, .. } => {
                self.0.extend(variables.iter().map(|(name, _)| name.span))
            }
            StatementKind::Parameter { parameters, .. } => {
                self.0.extend(parameters.iter().map(|(name, _)| name.span))
            }
            StatementKind::Function { name, .. }
            | StatementKind::Lock { name, .. }
            | StatementKind::For { variable: name, .. } => self.0.push(name.span),
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &Expr) {
        if let ExprKind::Name(name) | ExprKind::Suffix { name, .. } = &expr.kind {
            self.0.push(name.span);
        }
        walk_expr(self, expr);
    }
}
