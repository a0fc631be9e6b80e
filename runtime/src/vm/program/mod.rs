//! The tables that compiled code refers to by number: slots, sites and source files.
//!
//! The compiler appends to them and a machine links them. An executable carries its own copy, so
//! the numbers that are baked into its code mean the same at run time.

mod storage;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::storage::Table;
use crate::vm::abi::FIRST_FREE_SLOT;

/// An index into a machine's one table of globals, constants, caches and code pointers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SlotId(pub u32);

impl SlotId {
    /// The second word of a slot that has two.
    #[inline]
    pub const fn second(self) -> Self {
        Self(self.0 + 1)
    }
}

/// What a slot is for, which says how it starts out.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Slot {
    /// A global variable.
    Variable(String),
    /// A global function or lock, then the number of its function's slot, for guards to compare.
    Callable(String),
    /// A string constant.
    Text(String),
    /// A table entry, then the name that it was found by.
    BuiltinFunction(String),
    BuiltinVariable(String),
    /// The inline cache of one use of a suffix, or of a constant string as an index.
    Cache(String),
    /// The code of the function defined at a site, then a word for the engine that runs it.
    Function(SiteId),
    /// A value that only generated code knows of.
    Hidden,
}

impl Slot {
    fn width(&self) -> u32 {
        match self {
            Self::Cache(_) => crate::vm::abi::Cache::SLOTS,
            Self::Callable(_)
            | Self::Function(_)
            | Self::BuiltinFunction(_)
            | Self::BuiltinVariable(_) => 2,
            _ => 1,
        }
    }

    fn is_shared(&self) -> bool {
        !matches!(self, Self::Cache(_) | Self::Function(_) | Self::Hidden)
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Variable(name)
            | Self::Callable(name)
            | Self::Text(name)
            | Self::BuiltinFunction(name)
            | Self::BuiltinVariable(name)
            | Self::Cache(name) => name,
            Self::Function(_) | Self::Hidden => "",
        }
    }
}

/// A function or lock is written with a star, to tell it from the variable of the same name.
impl std::fmt::Display for Slot {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Callable(name) => write!(out, "{name}*"),
            Self::Hidden => out.write_str("(hidden)"),
            _ => out.write_str(self.name()),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// A place in a script at which something can fail or be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Site {
    pub routine: RoutineId,
    /// Byte offsets in the file.
    pub start: u32,
    pub end: u32,
    /// The call that this place was inlined into.
    pub caller: Option<SiteId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RoutineId(pub u32);

/// A function, lock, trigger or file body, as a call stack names it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Routine {
    pub file: FileId,
    pub title: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FileId(pub u32);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SourceFile {
    /// The name that diagnostics show.
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Program {
    slots: Table<(SlotId, Slot)>,
    /// The shared slots among the first `indexed`. Built on demand: most executables never look one
    /// up.
    #[serde(skip)]
    index: FxHashMap<Slot, SlotId>,
    #[serde(skip)]
    indexed: usize,
    #[serde(with = "storage::packed_sites")]
    sites: Table<Site>,
    routines: Table<Routine>,
    files: Table<SourceFile>,
}

impl Program {
    /// The slot for `slot`: the existing one if it is of a kind that all uses share, else a new
    /// one.
    pub fn slot(&mut self, slot: Slot) -> SlotId {
        if slot.is_shared() {
            let unindexed = self.slots[self.indexed..]
                .iter()
                .filter(|(_, slot)| slot.is_shared());
            self.index
                .extend(unindexed.map(|(id, slot)| (slot.clone(), *id)));
            self.indexed = self.slots.len();
            if let Some(&id) = self.index.get(&slot) {
                return id;
            }
        }
        let id = SlotId(self.slot_count());
        self.slots.edit().push((id, slot));
        id
    }

    pub fn slot_count(&self) -> u32 {
        self.slots
            .last()
            .map_or(FIRST_FREE_SLOT, |(id, slot)| id.0 + slot.width())
    }

    pub fn slots(&self) -> &[(SlotId, Slot)] {
        &self.slots
    }

    /// The slots of global variables, functions and locks.
    pub fn globals(&self) -> impl Iterator<Item = (SlotId, &Slot)> {
        let all = self.slots.iter().map(|(id, slot)| (*id, slot));
        all.filter(|(_, slot)| matches!(slot, Slot::Variable(_) | Slot::Callable(_)))
    }

    pub fn describe_slot(&self, id: SlotId) -> &Slot {
        self.slots
            .binary_search_by_key(&id, |(id, _)| *id)
            .map_or(&Slot::Hidden, |found| &self.slots[found].1)
    }

    pub fn site_of_function(&self, function: SlotId) -> Option<Site> {
        match self.describe_slot(function) {
            Slot::Function(site) => Some(self.site(*site)),
            _ => None,
        }
    }

    pub fn title_of_function(&self, function: SlotId) -> &str {
        self.site_of_function(function)
            .map_or("", |site| &self.routine(site.routine).title)
    }

    pub fn add_site(&mut self, site: Site) -> SiteId {
        self.sites.edit().push(site);
        SiteId(self.sites.len() as u32 - 1)
    }

    pub fn site(&self, id: SiteId) -> Site {
        self.sites[id.0 as usize]
    }

    /// A site, then each call that it was inlined into.
    pub fn inline_chain(&self, id: SiteId) -> impl Iterator<Item = Site> {
        let first = self.sites.get(id.0 as usize).copied();
        std::iter::successors(first, |site| site.caller.map(|caller| self.site(caller)))
    }

    pub fn add_routine(&mut self, routine: Routine) -> RoutineId {
        self.routines.edit().push(routine);
        RoutineId(self.routines.len() as u32 - 1)
    }

    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0 as usize]
    }

    pub fn add_file(&mut self, file: SourceFile) -> FileId {
        self.files.edit().push(file);
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// In the order of their ids.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn rename_file(&mut self, id: FileId, name: String) {
        self.files.edit()[id.0 as usize].name = name;
    }
}
