//! Linking: gives the program's new slots their first contents.

use super::Machine;
use crate::vm::abi::MAX_SLOTS;
use crate::vm::program::Slot;
use crate::vm::stop::{Reason, Result, Stop};
use crate::vm::tables;
use crate::vm::value::Value;

impl Machine {
    /// Must be called between adding slots to the program and running code that uses them.
    pub fn link(&mut self) -> Result<()> {
        if self.program.slot_count() > MAX_SLOTS {
            return Err(Reason::Limit(format!(
                "the scripts use more than {MAX_SLOTS} names and constants"
            ))
            .into());
        }
        // One string for each spelling, so that caches can know a key by its address. The slots keep them alive.
        let mut constant = |text: &String| {
            *self
                .constants
                .entry(text.clone())
                .or_insert_with(|| self.heap.text(text))
        };
        for (id, slot) in &self.program.slots()[self.linked_slots..] {
            match slot {
                Slot::Variable(_) | Slot::Callable(_) | Slot::Hidden => {
                    self.context.slot(*id).set(Value::ABSENT)
                }
                Slot::Text(text) => self.context.slot(*id).set(constant(text).into()),
                Slot::Cache(name) => self.context.link_cache(*id, constant(name)),
                Slot::BuiltinFunction(name) | Slot::BuiltinVariable(name) => {
                    let is_function = matches!(slot, Slot::BuiltinFunction(_));
                    let builtin = if is_function {
                        tables::function(name)
                    } else {
                        tables::variable(name)
                    };
                    let builtin = builtin.ok_or_else(|| Stop::unavailable(name.to_uppercase()))?;
                    self.context.link_builtin(*id, builtin, constant(name));
                }
                Slot::Function(_) => {}
            }
        }
        self.linked_slots = self.program.slots().len();
        Ok(())
    }

    /// The names of the globals that exist now, for suggestions and completion.
    pub fn global_names(&self) -> Vec<String> {
        let present = self
            .program
            .globals()
            .filter(|&(id, _)| self.context.slot(id).get().is_present());
        present.map(|(_, slot)| slot.name().to_owned()).collect()
    }
}
