//! What a script was waiting for when its run was cut short, and how things stood.

use kerbo_grammar::ast::{BinaryOperator, Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_grammar::{LineIndex, Span};
use kerbo_runtime::vm::machine::{Failure, Machine};
use kerbo_runtime::vm::program::{Site, SourceFile};
use kerbo_sema::names::{Meaning, Resolution};

use super::reading::{Reader, is_literal};

/// The most calls that are searched for a loop, the most values that are shown, and the most
/// characters of code that are quoted.
const MOST_CALLS: usize = 8;
const MOST_VALUES: usize = 6;
const MOST_QUOTED: usize = 80;

/// The innermost WAIT UNTIL or UNTIL loop that was under way, with the values in its condition.
pub fn unmet_condition(machine: &mut Machine, failure: &Failure) -> Option<String> {
    failure.stack.iter().take(MOST_CALLS).find_map(|site| {
        let (file, tree) = source_of(machine, site)?;
        let (keyword, condition) = Enclosing::of(&tree, site).condition?;
        let line = LineIndex::new(&file.text).line(condition.span.start);
        let code = quoted(&file.text, condition.span);
        let values =
            values(machine, &file.text, &tree, condition).map(|values| format!(", where {values}"));
        Some(format!(
            "{}:{line} was still in `{keyword} {code}`{}",
            file.name,
            values.unwrap_or_default()
        ))
    })
}

/// The values in a condition that stands alone, such as that of `--until`.
pub fn values_in(machine: &mut Machine, condition: &str) -> Option<String> {
    let text = format!("wait until {condition}\n.");
    let tree = kerbo_grammar::parse(&text).ok()?;
    let StatementKind::WaitUntil(condition) = &tree.statements.first()?.kind else {
        return None;
    };
    values(machine, &text, &tree, condition)
}

/// Whether the failure is at a division whose divisor, or a variable in it, speaks of thrust.
pub fn divides_by_thrust(machine: &Machine, failure: &Failure) -> bool {
    let Some(site) = failure.stack.first() else {
        return false;
    };
    let Some((file, tree)) = source_of(machine, site) else {
        return false;
    };
    let Some(divisor) = Enclosing::of(&tree, site).divisor else {
        return false;
    };
    let names = Resolution::new(&tree);
    let symbols = names
        .references_within(divisor.span)
        .iter()
        .flat_map(|used| names.symbols_for(used));
    let sources = symbols
        .flat_map(|it| &it.definitions)
        .filter_map(|it| match it.meaning {
            Meaning::Value(value) | Meaning::Lock(value) => Some(value.span),
            Meaning::Function(body) => Some(body.span),
            Meaning::SomeValue => None,
        });
    sources
        .chain([divisor.span])
        .any(|span| span.slice(&file.text).to_lowercase().contains("thrust"))
}

fn source_of(machine: &Machine, site: &Site) -> Option<(SourceFile, File)> {
    let program = &machine.program;
    let file = program.file(program.routine(site.routine).file).clone();
    let tree = kerbo_grammar::parse(&file.text).ok()?;
    Some((file, tree))
}

/// The code on one line, cut short if it is long.
fn quoted(text: &str, span: Span) -> String {
    let code = Vec::from_iter(span.slice(text).split_whitespace()).join(" ");
    match code.char_indices().nth(MOST_QUOTED) {
        Some((end, _)) => format!("{}…", &code[..end]),
        None => code,
    }
}

fn values(machine: &mut Machine, text: &str, tree: &File, condition: &Expr) -> Option<String> {
    let names = Resolution::new(tree);
    let mut operands = Operands {
        reader: Reader::new(machine, &names),
        text,
        shown: Vec::new(),
    };
    operands.expr(condition);
    operands.shown.truncate(MOST_VALUES);
    (!operands.shown.is_empty()).then(|| operands.shown.join(", "))
}

/// Shows the largest parts of a condition that have a value which can be read.
struct Operands<'a> {
    reader: Reader<'a>,
    text: &'a str,
    shown: Vec<String>,
}

impl Visitor<'_> for Operands<'_> {
    fn expr(&mut self, expr: &Expr) {
        if is_literal(expr) || matches!(expr.kind, ExprKind::Function(_)) {
            return;
        }
        let Some(value) = self.reader.show(expr) else {
            return walk_expr(self, expr);
        };
        let line = format!("{} is {value}", quoted(self.text, expr.span));
        if !self.shown.contains(&line) {
            self.shown.push(line);
        }
    }
}

/// What lies round a place, within its own function, lock or trigger.
struct Enclosing<'ast> {
    place: Span,
    condition: Option<(&'static str, &'ast Expr)>,
    divisor: Option<&'ast Expr>,
}

impl<'ast> Enclosing<'ast> {
    fn of(tree: &'ast File, site: &Site) -> Self {
        let place = Span {
            start: site.start,
            end: site.end,
        };
        let mut found = Self {
            place,
            condition: None,
            divisor: None,
        };
        walk_statements(&mut found, &tree.statements);
        found
    }

    fn is_in(&self, span: Span) -> bool {
        span.start <= self.place.start && self.place.end <= span.end
    }
}

impl<'ast> Visitor<'ast> for Enclosing<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        if !self.is_in(statement.span) {
            return;
        }
        match &statement.kind {
            StatementKind::WaitUntil(condition) => self.condition = Some(("wait until", condition)),
            StatementKind::Until { condition, .. } => self.condition = Some(("until", condition)),
            StatementKind::Function { .. }
            | StatementKind::Lock { .. }
            | StatementKind::When { .. }
            | StatementKind::On { .. } => self.condition = None,
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'ast Expr) {
        if !self.is_in(expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Function(_) => self.condition = None,
            ExprKind::Binary {
                operator: BinaryOperator::Divide,
                right,
                ..
            } => self.divisor = Some(right),
            _ => {}
        }
        walk_expr(self, expr);
    }
}
