//! The shortest source that means the same.
//!
//! The text is taken apart into tokens. [`shorten`] and [`rename`] drop or respell some, and
//! [`join`] puts the rest together with as little space as will do. Which words are keywords
//! depends on their place, so the result is compiled, and counts only if it gives the same code.

mod join;
mod rename;
mod shorten;

use std::collections::BTreeMap;

use kerbo_grammar::ast::File;
use kerbo_grammar::{SourceToken, Span, Syntax};
use kerbo_ksm::program::{Callee, Op};
use kerbo_sema::names::Resolution;

use self::shorten::Reach;
use crate::archive::SharedNames;

/// The tokens of a file, without comments and space, and what becomes of them.
#[derive(Clone)]
struct Tokens<'a> {
    text: &'a str,
    all: Vec<SourceToken>,
    /// By index. An empty spelling drops its token.
    spellings: BTreeMap<usize, String>,
}

impl<'a> Tokens<'a> {
    fn of(text: &'a str) -> Self {
        let mut all = Syntax::parse(text).tokens(text);
        all.retain(|token| !token.kind.is_trivia());
        Self {
            text,
            all,
            spellings: BTreeMap::new(),
        }
    }

    /// The index of the first token at or after `offset`.
    fn at(&self, offset: u32) -> usize {
        self.all.partition_point(|token| token.span.start < offset)
    }

    fn last_in(&self, span: Span) -> usize {
        self.at(span.end) - 1
    }

    /// Whether there is a token at `index` that was written as `word`, in any letter case.
    fn is(&self, index: usize, word: &str) -> bool {
        let token = self.all.get(index);
        token.is_some_and(|token| token.span.slice(self.text).eq_ignore_ascii_case(word))
    }

    fn respell(&mut self, index: usize, spelling: impl Into<String>) {
        self.spellings.insert(index, spelling.into());
    }

    fn remove(&mut self, index: usize) {
        self.respell(index, "");
    }
}

/// With `may_save_opcodes`, braces that only cost opcodes go too. Without, it takes as many.
pub fn minify(text: &str, syntax: &File, shared: &SharedNames, may_save_opcodes: bool) -> String {
    let resolution = Resolution::new(syntax);
    let mut renamed = Tokens::of(text);
    rename::rename(&mut renamed, &resolution, shared);
    let expected = skeleton(syntax, text, may_save_opcodes);
    let first = if may_save_opcodes { 0 } else { 1 };
    for &reach in &[
        Reach::Braces,
        Reach::Expressions,
        Reach::Statements,
        Reach::Nothing,
    ][first..]
    {
        let mut tokens = renamed.clone();
        shorten::shorten(&mut tokens, syntax, &resolution, reach);
        let packed = join::join(&tokens);
        let syntax = kerbo_sema::parse_and_validate(&packed, true);
        if syntax.is_ok_and(|syntax| skeleton(&syntax, &packed, may_save_opcodes) == expected) {
            return packed;
        }
    }
    text.to_owned()
}

/// Whether a text has no comment and no space to spare, so that nobody can have written it by hand.
pub fn is_minified(text: &str) -> bool {
    Syntax::parse(text).errors.is_empty() && join::join(&Tokens::of(text)) == text
}

/// A file's code, without what may differ: lines, and the names of variables and built-ins.
fn skeleton(syntax: &File, text: &str, ignores_scopes: bool) -> Vec<Op> {
    let mut program = kerbo_ksm::generate(syntax, text);
    let mut ops = Vec::new();
    for instruction in program.sections_mut().flat_map(std::mem::take) {
        let mut op = instruction.op;
        match &mut op {
            Op::PushScope { .. } | Op::PopScope(_) | Op::ArgBottom if ignores_scopes => continue,
            Op::Return(depth) if ignores_scopes => *depth = 0,
            Op::PushName(name)
            | Op::Store(_, name)
            | Op::Call(Callee::Builtin(name) | Callee::Script(name) | Callee::Unknown(name)) => {
                name.clear();
            }
            _ => {}
        }
        ops.push(op);
    }
    ops
}
