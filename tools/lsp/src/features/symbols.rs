//! The outline of a file, and the search for a symbol in all files.

use std::collections::HashSet;

use kerbo_grammar::ast::{Name, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_statement, walk_statements};
use kerbo_grammar::{Span, fold_case};
use kerbo_runtime::vm::tables::api;
use lsp_types::{DocumentSymbol, Location, SymbolInformation, SymbolKind};

use crate::view::{Snapshot, View};

pub fn outline(view: View) -> Option<Vec<DocumentSymbol>> {
    let globals = view
        .names()
        .globals
        .iter()
        .filter(|(name, _)| api::variable(name).is_none());
    let firsts = globals.map(|(_, symbol)| symbol.definitions[0]);
    let mut outline = Outline {
        view,
        first_assignments: firsts
            .filter(|it| !it.is_declaration)
            .map(|it| it.name.span)
            .collect(),
        symbols: Vec::new(),
    };
    walk_statements(&mut outline, &view.syntax()?.file.statements);
    Some(outline.symbols)
}

struct Outline<'a> {
    view: View<'a>,
    /// Where the globals that have no declaration are first set.
    first_assignments: HashSet<Span>,
    symbols: Vec<DocumentSymbol>,
}

impl Outline<'_> {
    #[allow(deprecated, reason = "the protocol's struct has the field")]
    fn add(&mut self, title: Span, whole: Span, kind: SymbolKind, children: Vec<DocumentSymbol>) {
        let words = Vec::from_iter(self.view.slice(title).split_whitespace());
        self.symbols.push(DocumentSymbol {
            name: words.join(" "),
            detail: None,
            kind,
            tags: None,
            deprecated: None,
            range: self.view.range(whole),
            selection_range: self.view.range(title),
            children: (!children.is_empty()).then_some(children),
        });
    }

    fn add_container(&mut self, title: Span, statement: &Statement, kind: SymbolKind) {
        let outer = std::mem::take(&mut self.symbols);
        walk_statement(self, statement);
        let children = std::mem::replace(&mut self.symbols, outer);
        self.add(title, statement.span, kind, children);
    }

    fn add_variable(&mut self, name: &Name, statement: &Statement) {
        self.add(name.span, statement.span, SymbolKind::VARIABLE, Vec::new());
    }
}

impl Visitor<'_> for Outline<'_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Function { name, .. } => {
                return self.add_container(name.span, statement, SymbolKind::FUNCTION);
            }
            StatementKind::Lock { name, .. } => {
                return self.add_container(name.span, statement, SymbolKind::PROPERTY);
            }
            StatementKind::When {
                condition: head, ..
            }
            | StatementKind::On { watched: head, .. } => {
                return self.add_container(
                    statement.span.to(head.span),
                    statement,
                    SymbolKind::EVENT,
                );
            }
            StatementKind::Declare { variables, .. } => {
                for (name, _) in variables {
                    self.add_variable(name, statement);
                }
            }
            StatementKind::Parameter { parameters, .. } => {
                for (name, _) in parameters {
                    self.add_variable(name, statement);
                }
            }
            StatementKind::Set(pairs) => {
                for (target, _) in pairs {
                    if self.first_assignments.contains(&target.span) {
                        self.add(
                            target.span,
                            statement.span,
                            SymbolKind::VARIABLE,
                            Vec::new(),
                        );
                    }
                }
            }
            _ => {}
        }
        walk_statement(self, statement);
    }
}

/// The outermost symbols whose names hold the letters of `query` in order.
#[allow(deprecated, reason = "the protocol's struct has the field")]
pub fn search(snapshot: &Snapshot, query: &str) -> Vec<SymbolInformation> {
    let query = fold_case(query);
    let is_match = |symbol: &DocumentSymbol| {
        let name = fold_case(&symbol.name);
        let mut letters = name.chars();
        symbol.kind != SymbolKind::EVENT
            && query.chars().all(|wanted| letters.any(|it| it == wanted))
    };
    let mut found = Vec::new();
    for view in snapshot.views() {
        let symbols = outline(view).into_iter().flatten().filter(is_match);
        found.extend(symbols.map(|symbol| SymbolInformation {
            name: symbol.name,
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: Location::new(view.source().uri.clone(), symbol.selection_range),
            container_name: Some(view.path_in_archive().to_owned()),
        }));
    }
    found
}
