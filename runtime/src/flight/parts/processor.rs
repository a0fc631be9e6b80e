//! kOS processors as modules, and `CORE`, which is the script's own.

use kerbo_physics::{Vessel, VesselId};

use super::module::{PART_MODULE, PROCESSOR_MODULE};
use super::{Module, PartId, edit_part};
use crate::computer::files::values::VolumeValue;
use crate::computer::version::Version;
use crate::flight::radio::Address;
use crate::flight::radio::connection::Connection;
use crate::flight::radio::message::Inbox;
use crate::flight::vessel::elements::Element;
use crate::prelude::*;

variables! { pub VARIABLES: World, |machine, name| {
    /// The processor that runs the script.
    "core" -> Module => {
        let scene = machine.scene()?;
        Module::first_named(scene.part(scene.processor())?, PROCESSOR_MODULE)?.of_class(&CORE)
    };
}}

functions! { pub FUNCTIONS: World, |machine| {
    /// The ship's processor with this tag, or with this volume.
    "processor"(which: Value) -> Module => find(machine, which)?;
}}

pub fn aboard(vessel: &Vessel) -> impl Iterator<Item = Module> {
    vessel.parts().iter().flat_map(|part| Module::named(part, PROCESSOR_MODULE))
}

fn find(machine: &mut Machine, which: Value) -> Result<Module> {
    let is_own_disk =
        which.downcast::<VolumeValue>().is_some_and(|it| std::rc::Rc::ptr_eq(&it.0, machine.computer.files.disk()));
    let tag = machine.describe(which)?;
    let scene = machine.scene()?;
    let is_meant = |id: PartId| match is_own_disk {
        true => id == scene.processor(),
        false => scene.part(id).is_ok_and(|part| part.tag.eq_ignore_ascii_case(&tag)),
    };
    let found = aboard(scene.ship()).find(|module| is_meant(module.part));
    found.ok_or_else(|| Stop::error(format!("the ship has no processor \"{tag}\"")))
}

/// Fails for any processor but the one that runs the script.
fn require_own(machine: &mut Machine, module: Module) -> Result<()> {
    let is_own = machine.scene()?.processor() == module.part;
    if is_own { Ok(()) } else { Err(Stop::unavailable("a processor that the run did not start")) }
}

class! {
    /// A kOS processor.
    pub PROCESSOR = "KOSProcessor": PART_MODULE, |machine, this: Module| {
        /// Its part's tag.
        "tag" -> String => machine.scene()?.part(this.part)?.tag.clone(),
            set(tag: String) => edit_part(machine, this.part, |part| part.tag = tag)?;
        /// "READY" if it is running, or else "OFF".
        "mode" -> &str => if machine.scene()?.processor() == this.part { "READY" } else { "OFF" };
        /// The path of the file that it runs after REBOOT, or "None".
        "bootfilename" -> String => require_own(machine, this).map(|()| machine.computer.boot.file.clone())?,
            set(path: String) => require_own(machine, this).map(|()| machine.computer.boot.file = path)?;
        /// The way to send it messages.
        "connection"() -> Connection => Connection::To(Address::Processor(this.part));
        /// Its disk.
        "volume"() -> VolumeValue => require_own(machine, this).map(|()| VolumeValue(machine.computer.files.disk().clone()))?;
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
