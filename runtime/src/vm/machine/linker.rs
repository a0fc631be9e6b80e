//! Linking: gives the program's new slots their first contents, and finds suffixes by name.

use rustc_hash::FxHashMap;

use super::Machine;
use crate::fail;
use crate::vm::abi::{Context, MAX_SLOTS};
use crate::vm::heap::{Heap, Text};
use crate::vm::program::{Program, Slot, SlotId};
use crate::vm::stop::{Reason, Result, Stop};
use crate::vm::tables::{self, Builtin, Class};
use crate::vm::value::Value;

#[derive(Default)]
pub(in crate::vm) struct Linker {
    /// How many of the program's slots have their contents.
    linked: usize,
    /// There is one string for each spelling, so that inline caches can know a key by its address.
    /// The slots keep them alive.
    strings: FxHashMap<String, Text>,
    /// Every search for a suffix, by its class and its name in `strings`.
    suffixes: FxHashMap<(*const Class, Value), Option<&'static Builtin>>,
}

impl Linker {
    fn link(&mut self, program: &Program, context: &Context, heap: &mut Heap) -> Result<()> {
        if program.slot_count() > MAX_SLOTS {
            let message = format!("the scripts use more than {MAX_SLOTS} names and constants");
            return Err(Reason::Limit(message).into());
        }
        for &(id, ref slot) in &program.slots()[self.linked..] {
            match slot {
                Slot::Variable(_) | Slot::Callable(_) | Slot::Hidden => {
                    context.cell(id).set(Value::ABSENT);
                }
                Slot::Text(text) => context.cell(id).set(self.intern(heap, text).into()),
                Slot::Cache(name) => context.link_cache(id, self.intern(heap, name)),
                Slot::BuiltinFunction(name) => {
                    let builtin = tables::function(name).ok_or_else(|| unavailable(name))?;
                    context.link_builtin(id, builtin, self.intern(heap, name));
                }
                Slot::BuiltinVariable(name) => {
                    let builtin = tables::variable(name).ok_or_else(|| unavailable(name))?;
                    context.link_builtin(id, builtin, self.intern(heap, name));
                }
                Slot::Function(_) => {}
            }
        }
        self.linked = program.slots().len();
        heap.set_root_count(program.slot_count() as usize);
        Ok(())
    }

    fn intern(&mut self, heap: &mut Heap, text: &str) -> Text {
        if let Some(&known) = self.strings.get(text) {
            return known;
        }
        let new = heap.text(text);
        // Two strings that have their hashes are told apart at once.
        new.folded_hash();
        self.strings.insert(text.to_owned(), new);
        new
    }

    /// A use that meets several classes misses its own cache each time, so this remembers them all.
    #[inline(never)]
    pub fn find_suffix(&mut self, class: &'static Class, name: Value) -> Option<&'static Builtin> {
        let search = || class.suffix_spelt(name.as_text()?);
        *self
            .suffixes
            .entry((std::ptr::from_ref(class), name))
            .or_insert_with(search)
    }
}

fn unavailable(name: &str) -> Stop {
    Stop::unavailable(name.to_uppercase())
}

impl Machine {
    /// Must be called between adding slots to the program and running code that uses them.
    pub fn link(&mut self) -> Result<()> {
        self.linker
            .link(&self.program, &self.context, &mut self.heap)
    }

    #[doc(hidden)]
    #[inline]
    pub fn read_slot(&self, slot: SlotId) -> Value {
        self.context.read_slot(slot)
    }

    /// Sets a global variable or a hidden value. Any other kind of slot is refused.
    #[doc(hidden)]
    pub fn write_slot(&mut self, slot: SlotId, value: Value) -> Result<()> {
        let slots = self.program.slots();
        let found = slots.binary_search_by_key(&slot, |(id, _)| *id);
        if !found.is_ok_and(|found| matches!(slots[found].1, Slot::Variable(_) | Slot::Hidden)) {
            fail!("slot {} is not a variable", slot.0);
        }
        self.context.cell(slot).set(value);
        Ok(())
    }

    /// The names of the globals that exist now, for suggestions and completion.
    pub fn global_names(&self) -> Vec<String> {
        let present = self
            .program
            .globals()
            .filter(|&(id, _)| self.read_slot(id).is_present());
        present.map(|(_, slot)| slot.name().to_owned()).collect()
    }
}
