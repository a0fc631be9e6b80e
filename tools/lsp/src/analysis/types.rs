//! The likely meaning of a name at a place, and the likely type of an expression.

use std::cell::Cell;

use kerbo_grammar::ast::{
    BinaryOperator, Block, Expr, ExprKind, Name, PrefixOperator, StatementKind,
};
use kerbo_runtime::vm::tables::{self, Builtin, CLASSES, Class, api};
use kerbo_sema::names::{Definition, Meaning, Symbol};

use crate::view::View;

/// Definitions can refer to each other in circles, so a search stops after this many expressions.
const MOST_STEPS: u32 = 500;

/// The class of the items of each list that a suffix or LIST gives, which the tables do not say.
const ITEMS: [(&str, &str); 12] = [
    (
        "Part",
        "parts children partsdubbed partsnamed partstagged partstitled partsingroup \
      partsdubbedpattern partsnamedpattern partstaggedpattern partstitledpattern alltaggedparts",
    ),
    ("Engine", "engines"),
    ("RCS", "rcs"),
    ("Sensor", "sensors"),
    ("DockingPort", "dockingports"),
    ("PartModule", "modulesnamed modulesingroup"),
    ("KOSProcessor", "processors"),
    ("AggregateResource", "resources"),
    ("Body", "bodies orbitingchildren"),
    ("Vessel", "targets"),
    ("Node", "allnodes"),
    ("Orbit", "patches"),
];

pub fn classes() -> impl Iterator<Item = &'static Class> {
    CLASSES.iter().copied().flatten().copied()
}

fn class_named(name: &str) -> Option<&'static Class> {
    classes().find(|class| class.name == name)
}

#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub class: &'static Class,
    /// Of a list.
    item: Option<&'static Class>,
    /// Of a lexicon: the call that makes it, in its file.
    entries: Option<(View<'a>, &'a [Expr])>,
}

impl<'a> Type<'a> {
    fn of(class: &'static Class) -> Self {
        Self {
            class,
            item: None,
            entries: None,
        }
    }

    fn named(name: &str) -> Option<Self> {
        class_named(name).map(Self::of)
    }

    fn list(source: &str) -> Option<Self> {
        let found = ITEMS
            .iter()
            .find(|(_, sources)| sources.split(' ').any(|it| it == source));
        let item = found.and_then(|(class, _)| class_named(class));
        Some(Self {
            item,
            ..Self::named("List")?
        })
    }

    fn result_of(builtin: &Builtin) -> Option<Self> {
        match builtin.result.class()? {
            class if class.name.ends_with("List") => Some(Self {
                class,
                ..Self::list(builtin.name())?
            }),
            class => Some(Self::of(class)),
        }
    }

    /// The keys that a lexicon was made with, each with its value and the file of that.
    pub fn keys(self) -> impl Iterator<Item = (&'a str, View<'a>, &'a Expr)> {
        self.entries.into_iter().flat_map(|(view, arguments)| {
            arguments
                .chunks_exact(2)
                .filter_map(move |pair| match &pair[0].kind {
                    ExprKind::String(key) => Some((key.as_str(), view, &pair[1])),
                    _ => None,
                })
        })
    }

    pub fn key(self, name: &str) -> Option<(View<'a>, &'a Expr)> {
        let found = self.keys().find(|(key, ..)| key.eq_ignore_ascii_case(name));
        found.map(|(_, view, value)| (view, value))
    }

    /// Also those of derived classes, since a Part may be an Engine and an Orbitable a Body.
    pub fn relatives(self) -> impl Iterator<Item = &'static Class> {
        let derives =
            move |class: &&'static Class| class.lineage().skip(1).any(|it| it == self.class);
        self.class.lineage().chain(classes().filter(derives))
    }

    pub fn suffix(self, name: &str) -> Option<(&'static Class, &'static Builtin)> {
        self.relatives()
            .find_map(|class| Some((class, own_suffix(class, name)?)))
    }
}

