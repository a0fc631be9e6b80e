//! The world's other processors, which take turns with the one that runs the script.
//!
//! Each has a machine and a stack of its own. At the start of a tick they run in the order of their
//! parts, each for its own budget, and then the main one runs. Only the main one's clock moves the
//! world on.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::rc::Rc;

use kerbo_engine::{ScriptLoader, error};
use kerbo_physics::PartId;
use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::flight::game::processors::Power;
use kerbo_runtime::vm::heap::Trace;
use kerbo_runtime::vm::machine::{self, Failure, Machine, NEVER, Progress, Task, Watcher};
use kerbo_runtime::vm::stop::{Reason, Result, Stop};

use super::boot;
use super::debugging::Hook;
use crate::Options;

/// Each processor traces its own heap, so nothing here is a root of the main one's.
#[derive(Trace)]
pub(crate) struct Processors {
    #[trace(unsafe_ignore)]
    running: RefCell<BTreeMap<PartId, Processor>>,
    /// The name of the first whose script went wrong.
    #[trace(unsafe_ignore)]
    first_failed: RefCell<Option<String>>,
    #[trace(unsafe_ignore)]
    options: Options,
    #[trace(unsafe_ignore)]
    main_loader: Rc<ScriptLoader>,
    #[trace(unsafe_ignore)]
    main_hook: Option<Rc<Hook>>,
}

struct Processor {
    /// What its lines are marked with.
    name: String,
    task: Task,
    loader: Rc<ScriptLoader>,
    printed: SharedBuffer,
    hook: Option<Rc<Hook>>,
}

impl Processors {
    /// `None` if the main processor is the only one.
    pub(super) fn attach(
        main: &mut Machine,
        options: &Options,
        main_loader: &Rc<ScriptLoader>,
        main_hook: Option<Rc<Hook>>,
    ) -> Result<Option<Rc<Self>>> {
        if !main.flight.has_begun() || !main.mount_disks()? {
            return Ok(None);
        }
        supply_boot_files(main)?;
        let processors = Rc::new(Self {
            running: RefCell::default(),
            first_failed: RefCell::default(),
            options: options.clone(),
            main_loader: main_loader.clone(),
            main_hook,
        });
        if let Some(hook) = &processors.main_hook {
            hook.others.get_or_init(|| Rc::downgrade(&processors));
        }
        main.add_watcher(processors.clone());
        Ok(Some(processors))
    }

    /// As in the game, an error stops only its own processor. But the run has failed.
    pub fn first_failure(&self) -> std::result::Result<(), Failure> {
        let Some(name) = self.first_failed.take() else {
            return Ok(());
        };
        Err(Stop::error(format!("the script of the processor `{name}` failed")).into())
    }

    fn start(&self, main: &mut Machine, id: PartId) -> Result<Processor> {
        let printed = SharedBuffer::default();
        let options = machine::Options {
            heap: self.options.heap(),
            computer: ComputerOptions {
                output: Some(Box::new(printed.clone())),
                input: Some(Box::new(io::empty())),
                seed: self
                    .options
                    .seed
                    .map(|seed| seed.cast_unsigned().wrapping_add(id.0.into())),
                ..ComputerOptions::default()
            },
            settings: main.settings,
            ..machine::Options::default()
        };
        let loader = Rc::new(self.main_loader.for_another_processor());
        let mut machine = Machine::new(loader.initial_program(), loader.clone(), options);
        loader.install_image(&mut machine)?;
        machine.accompany(main, id)?;
        let name = main.scene()?.mounted(id).map(|(it, part)| {
            if part.tag.is_empty() {
                &it.name
            } else {
                &part.tag
            }
            .clone()
        })?;
        let main_hook = self.main_hook.as_ref();
        let hook = main_hook.map(|hook| hook.attach_to_another(&name, &mut machine, &loader));
        let task =
            Task::new(machine, |machine| boot::reboot(machine, Vec::new())).map_err(|error| {
                Reason::Limit(format!("there is no memory for another processor: {error}"))
            })?;
        Ok(Processor {
            name,
            task,
            loader,
            printed,
            hook,
        })
    }

    pub(super) fn halt_from_main(&self, main: &mut Machine) {
        self.halt(main, self.running.borrow_mut().values_mut());
    }

