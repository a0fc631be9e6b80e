//! The rules, beyond syntax, by which kOS refuses to compile a file.

use kerbo_grammar::ast::{
    Block, Directive, Expr, ExprKind, File, Name, ScopeWord, Statement, StatementKind,
};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement};
use kerbo_grammar::{Annotated, Diagnostic, Edit, Span};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::tables::api;

/// All errors, in source order.
///
/// `clobber_builtins` is CONFIG's setting, which the file's directive overrides.
pub fn validate(file: &File, text: &str, clobber_builtins: bool) -> Vec<Annotated> {
    let mut validator = Validator {
        text,
        clobber_builtins,
        lazy_global: true,
        ..Validator::default()
    };
    let mut statements = file.statements.iter().peekable();
    while let Some(&Statement {
        kind: StatementKind::Directive { directive, on },
        ..
    }) = statements.peek()
    {
        match directive {
            Directive::LazyGlobal => validator.lazy_global = *on,
            Directive::ClobberBuiltins => validator.clobber_builtins = *on,
        }
        statements.next();
    }
    for statement in statements {
        validator.statement(statement);
    }
    validator.errors.sort_by_key(|error| error.span);
    validator.errors
}

/// What surrounds a statement.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    in_loop: bool,
    in_routine: bool,
    in_trigger: bool,
    /// The body's first parameter with a default.
    optional_parameter: Option<Span>,
}

#[derive(Default)]
struct Validator<'text> {
    text: &'text str,
    clobber_builtins: bool,
    lazy_global: bool,
    around: Surroundings,
    errors: Vec<Annotated>,
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Variable,
    Lock,
    Function,
}

impl Validator<'_> {
    fn error(&mut self, code: &'static str, span: Span, message: &str, help: &str) {
        let error = Diagnostic::error(code, span, message).help(help);
        self.errors.push(error.into());
    }

    fn within(&mut self, inner: Surroundings, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.around, inner);
        visit(self);
        self.around = outer;
    }

    fn function_body(&mut self, body: &Block, in_loop: bool) {
        let inner = Surroundings {
            in_loop,
            in_routine: true,
            optional_parameter: None,
            ..self.around
        };
        self.within(inner, |validator| validator.block(body));
    }

    fn binds(&mut self, name: &Name, binding: Binding) {
        self.binds_at(name, binding, name.span);
    }

    /// Refuses a binding that hides a built-in.
    ///
    /// kOS blames the last thing that it compiled, which is at `blamed`. The error keeps kOS's
    /// line, but points at the name if that is on the same line.
    fn binds_at(&mut self, name: &Name, binding: Binding, blamed: Span) {
        if self.clobber_builtins {
            return;
        }
        let Name { text, span } = name;
        let Some(hidden) = hidden_builtin(text, binding) else {
            return;
        };
        let help = if hidden == "control" && binding == Binding::Variable {
            format!("to use the control, write `lock {text} to …`; else rename this")
        } else {
            "rename it, or put `@clobberbuiltins on.` at the top of the file".to_owned()
        };
        let between = Span {
            start: span.start.min(blamed.start),
            end: span.start.max(blamed.start),
        };
        if between.slice(self.text).contains(['\n', '\r']) {
            let message =
                format!("this statement sets `{text}`, which is the name of a built-in {hidden}");
            let error = Diagnostic::error("clobber", blamed, message).help(help);
            self.errors.push(error.label(*span, "the name is here"));
        } else {
            let message = format!("`{text}` is the name of a built-in {hidden}");
            self.error("clobber", *span, &message, &help);
        }
    }

    fn assigns(&mut self, target: &Expr, value: &Expr) {
        if let ExprKind::Name(name) = &target.kind {
            self.binds_at(name, Binding::Variable, last_part(value));
        }
    }

    fn parameters(
        &mut self,
        statement: &Statement,
        scope: ScopeWord,
        parameters: &[(Name, Option<Expr>)],
    ) {
        if scope == ScopeWord::Global {
            self.error(
                "global-parameter",
                statement.span,
                "a parameter cannot be global",
                "remove GLOBAL",
            );
        }
        let mut blamed = statement.span;
        for (name, default) in parameters {
            blamed = default.as_ref().map_or(blamed, last_part);
            self.binds_at(name, Binding::Variable, blamed);
            match (default, self.around.optional_parameter) {
                (Some(_), None) => self.around.optional_parameter = Some(name.span),
                (None, Some(optional)) => {
                    let message = format!(
                        "this parameter has a default, but `{}` after it has none",
                        name.text
                    );
                    let error = Diagnostic::error("parameter-order", optional, message)
                        .help("put the parameters with defaults last")
                        .label(name.span, "this one has no default");
                    self.errors.push(error);
                }
                _ => {}
            }
        }
    }

    fn check(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Directive { .. } => {
                self.error(
                    "directive",
                    span,
                    "a directive must come before every other statement",
                    "move it to the top",
                );
            }
            StatementKind::Break if !self.around.in_loop => {
                self.error(
                    "break",
                    span,
                    "BREAK is not inside a loop",
                    "to leave a function, use RETURN",
                );
            }
            StatementKind::Return(_) if !self.around.in_routine => {
                let help = "to end a script early, put the rest in an IF, or use SHUTDOWN";
                self.error(
                    "return",
                    span,
                    "RETURN is not inside a function or trigger",
                    help,
                );
            }
            StatementKind::Preserve if !self.around.in_trigger => {
                self.error(
                    "preserve",
                    span,
                    "PRESERVE is not inside a trigger",
                    "it belongs in the body of WHEN or ON",
                );
            }
            StatementKind::Declare { scope, variables } => {
                if *scope == ScopeWord::Unstated && !self.lazy_global {
                    let message = "under @LAZYGLOBAL OFF, a declaration must say LOCAL or GLOBAL";
                    let keyword = Span {
                        end: span.start + "declare".len() as u32,
                        ..span
                    };
                    let error = Diagnostic::error("declare", span, message)
                        .help("write `local` in place of `declare`")
                        .fix(Edit::replace(keyword, "local"));
                    self.errors.push(error);
                }
                for (name, value) in variables {
                    self.binds_at(name, Binding::Variable, last_part(value));
                }
            }
            StatementKind::Parameter { scope, parameters } => {
                self.parameters(statement, *scope, parameters)
            }
            StatementKind::Set(pairs) => {
                for (target, value) in pairs {
                    self.assigns(target, value);
                }
            }
            StatementKind::Toggle(target) | StatementKind::Switch { target, .. } => {
                self.assigns(target, target)
            }
            StatementKind::List {
                into: Some(name), ..
            } => self.binds(name, Binding::Variable),
            StatementKind::Lock { name, .. } => self.binds(name, Binding::Lock),
            StatementKind::Function { name, .. } => self.binds(name, Binding::Function),
            _ => {}
        }
    }
}

