//! Where lines break, and how far each is indented.
//!
//! The tree is walked for its statements and blocks, and the tokens between those are copied in
//! order. No token is ever made from the tree, so none can be lost or respelt.

use kerbo_grammar::ast::{Block, Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement};
use kerbo_grammar::{SourceToken, Span, TokenKind};

use crate::KeywordCase;
use crate::lines::Line;
use crate::spacing::Part;

/// `tokens` has the comments, but no white space.
pub fn lay_out<'text>(
    text: &'text str,
    file: &File,
    tokens: &'text [SourceToken],
    keyword_case: KeywordCase,
) -> Vec<Line<'text>> {
    let mut layout = Layout {
        text,
        tokens,
        keyword_case,
        lines: Vec::new(),
        offset: 0,
        previous: Part::Separator,
        placement: None,
        statement_indent: 0,
        brackets: Vec::new(),
    };
    layout.statements(&file.statements, 0, Break::Always);
    layout.comments(0);
    layout.lines
}

struct Layout<'text> {
    text: &'text str,
    /// Those that are still to be written.
    tokens: &'text [SourceToken],
    keyword_case: KeywordCase,
    lines: Vec<Line<'text>>,
    /// The end of the last token or comment that was written.
    offset: u32,
    previous: Part,
    /// Where the next token goes, if the tree has a say in that.
    placement: Option<Placement>,
    statement_indent: usize,
    /// For each open bracket of the innermost statement, the indent of the line that it is on.
    brackets: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Placement {
    line_break: Break,
    /// The token's indent if it begins a line. A comment before it can force it to.
    indent: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Break {
    Always,
    Never,
    AsWritten,
}

impl Visitor<'_> for Layout<'_> {
    /// A statement that is the body of another.
    fn statement(&mut self, body: &Statement) {
        self.copy_to(body.span.start);
        let follows_else = self.last_word_is("else");
        match &body.kind {
            StatementKind::Block(block) => return self.block(block),
            StatementKind::If { .. } if follows_else => {
                self.place(Break::Never, self.statement_indent);
            }
            StatementKind::Empty => self.place(Break::Never, self.statement_indent + 1),
            _ => self.place(Break::AsWritten, self.statement_indent + 1),
        }
        self.placed_statement(body);
    }

    fn expr(&mut self, expr: &Expr) {
        let ExprKind::Function(body) = &expr.kind else {
            return walk_expr(self, expr);
        };
        self.copy_to(body.span.start);
        self.copy_token();
        self.block_after_brace(body, self.line_indent());
    }

    /// The braces of a statement.
    fn block(&mut self, block: &Block) {
        self.copy_to(block.span.start);
        self.place(Break::Never, self.statement_indent);
        self.copy_token();
        self.block_after_brace(block, self.statement_indent);
    }
}

impl<'text> Layout<'text> {
    fn statements(&mut self, statements: &[Statement], indent: usize, line_break: Break) {
        for statement in statements {
            // A spare period stays with what it follows.
            let is_spare =
                statement.kind == StatementKind::Empty && self.previous != Part::OpenBrace;
            self.place(if is_spare { Break::Never } else { line_break }, indent);
            self.placed_statement(statement);
        }
    }

    /// Writes a statement whose first token has been given its placement.
    fn placed_statement(&mut self, statement: &Statement) {
        let outer_brackets = std::mem::take(&mut self.brackets);
        let outer_indent = self.statement_indent;
        let line_count = self.lines.len();
        self.copy_token();
        if self.lines.len() > line_count {
            self.statement_indent = self.line_indent();
        }
        match &statement.kind {
            StatementKind::Block(block) => self.block_after_brace(block, self.statement_indent),
            StatementKind::If {
                condition,
                then,
                otherwise: Some(otherwise),
            } => {
                self.expr(condition);
                self.statement(then);
                self.continue_with_keyword(then.span, matches!(then.kind, StatementKind::Block(_)));
                self.statement(otherwise);
            }
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => {
                self.block(init);
                self.continue_with_keyword(init.span, true);
                self.expr(condition);
                self.continue_with_keyword(condition.span, false);
                self.block(step);
                self.continue_with_keyword(step.span, true);
                self.statement(body);
            }
            _ => walk_statement(self, statement),
        }
        self.copy_to(statement.span.end);
        self.statement_indent = outer_indent;
        self.brackets = outer_brackets;
    }

    /// Places ELSE, or a keyword of FROM. After a `}` on a line of its own, it joins that.
    fn continue_with_keyword(&mut self, before: Span, is_block: bool) {
        self.copy_to(before.end);
        if self.next_code().is_some_and(|next| next == ".") {
            self.copy_token();
        }
        let joins = is_block && self.spans_lines(before);
        let line_break = if joins {
            Break::Never
        } else {
            Break::AsWritten
        };
        self.place(line_break, self.statement_indent);
    }

    /// A block that was written on one line stays so.
    fn block_after_brace(&mut self, block: &Block, indent: usize) {
        let line_break = if self.spans_lines(block.span) {
            Break::Always
        } else {
            Break::Never
        };
        self.statements(&block.statements, indent + 1, line_break);
        self.comments(indent + 1);
        self.place(line_break, indent);
        self.copy_token();
    }

    fn place(&mut self, line_break: Break, indent: usize) {
        self.placement = Some(Placement { line_break, indent });
    }

    fn copy_to(&mut self, end: u32) {
        while self.next_token().is_some_and(|next| next.span.start < end) {
            self.copy_token();
        }
    }

    /// Writes the next token, after any comments before it.
    fn copy_token(&mut self) {
        let Some(token) = self.next_token() else {
            return;
        };
        let spelling = token.span.slice(self.text);
        let part = Part::of(token.kind, spelling, self.previous);
        let inner_indent = self.brackets.last().unwrap_or(&self.statement_indent) + 1;
        let is_closer = matches!(spelling, ")" | "]");
        let placement = self.placement.take().unwrap_or(Placement {
            line_break: if spelling == "." {
                Break::Never
            } else {
                Break::AsWritten
            },
            indent: inner_indent - usize::from(is_closer),
        });
        self.comments(placement.indent + usize::from(is_closer));

        let breaks = self.line_ends_before(token);
        let ends_in_comment = self.lines.last().is_none_or(|line| line.comment.is_some());
        let begins_line = match placement.line_break {
            Break::Always => true,
            Break::Never => ends_in_comment,
            Break::AsWritten => ends_in_comment || breaks > 0,
        };
        if begins_line {
            let follows_gap = breaks > 1 && part != Part::CloseBrace;
            self.begin_line(placement.indent, follows_gap);
        }
        self.write(
            token,
            part,
            !begins_line && part.is_apart_from(self.previous),
        );
        match spelling {
            "(" | "[" => self.brackets.push(self.line_indent()),
            ")" | "]" => _ = self.brackets.pop(),
            _ => {}
        }
    }

    fn write(&mut self, token: SourceToken, part: Part, is_apart: bool) {
        if let Some(Line { code, .. }) = self.lines.last_mut() {
            if is_apart {
                code.push(' ');
            }
            let start = code.len();
            code.push_str(token.span.slice(self.text));
            match (token.kind, self.keyword_case) {
                (TokenKind::Keyword, KeywordCase::Lower) => code[start..].make_ascii_lowercase(),
                (TokenKind::Keyword, KeywordCase::Upper) => code[start..].make_ascii_uppercase(),
                _ => {}
            }
        }
        self.previous = part;
        self.offset = token.span.end;
        self.tokens = &self.tokens[1..];
    }

    /// Writes the comments before the next token. One that followed code on its line still does.
    fn comments(&mut self, indent: usize) {
        while let [comment, rest @ ..] = self.tokens
            && comment.kind == TokenKind::Comment
        {
            let breaks = self.line_ends_before(*comment);
            if breaks > 0 || self.lines.is_empty() {
                self.begin_line(indent, breaks > 1);
            }
            if let Some(line) = self.lines.last_mut() {
                line.comment = Some(comment.span.slice(self.text));
            }
            self.offset = comment.span.end;
            self.tokens = rest;
        }
    }

    /// A gap becomes one blank line, except at the start of the file or of a block.
    fn begin_line(&mut self, indent: usize, follows_gap: bool) {
        let is_first = self
            .lines
            .last()
            .is_none_or(|line| line.code.ends_with('{'));
        if follows_gap && !is_first {
            self.lines.push(Line::default());
        }
        self.lines.push(Line {
            indent,
            ..Line::default()
        });
    }

    fn next_token(&self) -> Option<SourceToken> {
        let mut tokens = self.tokens.iter().copied();
        tokens.find(|token| token.kind != TokenKind::Comment)
    }

    fn next_code(&self) -> Option<&'text str> {
        self.next_token().map(|token| token.span.slice(self.text))
    }

    fn last_word_is(&self, keyword: &str) -> bool {
        let start = (self.offset as usize).saturating_sub(keyword.len());
        let last = self.text.get(start..self.offset as usize);
        self.previous == Part::Spaced && last.is_some_and(|last| last.eq_ignore_ascii_case(keyword))
    }

    fn line_indent(&self) -> usize {
        self.lines.last().map_or(0, |line| line.indent)
    }

    fn line_ends_before(&self, token: SourceToken) -> usize {
        let gap = &self.text[self.offset as usize..token.span.start as usize];
        gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count()
    }

    fn spans_lines(&self, span: Span) -> bool {
        span.slice(self.text).contains(['\n', '\r'])
    }
}
