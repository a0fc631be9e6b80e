//! What the editor shows between the lines: costs in opcodes, and the lenses "Fly" and "Test".

use std::collections::BTreeMap;

use kerbo_grammar::Span;
use kerbo_grammar::ast::StatementKind;
use lsp_types::{CodeLens, Command, InlayHint, InlayHintLabel, InlayHintTooltip, Range};
use serde_json::json;

use crate::view::View;

const COST_TOOLTIP: &str = "The kOS opcodes that this line compiles to, without what it calls. \
    A tick runs 200 by default.";

/// `None` for a file that does not compile.
pub fn opcode_hints(view: View, range: Range) -> Option<Vec<InlayHint>> {
    let costs = opcodes_by_line(view.text())?;
    let wanted = range.start.line..=range.end.line;
    let hint = |(line, opcodes): (u32, u32)| InlayHint {
        position: view.lines().position(view.lines().span_of(line).end),
        label: InlayHintLabel::String(format!("{opcodes} op")),
        kind: None,
        text_edits: None,
        tooltip: Some(InlayHintTooltip::String(COST_TOOLTIP.to_owned())),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    Some(
        costs
            .into_iter()
            .filter(|(line, _)| wanted.contains(line))
            .map(hint)
            .collect(),
    )
}

/// Lines count from 0.
fn opcodes_by_line(text: &str) -> Option<BTreeMap<u32, u32>> {
    // What sets up the whole file is put down to its first line, so that is made an empty one.
    let text = format!("\n{text}");
    let file = kerbo_sema::parse_and_validate(&text, true).ok()?;
    let mut costs = BTreeMap::new();
    let program = kerbo_ksm::generate(&file, &text);
    for instruction in program.instructions().filter(|it| !it.op.is_label()) {
        if let Some(line) = instruction.payer.checked_sub(2) {
            *costs.entry(line).or_default() += 1;
        }
    }
    Some(costs)
}

/// The client carries out the commands. Each takes the file's URI, and a test also its name.
pub fn lenses(view: View) -> Option<Vec<CodeLens>> {
    let statements = &view.syntax()?.file.statements;
    let lens = |span: Span, title: &str, command: &str, test: Option<&str>| {
        let arguments = [json!(view.source().uri)]
            .into_iter()
            .chain(test.map(Into::into));
        CodeLens {
            range: view.range(span),
            command: Some(Command::new(
                title.into(),
                command.into(),
                Some(arguments.collect()),
            )),
            data: None,
        }
    };
    if !view.path_in_archive().to_lowercase().ends_with("_test.ks") {
        let mut kinds = statements.iter().map(|statement| &statement.kind);
        let acts = kinds.any(|kind| {
            use StatementKind::{Declare, Directive, Empty, Function, Run};
            !matches!(
                kind,
                Declare { .. }
                    | Directive { .. }
                    | Empty
                    | Function { .. }
                    | Run { once: true, .. }
            )
        });
        return Some(Vec::from_iter(
            acts.then(|| lens(Span::default(), "Fly", "kerbo.fly", None)),
        ));
    }
    let mut lenses = vec![lens(Span::default(), "Test all", "kerbo.test", None)];
    for statement in statements {
        if let StatementKind::Function { name, .. } = &statement.kind
            && name.text.starts_with("test_")
        {
            lenses.push(lens(
                name.span,
                "Test",
                "kerbo.test",
                Some(view.slice(name.span)),
            ));
        }
    }
    Some(lenses)
}