impl Visitor<'_> for Validator<'_> {
    fn statement(&mut self, statement: &Statement) {
        self.check(statement);
        match &statement.kind {
            StatementKind::Function { body, .. } => self.function_body(body, false),
            StatementKind::Until { .. }
            | StatementKind::For { .. }
            | StatementKind::From { .. } => {
                let was_in_loop = std::mem::replace(&mut self.around.in_loop, true);
                walk_statement(self, statement);
                self.around.in_loop = was_in_loop;
            }
            StatementKind::When { .. } | StatementKind::On { .. } => {
                let inner = Surroundings {
                    in_loop: false,
                    in_routine: true,
                    in_trigger: true,
                    optional_parameter: None,
                };
                self.within(inner, |validator| walk_statement(validator, statement));
            }
            _ => walk_statement(self, statement),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            // kOS compiles a BREAK here if a loop is around the function. It fails when it runs.
            ExprKind::Function(body) => self.function_body(body, self.around.in_loop),
            _ => walk_expr(self, expr),
        }
    }
}

/// The kind of built-in that a binding of `name` would hide, if kOS forbids that.
fn hidden_builtin(name: &str, binding: Binding) -> Option<&'static str> {
    if api::is_function(name) {
        return Some("function");
    }
    if Control::named(name).is_some() {
        return (binding != Binding::Lock).then_some("control");
    }
    let is_assignment = api::variable(name)?.is_settable && binding == Binding::Variable;
    (!is_assignment).then_some("variable")
}

/// The place of the operand that starts last in `value`.
fn last_part(value: &Expr) -> Span {
    struct Last(Span);

    impl Visitor<'_> for Last {
        fn expr(&mut self, expr: &Expr) {
            self.0 = expr.span;
            walk_expr(self, expr);
        }
    }

    let mut last = Last(value.span);
    last.expr(value);
    last.0
}
