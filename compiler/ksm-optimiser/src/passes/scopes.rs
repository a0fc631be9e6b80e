//! Removes the scopes that nothing needs. Their private variables move to the scope around them.

use kerbo_ksm::program::Op;
use kerbo_ksm::{Outline, Program};

use crate::edit::is_private;

/// The game looks for a scope's parent by its id, from the innermost outward. If all have one id it
/// finds the current scope, so scopes can be moved and removed without regard to their children.
pub fn number_scopes_alike(program: &mut Program) {
    for instruction in program.sections_mut().flatten() {
        if let Op::PushScope { id, parent } = &mut instruction.op {
            *id = 1;
            *parent = u16::from(*parent != 0);
        }
    }
}

pub fn remove_scopes(program: &mut Program) {
    let Ok(outline) = Outline::of(program) else {
        return;
    };
    let is_kept = needed_scopes(&outline);
    for (address, instruction) in program.sections_mut().flatten().enumerate() {
        let Some(place) = outline.place(address) else {
            continue;
        };
        match &mut instruction.op {
            Op::PushScope { .. } => {
                let opened = outline.place(address + 1).and_then(|inner| inner.scope);
                if opened.is_some_and(|scope| !is_kept[scope]) {
                    instruction.op = Op::Nop;
                }
            }
            Op::PopScope(count) | Op::Return(count) => {
                let closed = outline.open_scopes(place).take(usize::from(*count));
                *count = closed.filter(|&scope| is_kept[scope]).count() as u16;
            }
            _ => {}
        }
    }
}

/// By scope. The file's own hides its caller's, and each call needs one for its private variables.
fn needed_scopes(outline: &Outline) -> Vec<bool> {
    let mut is_kept = vec![false; outline.scopes.len()];
    let mut has_privates = vec![false; outline.scopes.len()];
    for (index, scope) in outline.scopes.iter().enumerate().rev() {
        has_privates[index] |= !scope.names.is_empty();
        let is_own = |&parent: &usize| outline.scopes[parent].routine == scope.routine;
        let around = scope.parent.filter(is_own);
        is_kept[index] = scope.parent.is_none()
            || !scope.names.iter().all(|name| is_private(name))
            || around.is_none() && has_privates[index];
        if let Some(around) = around
            && !is_kept[index]
        {
            has_privates[around] |= has_privates[index];
        }
    }
    is_kept
}
