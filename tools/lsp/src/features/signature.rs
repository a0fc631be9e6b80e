//! The parameters of the call that is being written.

use kerbo_grammar::ast::{Expr, ExprKind};
use kerbo_runtime::vm::tables;
use kerbo_sema::files::ScriptPath;
use lsp_types::{
    Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation,
};

use crate::analysis::cursor::Cursor;
use crate::analysis::describe::{Description, markdown};
use crate::analysis::types::{Inference, classes, own_suffix, symbol_at};
use crate::view::View;

pub fn signature_help(view: View, offset: u32) -> Option<SignatureHelp> {
    let cursor = Cursor::new(view.text(), offset);
    let call = cursor.open_call()?;
    let description = if matches!(
        cursor.word_before(call.open, 1).as_str(),
        "runpath" | "runoncepath"
    ) {
        let path = view
            .slice(cursor.tokens.get(call.open + 1)?.span)
            .trim_matches('"');
        let file = *view
            .checker
            .index()
            .find(&ScriptPath::new(path), view.file)
            .first()?;
        let mut description = Description::of_file(view.with(file));
        description
            .parameters
            .as_mut()?
            .insert(0, format!("\"{path}\""));
        Description {
            name: "runpath".to_owned(),
            ..description
        }
    } else {
        describe_callee(view, offset, &cursor.chain_before(call.open)?)?
    };

    let labels = description.parameters.as_ref()?;
    let mut start = description.name.encode_utf16().count() as u32 + 1;
    let mut parameters = Vec::new();
    for label in labels {
        let end = start + label.encode_utf16().count() as u32;
        parameters.push(ParameterInformation {
            label: ParameterLabel::LabelOffsets([start, end]),
            documentation: None,
        });
        start = end + ", ".len() as u32;
    }
    let takes_rest = labels.last().is_some_and(|last| last.ends_with('…'));
    let active = if takes_rest {
        call.argument.min(labels.len() - 1)
    } else {
        call.argument
    };
    Some(SignatureHelp {
        signatures: vec![SignatureInformation {
            label: description.heading(),
            documentation: Some(Documentation::MarkupContent(markdown(description.text))),
            parameters: Some(parameters),
            active_parameter: None,
        }],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}

fn describe_callee(view: View, offset: u32, callee: &Expr) -> Option<Description> {
    match &callee.kind {
        ExprKind::Name(name) => {
            let own = symbol_at(view, offset, &name.text).and_then(|(view, symbol)| {
                let mut definitions = symbol.definitions.iter();
                let function = definitions.find(|it| it.meaning.function_body().is_some())?;
                Some(Description::of_definition(view, *function))
            });
            own.or_else(|| {
                Some(Description::of_builtin(
                    name.text.clone(),
                    tables::function(&name.text)?,
                ))
            })
        }
        ExprKind::Suffix { object, name } => {
            let (class, suffix) = match Inference::default().at(view, offset, object) {
                Some(owner) => owner.suffix(&name.text)?,
                None => {
                    classes().find_map(|class| Some((class, own_suffix(class, &name.text)?)))?
                }
            };
            Some(Description::of_builtin(
                format!("{}:{}", class.name, name.text),
                suffix,
            ))
        }
        _ => None,
    }
}
