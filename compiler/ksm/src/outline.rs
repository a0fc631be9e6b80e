//! The routines of a program, and the scope that each instruction runs in.
//!
//! The machine opens scopes as it goes, but compiled code reaches each instruction with the same
//! ones open. So they can be found ahead, by following the flow from the start of the body. Code of
//! which that is not true is refused.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Damage, Instruction, Label, Op, Program, Storage, Trigger};

/// The deepest that scopes may nest, which is the size of the game's stack of them.
pub const MAX_SCOPE_DEPTH: usize = 3000;

pub struct Outline {
    /// The body is the first, and each other comes after the one that refers to it.
    pub routines: Vec<RoutineOutline>,
    /// Each comes after its parent.
    pub scopes: Vec<Scope>,
    /// By address. Dead code has no place.
    places: Vec<Option<Place>>,
    labels: FxHashMap<Label, usize>,
}

pub struct RoutineOutline {
    pub entry: usize,
    /// The scope that it closes over.
    pub closure: Option<usize>,
    /// The addresses that it can reach, in order.
    pub addresses: Vec<usize>,
    /// The address of the first instruction that refers to it.
    pub origin: Option<usize>,
}

pub struct Scope {
    /// The address of its `PushScope`.
    pub start: usize,
    pub routine: usize,
    /// The scope that was current when it was opened.
    pub parent: Option<usize>,
    /// The names that are declared in it, in the order in which they were found.
    pub names: Vec<String>,
    /// Where the search for a name goes on.
    outer: Option<usize>,
    id: u16,
    depth: usize,
}

/// Where the machine is just before an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub routine: usize,
    pub scope: Option<usize>,
}

impl Outline {
    pub fn of(program: &Program) -> Result<Self, Damage> {
        let code = Vec::from_iter(program.instructions());
        let mut labels = FxHashMap::default();
        for (address, instruction) in code.iter().enumerate() {
            if let Op::Label(label) = instruction.op {
                labels.insert(label, address);
            }
        }
        let body = RoutineOutline {
            entry: code.len() - program.body.len(),
            closure: None,
            addresses: Vec::new(),
            origin: None,
        };
        let mut explorer = Explorer {
            outline: Self {
                routines: vec![body],
                scopes: Vec::new(),
                places: vec![None; code.len()],
                labels,
            },
            code,
            closures: FxHashMap::default(),
            declared: FxHashSet::default(),
        };
        let mut next = 0;
        while next < explorer.outline.routines.len() {
            explorer.explore(next)?;
            next += 1;
        }
        Ok(explorer.outline)
    }

    pub fn place(&self, address: usize) -> Option<Place> {
        self.places.get(address).copied().flatten()
    }

    pub fn address_of(&self, label: Label) -> Result<usize, Damage> {
        let address = self.labels.get(&label).copied();
        address.ok_or_else(|| Damage::new("a label is missing"))
    }

    /// The scopes in which a name is sought from `scope`, innermost first.
    pub fn search_path(&self, scope: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(scope, |&scope| self.scopes[scope].outer)
    }

    /// The scopes that the routine of `place` has opened and not yet closed, innermost first.
    pub fn open_scopes(&self, place: Place) -> impl Iterator<Item = usize> {
        std::iter::successors(place.scope, |&scope| self.scopes[scope].parent)
            .take_while(move |&scope| self.scopes[scope].routine == place.routine)
    }

    /// The place after `count` scopes are closed, or `None` if the routine has too few. That is
    /// what a BREAK in a function compiles to, if its loop is outside.
    pub fn after_closing(&self, place: Place, count: u16) -> Option<Place> {
        let Some(skipped) = usize::from(count).checked_sub(1) else {
            return Some(place);
        };
        let last = self.open_scopes(place).nth(skipped)?;
        Some(Place {
            scope: self.scopes[last].parent,
            ..place
        })
    }
}

