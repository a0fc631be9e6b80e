//! `kerbo pack`.

mod output;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo::Error;
use kerbo_cli_common::{Status, report};
use kerbo_engine::error::from_disk;
use kerbo_lint::check::{Member, Survey};
use kerbo_pack::{Format, Options, Packer};
use kerbo_run::say;
use kerbo_sema::files::disk;

use self::output::{Folder, Product};

/// Make scripts as small as they can be, for the game's disks
#[derive(Args)]
pub struct Arguments {
    /// Scripts, and folders to search for .ks files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// What to write
    #[arg(long, value_enum, default_value_t)]
    format: FormatName,

    /// Give the same results in fewer opcodes
    #[arg(long)]
    optimize: bool,

    /// Exit with status 3 unless the files fit on a disk of this size
    #[arg(long, value_name = "BYTES")]
    capacity: Option<u64>,

    /// Where the other scripts are [default: as for `kerbo run`]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    clobber_builtins: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum FormatName {
    /// Source, without comments and space, and with short names
    #[default]
    Ks,
    /// The game's bytecode
    Ksm,
    /// For each file the smaller of the two, where both mean the same
    Smallest,
}

pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let archive = arguments.archive.as_deref();
    let mut survey = Survey::take(&arguments.paths, archive).map_err(from_disk)?;
    if let Some(error) = survey.errors.pop() {
        return Err(from_disk(error));
    }
    for folder in &survey.oversized {
        let folder = folder.display();
        say(&format!(
            "note: {folder} is too large to read as an archive, so other scripts' names are not known"
        ));
    }
    let folder = Folder::new(&arguments.output, &arguments.paths, archive)?;
    let mut products = Vec::new();
    let mut status = Status::Success;
    for mut members in survey.archives {
        members.retain(|member| member.is_script() && !folder.holds_product(&member.file));
        status = status.max(pack_archive(arguments, &members, &folder, &mut products));
    }
    folder.write(&products)?;
    crate::output::print(list_sizes(&products).as_bytes())?;

    let total: usize = products.iter().map(|product| product.bytes.len()).sum();
    if let Some(capacity) = arguments.capacity
        && let Some(excess @ 1..) = (total as u64).checked_sub(capacity)
    {
        return Err(Error::limit(format!(
            "the files take {total} bytes, which is {excess} more than the capacity of {capacity}"
        )));
    }
    Ok(status)
}

/// A script that cannot be read or does not compile is reported, and the others are packed.
fn pack_archive(
    arguments: &Arguments,
    members: &[Member],
    folder: &Folder,
    products: &mut Vec<Product>,
) -> Status {
    let mut status = Status::Success;
    let mut readable = Vec::new();
    let mut scripts = Vec::new();
    for member in members {
        match disk::read_script(&member.file) {
            Ok(script) => {
                readable.push(member);
                scripts.push(script);
            }
            Err(error) if member.is_asked => status = status.max(report(&from_disk(error))),
            Err(_) => {}
        }
    }
    let paths = Vec::from_iter(readable.iter().map(|it| it.path_in_archive.as_str()));
    let packer = Packer::new(&scripts, &paths, arguments.options());
    for (number, member) in readable.iter().enumerate() {
        if !member.is_asked {
            continue;
        }
        match packer.pack(number) {
            Ok(packed) => {
                if let Some(reason) = &packed.warning {
                    let file = member.file.display();
                    say(&format!(
                        "warning: {file} may not do the same as a .ksm: {reason}"
                    ));
                }
                products.push(folder.product(&member.file, packed));
            }
            Err(error) => status = status.max(report(&error)),
        }
    }
    status
}

impl Arguments {
    fn options(&self) -> Options {
        Options {
            format: match self.format {
                FormatName::Ks => Format::Source,
                FormatName::Ksm => Format::Bytecode,
                FormatName::Smallest => Format::Smallest,
            },
            optimise: self.optimize,
            clobber_builtins: self.clobber_builtins,
        }
    }
}

fn list_sizes(products: &[Product]) -> String {
    let row = |before: u64, after: u64, name: &str| {
        let share = 100.0 * after as f64 / before.max(1) as f64;
        format!("{before:>9} {after:>9} {share:>5.0}%  {name}\n")
    };
    let mut table = format!("{:>9} {:>9} {:>6}  file\n", "source", "packed", "share");
    let mut before = 0;
    let mut after = 0;
    for product in products {
        let size = product.bytes.len() as u64;
        table += &row(
            product.source_size,
            size,
            &product.name.display().to_string(),
        );
        before += product.source_size;
        after += size;
    }
    table + &row(before, after, "in all")
}
