//! The errors and warnings of `kerbo check`.

use kerbo_grammar::{Annotated, Severity};
use kerbo_lint::code;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use crate::view::View;

pub fn all(view: View) -> Vec<Diagnostic> {
    view.diagnostics()
        .iter()
        .map(|it| convert(view, it))
        .collect()
}

pub fn convert(view: View, found: &Annotated) -> Diagnostic {
    let is_error = found.severity == Severity::Error || view.settings.denied.covers(found.code);
    let is_needless = [code::UNUSED_LOCAL, code::UNREACHABLE].contains(&found.code);
    let related = Vec::from_iter(
        found
            .labels
            .iter()
            .map(|label| DiagnosticRelatedInformation {
                location: view.location(label.span),
                message: label.message.clone(),
            }),
    );
    Diagnostic {
        range: view.range(found.span),
        severity: Some(if is_error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(found.code.to_owned())),
        source: Some("kerbo".to_owned()),
        message: match &found.help {
            Some(help) => format!("{}\nhelp: {help}", found.message),
            None => found.message.clone(),
        },
        related_information: (!related.is_empty()).then_some(related),
        tags: is_needless.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
