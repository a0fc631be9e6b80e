//! Scripts for the game's small disks: as the shortest source, or as its bytecode.
//!
//! What a file may become depends on the files around it, so a [`Packer`] is made for an archive.
//! Nothing here reads or writes a file.
#![doc(hidden)]

mod archive;
mod minify;

use kerbo_engine::Error;
use kerbo_engine::error::from_diagnostics;
use kerbo_grammar::ast::File;
use kerbo_ksm::file::{Style, write};
use kerbo_ksm_optimiser::{optimise, savings_by_line};
use kerbo_runtime::vm::machine::Script;
pub use minify::is_minified;
use rustc_hash::FxHashMap;

use crate::archive::Archive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Source,
    Bytecode,
    /// Bytecode where that is smaller and means the same.
    Smallest,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub format: Format,
    /// The file may take fewer opcodes than its source.
    pub optimise: bool,
    pub clobber_builtins: bool,
}

pub struct Packed {
    pub bytes: Vec<u8>,
    pub is_bytecode: bool,
    /// Why the bytecode that was asked for may not do what its source did.
    pub warning: Option<String>,
}

pub struct Packer<'a> {
    scripts: &'a [Script],
    archive: Archive,
    options: Options,
}

impl<'a> Packer<'a> {
    /// `scripts` are all those of an archive, and `paths` their paths in it.
    pub fn new(scripts: &'a [Script], paths: &[&str], options: Options) -> Self {
        Self {
            scripts,
            archive: Archive::new(scripts, paths),
            options,
        }
    }

    /// Fails if the script of this number does not compile.
    pub fn pack(&self, number: usize) -> Result<Packed, Error> {
        let Options {
            format, optimise, ..
        } = self.options;
        let script = &self.scripts[number];
        let syntax = parse(script, self.options.clobber_builtins)?;
        let source = || Packed {
            bytes: minify::minify(&script.text, &syntax, &self.archive.names, optimise).into(),
            is_bytecode: false,
            warning: None,
        };
        let bytecode = |warning| {
            Ok(Packed {
                bytes: compile(script, true, optimise, Style::Compact)?,
                is_bytecode: true,
                warning,
            })
        };
        if format == Format::Source {
            return Ok(source());
        }
        match (format, self.archive.reason_to_stay_source(number)) {
            (Format::Bytecode, reason) => bytecode(reason),
            (_, Some(_)) => Ok(source()),
            (_, None) => Ok(std::cmp::min_by_key(source(), bytecode(None)?, |packed| {
                packed.bytes.len()
            })),
        }
    }
}

/// One script as the game's bytecode. Unless it is optimised, it is what COMPILE would write.
pub fn compile_for_game(
    script: &Script,
    clobber_builtins: bool,
    optimise: bool,
) -> Result<Vec<u8>, Error> {
    let style = if optimise {
        Style::Compact
    } else {
        Style::Game
    };
    compile(script, clobber_builtins, optimise, style)
}

fn compile(
    script: &Script,
    clobber_builtins: bool,
    is_optimised: bool,
    style: Style,
) -> Result<Vec<u8>, Error> {
    // The game's archive gives CR LF as LF, which shows in a string that spans lines.
    let script = Script::new(&script.name, script.text.replace("\r\n", "\n"));
    let mut program = kerbo_ksm::generate(&parse(&script, clobber_builtins)?, &script.text);
    if is_optimised {
        optimise(&mut program);
    }
    Ok(write(&program, style))
}

/// For each line of a script that gains by `--optimize`, about what share of its opcodes it loses.
pub fn savings(text: &str) -> FxHashMap<u32, f64> {
    match kerbo_sema::parse_and_validate(text, true) {
        Ok(syntax) => savings_by_line(&kerbo_ksm::generate(&syntax, text)),
        Err(_) => FxHashMap::default(),
    }
}

fn parse(script: &Script, clobber_builtins: bool) -> Result<File, Error> {
    kerbo_sema::parse_and_validate(&script.text, clobber_builtins)
        .map_err(|errors| from_diagnostics(script, &errors))
}
