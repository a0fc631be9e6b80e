//! Error recovery: a tree for any text, and the syntax errors after the first.
//!
//! Each failure gets a repair, and the text is parsed again with all repairs so far. A missing
//! period is put in. Any other statement that fails is cut out, except for the blocks in it, which
//! may hold further errors. The number of errors is limited, so the time stays linear.

use super::explain::diagnose;
use super::failure::{Cause, Failure, run};
use super::syntax::{ErrorNodes, Syntax};
use crate::ast::File;
use crate::diagnostic::Annotated;
use crate::lexer::context::{Construct, Open};
use crate::lexer::lossless::rough_tokens;
use crate::lexer::{Lexer, Repairs, Token};
use crate::limits::check_source_size;
use crate::source::Span;
use crate::spelling::fold_case;
use crate::tokens::{SourceToken, TokenKind};

/// A file with more errors than this is probably not Kerboscript.
const MAX_ERRORS: usize = 20;

/// The words that are followed by a body, in Kerboscript or in the player's habits.
const BODY_WORDS: &[&str] = &[
    "if", "else", "until", "for", "from", "when", "on", "while", "elif", "elseif", "foreach",
];

pub(super) fn parse(text: &str) -> Syntax {
    let mut recovery = Recovery {
        text,
        errors: Vec::new(),
        error_nodes: ErrorNodes::default(),
        repairs: Repairs::default(),
    };
    if let Err(error) = check_source_size(text) {
        recovery.errors.push(error.into());
        return recovery.give_up();
    }
    // There is a round for each error, one to close what is open, and one for if that fails.
    for _ in 0..MAX_ERRORS + 2 {
        match run(Lexer::statements(text, &recovery.repairs), None) {
            Ok(statements) => return recovery.finish(File { statements }),
            Err(failure) => {
                let mistake = Mistake::new(&failure);
                recovery.repair(mistake);
            }
        }
    }
    recovery.give_up()
}

/// What recovery needs to know of a failure.
struct Mistake {
    error: Annotated,
    /// The start of the statement that failed, or of the one that has it as an unbraced body.
    statement: u32,
    /// The start of the statement at the top of the file that holds that one.
    outermost: u32,
    is_in_braces: bool,
    /// A period could have stood before the token that failed.
    could_end: bool,
    /// Nothing after the failure can be trusted to be what it seems.
    is_final: bool,
}

impl Mistake {
    fn new(failure: &Failure) -> Self {
        let error = diagnose(failure);
        let lexer = &failure.lexer;
        let open = &lexer.context.open;
        let is_braces = |open: &Open| matches!(open.construct, Construct::Braces { .. });
        let braces = open.iter().rposition(is_braces);
        // The lexer has not moved past a token that it could not read.
        let token_start = error.span.start.min(lexer.next_start());
        let start_of = |depth: usize| open.get(depth).map_or(token_start, |open| open.span.start);
        let follows_long_string = lexer.previous.is_some_and(|previous| {
            previous.token == Token::String && spans_lines(lexer.text, previous.span)
        });
        Self {
            statement: start_of(braces.map_or(0, |depth| depth + 1)),
            outermost: start_of(0),
            is_in_braces: braces.is_some(),
            could_end: matches!(&failure.cause, Cause::Misfit { expected, .. } if expected.contains(".")),
            is_final: follows_long_string
                || error.code == "limit"
                || error.span.start as usize == lexer.text.len(),
            error,
        }
    }

    /// Where a period is missing, if that is all that is wrong.
    fn missing_period(&self) -> Option<u32> {
        let edit = self.error.edit.as_ref()?;
        (edit.text == "." && edit.span.start == edit.span.end).then_some(edit.span.start)
    }
}

struct Recovery<'text> {
    text: &'text str,
    errors: Vec<Annotated>,
    error_nodes: ErrorNodes,
    repairs: Repairs,
}

