//! Words that the archive holds as text. They may become lexicon keys, file names or generated
//! code, so their presence is a reason for the rules to keep quiet.

use std::collections::HashSet;

use kerbo_grammar::ast::{Command, Expr, ExprKind, File, StatementKind};
use kerbo_grammar::{Span, TokenKind, fold_case, rough_tokens};
use kerbo_sema::files::{Purpose, ScriptPath, constant_path, named_files};

use crate::script::{Script, words};

const DEFINING_WORDS: [&str; 6] = ["set", "global", "declare", "function", "lock", "in"];

#[derive(Default)]
pub struct Mentions {
    /// Every word of every string, and of every error node.
    pub words: HashSet<String>,
    /// Those of the words that stand where code would define a name.
    pub definitions: HashSet<String>,
    /// The stems of strings taken as paths, except where the file must exist already.
    pub files: HashSet<String>,
    /// The names in error nodes. Each may be declared there, or given any value.
    pub damaged_names: HashSet<String>,
}

impl Mentions {
    /// Whether text that is no code, or does not parse, may define `name`.
    pub fn may_define(&self, name: &str) -> bool {
        self.definitions.contains(name) || self.damaged_names.contains(name)
    }

    pub fn add_script(&mut self, tree: &File, script: &Script) {
        let existing_files: HashSet<Span> = named_files(tree)
            .iter()
            .filter(|file| matches!(file.purpose, Purpose::Run | Purpose::Copy))
            .map(|file| file.span)
            .collect();
        for expr in &script.exprs {
            if let Some(text) = constant_path(expr)
                && !existing_files.contains(&expr.span)
            {
                self.add_string(text);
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

    /// Takes in the text of an error node.
    pub fn add_damaged(&mut self, text: &str) {
        for token in rough_tokens(text, 0..text.len()) {
            let spelling = token.span.slice(text);
            match token.kind {
                TokenKind::Name => {
                    self.add_text(spelling);
                    self.damaged_names.insert(fold_case(spelling));
                }
                // After a missing quote, what reads as a string is code.
                TokenKind::String | TokenKind::Invalid if spelling.contains(['\n', '\r']) => {
                    self.add_text(spelling);
                    self.damaged_names
                        .extend(words(&fold_case(spelling)).map(String::from));
                }
                TokenKind::String | TokenKind::Invalid => {
                    self.add_string(spelling.trim_matches('"'))
                }
                _ => {}
            }
        }
    }

    fn add_string(&mut self, text: &str) {
        // The volume may be computed, and joined to a string that starts with its colon.
        let path = text.strip_prefix(':').unwrap_or(text);
        self.files.insert(ScriptPath::new(path).stem().to_owned());
        self.add_text(text);
    }

    pub fn add_text(&mut self, text: &str) {
        let folded = fold_case(text);
        let mut previous = "";
        for word in words(&folded) {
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