pub fn own_suffix(class: &'static Class, name: &str) -> Option<&'static Builtin> {
    class
        .suffixes
        .iter()
        .find(|suffix| suffix.names.contains(&name))
}

/// What a name most likely means at an offset of a file, unless that is a built-in.
pub fn symbol_at<'a>(
    view: View<'a>,
    offset: u32,
    name: &str,
) -> Option<(View<'a>, &'a Symbol<'a>)> {
    let local = visible_locals(view, offset).find(|symbol| symbol.definitions[0].name.text == name);
    if let Some(local) = local {
        return Some((view, local));
    }
    let own = view.names().globals.contains_key(name).then_some(view.file);
    let definers = view
        .checker
        .definers()
        .get(name)
        .filter(|_| api::variable(name).is_none())?;
    let mut run = view.checker.runs(view.file).map(|(_, file)| file);
    let file = own
        .or_else(|| run.find(|file| definers.contains(file)))
        .or(definers.first().copied())?;
    Some((view.with(file), view.checker.names(file).globals.get(name)?))
}

/// The innermost first. A function sees even those that are declared below it.
pub fn visible_locals<'a>(view: View<'a>, offset: u32) -> impl Iterator<Item = &'a Symbol<'a>> {
    let names = view.names();
    names.scopes.around(offset).flat_map(move |scope| {
        let mut bodies = scope.functions.iter().map(|function| function.body.span);
        let is_in_function = bodies.any(|body| body.start <= offset && offset < body.end);
        let locals = scope.bindings.iter().map(|&local| names.local(local));
        locals.filter(move |symbol| {
            let first = symbol.definitions[0];
            let end = match first.meaning {
                Meaning::Value(value) => value.span.end,
                _ => first.name.span.end,
            };
            symbol.is_callable() || is_in_function || end <= offset
        })
    })
}

/// Finds likely types.
#[derive(Default)]
pub struct Inference {
    steps: Cell<u32>,
}

impl Inference {
    /// `expr` is a node of the file's tree.
    pub fn of<'a>(&self, view: View<'a>, expr: &'a Expr) -> Option<Type<'a>> {
        self.at(view, expr.span.start, expr)
    }

    /// The names in `expr` are read as at `offset`, so it need not be in the file's tree.
    pub fn at<'a>(&self, view: View<'a>, offset: u32, expr: &'a Expr) -> Option<Type<'a>> {
        if self.steps.replace(self.steps.get() + 1) > MOST_STEPS {
            return None;
        }
        let of = |expr: &'a Expr| self.at(view, offset, expr);
        match &expr.kind {
            ExprKind::Number(_) => Type::named("Scalar"),
            ExprKind::String(_) | ExprKind::Dotted(_) => Type::named("String"),
            ExprKind::Boolean(_) | ExprKind::And(_) | ExprKind::Or(_) => Type::named("Boolean"),
            ExprKind::Prefix {
                operator: PrefixOperator::Not | PrefixOperator::Defined,
                ..
            } => Type::named("Boolean"),
            ExprKind::Function(_) | ExprKind::Delegate(_) => Type::named("UserDelegate"),
            ExprKind::Parenthesised(operand) | ExprKind::Prefix { operand, .. } => of(operand),
            ExprKind::Choose {
                then, otherwise, ..
            } => of(then).or_else(|| of(otherwise)),
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => binary(*operator, of(left), of(right)),
            ExprKind::Name(name) => match symbol_at(view, offset, &name.text) {
                Some((view, symbol)) => self.of_symbol(view, symbol),
                None => Type::result_of(tables::variable(&name.text)?),
            },
            ExprKind::Suffix { object, name } => {
                let owner = of(object)?;
                match owner.suffix(&name.text) {
                    Some((_, suffix)) => Type::result_of(suffix),
                    None => owner
                        .key(&name.text)
                        .and_then(|(view, value)| self.of(view, value)),
                }
            }
            ExprKind::Index { object, index } => match (of(object)?, &index.kind) {
                (owner, ExprKind::String(key)) => owner
                    .key(key)
                    .and_then(|(view, value)| self.of(view, value)),
                (owner, _) => owner.item.map(Type::of),
            },
            ExprKind::Call { callee, arguments } => match &callee.kind {
                ExprKind::Name(name) if let Some(function) = tables::function(&name.text) => {
                    let result = Type::result_of(function)?;
                    Some(match function.name() {
                        "list" => Type {
                            item: arguments.first().and_then(of).map(|it| it.class),
                            ..result
                        },
                        "lex" | "lexicon" => Type {
                            entries: Some((view, arguments)),
                            ..result
                        },
                        _ => result,
                    })
                }
                // The name of a function already has the type of its result.
                _ => of(callee).filter(|found| found.class.name != "UserDelegate"),
            },
        }
    }

