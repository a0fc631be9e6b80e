//! Scripts that are the game's bytecode.

use std::io::Read;
use std::path::Path;

use kerbo_grammar::ast::File;
use kerbo_ir::lower::{Probes, Unit, lift};
use kerbo_ksm::file::MAX_UNPACKED_BYTES;
use kerbo_ksm::program::{Callee, Constant, Op};
use kerbo_runtime::vm::machine::Script;
use kerbo_runtime::vm::program::Program;
use kerbo_sema::files::disk;

use crate::Error;
use crate::error::from_disk;

/// The script in a file, if that is of the game's bytecode. What is no ordinary file is not read,
/// since it could be read only once.
pub fn open_bytecode(file: &Path) -> Result<Option<Script>, Error> {
    let name = file.display().to_string();
    let start = |length: usize| {
        let mut bytes = Vec::new();
        std::fs::File::open(file)
            .and_then(|opened| opened.take(length as u64).read_to_end(&mut bytes))
            .map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
        Ok(Script::of_bytecode(&name, &bytes))
    };
    if !file.is_file() || start(size_of::<u32>())?.is_none() {
        return Ok(None);
    }
    // One byte more is enough for the reader to refuse it.
    start(MAX_UNPACKED_BYTES + 1)
}

/// The script in a file of either kind.
pub(crate) fn open_any(file: &Path) -> Result<Script, Error> {
    match open_bytecode(file)? {
        Some(script) => Ok(script),
        None => disk::read_script(file).map_err(from_disk),
    }
}

/// The paths that a program runs, or `None` if it may reach any file.
pub(crate) fn paths_run_by(program: &kerbo_ksm::Program) -> Option<Vec<&str>> {
    const FILE_FUNCTIONS: [&str; 6] = [
        "copy_deprecated",
        "copypath",
        "exists",
        "load",
        "movepath",
        "open",
    ];
    let code = Vec::from_iter(program.instructions().map(|instruction| &instruction.op));
    let mut paths = Vec::new();
    let mut runs = 0;
    for (address, op) in code.iter().enumerate() {
        match (op, &code[address + 1..]) {
            (Op::Call(Callee::Loader), _) => runs += 1,
            (Op::Call(Callee::Builtin(name)), _) if FILE_FUNCTIONS.contains(&name.as_str()) => {
                return None;
            }
            (Op::Push(Constant::Boolean(_)), [Op::Push(Constant::Text(path)), Op::Eval, ..]) => {
                paths.push(path.as_str());
            }
            _ => {}
        }
    }
    (paths.len() == runs).then_some(paths)
}

/// Fails if the file is damaged.
pub(crate) fn read(script: &Script) -> Result<kerbo_ksm::Program, Error> {
    kerbo_ksm::file::read(&Script::stored(&script.text)).map_err(|damage| refusal(script, &damage))
}

/// Fails if the file is damaged.
pub(crate) fn lower(
    program: &mut Program,
    script: &Script,
    probes: Option<Probes>,
) -> Result<Unit, Error> {
    lift(program, &script.name, &read(script)?, probes).map_err(|damage| refusal(script, &damage))
}

/// What COMPILE makes of a script.
pub(crate) fn compile(script: &Script, syntax: &File) -> Option<Script> {
    Script::of_bytecode(&script.name, &kerbo_ksm::compile(syntax, &script.text))
}

fn refusal(script: &Script, damage: &kerbo_ksm::Damage) -> Error {
    let message = format!("cannot run {}: {damage}", script.name);
    if damage.is_limit {
        Error::limit(message)
    } else {
        Error::input(message)
    }
}
