//! `kerbo completions` and `kerbo man`: the command line's own description, for shells and for
//! `man`.

use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use kerbo::Error;
use kerbo_cli_common::Status;
use kerbo_run::WholeFile;

use crate::output::print;

/// Print the script that completes kerbo's commands and options in a shell
#[derive(Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Write the manual pages: kerbo.1, and one for each command
#[derive(Args)]
pub struct Manual {
    /// The folder for them, such as ~/.local/share/man/man1
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn completions(
    Completions { shell }: Completions,
    mut command: Command,
) -> Result<Status, Error> {
    // Into memory first, since the generator panics when a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "kerbo", &mut script);
    print(&script)?;
    Ok(Status::Success)
}

pub fn manual(Manual { folder }: Manual, command: Command) -> Result<Status, Error> {
    std::fs::create_dir_all(&folder).map_err(|error| Error::unwritable(&folder, error))?;
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let subcommands = command.get_subcommands().filter(|it| !it.is_hide_set());
    let mut pages = Vec::new();
    for command in subcommands.chain([&command]) {
        let page = Man::new(command.clone());
        let path = folder.join(page.get_filename());
        let mut text = Vec::new();
        page.render(&mut text)
            .map_err(|error| Error::unwritable(&path, error))?;
        pages.push((WholeFile::claim(&path)?, text));
    }
    for (file, text) in pages {
        file.write(text)?;
    }
    Ok(Status::Success)
}