struct Explorer<'a> {
    outline: Outline,
    code: Vec<&'a Instruction>,
    /// What the routine at each entry closes over.
    closures: FxHashMap<usize, Option<usize>>,
    declared: FxHashSet<(usize, &'a str)>,
}

impl Explorer<'_> {
    fn explore(&mut self, routine: usize) -> Result<(), Damage> {
        let RoutineOutline { entry, closure, .. } = self.outline.routines[routine];
        let start = Place {
            routine,
            scope: closure,
        };
        let mut addresses = Vec::new();
        let mut pending = vec![(entry, start)];
        while let Some((address, place)) = pending.pop() {
            let Some(&instruction) = self.code.get(address) else {
                if routine == 0 {
                    continue;
                }
                return Err(Damage::new("a function has no end"));
            };
            match self.outline.places[address].replace(place) {
                Some(earlier) if earlier == place => continue,
                Some(_) => return Err(Damage::new("its scopes do not nest")),
                None => addresses.push(address),
            }
            let Some(after) = self.step(address, place)? else {
                continue;
            };
            if let Some(target) = instruction.op.target() {
                pending.push((self.outline.address_of(target)?, after));
            }
            if instruction.op.falls_through() {
                pending.push((address + 1, after));
            }
        }
        addresses.sort_unstable();
        self.outline.routines[routine].addresses = addresses;
        Ok(())
    }

    /// The place after an instruction, unless the instruction always fails.
    fn step(&mut self, address: usize, place: Place) -> Result<Option<Place>, Damage> {
        let instruction = self.code[address];
        match &instruction.op {
            &Op::PushScope { id, parent } => {
                return self.open(address, place, id, parent).map(Some);
            }
            &Op::PopScope(count) => return Ok(self.outline.after_closing(place, count)),
            Op::Store(Storage::Local, name) => {
                if let Some(scope) = place.scope
                    && self.declared.insert((scope, name))
                {
                    self.outline.scopes[scope].names.push(name.clone());
                }
            }
            &Op::PushDelegate(entry) => self.refer(address, entry, place)?,
            // Other addresses are of routines that are the same in every file, and need no outline.
            &Op::PushAddress(entry) => {
                let next = self.code.get(address + 1).map(|next| &next.op);
                if next == Some(&Op::AddTrigger(Trigger::Script)) {
                    self.refer(address, entry, place)?;
                }
            }
            _ => {}
        }
        Ok(Some(place))
    }

    fn open(&mut self, start: usize, place: Place, id: u16, parent: u16) -> Result<Place, Damage> {
        let scopes = &self.outline.scopes;
        let depth = place.scope.map_or(1, |scope| scopes[scope].depth + 1);
        if depth > MAX_SCOPE_DEPTH {
            let cause = format!("its scopes nest deeper than the limit of {MAX_SCOPE_DEPTH}");
            return Err(Damage::limit(cause));
        }
        let mut around = self.outline.search_path(place.scope);
        let named = around.find(|&scope| scopes[scope].id == parent);
        drop(around);
        let outer = if parent == 0 {
            None
        } else {
            named.or(place.scope)
        };
        self.outline.scopes.push(Scope {
            start,
            routine: place.routine,
            parent: place.scope,
            names: Vec::new(),
            outer,
            id,
            depth,
        });
        Ok(Place {
            scope: Some(self.outline.scopes.len() - 1),
            ..place
        })
    }

    fn refer(&mut self, origin: usize, entry: Label, place: Place) -> Result<(), Damage> {
        let entry = self.outline.address_of(entry)?;
        match self.closures.insert(entry, place.scope) {
            Some(closure) if closure == place.scope => {}
            Some(_) => return Err(Damage::new("a function is defined in two scopes")),
            None => self.outline.routines.push(RoutineOutline {
                entry,
                closure: place.scope,
                addresses: Vec::new(),
                origin: Some(origin),
            }),
        }
        Ok(())
    }
}
