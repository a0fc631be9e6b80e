//! Cuts a block into regions, and emits the two versions of each.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder};
use cranelift_frontend::Variable;
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::{BlockId, Exit, Op, ValueId};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use super::emitter::{Emitter, Held};
use super::numbers::Finiteness;
use super::plan::{Fast, Form, OnCollections};

/// A region's inputs stay in registers to its end, and a failed guard repeats all of it.
const LONGEST_REGION: usize = 128;

/// Cranelift keeps a table of all blocks for each variable, so their number must not grow with a function's size.
/// A region that ends in a merge lends its variables to the next. One that ends in a branch cannot, so in a function
/// with more blocks than this, it merges before it branches.
const MOST_BLOCKS_TO_BRANCH_TWICE: usize = 1000;

/// A value that is needed after its region, and the variable that both versions leave it in.
#[derive(Clone, Copy)]
struct Output {
    value: ValueId,
    form: Form,
    variable: Variable,
}

/// A write to the heap that waits until all guards have passed.
pub struct Write {
    pub stored: clif::Value,
    pub address: clif::Value,
    pub offset: usize,
}

/// What the fast version of the current region has established.
#[derive(Default)]
pub struct Region {
    /// Made when the first guard needs it.
    cold_version: Option<clif::Block>,
    pub finiteness: Finiteness,
    /// Required values that no other guard has shown to be present.
    pub maybe_absent: Vec<clif::Value>,
    /// Of the cells whose kind has been checked.
    pub addresses: FxHashMap<(ValueId, Kinds), clif::Value>,
    pub components: FxHashMap<ValueId, [clif::Value; 3]>,
    outputs: Vec<Output>,
    /// To variables.
    waiting_stores: Vec<ValueId>,
    pub waiting_writes: Vec<Write>,
    pub changed_list: Option<clif::Value>,
}

impl Emitter<'_, '_> {
    pub fn block(&mut self, block: BlockId) {
        let (function, exit) = (self.function, &self.function[block].exit);
        let mut rest = &function[block].instructions[..];
        // The last charge is seen by nothing before the exit, so it need not part a test from its branch.
        let mut last_charge = 0;
        if let [before @ .., last] = rest
            && let Op::Charge(opcodes) = function[*last].op
        {
            (rest, last_charge) = (before, i64::from(opcodes));
        }
        while !rest.is_empty() {
            let length = self.region_length(rest);
            let (taken, after) = rest.split_at(length.max(1));
            rest = after;
            if length == 0 {
                self.general(taken[0]);
            } else if rest.is_empty() && self.ends_in_branch(taken, exit) {
                self.uncounted += last_charge;
                return self.region(taken, Some(exit));
            } else {
                self.region(taken, None);
            }
        }
        self.uncounted += last_charge;
        self.exit(exit);
    }

    /// Whether the last region of a block takes the block's exit into both its versions.
    fn ends_in_branch(&self, region: &[ValueId], exit: &Exit) -> bool {
        let is_loop_test =
            self.plan.fast[region[0].index()] == Some(Fast::Collection(OnCollections::ForItem));
        matches!(exit, Exit::Branch { condition, .. } if region.contains(condition))
            && (is_loop_test || self.function.blocks.len() <= MOST_BLOCKS_TO_BRANCH_TWICE)
    }

    /// How many of `instructions` make a region. Zero if the first needs no guard, or has no fast form.
    fn region_length(&self, instructions: &[ValueId]) -> usize {
        let (mut length, mut has_written) = (0, false);
        for (position, &value) in instructions.iter().enumerate().take(LONGEST_REGION) {
            match self.plan.fast[value.index()] {
                Some(Fast::Plain | Fast::Store) if position == 0 => break,
                Some(Fast::Plain) if self.reads_stored(value, &instructions[..position]) => break,
                Some(Fast::Plain | Fast::Store) => {}
                Some(Fast::Collection(OnCollections::ForItem)) if position == 0 => return 2,
                Some(_) if self.plan.stands_alone[value.index()] => {
                    return length.max(usize::from(position == 0));
                }
                Some(Fast::Collection(_)) if has_written => break,
                Some(fast) => {
                    (length, has_written) = (position + 1, has_written || fast.changes_collection())
                }
                None => break,
            }
        }
        length
    }

    fn reads_stored(&self, load: ValueId, before: &[ValueId]) -> bool {
        let store = match self.function[load].op {
            Op::LoadGlobal(slot) => Op::StoreGlobal(slot),
            Op::LoadFrame(variable) => Op::StoreFrame(variable),
            _ => return false,
        };
        before
            .iter()
            .any(|&earlier| self.function[earlier].op == store)
    }

    /// With an `exit`, each version ends in a branch of its own, so that the fast one can branch on flags.
    fn region(&mut self, instructions: &[ValueId], exit: Option<&Exit>) {
        let outputs = self.outputs_of(instructions, exit);
        self.region = Region {
            outputs: outputs.clone(),
            ..Region::default()
        };
        let merge = exit.is_none().then(|| self.builder.create_block());
        let uncounted = self.uncounted;

        match (self.plan.fast[instructions[0].index()], exit) {
            (
                Some(Fast::Collection(OnCollections::ForItem)),
                Some(&Exit::Branch {
                    then, otherwise, ..
                }),
            ) => {
                self.for_item(instructions[0], then, otherwise);
            }
            _ => {
                instructions.iter().for_each(|&value| self.fast(value));
                self.commit();
                self.finish_version(exit, merge);
            }
        }
        if let Some(cold_version) = self.region.cold_version {
            self.uncounted = uncounted;
            self.cold(cold_version, |emitter| {
                instructions
                    .iter()
                    .for_each(|&value| emitter.general(value));
                emitter.finish_version(exit, merge);
            });
        }
        if let Some(merge) = merge {
            self.continue_in(merge);
        }
        for Output {
            value,
            form,
            variable,
        } in outputs
        {
            if merge.is_some() {
                let merged = self.builder.use_var(variable);
                self.define(value, form, merged);
                self.spare_variables[form as usize].push(variable);
            } else {
                self.held[value.index()] = Some(Held::Merged(form, variable));
            }
        }
    }