impl Recovery<'_> {
    fn finish(self, file: File) -> Syntax {
        Syntax {
            file,
            errors: self.errors,
            error_nodes: self.error_nodes,
            repairs: self.repairs,
        }
    }

    /// Makes the whole text one error node.
    fn give_up(mut self) -> Syntax {
        self.skip_rest(0, 0);
        self.finish(File {
            statements: Vec::new(),
        })
    }

    fn repair(&mut self, mistake: Mistake) {
        if self.repairs.closes_at_end {
            // What was open could not be closed.
            return self.skip_rest(mistake.outermost, mistake.outermost);
        }
        if self.errors.len() + 1 == MAX_ERRORS {
            self.skip_rest(mistake.statement, mistake.outermost);
        } else if let Some(offset) = mistake.missing_period() {
            self.repairs.periods.insert(offset);
        } else if mistake.is_final {
            self.skip_rest(mistake.statement, mistake.outermost);
        } else {
            self.skip_statement(&mistake);
        }
        self.errors.push(mistake.error);
    }

    /// Cuts out the text from `start` on. Nobody knows where the braces that are open there were
    /// meant to close, so the error node begins with the `outermost` of them.
    fn skip_rest(&mut self, start: u32, outermost: u32) {
        let end = self.text.len() as u32;
        if start < end {
            self.repairs.skips.insert(start, end);
        }
        self.repairs.closes_at_end = true;
        self.error_nodes.add(Span {
            start: outermost,
            end,
        });
    }

    /// Cuts out the parts of the failed statement that lie outside its braces.
    fn skip_statement(&mut self, mistake: &Mistake) {
        let text = self.text;
        let tokens = rough_tokens(text, mistake.statement as usize..text.len());
        let mut node = Span::at(mistake.statement);
        let mut has_body = false;
        let mut last = None;
        let mut skip_start = None;
        let mut depth = 0;
        for token in tokens.filter(|token| !token.kind.is_trivia()) {
            let spelling = token.span.slice(text);

            if depth == 0
                && last.is_some_and(|last| self.ends_between(last, token, mistake, has_body))
            {
                if token.kind == TokenKind::Name && token.span.start == mistake.error.span.start {
                    // A comma or an operator may be missing, which would make this part of the statement.
                    node.end = token.span.end;
                }
                break;
            }
            if depth == 0
                && token.span.start >= mistake.error.span.start
                && self.is_runaway_string(token)
            {
                return self.skip_rest(mistake.statement, mistake.outermost);
            }
            match spelling {
                "{" => {
                    depth += 1;
                    skip_start = None;
                }
                "}" if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                _ => {
                    if spelling == "}" {
                        // The `{` that this lacks may belong anywhere above it.
                        node.start = 0;
                    }
                    let start = *skip_start.get_or_insert(token.span.start);
                    self.repairs.skips.insert(start, token.span.end);
                }
            }
            has_body |= depth == 0 && BODY_WORDS.contains(&fold_case(spelling).as_str());
            node.end = token.span.end;
            last = Some(token);
        }
        self.error_nodes.add(node);
    }

    fn is_runaway_string(&self, token: SourceToken) -> bool {
        token.span.slice(self.text).starts_with('"')
            && (token.kind == TokenKind::Invalid || spans_lines(self.text, token.span))
    }

    /// Whether the failed statement is likely to end with `last`, so that parsing goes on at
    /// `next`.
    fn ends_between(
        &self,
        last: SourceToken,
        next: SourceToken,
        mistake: &Mistake,
        has_body: bool,
    ) -> bool {
        let failure = mistake.error.span.start;
        let spelling = next.span.slice(self.text);
        if next.span.start < failure {
            return false;
        }
        if spelling == "}" {
            return mistake.is_in_braces || next.span.start > failure;
        }
        let keyword = Token::keyword(spelling);
        if next.kind != TokenKind::Name || !keyword.is_none_or(Token::begins_statement) {
            return false;
        }
        let between = Span {
            start: last.span.end,
            end: next.span.start,
        };
        let begins_line = spans_lines(self.text, between);
        if next.span.start == failure {
            return begins_line && mistake.could_end;
        }
        match last.span.slice(self.text) {
            "." => between.start < between.end,
            // A surplus brace does not end a statement that still awaits its body.
            "}" if last.span.start == failure && has_body => false,
            // FROM goes on after its braces, with a word that could begin a statement.
            "}" => begins_line && keyword != Some(Token::Until),
            _ => begins_line && !has_body && keyword.is_some_and(Token::surely_begins_statement),
        }
    }
}

fn spans_lines(text: &str, span: Span) -> bool {
    span.slice(text).contains(['\n', '\r'])
}
