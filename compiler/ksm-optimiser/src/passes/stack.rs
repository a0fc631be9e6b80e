//! Leaves values on the operand stack, where that spares a store, a push or a pop.

use std::ops::Range;

use kerbo_ksm::program::{Callee, Instruction, Op};

use crate::analysis::{FURTHEST, Jumps, StackUse, Uses, stack_uses, uses_of_privates};
use crate::edit::{Edits, is_private, like};

/// A private variable that is stored once needs no name, if it is on top whenever it is wanted.
///
/// What is pushed just before it is wanted can often be pushed before it is worked out instead,
/// since a push has no effect, and a name is read only when it is taken.
pub fn keep_on_stack(code: &mut Vec<Instruction>) -> bool {
    let scheduler = Scheduler {
        code,
        stack: stack_uses(code),
        jumps: Jumps::of(code),
    };
    let mut variables = Vec::from_iter(uses_of_privates(code).into_values());
    variables.retain(|uses| uses.stores.len() == 1 && !uses.pushes.is_empty());
    // Short lives nest in longer ones, so they go first.
    variables.sort_by_key(|uses| (uses.pushes.last().copied(), usize::MAX - uses.stores[0]));
    let mut edits = Edits::default();
    let mut untouched = 0;
    for uses in &variables {
        if let Some(end) = scheduler.schedule(uses, untouched, &mut edits) {
            untouched = end + 1;
        }
    }
    edits.apply(code)
}

struct Scheduler<'a> {
    code: &'a [Instruction],
    stack: Vec<StackUse>,
    jumps: Jumps<'a>,
}

impl Scheduler<'_> {
    /// Changes nothing before `untouched`, and returns the last position that it changes.
    fn schedule(&self, uses: &Uses, untouched: usize, edits: &mut Edits) -> Option<usize> {
        let store = uses.stores[0];
        let (&last, earlier) = uses.pushes.split_last()?;
        let base = self.stack[store].floor;
        if store < untouched
            || uses.pushes[0] < store
            || self.stack[store].needs_arguments
            || !self.stays_above(store + 1..last, base)
        {
            return None;
        }
        // Each read but the last must find the value on top, and the last may find it second.
        let fits = |depth: usize| {
            earlier.iter().all(|&push| self.stack[push].depth == depth)
                && (depth..=depth + 1).contains(&self.stack[last].depth)
        };
        let mut depth = base;
        if let Some((pushes, start)) = self.hoistable(store, uses.pushes[0], last)
            && start >= untouched
            && fits(base + pushes.len())
        {
            depth += pushes.len();
            edits.insert_before(start, self.code[pushes.clone()].to_vec());
            for position in pushes {
                edits.remove(position);
            }
        } else if !fits(base) {
            return None;
        }
        let above = self.stack[last].depth - depth;
        // A name must be read where the store read it, which takes an opcode too.
        let needs_eval = self.stack[store].has_name_on_top;
        let at = |position: usize, op| like(&self.code[position], op);
        edits.replace(store, needs_eval.then(|| at(store, Op::Eval)));
        for &push in earlier {
            edits.replace(push, [at(push, Op::Dup)]);
        }
        edits.replace(last, (above == 1).then(|| at(last, Op::Swap)));
        Some(last)
    }

    /// Whether `range` runs from its start to its end, and leaves `depth` items alone.
    fn stays_above(&self, range: Range<usize>, depth: usize) -> bool {
        let is_above = |used: &StackUse| used.floor >= depth && !used.needs_arguments;
        range.len() < FURTHEST
            && self.stack[range.clone()].iter().all(is_above)
            && self.jumps.is_closed(range)
    }

    /// The pushes that begin what lies on the stack from `read` to `last`, and where the value of
    /// `store` begins to be worked out.
    fn hoistable(&self, store: usize, read: usize, last: usize) -> Option<(Range<usize>, usize)> {
        let base = self.stack[store].floor;
        let first = self.start_of(store + 1..read, base)?;
        let is_push = |&at: &usize| matches!(self.code[at].op, Op::Push(_) | Op::PushName(_));
        let most = (first..read).take_while(is_push).count();
        let is_left_alone = |&count: &usize| self.stays_above(first + count..last, base + count);
        let count = (1..=most).rev().find(is_left_alone)?;
        let start = self.start_of(store.saturating_sub(FURTHEST)..store, base)?;
        // A return clears the stack only down to the first marker that it meets.
        let returns = |next: &Instruction| matches!(next.op, Op::Return(_));
        let may_return = self.code[start..last].iter().any(returns);
        (!may_return).then_some((first..first + count, start))
    }

    /// The last position in `range` from which all is worked out that lies above `depth` at its
    /// end.
    fn start_of(&self, range: Range<usize>, depth: usize) -> Option<usize> {
        range.clone().rev().find(|&start| {
            self.stack[start].depth == depth
                && !self.code[start].op.is_label()
                && self.stays_above(start..range.end, depth)
        })
    }
}

/// Removes each `eval` of what is a value already, or would be read as the same one later.
pub fn remove_evals(code: &mut Vec<Instruction>) -> bool {
    if !code.iter().any(|instruction| instruction.op == Op::Eval) {
        return false;
    }
    let stack = stack_uses(code);
    let mut edits = Edits::default();
    let mut last_removed = None;
    for position in 1..code.len() {
        // Of two in a row, each may be needless only because of the other.
        if code[position].op != Op::Eval || last_removed == Some(position - 1) {
            continue;
        }
        if !stack[position].has_name_on_top || is_read_in_time(code, &stack, position) {
            edits.remove(position);
            last_removed = Some(position);
        }
    }
    edits.apply(code)
}

/// Whether the name on top at `eval` has its value still when something else reads it.
fn is_read_in_time(code: &[Instruction], stack: &[StackUse], eval: usize) -> bool {
    let private = match &code[eval - 1].op {
        Op::PushName(name) if is_private(name) => Some(name),
        _ => None,
    };
    for position in eval + 1..code.len().min(eval + FURTHEST) {
        let op = &code[position].op;
        if stack[position].floor < stack[eval].depth {
            // Any other name may be missing, and must be the first to fail, on the same line.
            let fails_alike = private.is_some()
                || code[position].line == code[eval].line
                    && stack[position].floor + 1 == stack[position].depth
                    && *op != Op::ToBoolean;
            let reads = !matches!(op, Op::Dup | Op::Swap | Op::Eval | Op::Exists | Op::Unset);
            return reads && fails_alike;
        }
        let is_obstacle = match op {
            Op::Store(_, name) => Some(name) == private,
            Op::Label(_) | Op::PopScope(_) | Op::Return(_) => true,
            _ => op.target().is_some(),
        };
        if private.is_none() || is_obstacle {
            return false;
        }
    }
    false
}

/// A return clears the stack, so the results of the last statements need not be popped. They are
/// not left under a call of a script's function, since recursion would pile them up.
pub fn leave_results(code: &mut Vec<Instruction>) {
    let stack = stack_uses(code);
    let mut edits = Edits::default();
    let mut is_near_return = false;
    for (position, Instruction { op, .. }) in code.iter().enumerate().rev() {
        let used = stack[position];
        match op {
            Op::Return(_) => is_near_return = true,
            Op::Pop if is_near_return && used.depth == 1 && !used.has_name_on_top => {
                edits.remove(position);
            }
            Op::Call(Callee::Builtin(_)) => {}
            Op::Call(_) | Op::Label(_) | Op::Jump(_) | Op::Branch(..) => is_near_return = false,
            _ => is_near_return &= !used.needs_arguments,
        }
    }
    edits.apply(code);
}