    /// Hands all processors to the debugger.
    fn halt<'a>(&'a self, main: &'a mut Machine, others: impl Iterator<Item = &'a mut Processor>) {
        let Some(main_hook) = &self.main_hook else {
            return;
        };
        let mut all = vec![main_hook.inspect(main)];
        all.extend(others.filter_map(|it| Some(it.hook.as_ref()?.inspect(it.task.machine()))));
        main_hook.debugger.halt(&mut all);
    }

    /// Tells whether its program goes on.
    fn end_turn(
        &self,
        main: &mut Machine,
        id: PartId,
        processor: &mut Processor,
        progress: Progress,
    ) -> Result<bool> {
        let machine = processor.task.machine();
        machine.computer.terminal.flush()?;
        for line in String::from_utf8_lossy(&processor.printed.0.take()).lines() {
            let line = format!("[{}] {line}", processor.name);
            main.transcribe(&line);
            main.computer.terminal.print(&line)?;
        }
        let Progress::Finished(result) = progress else {
            return Ok(true);
        };
        machine.drop_triggers();
        let Err(failure) = result else {
            return Ok(false);
        };
        match failure.stop.reason() {
            Reason::Interrupted => return Err(failure.stop),
            Reason::Reboot => main.set_power(id, Power::Starting)?,
            Reason::Shutdown | Reason::Destroyed(_) => main.set_power(id, Power::Off)?,
            _ => {
                if let Some(error) = processor.loader.error_of(&machine.program, &failure) {
                    main.computer.terminal.tell(&error.report())?;
                }
                self.first_failed
                    .borrow_mut()
                    .get_or_insert_with(|| processor.name.clone());
            }
        }
        Ok(false)
    }
}

impl Watcher for Processors {
    fn look(&self, main: &mut Machine) -> Result<u64> {
        // They are in use only if a debugger's expression waits, and that gives nobody a turn.
        let Ok(mut running) = self.running.try_borrow_mut() else {
            return Ok(1);
        };
        let own = main.scene()?.processor();
        let mut changes = main.take_power_changes()?;
        let own_change = changes.remove(&own);
        for (id, power) in changes {
            if let Some(mut stopped) = running.remove(&id) {
                stopped.task.machine().drop_triggers();
            }
            if power == Power::Starting {
                running.insert(id, self.start(main, id)?);
            }
        }
        if let Some(power) = own_change {
            main.alert_watchers();
            return Err(if power == Power::Off {
                Reason::Shutdown
            } else {
                Reason::Reboot
            }
            .into());
        }
        if running.is_empty() {
            return Ok(NEVER);
        }
        let mut waiting = std::mem::take(&mut *running);
        while let Some((id, mut processor)) = waiting.pop_first() {
            let mut progress = processor.task.resume();
            while processor
                .hook
                .as_ref()
                .is_some_and(|it| it.wants_halt.take())
            {
                let earlier = running.values_mut().chain([&mut processor]);
                self.halt(main, earlier.chain(waiting.values_mut()));
                progress = processor.task.resume();
            }
            if self.end_turn(main, id, &mut processor, progress)? {
                running.insert(id, processor);
            }
        }
        // They may have touched the controls, which voids the main processor's forecast.
        main.change_world(|_, _| ())?;
        Ok(1)
    }
}

/// Gives the other processors the boot files that their craft files name. As in the game, a missing
/// one is no error.
fn supply_boot_files(main: &mut Machine) -> Result<()> {
    let scene = main.scene()?;
    let others = scene
        .vessels()
        .iter()
        .flat_map(|it| it.parts().iter())
        .filter(|part| part.id != scene.processor());
    let wanted: Vec<_> = others
        .filter_map(|part| Some((part.id, part.boot_file.clone()?)))
        .collect();
    drop(scene);
    for (id, path) in wanted {
        if let Err(stop) = main.supply_boot_file(id, path.trim_start_matches('/')) {
            let error = error::from_stop(&stop);
            main.computer.terminal.note(&format!(
                "a processor cannot boot from {path}: {}",
                error.message()
            ))?;
        }
    }
    Ok(())
}

/// What a processor has printed in its turn.
#[derive(Clone, Default)]
struct SharedBuffer(Rc<RefCell<Vec<u8>>>);

impl Write for SharedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
