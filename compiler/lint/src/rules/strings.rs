//! Strings that name no status, mode, body or type.
//!
//! Mods add bodies and types, so for those only a near miss of a stock name is reported.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{BinaryOperator, Expr, ExprKind};
use kerbo_runtime::builtins::flight::vocabulary;
use kerbo_sema::names::{Meaning, Role};

use super::assignments::stores_in_builtins;
use super::{Subject, Warnings};
use crate::builtins::Type;
use crate::code;
use crate::script::name_of;

/// What other languages call kOS's types.
const FOREIGN_TYPES: [(&str, &str); 10] = [
    ("array", "List"),
    ("bool", "Boolean"),
    ("dictionary", "Lexicon"),
    ("double", "Scalar"),
    ("float", "Scalar"),
    ("function", "Delegate"),
    ("int", "Scalar"),
    ("integer", "Scalar"),
    ("lex", "Lexicon"),
    ("number", "Scalar"),
];

/// What is wrong with a string, and what to write instead.
type Fault = (String, String);

pub fn check<'a>(subject: &Subject<'a>, warnings: &mut Warnings) {
    let mut judge = |value: &'a Expr, find_fault: &dyn Fn(&str) -> Option<Fault>| {
        if let Some((message, help)) = subject.constant_text(value).and_then(find_fault) {
            warnings
                .add(Diagnostic::warning(code::IMPOSSIBLE_VALUE, value.span, message).help(help));
        }
    };
    for (name, value) in stores_in_builtins(subject) {
        judge(value, &|text| in_setting("", name, text));
    }
    for access in &subject.script.names.accesses {
        match (access.role, subject.types.of(access.object)) {
            (Role::Write(Meaning::Value(value)), Some(owner)) => {
                judge(value, &|text| {
                    in_setting(owner.name(), &access.name.text, text)
                });
            }
            (Role::Call([name]), _) if access.name.text == "istype" => judge(name, &as_type),
            _ => {}
        }
    }
    for expr in &subject.script.exprs {
        match &expr.kind {
            ExprKind::Binary {
                operator: BinaryOperator::Equal | BinaryOperator::NotEqual,
                left,
                right,
                ..
            } => {
                judge(right, &|text| in_comparison(subject, left, text));
                judge(left, &|text| in_comparison(subject, right, text));
            }
            ExprKind::Call { callee, arguments }
                if matches!(name_of(callee), Some("body" | "bodyatmosphere"))
                    && subject.types.builtin_callee(callee).is_some()
                    && let [name] = &arguments[..] =>
            {
                judge(name, &as_body)
            }
            _ => {}
        }
    }
}

fn in_setting(owner: &str, name: &str, text: &str) -> Option<Fault> {
    let words = match (owner, name) {
        ("", "sasmode" | "navmode") if text.is_empty() => return None,
        // Any other name may be a vessel's.
        ("", "target") => return as_body(text),
        ("", "steering") => vec!["KILL"],
        ("", "throttle" | "wheelthrottle" | "wheelsteering")
            if text.trim().parse::<f64>().is_err() =>
        {
            return Some((
                format!("`{name}` cannot be \"{text}\""),
                "give it a number".to_owned(),
            ));
        }
        _ => vocabulary::settings(owner, name)?,
    };
    Some((
        format!("`{name}` cannot be \"{text}\""),
        instead_of(text, &words)?,
    ))
}

fn in_comparison<'a>(subject: &Subject<'a>, other: &'a Expr, text: &str) -> Option<Fault> {
    if subject.types.of(other) == Some(Type::BODY) && !text.to_lowercase().starts_with("body(") {
        let message = format!("a Body is never equal to the string \"{text}\"");
        return Some((message, "compare its `:name`".to_owned()));
    }
    let source = subject.origin(other);
    let (owner, name) = match &source.kind {
        ExprKind::Suffix { name, .. } if name.text == "typename" => return as_type(text),
        ExprKind::Suffix { object, name } => match subject.types.of(object) {
            Some(Type::BODY) if name.text == "name" => return as_body(text),
            None if subject.builtin_variable(object) == Some("target") => {
                ("Vessel", name.text.as_str())
            }
            owner => (owner?.name(), name.text.as_str()),
        },
        _ => ("", subject.builtin_variable(source)?),
    };
    let help = instead_of(text, &vocabulary::readings(owner, name)?)?;
    Some((format!("`{name}` is never \"{text}\""), help))
}

/// Advice, unless `text` is one of `words`.
fn instead_of(text: &str, words: &[&str]) -> Option<String> {
    if words.iter().any(|word| word.eq_ignore_ascii_case(text)) {
        return None;
    }
    let start = text.to_lowercase();
    let completes = |word: &&str| start.len() > 2 && word.to_lowercase().starts_with(&start);
    let near = kerbo_grammar::nearest(text, words.iter().copied())
        .or_else(|| words.iter().copied().find(completes));
    Some(match near {
        Some(near) => did_you_mean(near),
        None => format!("use one of {}", words.join(", ")),
    })
}

fn did_you_mean(word: &str) -> String {
    format!("did you mean \"{word}\"?")
}

/// The word that `text` is a slip for. It is none if `text` is one of them, or starts otherwise.
fn slip_for(text: &str, words: &[&'static str]) -> Option<&'static str> {
    let is_word = text.chars().all(|sign| sign.is_ascii_alphabetic());
    let near = kerbo_grammar::nearest(text, words.iter().copied()).filter(|_| is_word)?;
    (!near.eq_ignore_ascii_case(text) && near.get(..1)?.eq_ignore_ascii_case(&text[..1]))
        .then_some(near)
}

fn as_body(text: &str) -> Option<Fault> {
    let meant = match text.to_lowercase().as_str() {
        "kerbol" => "Sun",
        _ => slip_for(text, &vocabulary::bodies())?,
    };
    Some((
        format!("no stock body is called \"{text}\""),
        did_you_mean(meant),
    ))
}

fn as_type(text: &str) -> Option<Fault> {
    let foreign = FOREIGN_TYPES
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    let meant = match foreign {
        Some((_, own)) => own,
        None if Type::names().any(|name| name.eq_ignore_ascii_case(text)) => return None,
        None => slip_for(text, &Vec::from_iter(Type::names()))?,
    };
    Some((format!("kOS has no type \"{text}\""), did_you_mean(meant)))
}
