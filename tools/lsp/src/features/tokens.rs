//! Semantic tokens. Kerboscript reserves no word, so only the parser knows which are keywords.

use std::collections::HashMap;

use kerbo_grammar::ast::StatementKind;
use kerbo_grammar::{Span, TokenKind, is_keyword};
use kerbo_runtime::vm::tables::api;
use kerbo_sema::names::{Meaning, Reference, Role};
use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use crate::view::View;

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Kind {
    Keyword,
    Comment,
    String,
    Number,
    Variable,
    Parameter,
    Function,
    Property,
    Method,
}

const DECLARATION: u32 = 1;
const BUILT_IN: u32 = 2;
/// A lock is shown as read-only, which sets it apart from a variable in most themes.
const LOCK: u32 = 4;

pub fn legend() -> SemanticTokensLegend {
    use {SemanticTokenModifier as Modifier, SemanticTokenType as Type};
    SemanticTokensLegend {
        token_types: vec![
            Type::KEYWORD,
            Type::COMMENT,
            Type::STRING,
            Type::NUMBER,
            Type::VARIABLE,
            Type::PARAMETER,
            Type::FUNCTION,
            Type::PROPERTY,
            Type::METHOD,
        ],
        token_modifiers: vec![
            Modifier::DECLARATION,
            Modifier::DEFAULT_LIBRARY,
            Modifier::READONLY,
        ],
    }
}

pub fn semantic_tokens(view: View) -> Option<SemanticTokens> {
    let syntax = view.syntax()?;
    let names = classify_names(view);
    let mut tokens = SemanticTokens::default();
    let mut last = lsp_types::Position::default();
    for token in syntax.tokens(view.text()) {
        let is_damaged = || syntax.error_nodes.contains(token.span.start);
        let (kind, modifiers) = match token.kind {
            TokenKind::Keyword => (Kind::Keyword, 0),
            TokenKind::Comment => (Kind::Comment, 0),
            TokenKind::String | TokenKind::Dotted => (Kind::String, 0),
            TokenKind::Number => (Kind::Number, 0),
            TokenKind::Name if let Some(&known) = names.get(&token.span.start) => known,
            TokenKind::Name if is_damaged() && is_keyword(view.slice(token.span)) => {
                (Kind::Keyword, 0)
            }
            _ => continue,
        };
        // A token may not span lines.
        let lines = view.lines();
        for line in lines.line_of(token.span.start)..=lines.line_of(token.span.end) {
            let whole = lines.span_of(line);
            let start = whole.start.max(token.span.start);
            let range = lines.range(Span {
                start,
                end: whole.end.min(token.span.end),
            });
            if range.start == range.end {
                continue;
            }
            let column = if line == last.line { last.character } else { 0 };
            tokens.data.push(SemanticToken {
                delta_line: line - last.line,
                delta_start: range.start.character - column,
                length: range.end.character - range.start.character,
                token_type: kind as u32,
                token_modifiers_bitset: modifiers,
            });
            last = range.start;
        }
    }
    Some(tokens)
}

/// By the start of each name.
fn classify_names(view: View) -> HashMap<u32, (Kind, u32)> {
    let names = view.names();
    let mut found = HashMap::new();
    for definition in names
        .symbols()
        .flat_map(|it| &it.definitions)
        .filter(|it| it.is_declaration)
    {
        let (kind, modifiers) = of_meaning(definition.meaning);
        found.insert(definition.name.span.start, (kind, modifiers | DECLARATION));
    }
    for statement in view.checker.statements(view.file) {
        if let StatementKind::Parameter { parameters, .. } = &statement.kind {
            found.extend(
                parameters
                    .iter()
                    .map(|(name, _)| (name.span.start, (Kind::Parameter, DECLARATION))),
            );
        }
    }
    for used in &names.references {
        let own = names
            .symbols_for(used)
            .next()
            .map(|symbol| symbol.definitions[0]);
        let declared = own.and_then(|it| found.get(&it.name.span.start).copied());
        let (kind, modifiers) = match declared {
            Some(declared) if !calls_builtin(used) => declared,
            _ => of_global(view, used),
        };
        found.insert(used.name.span.start, (kind, modifiers & !DECLARATION));
    }
    for access in &names.accesses {
        let kind = if matches!(access.role, Role::Call(_)) {
            Kind::Method
        } else {
            Kind::Property
        };
        found.insert(access.name.span.start, (kind, 0));
    }
    found
}

fn of_meaning(meaning: Meaning) -> (Kind, u32) {
    match meaning {
        Meaning::Function(_) => (Kind::Function, 0),
        Meaning::Lock(_) => (Kind::Variable, LOCK),
        Meaning::Value(_) | Meaning::SomeValue => (Kind::Variable, 0),
    }
}

fn calls_builtin(used: &Reference) -> bool {
    let is_call = matches!(used.role, Role::Call(_) | Role::Delegate);
    is_call && !used.is_known_callable() && api::is_function(&used.name.text)
}

fn of_global(view: View, used: &Reference) -> (Kind, u32) {
    let name = used.name.text.as_str();
    if calls_builtin(used) {
        (Kind::Function, BUILT_IN)
    } else if api::variable(name).is_some() {
        (Kind::Variable, BUILT_IN)
    } else if let Some(files) = view.checker.definers().get(name) {
        of_meaning(view.checker.names(files[0]).globals[name].definitions[0].meaning)
    } else {
        (Kind::Variable, 0)
    }
}
