//! What a typed line means. It is a small file, but for three things: the last period may be left
//! out, a lone expression is printed, and what it declares is global, so that the next line can use
//! it.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Command, Expr, ExprKind, File, ScopeWord, Statement, StatementKind};

pub fn understand(line: &str, clobber_builtins: bool) -> Result<File, Vec<Diagnostic>> {
    let mut file = match kerbo_grammar::parse(line) {
        Ok(file) => printing_lone_value(file),
        Err(errors) => without_period(line).ok_or(errors)?,
    };
    let errors = kerbo_sema::validate(&file, line, clobber_builtins);
    for statement in &mut file.statements {
        if let StatementKind::Declare { scope, .. }
        | StatementKind::Function { scope, .. }
        | StatementKind::Lock { scope, .. } = &mut statement.kind
        {
            *scope = ScopeWord::Global;
        }
    }
    if errors.is_empty() {
        Ok(file)
    } else {
        Err(errors.into_iter().map(Diagnostic::from).collect())
    }
}

/// `altitude.` would do nothing at all. A call with its period is made for its effect.
fn printing_lone_value(file: File) -> File {
    match &file.statements[..] {
        [
            Statement {
                kind: StatementKind::Expression(expr),
                ..
            },
        ] if !matches!(expr.kind, ExprKind::Call { .. }) => printing(expr.clone()),
        _ => file,
    }
}

/// A statement comes first, so that `stage` stages.
fn without_period(line: &str) -> Option<File> {
    let is_expression = |file: &File| {
        matches!(
            file.statements[..],
            [Statement {
                kind: StatementKind::Expression(_),
                ..
            }]
        )
    };
    let statements = kerbo_grammar::parse(&format!("{line}\n."))
        .ok()
        .filter(|file| !is_expression(file));
    statements.or_else(|| kerbo_grammar::parse_expression(line).ok().map(printing))
}

fn printing(expr: Expr) -> File {
    let span = expr.span;
    File {
        statements: vec![Statement {
            span,
            kind: StatementKind::Command {
                command: Command::Print,
                operands: vec![expr],
            },
        }],
    }
}

/// Whether to ask for another line. An empty line ends the asking, unless it is inside braces.
pub fn needs_more(text: &str) -> bool {
    let is_given_up =
        text.ends_with('\n') && text.matches('{').count() <= text.matches('}').count();
    !is_given_up && kerbo_grammar::is_incomplete(text) && without_period(text).is_none()
}