    fn outputs_of(&mut self, instructions: &[ValueId], exit: Option<&Exit>) -> Vec<Output> {
        let inner_uses = || {
            instructions
                .iter()
                .flat_map(|&value| &self.function[value].operands)
                .chain(exit.into_iter().flat_map(Exit::operands))
        };
        let is_output = |value: &&ValueId| {
            self.plan.use_counts[value.index()] as usize
                > inner_uses().filter(|used| used == value).count()
        };
        let outputs: Vec<_> = instructions.iter().filter(is_output).copied().collect();
        let with_variable = |value: ValueId| {
            let form = self.plan.forms[value.index()];
            let spare = self.spare_variables[form as usize].pop();
            Output {
                value,
                form,
                variable: spare.unwrap_or_else(|| self.builder.declare_var(form.clif_type())),
            }
        };
        outputs.into_iter().map(with_variable).collect()
    }

    pub fn define_outputs(&mut self) {
        for Output {
            value,
            form,
            variable,
        } in self.region.outputs.clone()
        {
            let emitted = self.in_form(value, form);
            self.builder.def_var(variable, emitted);
        }
    }

    fn finish_version(&mut self, exit: Option<&Exit>, merge: Option<clif::Block>) {
        self.define_outputs();
        if let Some(exit) = exit {
            self.exit(exit);
        }
        if let Some(merge) = merge {
            self.builder.ins().jump(merge, &[]);
        }
    }

    /// Goes on if `condition` holds, and else starts the region again in its cold version.
    pub fn guard(&mut self, condition: clif::Value) {
        let cold_version = *self
            .region
            .cold_version
            .get_or_insert_with(|| self.builder.create_block());
        self.unless_jump(condition, cold_version);
    }

    /// Emits the last guards and the waiting stores. Nothing may fail after it.
    fn commit(&mut self) {
        for bits in std::mem::take(&mut self.region.maybe_absent) {
            let is_present = self.compare_word(bits, IntCC::NotEqual, Value::ABSENT.bits());
            self.guard(is_present);
        }
        self.check_finiteness();
        let stores = std::mem::take(&mut self.region.waiting_stores);
        let stored = stores
            .iter()
            .filter_map(|&store| self.function[store].operands.last().copied());
        let escaping: Vec<_> = self
            .region
            .outputs
            .iter()
            .map(|output| output.value)
            .chain(stored)
            .collect();
        for value in escaping {
            if let Some(Held::Components(components)) = self.held[value.index()] {
                self.allocate_vector(value, components);
            }
        }
        for store in stores {
            self.plain(store);
        }
        for Write {
            stored,
            address,
            offset,
        } in std::mem::take(&mut self.region.waiting_writes)
        {
            self.store(stored, address, offset);
        }
        if let Some(list) = self.region.changed_list.take() {
            self.mark_changed(list);
        }
    }

    fn fast(&mut self, value: ValueId) {
        match self.plan.fast[value.index()] {
            Some(Fast::Store) => self.region.waiting_stores.push(value),
            Some(Fast::Number(fast)) => self.on_numbers(value, fast),
            Some(Fast::Vector(fast)) => self.on_vectors(value, fast),
            Some(Fast::Collection(fast)) => self.on_collections(value, fast),
            Some(Fast::Require) => self.require(value),
            Some(Fast::CheckDepth) => {
                let has_room = self.has_room(value);
                self.guard(has_room);
            }
            Some(Fast::Truth) => {
                let flag = self.boolean(self.operand(value, 0));
                self.define(value, Form::Flag, flag);
            }
            Some(Fast::NewFrame(size)) => self.new_frame(value, size),
            Some(Fast::NewDelegate(function)) => self.new_delegate(value, function),
            Some(Fast::Identity { is_negated, kind }) => self.identity(value, is_negated, kind),
            Some(Fast::Plain) | None => self.plain(value),
        }
    }

    /// The marker of an absent variable is a NaN, so a likely number needs no test of its own. Nor has it any tag.
    fn require(&mut self, value: ValueId) {
        let found = self.operand(value, 0);
        if self.plan.forms[value.index()] == Form::Float {
            let number = self.number(found);
            return self.define(value, Form::Float, number);
        }
        let bits = self.bits(found);
        self.region.maybe_absent.push(bits);
        self.define(value, Form::Bits, bits);
    }

    /// Guards that `value` is a Boolean.
    pub fn boolean(&mut self, value: ValueId) -> clif::Value {
        if self.plan.proven[value.index()] != Kinds::BOOLEAN {
            let bits = self.bits(value);
            let truth = self
                .builder
                .ins()
                .bxor_imm_u(bits, Value::FALSE.bits() as i64);
            let is_boolean = self.compare_word(truth, IntCC::UnsignedLessThanOrEqual, 1);
            self.guard(is_boolean);
        }
        self.flag(value)
    }
}
