//! Finds the native code for a script among the files that an image carries.

use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_ir::lower::{CallableKind, Interface, KnownCallables, Question};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::Result;

use super::instances::{Instance, Instances};
use crate::CompiledImage;
use crate::image::Sharing;

/// Why a script has no native code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Miss {
    Profiled,
    NotCarried,
    UnforeseenName,
    LoadedOnce,
    CopyAsksOwnPath,
    CopyHasOnTrigger,
    CopyMeansOtherNames,
}

impl fmt::Display for Miss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const COPY: &str = "a copy of it is already loaded, and cannot share its code";
        match self {
            Self::Profiled => write!(out, "only the interpreter can count opcodes for each line"),
            Self::NotCarried => write!(
                out,
                "no carried script has this text, so it was changed, written or added after the build"
            ),
            Self::UnforeseenName => write!(
                out,
                "a name in it is now a function or lock, which the build could not foresee"
            ),
            Self::LoadedOnce => write!(out, "the build found nothing that could run it again"),
            Self::CopyAsksOwnPath => {
                write!(
                    out,
                    "{COPY}, since a function, lock or trigger in it calls SCRIPTPATH"
                )
            }
            Self::CopyHasOnTrigger => write!(out, "{COPY}, since it has an ON trigger"),
            Self::CopyMeansOtherNames => write!(
                out,
                "{COPY}, since a name in it has become a function or lock in the meantime"
            ),
        }
    }
}

/// A carried file whose code is right for a script.
pub(super) struct Match<'a> {
    number: usize,
    pub interface: &'a Interface,
    instance: Instance,
}

/// An image, and what one machine has loaded from it.
pub(super) struct CarriedCode {
    pub compiled: Arc<CompiledImage>,
    /// By the number of the file. Installed code points to these, so none is ever removed.
    instances: RefCell<HashMap<usize, Rc<Instances>>>,
}

impl CarriedCode {
    pub fn new(compiled: Arc<CompiledImage>) -> Self {
        Self {
            compiled,
            instances: RefCell::default(),
        }
    }

    pub fn find(
        &self,
        script: &Script,
        known: &KnownCallables,
        may_clobber: bool,
    ) -> std::result::Result<Match<'_>, Miss> {
        let mut numbers = self.compiled.files_like(&script.text);
        // Of several carried files with one text, one that is not in use needs no sharing.
        numbers.sort_by_key(|&number| self.first_instance(number).is_some());
        let mut miss = Miss::NotCarried;
        for number in numbers {
            let file = &self.compiled.image().files[number];
            let Some(interface) = &file.interface else {
                continue;
            };
            if file.needs_clobbering && !may_clobber {
                continue;
            }
            let mut instance = Instance::new(&script.name, interface, file.sharing.as_ref(), known);
            let fits = match (self.first_instance(number), &file.sharing) {
                (Some(_), None) => Err(Miss::LoadedOnce),
                _ if !self.compiled.allows_for(number, known) => Err(Miss::UnforeseenName),
                (Some(first), Some(sharing)) => {
                    let keeps_functions = functions_are_taken(interface, known);
                    share(sharing, &first, &mut instance, keeps_functions)
                }
                (None, _) => Ok(()),
            };
            match fits {
                Ok(()) => {
                    return Ok(Match {
                        number,
                        interface,
                        instance,
                    });
                }
                Err(reason) => miss = reason,
            }
        }
        Err(miss)
    }

    /// Counts the match as loaded, and returns its body.
    pub fn load(&self, machine: &mut Machine, found: Match) -> Result<Delegate> {
        let mut all = self.instances.borrow_mut();
        let instances = match all.entry(found.number) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Instances::install(machine, found.interface)?),
        };
        Ok(instances.add(machine, found.instance))
    }

    /// After a REBOOT, no code of the earlier copies can run.
    pub fn forget(&self) {
        for instances in self.instances.borrow().values() {
            instances.clear();
        }
    }

    fn first_instance(&self, number: usize) -> Option<Instance> {
        self.instances.borrow().get(&number)?.first()
    }
}

/// Whether the file's global functions are all defined already, so that it will define none.
fn functions_are_taken(interface: &Interface, known: &KnownCallables) -> bool {
    let mut functions = interface
        .defines
        .iter()
        .filter(|(_, kind)| *kind == CallableKind::Function);
    functions.all(|(name, _)| known.holds(name, Question::Function))
}

/// Fits `later` to the code that `first` already uses, if that changes the meaning of neither.
fn share(
    sharing: &Sharing,
    first: &Instance,
    later: &mut Instance,
    keeps_functions: bool,
) -> std::result::Result<(), Miss> {
    if sharing.has_on_trigger {
        return Err(Miss::CopyHasOnTrigger);
    }
    if sharing.asks_own_path && later.name != first.name {
        return Err(Miss::CopyAsksOwnPath);
    }
    if keeps_functions {
        later.first_copy_flags.clone_from(&first.first_copy_flags);
    }
    let mut pairs = first.flags.iter().zip(&later.flags);
    let disagree = pairs.any(|(a, b)| a != b && sharing.common_flags.contains(&a.0));
    if disagree || later.first_copy_flags != first.first_copy_flags {
        return Err(Miss::CopyMeansOtherNames);
    }
    Ok(())
}
