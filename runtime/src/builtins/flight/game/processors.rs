//! What the processors of one world know of each other: their disks, boot files and power switches.

use std::collections::BTreeMap;
use std::rc::Rc;

use kerbo_physics::PartId;

use crate::builtins::computer::boot::NO_FILE;
use crate::builtins::computer::files::{self, DISK_CAPACITY, Files, Location, Volume};
use crate::builtins::prelude::*;
use crate::vm::machine::Script;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Power {
    Off,
    /// It boots at the start of the next tick.
    Starting,
}

pub struct Processor {
    pub disk: Rc<Volume>,
    pub boot_file: String,
    pub is_on: bool,
}

#[derive(Default)]
pub struct Processors {
    /// Each from when it is first asked for.
    known: BTreeMap<PartId, Processor>,
    /// Switches that the run has yet to act on.
    changes: BTreeMap<PartId, Power>,
}

impl Machine {
    /// Reads or changes what is known of a processor.
    pub fn with_processor<R>(
        &mut self,
        id: PartId,
        use_it: impl FnOnce(&mut Processor) -> R,
    ) -> Result<R> {
        let own_disk = self.computer.files.disk().clone();
        let own_file = self.computer.boot.file.clone();
        let scene = self.scene()?;
        let part = scene.part(id)?;
        let is_own = id == scene.processor();
        let mut game = scene.game();
        let processor = game.processors.known.entry(id).or_insert_with(|| {
            let disk = if is_own {
                own_disk
            } else {
                Volume::disk(part.disk.unwrap_or(DISK_CAPACITY))
            };
            Processor {
                disk,
                boot_file: NO_FILE.to_owned(),
                is_on: true,
            }
        });
        if !is_own {
            return Ok(use_it(processor));
        }
        // The machine has a copy of its own, which it needs even where there is no world.
        processor.boot_file = own_file;
        let result = use_it(processor);
        let file = processor.boot_file.clone();
        drop((game, scene));
        self.computer.boot.file = file;
        Ok(result)
    }

    /// A processor's disk, which gets the next number if this machine has not met it.
    pub fn disk_of(&mut self, id: PartId) -> Result<Rc<Volume>> {
        let disk = self.with_processor(id, |processor| processor.disk.clone())?;
        if self.computer.files.number_of(&disk) < 0 {
            self.computer.files.attach(disk.clone());
        }
        Ok(disk)
    }

    /// Numbers the ship's disks, each with its part's size and tag. Tells whether the world has
    /// several.
    pub fn mount_disks(&mut self) -> Result<bool> {
        let scene = self.scene()?;
        let all_parts = scene
            .vessels()
            .iter()
            .flat_map(|vessel| vessel.parts().iter());
        let has_several = all_parts
            .filter(|part| part.disk.is_some())
            .nth(1)
            .is_some();
        let aboard: Vec<_> = scene
            .ship()
            .parts()
            .iter()
            .filter_map(|it| Some((it.id, it.tag.clone(), it.disk?)))
            .collect();
        drop(scene);
        for (id, tag, capacity) in aboard {
            let disk = self.disk_of(id)?;
            disk.set_capacity(capacity);
            if disk.name().is_empty() {
                disk.rename(tag)?;
            }
        }
        Ok(has_several)
    }

    pub fn set_power(&mut self, id: PartId, power: Power) -> Result<()> {
        self.with_processor(id, |processor| processor.is_on = power == Power::Starting)?;
        self.scene()?.game().processors.changes.insert(id, power);
        self.alert_watchers();
        Ok(())
    }

    pub fn take_power_changes(&mut self) -> Result<BTreeMap<PartId, Power>> {
        Ok(std::mem::take(&mut self.scene()?.game().processors.changes))
    }

    /// Copies a file of the archive to `boot/` on a processor's disk, as a launch does, and has the
    /// processor start.
    pub fn supply_boot_file(&mut self, id: PartId, in_archive: &str) -> Result<()> {
        let source = format!("0:/{in_archive}").into_value(self);
        let source = files::resolve_script(self, source)?;
        let script = files::read_script(self, &source)?;
        let path = format!("/boot/{}", source.rsplit('/').next().unwrap_or_default());
        self.with_processor(id, |processor| {
            processor.boot_file.clone_from(&path);
            Location::root(&processor.disk)
                .join(&path)?
                .save(&Script::stored(&script.text))
        })??;
        self.set_power(id, Power::Starting)
    }

    /// Makes this new machine the processor `id` in the world of `main`, whose archive, message
    /// sink and interrupt it shares.
    pub fn accompany(&mut self, main: &mut Machine, id: PartId) -> Result<()> {
        let (disk, boot_file) =
            main.with_processor(id, |it| (it.disk.clone(), it.boot_file.clone()))?;
        self.computer.files = Files::new(main.computer.files.archive().clone(), disk);
        self.computer.boot.file = boot_file;
        self.computer.terminal.message_sink = main.computer.terminal.message_sink.clone();
        self.heap.interrupt = main.heap.interrupt.clone();
        self.clock
            .set_pace(main.clock.time(), main.clock.tick_seconds());
        self.flight.follow(&main.flight, id);
        self.mount_disks().map(drop)
    }
}
