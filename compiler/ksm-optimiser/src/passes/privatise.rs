//! Finds the private variables, and gives each a name of its own.
//!
//! A local is *private* if every use that may mean it surely does, is in the routine that declares
//! it, and only reads or writes it. No other code can then see it, and it may live in any scope of
//! that routine, or on the stack.

use kerbo_ksm::outline::Place;
use kerbo_ksm::program::{Callee, Instruction, Op, Storage};
use kerbo_ksm::{Outline, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::stack_uses;
use crate::edit::{Supply, is_private};

/// How many instructions may be visited for each in the program. The rest are then left as they
/// are.
const EFFORT: usize = 200;

/// A scope, and a name that is declared in it.
type Local<'a> = (usize, &'a str);

pub fn privatise(program: &mut Program, supply: &mut Supply) {
    let Ok(outline) = Outline::of(program) else {
        return;
    };
    let code = Vec::from_iter(program.instructions());
    // DEFINED of a computed string can find any variable.
    let is_computed =
        |pair: &[&Instruction]| pair[1].op == Op::Exists && !matches!(pair[0].op, Op::PushName(_));
    if code.windows(2).any(is_computed) {
        return;
    }
    let mut finder = Finder::new(&code, &outline);
    let stack = program.sections().flat_map(|code| stack_uses(code));
    for (address, stack) in stack.enumerate() {
        if let Some(place) = outline.place(address) {
            let follows_default = address > 0 && finder.defaults.contains(&(address - 1));
            finder.note(address, place, stack.needs_arguments || follows_default);
        }
    }

    // After an UNSET, a use that seemed certain goes on to the next variable of its name.
    let mut unset = FxHashSet::default();
    for pair in code.windows(2) {
        if let (Op::PushName(name), Op::Unset) = (&pair[0].op, &pair[1].op) {
            unset.insert(name.as_str());
        }
    }
    let mut names = FxHashMap::default();
    let mut renamed = FxHashMap::default();
    for &(address, local) in &finder.uses {
        if finder.shared.contains(&local) || unset.contains(local.1) {
            continue;
        }
        let name = names.entry(local).or_insert_with(|| {
            let name = supply.variable();
            if finder.parameters.contains(&local) {
                supply.parameters.insert(name.clone(), local.1.to_owned());
            }
            if local.1.ends_with("-iterator") {
                supply.iterators.insert(name.clone());
            }
            name
        });
        renamed.insert(address, name.clone());
    }
    for (address, instruction) in program.sections_mut().flatten().enumerate() {
        if let Op::PushName(name) | Op::Store(_, name) = &mut instruction.op
            && let Some(new) = renamed.remove(&address)
        {
            *name = new;
        }
    }
}

struct Finder<'a> {
    code: &'a [&'a Instruction],
    outline: &'a Outline,
    /// For each local, the addresses that can be reached in its scope before it is declared.
    too_early: FxHashMap<Local<'a>, FxHashSet<usize>>,
    /// The labels that end the defaults of parameters.
    defaults: FxHashSet<usize>,
    /// The uses that surely mean one local, by address.
    uses: Vec<(usize, Local<'a>)>,
    /// The locals that are not private.
    shared: FxHashSet<Local<'a>>,
    parameters: FxHashSet<Local<'a>>,
}

impl<'a> Finder<'a> {
    fn new(code: &'a [&'a Instruction], outline: &'a Outline) -> Self {
        let tests = code
            .windows(2)
            .filter(|pair| pair[0].op == Op::TestArgBottom);
        let labels = tests.filter_map(|pair| pair[1].op.target());
        let mut finder = Self {
            code,
            outline,
            too_early: FxHashMap::default(),
            defaults: labels.flat_map(|label| outline.address_of(label)).collect(),
            uses: Vec::new(),
            shared: FxHashSet::default(),
            parameters: FxHashSet::default(),
        };
        let mut effort = EFFORT * code.len();
        for (index, scope) in outline.scopes.iter().enumerate() {
            for name in &scope.names {
                let local = (index, name.as_str());
                let early = finder.before_declaration(local, &mut effort);
                if early.is_none() || name.ends_with('*') || is_private(name) {
                    finder.shared.insert(local);
                }
                finder.too_early.insert(local, early.unwrap_or_default());
            }
        }
        finder
    }

    /// The addresses that mention the name of a local, and can be reached before its declaration.
    fn before_declaration(&self, local: Local, effort: &mut usize) -> Option<FxHashSet<usize>> {
        let (scope, name) = local;
        let mut seen = FxHashSet::default();
        let mut early = FxHashSet::default();
        let mut pending = vec![self.outline.scopes[scope].start + 1];
        while let Some(address) = pending.pop() {
            let Some(place) = self.outline.place(address) else {
                continue;
            };
            let mut open = self.outline.open_scopes(place);
            if !open.any(|open| open == scope) || !seen.insert(address) {
                continue;
            }
            *effort = effort.checked_sub(1)?;
            let op = &self.code[address].op;
            match op {
                Op::Store(Storage::Local, stored)
                    if stored == name && place.scope == Some(scope) =>
                {
                    continue;
                }
                Op::PushName(used) | Op::Store(_, used) if used == name => {
                    _ = early.insert(address)
                }
                _ => {}
            }
            pending.extend(
                op.target()
                    .and_then(|label| self.outline.address_of(label).ok()),
            );
            pending.extend(op.falls_through().then_some(address + 1));
        }
        Some(early)
    }

    fn note(&mut self, address: usize, place: Place, is_parameter: bool) {
        let next = self.code.get(address + 1).map(|next| &next.op);
        let instruction = self.code[address];
        match &instruction.op {
            Op::Store(Storage::Global, _) => {}
            Op::Store(Storage::Local, name) => self.declare(address, place, name, is_parameter),
            Op::PushName(name) if let Some(variable) = name.strip_suffix('*') => {
                self.share(place, variable);
            }
            Op::PushName(name) if next == Some(&Op::Exists) => self.share(place, name),
            Op::PushName(name) | Op::Store(_, name) => self.access(address, place, name),
            // A call falls back on the variable, and so does a lock that has been released.
            Op::Call(Callee::Script(name) | Callee::Unknown(name)) => self.share(place, name),
            _ => {}
        }
    }

    fn declare(&mut self, address: usize, place: Place, name: &'a str, is_parameter: bool) {
        let Some(scope) = place.scope else {
            return;
        };
        self.uses.push((address, (scope, name)));
        // A parameter will get its name back, so it must stay in its scope.
        let depth = self.outline.open_scopes(place).take(2).count();
        if depth == 0 || is_parameter && depth > 1 {
            self.shared.insert((scope, name));
        }
        if is_parameter {
            self.parameters.insert((scope, name));
        }
    }

    fn access(&mut self, address: usize, place: Place, name: &'a str) {
        let mut is_first = true;
        for scope in self.outline.search_path(place.scope) {
            let Some(early) = self.too_early.get(&(scope, name)) else {
                continue;
            };
            let is_own = self.outline.scopes[scope].routine == place.routine;
            let is_certain = is_own && !early.contains(&address);
            if is_certain && is_first {
                return self.uses.push((address, (scope, name)));
            }
            self.shared.insert((scope, name));
            is_first = false;
        }
    }

    fn share(&mut self, place: Place, name: &'a str) {
        for scope in self.outline.search_path(place.scope) {
            self.shared.insert((scope, name));
        }
    }
}
