//! Whether evaluating an expression could change the flight.
//!
//! The answer errs towards yes. It goes by names alone, so a name counts as the most harmful
//! function or lock that any loaded script gives it.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, ExprKind, File, ScopeWord, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_runtime::vm::program::{Program, Slot};
use kerbo_runtime::vm::tables::{self, Builtin, CLASSES, Effect, Type};
use kerbo_sema::names::{BindingId, Meaning, Resolution, Role};

/// Built-in functions that read the world or make a value, and so are not pure, but change nothing.
const HARMLESS_FUNCTIONS: &str = "allwaypoints body bodyatmosphere bodyexists exists heading latlng lex lexicon \
    list orbitat path positionat queue range stack time timespan timestamp uniqueset velocityat \
    processor rgb rgba vessel volume waypoint";

/// The tables give no effects for suffixes. Those with no result are there for their effect, and
/// these have both. BOUNDS takes the rest of the tick.
const CHANGING_SUFFIXES: &str = "bounds call create createdir delete getchar next pop remove sendmessage \
    update write writeln";

/// What the loaded scripts' functions and locks may do.
#[derive(Default)]
pub struct Effects {
    /// Each name that is a function or lock anywhere, with what its bodies do.
    callables: HashMap<String, Summary>,
}

#[derive(Default)]
struct Summary {
    has_effect: bool,
    /// Each name that is used, with whether it is called and is no harmless built-in.
    names: HashSet<(String, bool)>,
}

impl Effects {
    /// Any global function or lock that no source has shown may come from bytecode, and do anything.
    pub fn add_bytecode(&mut self, program: &Program) {
        for (_, slot) in program.globals() {
            if let Slot::Callable(name) = slot
                && !self.callables.contains_key(name)
            {
                self.callables.entry(name.clone()).or_default().has_effect = true;
            }
        }
    }

    /// Returns whether the text is a script's source.
    pub fn add_script(&mut self, text: &str) -> bool {
        let Some(file) = kerbo_grammar::parse(text)
            .ok()
            .filter(|it| !it.statements.is_empty())
        else {
            return false;
        };
        let names = Resolution::new(&file);
        for definition in names.symbols().flat_map(|symbol| &symbol.definitions) {
            let span = match definition.meaning {
                Meaning::Function(body) => body.span,
                Meaning::Lock(value) => value.span,
                Meaning::Value(_) | Meaning::SomeValue => continue,
            };
            let summary = self
                .callables
                .entry(definition.name.text.clone())
                .or_default();
            let mut finder = Finder {
                names: &names,
                span,
                summary,
            };
            match definition.meaning {
                Meaning::Function(body) => finder.block(body),
                Meaning::Lock(value) => finder.expr(value),
                Meaning::Value(_) | Meaning::SomeValue => {}
            }
            finder.note_names();
        }
        true
    }

    /// `file` is the expression, as a RETURN statement.
    pub fn is_harmless(&self, file: &File, names: &Resolution) -> bool {
        let mut own = Summary::default();
        let mut finder = Finder {
            names,
            span: Span {
                start: 0,
                end: u32::MAX,
            },
            summary: &mut own,
        };
        walk_statements(&mut finder, &file.statements);
        finder.note_names();

        let mut seen = HashSet::new();
        let mut pending = vec![&own];
        while let Some(summary) = pending.pop() {
            if summary.has_effect {
                return false;
            }
            for (name, is_unknown_call) in &summary.names {
                match self.callables.get(name) {
                    Some(callee) if seen.insert(name) => pending.push(callee),
                    None if *is_unknown_call => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

/// Sums up the code in `span`.
struct Finder<'a, 'ast> {
    names: &'a Resolution<'ast>,
    span: Span,
    summary: &'a mut Summary,
}

impl Finder<'_, '_> {
    fn note_names(&mut self) {
        for used in self.names.references_within(self.span) {
            let name = used.name.text.as_str();
            let function = tables::function(name);
            let is_harmless = function.is_some_and(|it| it.effect == Effect::Pure)
                || is_listed(HARMLESS_FUNCTIONS, name);
            // A built-in function that needs no arguments may drop its parentheses.
            let is_bare_call = function.is_some_and(|it| it.accepts(0))
                && tables::variable(name).is_none()
                && !used.may_be_local();
            let is_call = is_bare_call || matches!(used.role, Role::Call(_));
            self.summary
                .names
                .insert((name.to_owned(), is_call && !is_harmless));
        }
    }

    /// Whether an assignment can reach only a local of the code itself.
    fn is_own_local(&self, target: &Expr) -> bool {
        let ExprKind::Name(name) = &target.kind else {
            return false;
        };
        let lookup = self.names.lookup(name);
        let scopes = &self.names.scopes;
        let is_own = |&local: &BindingId| scopes[scopes[local].scope].span.start >= self.span.start;
        lookup.known_as.is_none()
            && lookup.variable.is_certain
            && lookup.variable.locals.iter().all(is_own)
    }
}

impl Visitor<'_> for Finder<'_, '_> {
    fn statement(&mut self, statement: &Statement) {
        use StatementKind::*;
        let is_harmless = match &statement.kind {
            Empty | Block(_) | If { .. } | Until { .. } | For { .. } | From { .. } | Break => true,
            Parameter { .. } | Return(_) | Expression(_) => true,
            Declare { scope, .. } | Function { scope, .. } => *scope != ScopeWord::Global,
            Set(pairs) => pairs.iter().all(|(target, _)| self.is_own_local(target)),
            _ => false,
        };
        self.summary.has_effect |= !is_harmless;
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &Expr) {
        self.summary.has_effect |= match &expr.kind {
            ExprKind::Suffix { name, .. } => suffixes_named(&name.text).any(has_effect),
            ExprKind::Call { callee, .. } => match &callee.kind {
                ExprKind::Name(_) => false,
                // What is no method is a delegate.
                ExprKind::Suffix { name, .. } => {
                    !suffixes_named(&name.text).any(Builtin::is_method)
                }
                _ => true,
            },
            _ => false,
        };
        walk_expr(self, expr);
    }
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

fn suffixes_named(name: &str) -> impl Iterator<Item = &'static Builtin> {
    let all = CLASSES
        .iter()
        .copied()
        .flatten()
        .flat_map(|class| class.suffixes);
    all.filter(move |suffix| suffix.names.contains(&name))
}

/// Whether reading or calling a suffix may change anything.
pub fn has_effect(suffix: &Builtin) -> bool {
    let name = suffix.name();
    matches!(suffix.result, Type::Nothing)
        || is_listed(CHANGING_SUFFIXES, name)
        || (suffix.is_method() && name.starts_with("add"))
}
