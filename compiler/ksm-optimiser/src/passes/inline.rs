//! Puts the code of a small function in place of its calls.
//!
//! That spares the marker, the call, the scope, the check of the arguments and the return. A global
//! function also stays as it is, for other files to call.

use std::ops::Range;

use kerbo_ksm::program::{Callee, Instruction, Op, Storage};
use kerbo_ksm::{Outline, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::stack_uses;
use crate::edit::{Edits, Supply, is_private, like, private_in};

/// The most instructions of a function that is called from several places.
const LONGEST_COPIED: usize = 64;
/// A function that is called from one place only moves, so it may be longer.
const LONGEST_MOVED: usize = 1000;

/// A function that means the same wherever its code stands, as long as `free_names` do.
struct Inlinee<'a> {
    /// From after its entry and its scope.
    code: &'a [Instruction],
    has_scope: bool,
    /// For each, the code of its default, which may be empty. The store follows.
    parameters: Vec<Range<usize>>,
    body: usize,
    /// Without their stars.
    free_names: FxHashSet<&'a str>,
}

/// Which functions may be inlined, besides the local ones that do not call themselves.
#[derive(Clone, Copy)]
pub struct Inlining {
    pub globals: bool,
    /// Each round would multiply their size, so only one round does this.
    pub recursive: bool,
}

/// Whether the file's calls of its own global functions can be taken to reach those.
///
/// Source keeps the first function of a name, but a later file can replace one that came from
/// bytecode. So this holds only for a program that stands alone: it runs no other file, and is no
/// library either, since its body calls its functions.
pub fn keeps_its_functions(program: &Program) -> bool {
    let calls_own = |next: &Instruction| matches!(next.op, Op::Call(Callee::Script(_)));
    let runs_file = |next: &Instruction| next.op == Op::Call(Callee::Loader);
    program.body.iter().any(calls_own) && !program.instructions().any(runs_file)
}

pub fn inline(program: &mut Program, supply: &mut Supply, inlining: Inlining) -> bool {
    let Ok(outline) = Outline::of(program) else {
        return false;
    };
    let functions = find_functions(program, &outline, inlining);
    if functions.is_empty() {
        return false;
    }
    let mut all_edits = Vec::new();
    let mut first_address = 0;
    for code in program.sections() {
        let mut edits = Edits::default();
        let stack = stack_uses(code);
        for (position, call) in code.iter().enumerate() {
            let Op::Call(Callee::Script(name)) = &call.op else {
                continue;
            };
            let scope = outline
                .place(first_address + position)
                .and_then(|at| at.scope);
            let count = stack[position].depth - stack[position].floor - 1;
            if let Some(function) = resolve(&outline, &functions, supply, scope, name)
                && let Some(marker) = stack[position].marker
                && let Some(copy) = function.expand(call, count, supply)
            {
                edits.remove(marker);
                edits.replace(position, copy);
            }
        }
        first_address += code.len();
        all_edits.push(edits);
    }
    let mut has_changed = false;
    for (code, edits) in program.sections_mut().zip(all_edits) {
        has_changed |= edits.apply(code);
    }
    has_changed
}

/// By the scope that defines each, and its name.
type Functions<'a> = FxHashMap<(usize, &'a str), Inlinee<'a>>;

/// The functions that are defined as their scope opens, and never replaced.
fn find_functions<'a>(
    program: &'a Program,
    outline: &Outline,
    inlining: Inlining,
) -> Functions<'a> {
    let code = Vec::from_iter(program.instructions());
    let mut stores = FxHashMap::<_, usize>::default();
    let mut mentions = FxHashMap::<&str, usize>::default();
    for (address, instruction) in code.iter().enumerate() {
        match &instruction.op {
            Op::Store(storage, name) if let Some(name) = name.strip_suffix('*') => {
                let scope = outline.place(address).and_then(|place| place.scope);
                let home = scope.filter(|_| *storage == Storage::Local);
                *stores.entry((home, name)).or_default() += 1;
            }
            Op::PushName(name) if let Some(name) = name.strip_suffix('*') => {
                *mentions.entry(name).or_default() += 1;
            }
            Op::Call(Callee::Script(name)) => *mentions.entry(name).or_default() += 1,
            _ => {}
        }
    }
    let mut routines = FxHashMap::default();
    for routine in &program.routines {
        if let Op::Label(entry) = routine.code[0].op {
            routines.insert(entry, &routine.code[1..]);
        }
    }
    let mut functions = Functions::default();
    for (index, scope) in outline.scopes.iter().enumerate() {
        for pair in code[scope.start + 1..].chunks_exact(2) {
            let (Op::PushDelegate(entry), Op::Store(_, name)) = (&pair[0].op, &pair[1].op) else {
                break;
            };
            let Some(name) = name.strip_suffix('*') else {
                break;
            };
            let count = |home| stores.get(&(home, name)).copied().unwrap_or(0);
            let is_local = count(Some(index)) == 1 && count(None) == 0;
            let is_global = index == 0 && count(Some(index)) == 0 && count(None) == 1;
            let is_moved = is_local
                && mentions.get(name) == Some(&1)
                && routines[entry].len() <= LONGEST_MOVED;
            if (is_local || is_global && inlining.globals)
                && (routines[entry].len() <= LONGEST_COPIED || is_moved)
                && let Some(function) = Inlinee::new(routines[entry])
                && (inlining.recursive || !function.free_names.contains(name))
            {
                functions.insert((index, name), function);
            }
        }
    }
    functions
}

