//! Words that the archive holds as text. They may become lexicon keys, file names or generated code,
//! so their presence is a reason for the rules to keep quiet.

use std::collections::HashSet;

use kerbo_grammar::ast::{Command, Expr, ExprKind, StatementKind};
use kerbo_grammar::{Span, fold_case};

use crate::script::{Script, name_of};
use kerbo_sema::files::ScriptPath;

const DEFINING_WORDS: [&str; 6] = ["set", "global", "declare", "function", "lock", "in"];

#[derive(Default)]
pub struct Mentions {
    /// Every word of every string, and of every file that does not parse.
    pub words: HashSet<String>,
    /// Those of the words that stand where code would define a name.
    pub definitions: HashSet<String>,
    /// The stems of strings taken as paths, except where the file must exist already.
    pub files: HashSet<String>,
}

impl Mentions {
    pub fn add_script(&mut self, script: &Script) {
        let existing_files = existing_files(script);
        for expr in &script.exprs {
            let (ExprKind::String(text) | ExprKind::Dotted(text)) = &expr.kind else {
                continue;
            };
            if !existing_files.contains(&expr.span) {
                self.files.insert(ScriptPath::new(text).stem().to_owned());
                self.add_text(text);
            }
        }
        for statement in &script.statements {
            if let StatementKind::Command {
                command: Command::Log,
                operands,
            } = &statement.kind
                && let Some(Expr {
                    kind: ExprKind::Name(file),
                    ..
                }) = operands.last()
            {
                self.files.insert(file.text.clone());
            }
        }
    }

    pub fn add_text(&mut self, text: &str) {
        let folded = fold_case(text);
        let words =
            folded.split(|character: char| !character.is_alphanumeric() && character != '_');
        let mut previous = "";
        for word in words.filter(|word| !word.is_empty()) {
            if DEFINING_WORDS.contains(&previous) {
                self.definitions.insert(word.to_owned());
            }
            if !self.words.contains(word) {
                self.words.insert(word.to_owned());
            }
            previous = word;
        }
    }
}

/// The places of the paths that are run or copied from.
fn existing_files(script: &Script) -> HashSet<Span> {
    let run = script
        .statements
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Run { path, .. } => Some(path),
            _ => None,
        });
    let copied = script.exprs.iter().filter_map(|expr| match &expr.kind {
        ExprKind::Call { callee, arguments } if name_of(callee) == Some("copypath") => {
            arguments.first()
        }
        _ => None,
    });
    run.chain(copied).map(|path| path.span).collect()
}
