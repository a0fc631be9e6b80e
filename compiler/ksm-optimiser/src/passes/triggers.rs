//! Drops what the compiler gives every trigger, but most do not need.

use kerbo_ksm::Program;
use kerbo_ksm::program::{Constant, Instruction, Op, PRESERVE_FLAG, Storage};

use crate::edit::{Edits, like};

pub fn simplify_triggers(program: &mut Program) {
    for routine in &mut program.routines {
        let code = &mut routine.code;
        let clears_flag = |next: &Instruction| is_flag_store(&next.op, Storage::Local);
        let Some(clearing) = code.iter().position(clears_flag) else {
            continue;
        };
        let sets_flag = |next: &Instruction| is_flag_store(&next.op, Storage::Nearest);
        let has_preserve = code.iter().any(sets_flag);
        let mut edits = Edits::default();
        if !has_preserve {
            edits.remove(clearing - 1);
            edits.remove(clearing);
        }
        for (position, instruction) in code.iter().enumerate() {
            match &instruction.op {
                // A trigger is never given arguments.
                Op::ArgBottom => edits.remove(position),
                Op::PushName(name) if name.starts_with(PRESERVE_FLAG) && !has_preserve => {
                    let disarm = Op::Push(Constant::Boolean(false));
                    edits.replace(position, [like(instruction, disarm)]);
                }
                _ => {}
            }
        }
        edits.apply(code);
    }
}

fn is_flag_store(op: &Op, wanted: Storage) -> bool {
    matches!(op, Op::Store(storage, name) if *storage == wanted && name.starts_with(PRESERVE_FLAG))
}