    /// The first definition that tells anything decides, but a variable often starts as a plain 0
    /// or `false` that only stands for "nothing yet".
    pub fn of_symbol<'a>(&self, view: View<'a>, symbol: &Symbol<'a>) -> Option<Type<'a>> {
        most_telling(
            symbol
                .definitions
                .iter()
                .filter_map(|&it| self.of_definition(view, it)),
        )
    }

    pub fn of_definition<'a>(
        &self,
        view: View<'a>,
        definition: Definition<'a>,
    ) -> Option<Type<'a>> {
        match definition.meaning {
            Meaning::Value(value) | Meaning::Lock(value) => self.of(view, value),
            Meaning::Function(body) => self.of_result(view, body),
            Meaning::SomeValue => self.of_bound_name(view, definition.name),
        }
    }

    fn of_result<'a>(&self, view: View<'a>, body: &'a Block) -> Option<Type<'a>> {
        let statements = view.checker.statements(view.file);
        let first = statements.partition_point(|it| it.span.start < body.span.start);
        let inside = statements[first..]
            .iter()
            .take_while(|it| it.span.start < body.span.end);
        most_telling(inside.filter_map(|statement| match &statement.kind {
            StatementKind::Return(Some(value)) => self.of(view, value),
            _ => None,
        }))
    }

    /// Of the variable of a FOR, LIST or PARAMETER.
    fn of_bound_name<'a>(&self, view: View<'a>, name: &Name) -> Option<Type<'a>> {
        let statements = view.checker.statements(view.file);
        let next = statements.partition_point(|it| it.span.start < name.span.start);
        match &statements[..next].last()?.kind {
            StatementKind::For { collection, .. } => self.of(view, collection)?.item.map(Type::of),
            StatementKind::List { kind, .. } => Type::list(&kind.as_ref()?.text),
            StatementKind::Parameter { parameters, .. } => {
                let (_, default) = parameters.iter().find(|(it, _)| it.span == name.span)?;
                self.of(view, default.as_ref()?)
            }
            _ => None,
        }
    }
}

fn most_telling<'a>(types: impl Iterator<Item = Type<'a>>) -> Option<Type<'a>> {
    let mut plain = None;
    for found in types {
        if !matches!(found.class.name, "Scalar" | "Boolean" | "String") {
            return Some(found);
        }
        plain.get_or_insert(found);
    }
    plain
}

fn binary<'a>(
    operator: BinaryOperator,
    left: Option<Type<'a>>,
    right: Option<Type<'a>>,
) -> Option<Type<'a>> {
    use BinaryOperator::{Add, Divide, Multiply, Power, Subtract};
    let name = |operand: Option<Type>| operand.map_or("", |it| it.class.name);
    match (name(left), operator, name(right)) {
        ("String", Add, _) | (_, Add, "String") => Type::named("String"),
        ("Vector", Multiply, "Vector") | (_, Power, _) => Type::named("Scalar"),
        (_, Multiply, "Vector") | ("Scalar" | "", Add | Subtract | Multiply | Divide, _) => {
            right.or(left)
        }
        (_, Add | Subtract | Multiply | Divide, _) => left,
        _ => Type::named("Boolean"),
    }
}
