//! Instrumentation for coverage and profiles. A probe is no safepoint and has no charge, so it
//! cannot move the clock.

use kerbo_grammar::ast::{Statement, StatementKind};
use kerbo_runtime::vm::program::{Program, SiteId, Slot};
use kerbo_runtime::vm::tables;
use kerbo_runtime::vm::value::Value;

use super::builder::Builder;
use crate::ir::{BuiltinRef, Function, Op, Origin, ValueId, intrinsic};

/// What the code adds to the machine's meter, by the site of each statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probes {
    /// How often it begins.
    Passes,
    /// Its opcodes, without those of the statements and functions within it.
    Opcodes,
}

/// Whether [`Probes::Passes`] counts a statement: one that only declares or groups has nothing to
/// cover.
pub fn is_coverable(statement: &Statement) -> bool {
    use StatementKind::{Block, Directive, Empty, Function};
    !matches!(
        statement.kind,
        Empty | Directive { .. } | Function { .. } | Block(_)
    )
}

impl Probes {
    /// Instruments the start of `statement`. The caller restores the payer at its end.
    pub(super) fn begin_statement(self, builder: &mut Builder, statement: &Statement) {
        let site = builder.site(statement.span);
        let draft = &mut builder.current;
        match self {
            Probes::Passes if is_coverable(statement) => {
                let probe = tally(&mut draft.function, builder.program, site, 1);
                draft.function[draft.block].instructions.extend(probe);
            }
            Probes::Passes => {}
            Probes::Opcodes => draft.payer = site,
        }
    }
}

/// Puts a probe before each charge, while the charges still know who pays them.
pub(super) fn tally_charges(function: &mut Function, program: &mut Program) {
    for block in function.block_ids() {
        for value in std::mem::take(&mut function[block].instructions) {
            if let Op::Charge(opcodes @ 1..) = function[value].op {
                let probe = tally(function, program, function[value].origin.site, opcodes);
                function[block].instructions.extend(probe);
            }
            function[block].instructions.push(value);
        }
    }
}

fn tally(
    function: &mut Function,
    program: &mut Program,
    site: SiteId,
    count: u32,
) -> Option<ValueId> {
    let builtin = BuiltinRef {
        entry: tables::function(intrinsic::TALLY)?,
        slot: program.slot(Slot::BuiltinFunction(intrinsic::TALLY.to_owned())),
    };
    let operands = [site.0, count].map(|number| function.constant(Value::number(number.into())));
    Some(function.add_value(Op::Builtin(builtin), &operands, Origin { site, inlined: 0 }))
}
