//! What real conditions cost: libraries behind computed paths, ticks with triggers, and starting up.

use std::fs;
use std::path::Path;

use kerbo_grammar::ast::StatementKind;
use tempfile::TempDir;

use crate::contenders::Contender::{Executable, Interpreter, Jit, Lua, LuaJit};
use crate::contenders::prepare_all;
use crate::programs::Program;
use crate::timing::{Job, KERBO, Result, race};

fn folder_with(files: &[(&str, &str)]) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    files
        .iter()
        .try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
    Ok(folder)
}

/// Each program whose functions need none of its file's locals, with those functions moved to a library.
pub fn libraries(programs: &[Program]) -> Result<()> {
    for Program {
        name,
        folder,
        size,
        checksum,
    } in programs
    {
        let mut main = fs::read_to_string(folder.join("main.ks"))?;
        let mut library = String::new();
        let file = kerbo_grammar::parse(&main).map_err(|_| format!("{name} does not parse"))?;
        for function in file
            .statements
            .iter()
            .rev()
            .filter(|statement| matches!(statement.kind, StatementKind::Function { .. }))
        {
            library.extend(
                main.drain(function.span.start as usize..function.span.end as usize)
                    .chain(['\n']),
            );
        }
        let main = main.replacen(
            "parameter n.",
            "parameter n. runpath(\"lib\" + \"rary\").",
            1,
        );
        let moved = folder_with(&[("main.ks", &main), ("library.ks", &library)])?;
        if library.is_empty()
            || Job::new(moved.path(), &[KERBO, "run", "main.ks", "1"])
                .run()
                .is_err()
        {
            continue;
        }
        let (plain, moved) = (folder.as_path(), moved.path());
        let jobs = prepare_all([
            (Executable, plain, size),
            (Executable, moved, size),
            (Jit, plain, size),
            (Jit, moved, size),
        ])?;
        let [built, built_moved, jit, jit_moved] = race(&jobs, 3, Some(checksum))?;
        println!(
            "{name} behind a computed RUNPATH: executable {:.2}, JIT {:.2}",
            built_moved / built,
            jit_moved / jit
        );
    }
    Ok(())
}

/// What an armed WHEN and a locked THROTTLE add to a tick, in calls of `fib` by LuaJIT.
pub fn ticks(programs: &[Program]) -> Result<()> {
    let busy = "set i to 0. until i = 1e8 { set i to i + 1. } print round(time:seconds / 0.02).";
    let armed = format!(
        "set power to 0. set never to false. when never then print 1. lock throttle to power. {busy}"
    );
    let (plain, armed) = (
        folder_with(&[("main.ks", busy)])?,
        folder_with(&[("main.ks", &armed)])?,
    );
    let fib = programs
        .iter()
        .find(|program| program.name == "fib")
        .ok_or("there is no fib")?;
    let jobs = prepare_all([
        (Executable, plain.path(), ""),
        (Executable, armed.path(), ""),
        (LuaJit, &fib.folder, &fib.size),
    ])?;
    let [without, with, fib_seconds] = race(&jobs, 3, None)?;
    let ticks: f64 = jobs[1]
        .as_ref()
        .ok_or("there is no executable")?
        .run()?
        .1
        .parse()?;
    // The 38th number takes twice the 39th, less one, calls.
    let call_seconds = fib_seconds / 126_491_971.0;
    let added = (with - without) / ticks;
    println!(
        "WHEN and THROTTLE add {:.0} ns to a tick: {:.1} of LuaJIT's calls",
        added * 1e9,
        added / call_seconds
    );
    Ok(())
}

pub fn start_up(programs: &[Program]) -> Result<()> {
    let empty = folder_with(&[("main.ks", ""), ("main.lua", "")])?;
    let [built, jit, lua] = race(
        &prepare_all([Executable, Jit, Lua].map(|contender| (contender, empty.path(), "")))?,
        200,
        None,
    )?;
    println!(
        "an empty script, against Lua 5.4's {:.2} ms: executable {:.1}, JIT {:.1}",
        lua * 1e3,
        built / lua,
        jit / lua
    );

    let function = |number| {
        format!(
            "function f{number} {{\n  parameter x.\n  if x > {number} {{ return x / 2. }}\n  return x + {number}.\n}}\n"
        )
    };
    let library: String = (0..1000).map(function).collect();
    let large = folder_with(&[
        ("main.ks", "runpath(\"library\"). print f7(1)."),
        ("library.ks", &library),
    ])?;
    let [jit, interpreter] = race(
        &prepare_all([Jit, Interpreter].map(|contender| (contender, large.path(), "")))?,
        20,
        Some("8"),
    )?;
    println!(
        "a 5,000-line library, against the interpreter's {:.1} ms: JIT {:.2}",
        interpreter * 1e3,
        jit / interpreter
    );

    let output = empty.path().join("program").display().to_string();
    let build_ratio = |folder: &Path| -> Result<f64> {
        let jobs: [&[&str]; 2] = [
            &[KERBO, "build", "main.ks", "-o", &output],
            &["gcc", "-O2", "main.c", "-lm", "-o", &output],
        ];
        race(&jobs.map(|words| Some(Job::new(folder, words))), 3, None)
            .map(|[kerbo, gcc]| kerbo / gcc)
    };
    let with_twins = programs
        .iter()
        .filter(|program| program.folder.join("main.c").is_file());
    let ratios = with_twins
        .map(|program| build_ratio(&program.folder))
        .collect::<Result<Vec<_>>>()?;
    println!(
        "kerbo build, against gcc -O2: at worst {:.1}",
        ratios.into_iter().fold(0.0, f64::max)
    );
    Ok(())
}
