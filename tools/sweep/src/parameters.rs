//! Matches the swept names with the script's PARAMETER statements, which take their values by
//! position.

use kerbo_engine::Error;
use kerbo_grammar::ast::{Expr, ExprKind, File, Name, PrefixOperator, StatementKind};
use kerbo_grammar::{fold_case, nearest};

use super::axis::{self, Axis};

/// Where one of the script's arguments comes from.
pub enum Source {
    /// By its position among the axes.
    Axis(usize),
    Fixed(String),
}

/// `fixed` fills the places that no axis names. Defaults fill any that are left before the last
/// axis.
pub fn bind(syntax: &File, axes: &[Axis], fixed: &[String]) -> Result<Vec<Source>, Error> {
    let declared = declared(syntax);
    let mut places = Vec::new();
    for axis in axes {
        let place = declared
            .iter()
            .position(|(name, _)| name.text == fold_case(&axis.name));
        let place = place.ok_or_else(|| not_declared(&axis.name, &declared))?;
        if places.contains(&place) {
            return Err(Error::input(format!("--param names `{}` twice", axis.name)));
        }
        places.push(place);
    }

    let mut sources = Vec::new();
    let mut fixed = fixed.iter().cloned();
    for (place, (name, default)) in declared.iter().enumerate() {
        let axis = places
            .iter()
            .position(|&swept| swept == place)
            .map(Source::Axis);
        let given = axis.or_else(|| fixed.next().map(Source::Fixed));
        if given.is_none() && default.is_some() && places.iter().all(|&swept| swept < place) {
            break;
        }
        let source = given.or_else(|| default.as_ref().and_then(literal).map(Source::Fixed));
        sources.push(source.ok_or_else(|| needs_value(name, default.is_some()))?);
    }
    sources.extend(fixed.map(Source::Fixed));
    Ok(sources)
}

type Parameter = (Name, Option<Expr>);

fn declared(syntax: &File) -> Vec<&Parameter> {
    let lists = syntax
        .statements
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Parameter { parameters, .. } => Some(parameters),
            _ => None,
        });
    lists.flatten().collect()
}

/// The argument that has the value of `expr`, if that is plain to see.
fn literal(expr: &Expr) -> Option<String> {
    let stays_text =
        |text: &str| axis::number(text).is_none() && text.to_lowercase().parse::<bool>().is_err();
    match &expr.kind {
        ExprKind::Number(number) => Some(number.to_string()),
        ExprKind::Boolean(truth) => Some(truth.to_string()),
        ExprKind::String(text) if stays_text(text) => Some(text.clone()),
        ExprKind::Prefix {
            operator: PrefixOperator::Minus,
            operand,
        } => match operand.kind {
            ExprKind::Number(number) => Some((-number).to_string()),
            _ => None,
        },
        _ => None,
    }
}

fn not_declared(name: &str, declared: &[&Parameter]) -> Error {
    let names: Vec<_> = declared
        .iter()
        .map(|(name, _)| name.text.as_str())
        .collect();
    let hint = match nearest(name, names.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if names.is_empty() => format!("begin it with `parameter {name}.`"),
        None => format!("it has {}", names.join(", ")),
    };
    Error::input(format!("the script has no parameter `{name}`: {hint}"))
}

fn needs_value(Name { text, .. }: &Name, has_default: bool) -> Error {
    let why = if has_default {
        "comes before a swept one, and its default is computed"
    } else {
        "has no default"
    };
    Error::input(format!(
        "the parameter `{text}` {why}: give it a value with --param {text}=VALUE"
    ))
}
