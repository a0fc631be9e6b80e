//! The programs under `benches/programs` and `benches/idioms`, each with twins in other languages and a checksum.

use std::path::{Path, PathBuf};

use kerbo_physics::math::elementary::{exp, ln};

use crate::contenders::Contender::{self, C, Executable, Interpreter, Jit, Lua, LuaJit};
use crate::contenders::prepare_all;
use crate::timing::{Job, REPOSITORY, Result, race};

pub struct Program {
    pub name: String,
    pub folder: PathBuf,
    pub size: String,
    pub checksum: String,
}

pub fn of_set(set: &str) -> Result<Vec<Program>> {
    let root = Path::new(REPOSITORY).join("benches").join(set);
    let program = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [name, _, _, size, checksum] => Ok(Program {
            name: name.into(),
            folder: root.join(name),
            size: size.into(),
            checksum: checksum.into(),
        }),
        _ => Err(format!("sizes.tsv has a faulty line: {line}").into()),
    };
    std::fs::read_to_string(root.join("sizes.tsv"))?
        .lines()
        .skip(1)
        .map(program)
        .collect()
}

pub fn compare<'a>(programs: impl Iterator<Item = &'a Program>) -> Result<()> {
    let mut rows = Vec::new();
    for Program {
        name,
        folder,
        size,
        checksum,
    } in programs
    {
        if rows.is_empty() {
            println!(
                "| seconds | {} | MiB: executable, JIT, LuaJIT |",
                Contender::ALL.map(Contender::name).join(" | ")
            );
            println!("|---|{}--:|", "--:|".repeat(Contender::ALL.len()));
        }
        let jobs = prepare_all(
            Contender::ALL.map(|contender| (contender, folder.as_path(), size.as_str())),
        )?;
        let times = race(&jobs, 3, Some(checksum))?;
        let memory = [Executable, Jit, LuaJit].map(|contender| {
            jobs[contender as usize]
                .as_ref()
                .map_or(f64::NAN, Job::peak_memory)
        });
        println!(
            "| {name} | {} | {} |",
            times.map(|time| shown(time, 3)).join(" | "),
            memory.map(|peak| shown(peak, 0)).join(", ")
        );
        rows.push((name, times));
    }
    for (contender, peer) in [
        (Executable, LuaJit),
        (Jit, LuaJit),
        (Interpreter, Lua),
        (Executable, C),
        (Interpreter, Executable),
    ] {
        let ratios = rows
            .iter()
            .map(|(name, times)| (times[contender as usize] / times[peer as usize], name));
        let ratios: Vec<_> = ratios.filter(|(ratio, _)| ratio.is_finite()).collect();
        if let Some((worst, name)) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
            let mean =
                exp(ratios.iter().map(|(ratio, _)| ln(*ratio)).sum::<f64>() / ratios.len() as f64);
            println!(
                "{} / {}: {mean:.2} in the geometric mean, at worst {worst:.2} ({name})",
                contender.name(),
                peer.name()
            );
        }
    }
    Ok(())
}

fn shown(figure: f64, places: usize) -> String {
    if figure.is_nan() {
        "-".to_owned()
    } else {
        format!("{figure:.places$}")
    }
}

/// How time and memory grow from a tenth of the work to all of it.
pub fn scaling(programs: &[Program]) -> Result<()> {
    for Program {
        name, folder, size, ..
    } in programs
        .iter()
        .filter(|program| program.folder.join("main.c").is_file())
    {
        let full: f64 = size.parse()?;
        let tenth = match name.as_str() {
            "fib" => full - 5.0,
            "mandelbrot" | "porkchop" => full / 10_f64.sqrt(),
            _ => full / 10.0,
        };
        let tenth = tenth.round().to_string();
        let jobs = prepare_all([
            (Executable, folder, &tenth),
            (Executable, folder, size),
            (C, folder, &tenth),
            (C, folder, size),
        ])?;
        let [small, large, small_c, large_c] = race(&jobs, 5, None)?;
        let [before, after] =
            [0, 1].map(|job| jobs[job].as_ref().map_or(f64::NAN, Job::peak_memory));
        println!(
            "{name}: time grows {:.2} times as fast as C's; memory from {before:.0} to {after:.0} MiB",
            large / small / (large_c / small_c)
        );
    }
    Ok(())
}
