//! The boot file: the script on a processor's own disk that it runs when it starts.

use super::files::scripts::load_for_run;
use super::files::{Item, Location};
use crate::builtins::prelude::*;
use crate::vm::machine::Script;

/// What BOOTFILENAME is when there is no boot file.
pub const NO_FILE: &str = "None";

pub struct Boot {
    /// As BOOTFILENAME has it.
    pub file: String,
    installed: Option<String>,
}

impl Default for Boot {
    fn default() -> Self {
        Self {
            file: NO_FILE.to_owned(),
            installed: None,
        }
    }
}

impl Boot {
    /// Whether the boot file is still the one that the run began with.
    pub fn is_as_installed(&self) -> bool {
        self.installed.as_ref() == Some(&self.file)
    }
}

impl Machine {
    /// Puts `script` in `boot/` on the disk and switches to the disk, as a launch does. Returns its
    /// path there.
    pub fn install_boot_file(&mut self, script: &Script) -> Result<String> {
        let name = std::path::Path::new(&script.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let path = format!("/boot/{name}");
        let disk = self.computer.files.disk().clone();
        Location::root(&disk)
            .join(&path)?
            .save(&Script::stored(&script.text))?;
        self.computer.files.switch_to(&disk);
        self.computer.boot = Boot {
            file: path.clone(),
            installed: Some(path.clone()),
        };
        Ok(path)
    }

    /// Forgets the program, and loads the boot file if there is one. The volumes, the clock and the
    /// world carry on.
    pub fn reboot(&mut self) -> Result<Option<Delegate>> {
        self.forget_program();
        self.interface = Default::default();
        self.computer.config.forget_watchers();
        let Some(path) = self.find_boot_file()? else {
            return Ok(None);
        };
        let body = load_for_run(self, path).map(|(body, _)| Some(body));
        self.grant_request(body)
    }

    fn find_boot_file(&mut self) -> Result<Option<Value>> {
        let computer = &mut self.computer;
        let starts_on_archive = computer.config.get("arch").unwrap_or(false);
        let volume = if starts_on_archive {
            computer.files.archive()
        } else {
            computer.files.disk()
        }
        .clone();
        computer.files.switch_to(&volume);
        if computer.boot.file.is_empty() || computer.boot.file.eq_ignore_ascii_case(NO_FILE) {
            computer
                .terminal
                .note("there is no boot file, so REBOOT ends the program; see --boot")?;
            return Ok(None);
        }
        let path = computer.files.parse(&computer.boot.file)?;
        if computer
            .files
            .locate(&path)?
            .open()?
            .filter(Item::is_file)
            .is_none()
        {
            computer.terminal.note(&format!(
                "the boot file {path} is missing, so REBOOT ends the program"
            ))?;
            return Ok(None);
        }
        Ok(Some(path.into_value(self)))
    }
}
