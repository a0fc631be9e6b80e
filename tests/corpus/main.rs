//! Runs players' published scripts, and sorts the outcomes.
//!
//! `KERBO_CORPUS` names a folder with the repositories of `files.tsv`, each as `OWNER+NAME`.
//! `docs/corpus.md` tells more.
#![cfg(test)]

mod outcome;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use outcome::{Outcome, Sort};

const GAME_SECONDS: &str = "60";

/// A run that takes longer than this hangs.
const PATIENCE: Duration = Duration::from_secs(30);

/// The share of the runs that may stop on something that kerbo lacks.
const MOST_LACKING: f64 = 0.02;

struct Script {
    repository: PathBuf,
    file: PathBuf,
    clobbers: bool,
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn published_scripts_run() {
    let corpus = corpus();
    let queue = Mutex::new(scripts(&corpus).into_iter());
    let results = Mutex::new(BTreeMap::new());
    let next = || queue.lock().unwrap().next();
    let work = || {
        while let Some(script) = next() {
            let outcome = run_where_it_gets_furthest(&script);
            results.lock().unwrap().insert(script.file, outcome);
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().unwrap().get() {
            scope.spawn(work);
        }
    });

    let results = results.into_inner().unwrap();
    let count = |sort| {
        results
            .values()
            .filter(|outcome| outcome.sort == sort)
            .count()
    };
    let report = Path::new(env!("CARGO_TARGET_TMPDIR")).join("corpus.tsv");
    let row = |(file, it): (&PathBuf, &Outcome)| {
        format!("{:?}\t{}\t{}\n", it.sort, file.display(), it.detail)
    };
    fs::write(&report, results.iter().map(row).collect::<String>()).unwrap();
    for sort in Sort::ALL {
        tell(&format!("{:5} {}", count(sort), sort.title()));
    }
    tell(&format!(
        "{:5} in all; each is listed in {}",
        results.len(),
        report.display()
    ));
    assert_eq!(count(Sort::Crash), 0);
    assert!((count(Sort::Lack) as f64) < MOST_LACKING * results.len() as f64);
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn rsvp_plans_a_transfer_that_reaches_duna() {
    let corpus = corpus();
    let mut command = kerbo_run(
        Path::new(&beside_this_file("to_duna.ks")),
        &corpus.join("maneatingape+rsvp"),
    );
    let ended = command
        .args(["--orbit", "Kerbin,100000", "--max-time", "2e7"])
        .output()
        .unwrap();
    let [output, errors] =
        [&ended.stdout, &ended.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert_eq!(
        output, "planned: True, 2 nodes\nburnt\nat Sun\nat Duna\n",
        "{errors}"
    );
}

fn corpus() -> PathBuf {
    let folder = env::var_os("KERBO_CORPUS");
    folder.expect("KERBO_CORPUS is not set").into()
}

/// Writes past the test harness, which hides what a passing test prints.
fn tell(line: &str) {
    std::io::stderr()
        .write_all(format!("{line}\n").as_bytes())
        .unwrap();
}

/// The files that kOS compiles.
fn scripts(corpus: &Path) -> Vec<Script> {
    let rows = include_str!("files.tsv")
        .lines()
        .map(|row| row.split('\t').collect::<Vec<_>>());
    let script = |row: Vec<&str>| {
        let repository = corpus.join(row[0].replace('/', "+"));
        Script {
            file: repository.join(row[2]),
            repository,
            clobbers: row[3] == "clobber",
        }
    };
    rows.filter(|row| ["ok", "clobber"].contains(&row[3]))
        .map(script)
        .collect()
}

/// Tries the pad, and then an orbit. A failure in orbit counts if it is kerbo's.
fn run_where_it_gets_furthest(script: &Script) -> Outcome {
    let on_the_pad = run_in_some_archive(script, &[]);
    if !matches!(on_the_pad.sort, Sort::MissingCraft | Sort::OwnFault) {
        return on_the_pad;
    }
    let in_orbit = run_in_some_archive(script, &["--scenario", &beside_this_file("in_orbit.toml")]);
    if matches!(in_orbit.sort, Sort::Ran | Sort::Lack | Sort::Crash) {
        in_orbit
    } else {
        on_the_pad
    }
}

/// A repository does not say which folder is the archive, or whether the files that a script runs
/// clobber built-ins.
fn run_in_some_archive(script: &Script, start: &[&str]) -> Outcome {
    let archives = script
        .file
        .ancestors()
        .skip(1)
        .take_while(|folder| folder.starts_with(&script.repository));
    let options = [&["--max-time", GAME_SECONDS], start].concat();
    let clobbering = [&options[..], &["--clobber-builtins"]].concat();
    let mut last = None;
    for archive in archives {
        let mut outcome = run(
            &script.file,
            archive,
            if script.clobbers {
                &clobbering
            } else {
                &options
            },
        );
        if outcome.needs_clobbering {
            outcome = run(&script.file, archive, &clobbering);
        }
        if outcome.sort != Sort::MissingFile {
            return outcome;
        }
        last = Some(outcome);
    }
    last.unwrap()
}

fn beside_this_file(name: &str) -> String {
    format!("{}/tests/corpus/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn kerbo_run(file: &Path, archive: &Path) -> Command {
    let mut command = Command::new(
        env::var_os("KERBO_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_kerbo").into()),
    );
    command
        .arg("run")
        .arg(file)
        .arg("--archive")
        .arg(archive)
        .args(["--read-only", "--seed", "1"])
        .stdin(Stdio::null());
    command
}

fn run(file: &Path, archive: &Path, options: &[&str]) -> Outcome {
    let errors = tempfile::NamedTempFile::new().unwrap();
    let mut command = kerbo_run(file, archive);
    let mut child = command
        .args(options)
        .stdout(Stdio::null())
        .stderr(errors.reopen().unwrap())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(1));
    }
    child.kill().ok();
    Outcome::of(
        child.wait().unwrap().code(),
        &String::from_utf8_lossy(&fs::read(errors.path()).unwrap()),
    )
}
