//! kOS processors as modules, and `CORE`, which is the script's own.

use std::rc::Rc;

use kerbo_encoding::is_same_name;
use kerbo_physics::{PartId, Vessel, VesselId};

use super::module::{PART_MODULE, PROCESSOR_MODULE};
use super::{Module, adjust_part};
use crate::builtins::computer::files::values::VolumeValue;
use crate::builtins::computer::version::Version;
use crate::builtins::flight::game::processors::Power;
use crate::builtins::flight::radio::Address;
use crate::builtins::flight::radio::connection::Connection;
use crate::builtins::flight::radio::message::Inbox;
use crate::builtins::flight::vessel::elements::Element;
use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// The script's own processor: a module whose class is known to be Core.
struct Core(Module);

impl IntoValue for Core {
    const TYPE: Type = Type::Of(|| &CORE);

    fn into_value(self, machine: &mut Machine) -> Value {
        self.0.of_class(&CORE).into_value(machine)
    }
}

variables! { pub VARIABLES: World, |machine, name| {
    /// The processor that runs the script.
    "core" -> Core => {
        let scene = machine.scene()?;
        Core(Module::first_named(scene.part(scene.processor())?, PROCESSOR_MODULE)?)
    };
}}

functions! { pub FUNCTIONS: World, |machine| {
    /// The ship's processor with this tag, or with this volume.
    "processor"(which: Value) -> Module => find(machine, which)?;
}}

pub fn aboard(vessel: &Vessel) -> impl Iterator<Item = Module> {
    vessel
        .parts()
        .iter()
        .flat_map(|part| Module::named(part, PROCESSOR_MODULE))
}

fn find(machine: &mut Machine, which: Value) -> Result<Module> {
    let volume = which.downcast::<VolumeValue>();
    let tag = machine.describe(which)?;
    let processors: Vec<Module> = aboard(machine.scene()?.ship()).collect();
    for processor in processors {
        let is_meant = match volume {
            Some(volume) => Rc::ptr_eq(&volume.0, &machine.disk_of(processor.part)?),
            None => is_same_name(&machine.scene()?.part(processor.part)?.tag, &tag),
        };
        if is_meant {
            return Ok(processor);
        }
    }
    fail!("the ship has no processor \"{tag}\"")
}

fn require_aboard(machine: &mut Machine, id: PartId) -> Result<()> {
    let is_aboard = machine.scene()?.ship().parts().part(id).is_some();
    if is_aboard {
        Ok(())
    } else {
        fail!("this can be done only to a processor on the script's own vessel")
    }
}

fn is_on(machine: &mut Machine, id: PartId) -> Result<bool> {
    machine.with_processor(id, |processor| processor.is_on)
}

/// Switches a processor on or off, or else to the other of the two.
pub(super) fn switch(machine: &mut Machine, id: PartId, state: Option<bool>) -> Result<()> {
    require_aboard(machine, id)?;
    match (is_on(machine, id)?, state) {
        (true, Some(true)) | (false, Some(false)) => Ok(()),
        (true, _) if id == machine.scene()?.processor() => Err(Reason::Shutdown.into()),
        (true, _) => machine.set_power(id, Power::Off),
        (false, _) => machine.set_power(id, Power::Starting),
    }
}

class! {
    /// A kOS processor.
    pub PROCESSOR = "KOSProcessor": PART_MODULE, |machine, this: Module| {
        /// Its part's tag.
        "tag" -> String => machine.scene()?.part(this.part)?.tag.clone(),
            set(tag: String) => adjust_part(machine, this.part, |part| part.tag = tag)?;
        /// "READY" or "OFF".
        "mode" -> &str => if is_on(machine, this.part)? { "READY" } else { "OFF" };
        /// Switches it on. If it was off, it runs its boot file in the next tick.
        "activate"() => switch(machine, this.part, Some(true))?;
        /// Switches it off, which ends its program.
        "deactivate"() => switch(machine, this.part, Some(false))?;
        /// The path of the file that it runs when it starts, or "None".
        "bootfilename" -> String => machine.with_processor(this.part, |processor| processor.boot_file.clone())?,
            set(path: String) => {
                require_aboard(machine, this.part)?;
                machine.with_processor(this.part, |processor| processor.boot_file = path)?
            };
        /// The way to send it messages.
        "connection"() -> Connection => Connection::To(Address::Processor(this.part));
        /// Its disk.
        "volume"() -> VolumeValue => VolumeValue(machine.disk_of(this.part)?);
    }
}

class! {
    /// The processor that runs the script.
    pub CORE = "Core": PROCESSOR, |machine, this: Module| {
        /// The vessel that it is on.
        "vessel" -> VesselId => machine.scene()?.ship().id;
        /// The element that it is on.
        "element" -> Element => Element::with_part(&machine.scene()?, this.part)?;
        /// The messages that were sent to it.
        "messages"() -> Inbox => Inbox(Address::Processor(this.part));
        /// The release of kOS that kerbo follows.
        "version" -> Version => Version;
        /// The volume that the script has switched to.
        "currentvolume" -> VolumeValue => VolumeValue(machine.computer.files.current().volume.clone());
    }
}
