//! What the editor shows between the lines: costs in opcodes, and the lenses "Fly" and "Test".

use std::collections::BTreeMap;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{File, StatementKind};
use lsp_types::{CodeLens, Command, InlayHint, InlayHintLabel, InlayHintTooltip, Range};
use serde_json::json;

use crate::view::View;

const COST_TOOLTIP: &str = "The kOS opcodes that this line compiles to, without what it calls. \
    A tick runs 200 by default.";

/// `None` for a file that does not compile.
pub fn opcode_hints(view: View, range: Range) -> Option<Vec<InlayHint>> {
    let syntax = view.syntax().filter(|syntax| syntax.errors.is_empty())?;
    if !kerbo_sema::validate(&syntax.file, view.text(), true).is_empty() {
        return None;
    }
    let mut costs = opcodes_by_line(&syntax.file, view.text());
    // What opens and closes any file is put down to its first line, and is no part of that.
    for (line, opcodes) in opcodes_by_line(
        &File {
            statements: Vec::new(),
        },
        "",
    ) {
        costs
            .entry(line)
            .and_modify(|cost| *cost = cost.saturating_sub(opcodes));
    }
    costs.retain(|_, cost| *cost > 0);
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
fn opcodes_by_line(file: &File, text: &str) -> BTreeMap<u32, u32> {
    let mut costs = BTreeMap::new();
    let program = kerbo_ksm::generate(file, text);
    for instruction in program.instructions().filter(|it| !it.op.is_label()) {
        if let Some(line) = instruction.payer.checked_sub(1) {
            *costs.entry(line).or_default() += 1;
        }
    }
    costs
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
