//! When several copies of a script, loaded from different paths, can share one native code.
//!
//! kOS compiles each path anew, so each copy has its own name and its own answers about the files
//! before it. Native code has one name and one set of flags. The loader swaps those in while a
//! copy's body runs. That is not enough for a function, lock or trigger, which outlives the body,
//! so this module finds what those depend on.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use kerbo_grammar::ast::{Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_ir::ir::Op;
use kerbo_ir::lower::{CallableKind, Unit};
use kerbo_ksm::program::Callee;
use kerbo_runtime::vm::program::{Program, Slot, SlotId};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sharing {
    /// The flags on which all copies must agree, since code that outlives a body reads them.
    pub(crate) common_flags: BTreeSet<SlotId>,
    /// For each flag that global functions read, the twin that they read in its place. A name's
    /// first definition stays, so those functions are the first copy's, and so are the twins.
    pub(crate) first_copy_flags: BTreeMap<SlotId, SlotId>,
    /// Some function, lock or trigger calls SCRIPTPATH.
    pub(crate) asks_own_path: bool,
    /// Each ON statement keeps a value of its own, which copies would overwrite.
    pub(crate) has_on_trigger: bool,
}

impl Sharing {
    /// Bytecode has no flags, and its copies share what an ON has seen, in the game too.
    pub(super) fn of_bytecode(program: &kerbo_ksm::Program) -> Self {
        let asks = kerbo_ksm::program::Op::Call(Callee::Builtin("scriptpath".to_owned()));
        let mut routines = program.routines.iter().flat_map(|routine| &routine.code);
        // The game compiles an anonymous function in place, and jumps over it.
        let has_inline_function = program.body.iter().any(|next| !next.op.falls_through());
        let body_asks = program.body.iter().any(|next| next.op == asks);
        Self {
            common_flags: BTreeSet::new(),
            first_copy_flags: BTreeMap::new(),
            asks_own_path: routines.any(|next| next.op == asks) || body_asks && has_inline_function,
            has_on_trigger: false,
        }
    }

    /// Also gives the unit's global functions their own flags.
    pub(super) fn prepare(syntax: &File, unit: &mut Unit, program: &mut Program) -> Self {
        let flags = BTreeSet::from_iter(unit.interface.assumptions.flags.values().copied());
        let global_functions = global_functions(unit, program);
        let mut common_flags = BTreeSet::new();
        let mut first_copy_flags = BTreeMap::new();
        for function in &mut unit.functions {
            if function.slot == unit.interface.body {
                continue;
            }
            let is_global = global_functions.contains(&function.slot);
            for value in Vec::from_iter(function.instructions()) {
                match function[value].op {
                    Op::LoadGlobal(flag) if flags.contains(&flag) && is_global => {
                        let twin = first_copy_flags
                            .entry(flag)
                            .or_insert_with(|| program.slot(Slot::Hidden));
                        function[value].op = Op::LoadGlobal(*twin);
                    }
                    Op::LoadGlobal(flag) if flags.contains(&flag) => _ = common_flags.insert(flag),
                    _ => {}
                }
            }
        }

        let mut obstacles = Obstacles::default();
        walk_statements(&mut obstacles, &syntax.statements);
        Self {
            first_copy_flags,
            common_flags,
            asks_own_path: obstacles.asks_own_path,
            has_on_trigger: obstacles.has_on_trigger,
        }
    }
}

/// The global functions that the body defines, and all that is nested in them.
fn global_functions(unit: &Unit, program: &Program) -> HashSet<SlotId> {
    let by_slot: HashMap<_, _> = unit.functions.iter().map(|it| (it.slot, it)).collect();
    let defines = unit.interface.defines.iter();
    let names: HashSet<_> = defines
        .filter(|(_, kind)| *kind == CallableKind::Function)
        .map(|(name, _)| name)
        .collect();
    let body = by_slot[&unit.interface.body];
    let mut pending = Vec::new();
    for value in body.instructions() {
        if let Op::StoreGlobal(global) = body[value].op
            && let Slot::Callable(name) = program.describe_slot(global)
            && names.contains(name)
            && let Op::NewDelegate(function) = body[body[value].operands[0]].op
        {
            pending.push(function);
        }
    }
    let mut found = HashSet::new();
    while let Some(slot) = pending.pop() {
        if found.insert(slot)
            && let Some(function) = by_slot.get(&slot)
        {
            pending.extend(
                function
                    .instructions()
                    .filter_map(|value| match function[value].op {
                        Op::NewDelegate(nested) => Some(nested),
                        _ => None,
                    }),
            );
        }
    }
    found
}

#[derive(Default)]
struct Obstacles {
    /// How many functions, locks and triggers are around the node that is being visited.
    depth: usize,
    asks_own_path: bool,
    has_on_trigger: bool,
}

impl<'a> Visitor<'a> for Obstacles {
    fn statement(&mut self, statement: &'a Statement) {
        self.has_on_trigger |= matches!(statement.kind, StatementKind::On { .. });
        let is_routine = matches!(
            statement.kind,
            StatementKind::Function { .. }
                | StatementKind::Lock { .. }
                | StatementKind::When { .. }
        );
        self.depth += usize::from(is_routine);
        walk_statement(self, statement);
        self.depth -= usize::from(is_routine);
    }

    fn expr(&mut self, expr: &'a Expr) {
        let is_scriptpath = matches!(&expr.kind, ExprKind::Name(name) if name.text == "scriptpath");
        self.asks_own_path |= is_scriptpath && self.depth > 0;
        let is_routine = matches!(expr.kind, ExprKind::Function(_));
        self.depth += usize::from(is_routine);
        walk_expr(self, expr);
        self.depth -= usize::from(is_routine);
    }
}
