//! Files as programs: finding the one that RUN means, COMPILE and SCRIPTPATH.

use super::compiled;
use super::{Files, Item, Location, Path, VolumeId, existing_file, location_from, path, path_from};
use crate::builtins::prelude::*;
use crate::vm::machine::Script;

functions! { pub FUNCTIONS: World, |machine| {
    /// COMPILE.
    "(compile)"(source: Value, output: Option<Value>) => compile(machine, source, output)?;
    /// The path of the file that this call stands in.
    "scriptpath"() -> Path => script_path(machine)?;
}}

/// The body of the file that RUN names, and whether it was loaded before. A first load of source
/// asks to sleep for a tick, in which the game compiles it.
pub(crate) fn load_for_run(machine: &mut Machine, path: Value) -> Result<(Delegate, bool)> {
    let path = resolve_script(machine, path)?;
    if let Some(body) = machine.scripts.body_of(&path) {
        return Ok((body, true));
    }
    let script = read_script(machine, &path)?;
    let body = machine.load(path, &script)?;
    if !script.is_bytecode() {
        machine.request_sleep(0.0);
    }
    Ok((body, false))
}

/// The one spelling of the file that RUN means by `path`, such as `0:/lib/orbit.ks`.
pub fn resolve_script(machine: &mut Machine, path: Value) -> Result<String> {
    let written = path_from(machine, path)?;
    let location = super::locate(machine, &written)?;
    let files = &mut machine.computer.files;
    let file = match location.open_trying(["ksm", "ks"])? {
        Some(file) if file.is_file() => file,
        _ => {
            script_beside_directory(&location)?.ok_or_else(|| location.missing("file", &written))?
        }
    };
    let path = files.numbered_path(&file);
    files
        .script_paths
        .entry(files.shown_name(&file))
        .or_insert(path);
    Ok(files.numbered_path(&file).to_string())
}

/// `run lib.` means `lib.ks` even where there is a directory `lib`.
fn script_beside_directory(location: &Location) -> Result<Option<Item>> {
    Ok(location
        .with_name(format!("{}.ks", location.name()))
        .open_exactly()?
        .filter(Item::is_file))
}

pub fn read_script(machine: &mut Machine, resolved: &str) -> Result<Script> {
    let path = resolved.into_value(machine);
    let file = existing_file(machine, path)?;
    read_source(machine, &file)
}

fn read_source(machine: &mut Machine, file: &Item) -> Result<Script> {
    let name = machine.computer.files.shown_name(file);
    let bytes = file.read(&machine.heap)?;
    if let Some(script) = Script::of_bytecode(&name, &bytes) {
        return Ok(script);
    }
    let (text, encoding) = compiled::unpack(&bytes)
        .map_err(|cause| Stop::error(format!("cannot run {name}: {cause}")))?;
    Ok(Script {
        name,
        text,
        encoding,
    })
}

fn compile(machine: &mut Machine, source: Value, output: Option<Value>) -> Result<()> {
    let source = existing_file(machine, source)?;
    let target = match output {
        Some(output) => location_from(machine, output)?,
        None => source.with_name(format!("{}.ksm", path::stem(source.name()))),
    };
    if source.contains(&target.spelt()?) {
        fail!("COMPILE would overwrite its own source, {target}");
    }
    let script = read_source(machine, &source)?;
    if script.is_bytecode() {
        return Err(Stop::error(format!("{} is compiled already", script.name))
            .help("COMPILE takes the source, which is usually a .ks file"));
    }
    let bytecode = machine.generate_bytecode(&script)?;
    target.save(&bytecode.unwrap_or_else(|| compiled::pack(&script.text)))?;
    machine.request_sleep(0.0);
    Ok(())
}

fn script_path(machine: &Machine) -> Result<Path> {
    let program = &machine.program;
    let site = program.inline_chain(machine.place.site()).next();
    let name = site.map_or("", |site| {
        &program.file(program.routine(site.routine).file).name
    });
    let files = &machine.computer.files;
    files
        .script_paths
        .get(name)
        .cloned()
        .map_or_else(|| files.path_of_host_file(name), Ok)
}

impl Files {
    fn numbered_path(&self, file: &Item) -> Path {
        Path {
            volume: VolumeId::Number(self.number_of(&file.volume)),
            segments: file.segments.clone(),
        }
    }

    /// What diagnostics call a file: a path that the player can open, if it has one.
    fn shown_name(&self, file: &Item) -> String {
        let Some(folder) = file.volume.folder() else {
            return self.numbered_path(file).to_string();
        };
        let host_path = folder.join(file.segments.join("/"));
        let from_here = std::env::current_dir()
            .ok()
            .and_then(|here| host_path.strip_prefix(here).ok());
        from_here
            .or_else(|| host_path.strip_prefix(".").ok())
            .unwrap_or(&host_path)
            .display()
            .to_string()
    }

    /// The path of a file that was not found through a volume, as the first script of a run may be.
    fn path_of_host_file(&self, name: &str) -> Result<Path> {
        let host_path = std::path::Path::new(name);
        let inside = self.archive().folder().and_then(|folder| {
            Some(
                host_path
                    .canonicalize()
                    .ok()?
                    .strip_prefix(folder.canonicalize().ok()?)
                    .ok()?
                    .to_owned(),
            )
        });
        let is_in_memory = self.archive().folder().is_none();
        let is_carried = host_path.is_relative() && (is_in_memory || !host_path.exists());
        let relative = inside.or_else(|| is_carried.then(|| host_path.to_owned()));
        let relative = relative.unwrap_or_else(|| host_path.file_name().unwrap_or_default().into());
        let root = Path::root_of(VolumeId::Number(0));
        relative.iter().try_fold(root, |path, segment| {
            path.combine(&segment.to_string_lossy())
        })
    }
}