/// The function that `name` means in `scope`, unless a scope on the way hides a name that it uses.
fn resolve<'a, 'f>(
    outline: &Outline,
    functions: &'f Functions<'a>,
    supply: &Supply,
    scope: Option<usize>,
    name: &'a str,
) -> Option<&'f Inlinee<'a>> {
    let mut path = outline.search_path(scope).enumerate();
    let (distance, function) =
        path.find_map(|(distance, scope)| Some((distance, functions.get(&(scope, name))?)))?;
    let between = outline.search_path(scope).take(distance);
    let mut declared = between.flat_map(|scope| &outline.scopes[scope].names);
    let hides = |declared: &String| {
        let declared = supply.parameters.get(declared).unwrap_or(declared);
        let stem = declared.trim_end_matches('*');
        stem == name || function.free_names.contains(stem)
    };
    (!declared.any(hides)).then_some(function)
}

impl<'a> Inlinee<'a> {
    fn new(code: &'a [Instruction]) -> Option<Self> {
        let has_scope = matches!(code.first()?.op, Op::PushScope { .. });
        let code = &code[usize::from(has_scope)..];
        let mut free_names = FxHashSet::default();
        for instruction in code {
            match &instruction.op {
                Op::PushName(name) | Op::Store(_, name) if is_private(name) => {}
                Op::Store(Storage::Local, _) | Op::PushDelegate(_) | Op::PushAddress(_) => {
                    return None;
                }
                // It acts on the call that it stands in.
                Op::Call(Callee::Builtin(name)) if name == "droppriority" => return None,
                Op::PushName(name)
                | Op::Store(_, name)
                | Op::Call(Callee::Script(name) | Callee::Unknown(name)) => {
                    free_names.insert(name.trim_end_matches('*'));
                }
                _ => {}
            }
        }
        let (parameters, body) = Self::parameters(code)?;
        Some(Self {
            code,
            has_scope,
            parameters,
            body,
            free_names,
        })
    }

    /// `None` unless the parameters come before all else. Also returns where the rest begins.
    fn parameters(code: &[Instruction]) -> Option<(Vec<Range<usize>>, usize)> {
        let mut parameters = Vec::new();
        let mut names = FxHashSet::default();
        let mut position = 0;
        loop {
            let default = match code.get(position)?.op {
                Op::ArgBottom => return Some((parameters, position + 1)),
                Op::Store(Storage::Local, _) => position..position,
                Op::TestArgBottom => {
                    let given = Op::Label(code[position + 1].op.target()?);
                    position + 2..code.iter().position(|next| next.op == given)? + 1
                }
                _ => return None,
            };
            // A parameter that is never read is only popped.
            if !matches!(code[default.end].op, Op::Store(Storage::Local, _) | Op::Pop) {
                return None;
            }
            // The copy stores them backwards, so of two with one name the wrong one would stay.
            if private_in(&code[default.end].op).is_some_and(|name| !names.insert(name)) {
                return None;
            }
            position = default.end + 1;
            parameters.push(default);
        }
    }

    /// The code for `call` with `count` arguments, or `None` if that call would fail.
    fn expand(
        &self,
        call: &Instruction,
        count: usize,
        supply: &mut Supply,
    ) -> Option<Vec<Instruction>> {
        let (given, missing) = self.parameters.split_at_checked(count)?;
        if missing.iter().any(Range::is_empty) {
            return None;
        }
        let mut code = Vec::new();
        if self.has_scope {
            code.push(like(call, Op::PushScope { id: 1, parent: 1 }));
        }
        // The last argument is on top. The call is what reads those that are names.
        for default in given.iter().rev() {
            code.push(like(call, self.code[default.end].op.clone()));
        }
        for default in missing {
            code.extend_from_slice(&self.code[default.start..=default.end]);
        }
        let end = supply.label();
        for instruction in &self.code[self.body..] {
            match instruction.op {
                Op::Return(depth) => {
                    let leave = [Op::Eval, Op::PopScope(depth), Op::Jump(end)];
                    code.extend(leave.map(|op| like(instruction, op)));
                }
                _ => code.push(instruction.clone()),
            }
        }
        // Without a return, nothing would follow the call, and the caller's stack would not add up.
        if !code.iter().any(|next| next.op == Op::Jump(end)) {
            return None;
        }
        code.push(like(call, Op::Label(end)));
        let mut copy = supply.copy(&code);
        rename_variables(&mut copy, supply);
        Some(copy)
    }
}

fn rename_variables(code: &mut [Instruction], supply: &mut Supply) {
    let mut names = FxHashMap::default();
    for instruction in code {
        if let Op::PushName(name) | Op::Store(_, name) = &mut instruction.op
            && is_private(name)
        {
            let new = names
                .entry(name.clone())
                .or_insert_with(|| supply.variable());
            if supply.iterators.contains(name) {
                supply.iterators.insert(new.clone());
            }
            name.clone_from(new);
        }
    }
}
