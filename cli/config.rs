//! Completes a command line from `kerbo.toml`.
//!
//! Each setting becomes the words of an option, and the whole line is parsed as usual. So the file
//! knows every option of every command, and checks it in the same way, with no list of its own.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command};
use kerbo::Error;
use kerbo_cli_common::RunArguments;
use kerbo_grammar::nearest;
use kerbo_project::{Config, Level, Setting, SettingValue};

/// These say what flies and from where, in different ways that do not mix.
const WHOLE_WORLDS: [&str; 2] = ["scenario", "load"];
const LONE_VESSEL: [&str; 4] = ["vessel", "orbit", "landed", "runway"];

pub enum Refusal {
    /// This is also how help and the version are shown.
    Line(clap::Error),
    File(Error),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Line(error) => Self::input(cause(&error)),
            Refusal::File(error) => error,
        }
    }
}

/// Parses `words`, with the settings of the nearest `kerbo.toml` for the options that they lack.
pub fn parse(kerbo: fn() -> Command, mut words: Vec<OsString>) -> Result<ArgMatches, Refusal> {
    let plain = kerbo().try_get_matches_from(&words);
    let lenient;
    let given = match &plain {
        Ok(matches) => matches,
        Err(error) if !error.use_stderr() => return plain.map_err(Refusal::Line),
        // The file may have what the line lacks.
        Err(_) => {
            lenient = kerbo()
                .ignore_errors(true)
                .try_get_matches_from(&words)
                .unwrap_or_default();
            &lenient
        }
    };
    let Some((name, given)) = given.subcommand() else {
        return plain.map_err(Refusal::Line);
    };
    let Some(file) = find_file(name, given) else {
        return plain.map_err(Refusal::Line);
    };
    let config = Config::read(&file).map_err(Refusal::File)?;
    let added = defaults(&config, kerbo(), name, given).map_err(Refusal::File)?;
    let after_name = words
        .iter()
        .skip(1)
        .position(|word| word == name)
        .map_or(1, |at| at + 2);
    words.splice(after_name..after_name, added);
    kerbo()
        .try_get_matches_from(words)
        .map_err(|error| match plain {
            Ok(_) => Refusal::File(Error::input(format!(
                "{}: {}",
                file.display(),
                cause(&error)
            ))),
            Err(_) => Refusal::Line(error),
        })
}

/// The search starts at the archive if one is named, and else at the first script.
fn find_file(command: &str, given: &ArgMatches) -> Option<PathBuf> {
    // The servers look for a file of their own for each script.
    let is_exempt = matches!(command, "lsp" | "dap" | "completions" | "man");
    if is_exempt || is_given(given, "no_config") {
        return None;
    }
    let value = |id: &str| given.try_get_raw(id).ok()??.next();
    let start = ["archive", "file", "paths"].into_iter().find_map(value);
    Config::find(start.map_or(Path::new("."), Path::new))
}

fn is_given(given: &ArgMatches, id: &str) -> bool {
    given.try_contains_id(id).unwrap_or(false)
        && given.value_source(id) == Some(ValueSource::CommandLine)
}

fn option<'a>(command: &'a Command, name: &str) -> Option<&'a Arg> {
    let is_named = |option: &&Arg| {
        option.get_long() == Some(name)
            || option
                .get_all_aliases()
                .is_some_and(|all| all.contains(&name))
    };
    command.get_arguments().find(is_named)
}

/// The words that the file adds to a line of the command `name`.
fn defaults(
    config: &Config,
    kerbo: Command,
    name: &str,
    given: &ArgMatches,
) -> Result<Vec<OsString>, Error> {
    let shared = RunArguments::augment_args(Command::new("run"));
    check_names(config, &kerbo, &shared)?;
    let Some(command) = kerbo.find_subcommand(name) else {
        return Ok(Vec::new());
    };
    let mut taken = Vec::from_iter(
        command
            .get_arguments()
            .filter(|it| is_given(given, it.get_id().as_str())),
    );
    let mut words = Vec::new();
    for table in [Some(name), None] {
        let mut set = Vec::new();
        for setting in config
            .settings
            .iter()
            .filter(|it| it.command.as_deref() == table)
        {
            let Some(own) = option(command, &setting.name) else {
                continue;
            };
            // A command may refuse a run option, or have another of the same name.
            let is_shared =
                |it: &Arg| !own.is_hide_set() && it.get_value_names() == own.get_value_names();
            let applies = table.is_some() || option(&shared, &setting.name).is_some_and(is_shared);
            if applies && !taken.iter().any(|other| overrides(command, other, own)) {
                words.extend(spell(config, setting, own)?);
                set.push(own);
            }
        }
        taken.extend(set);
    }
    if name == "check" {
        words.extend(levels(config, given));
    }
    Ok(words)
}

/// Whether giving the option `stronger` does away with a default for `weaker`.
fn overrides(command: &Command, stronger: &Arg, weaker: &Arg) -> bool {
    let excludes = |first, second: &Arg| command.get_arg_conflicts_with(first).contains(&second);
    let is_among =
        |option: &Arg, names: &[&str]| option.get_long().is_some_and(|it| names.contains(&it));
    stronger == weaker
        || excludes(stronger, weaker)
        || excludes(weaker, stronger)
        || (is_among(stronger, &WHOLE_WORLDS) && is_among(weaker, &LONE_VESSEL))
}

/// A misspelt name is refused whichever command it is meant for.
fn check_names(config: &Config, kerbo: &Command, shared: &Command) -> Result<(), Error> {
    let unknown = |position, name: &str, what: &str, known: Vec<&str>| {
        let hint = nearest(name, known).map(|near| format!("; did you mean `{near}`?"));
        config.error(
            position,
            format!("`{name}` is not {what}{}", hint.unwrap_or_default()),
        )
    };
    for Setting {
        command,
        name,
        position,
        ..
    } in &config.settings
    {
        let (owner, what) = match command {
            None => (
                shared,
                "a run option; any other goes under its command, as in `[fmt]`".to_owned(),
            ),
            Some(table) => {
                let commands = || {
                    kerbo
                        .get_subcommands()
                        .map(Command::get_name)
                        .chain(["warnings"])
                        .collect()
                };
                let owner = kerbo.find_subcommand(table);
                let owner =
                    owner.ok_or_else(|| unknown(*position, table, "a command", commands()))?;
                (owner, format!("an option of `kerbo {table}`"))
            }
        };
        if option(owner, name).is_none() {
            return Err(unknown(
                *position,
                name,
                &what,
                owner.get_arguments().filter_map(Arg::get_long).collect(),
            ));
        }
    }
    let codes = kerbo_lint::code::ALL;
    match config
        .levels
        .iter()
        .find(|(code, ..)| !codes.contains(&code.as_str()))
    {
        Some((code, _, position)) => Err(unknown(
            *position,
            code,
            "the code of a warning",
            codes.into(),
        )),
        None => Ok(()),
    }
}

fn spell(config: &Config, setting: &Setting, option: &Arg) -> Result<Vec<OsString>, Error> {
    let name = &setting.name;
    let refuse = |message: String| Err(config.error(setting.position, message));
    let values = match (&setting.value, option.get_action()) {
        (SettingValue::Flag(is_on), ArgAction::SetTrue) => {
            return Ok(Vec::from_iter(is_on.then(|| format!("--{name}").into())));
        }
        (_, ArgAction::SetTrue) => return refuse(format!("`{name}` takes true or false")),
        (SettingValue::Words(values), ArgAction::Append) => values,
        (SettingValue::Words(values), _) if values.len() == 1 => values,
        _ => return refuse(format!("`{name}` takes one string or number")),
    };
    // The option on its own finds a wrong value while its place is still known.
    let alone = Arg::new("value")
        .long("value")
        .value_parser(option.get_value_parser().clone());
    let alone = Command::new("kerbo").no_binary_name(true).arg(alone);
    let mut words = Vec::new();
    for value in values {
        let word = |name: &str| {
            OsString::from_iter([format!("--{name}=").into(), resolved(config, option, value)])
        };
        if let Err(error) = alone.clone().try_get_matches_from([word("value")]) {
            return refuse(cause(&error).replace("'--value <value>'", &format!("`{name}`")));
        }
        words.push(word(name));
    }
    Ok(words)
}

/// A relative path starts from the folder of the file.
fn resolved(config: &Config, option: &Arg, value: &str) -> OsString {
    let path = config.folder().join(value);
    let shape = option
        .get_value_names()
        .and_then(|names| names.first())
        .map_or("", |name| name.as_str());
    let is_path = match shape {
        "NAME|FILE" => path.exists(),
        _ => {
            value != "-"
                && ["DIR", "FILE", "OUT"]
                    .iter()
                    .any(|start| shape.starts_with(start))
        }
    };
    if is_path { path.into() } else { value.into() }
}

/// The options of `kerbo check` for the warnings whose levels the line leaves open.
fn levels(config: &Config, given: &ArgMatches) -> Vec<OsString> {
    let values = |level: Level| {
        given
            .try_get_raw(level.name())
            .ok()
            .flatten()
            .into_iter()
            .flatten()
    };
    let named = Vec::from_iter(Level::ALL.into_iter().flat_map(values));
    let is_open = |code: &str, level| {
        !named.contains(&code.as_ref())
            && (level != Level::Warn || !is_given(given, "deny_warnings"))
    };
    let open = config
        .levels
        .iter()
        .filter(|(code, level, _)| is_open(code, *level));
    open.map(|(code, level, _)| format!("--{}={code}", level.name()).into())
        .collect()
}

/// Clap's message on one line, without its advice on usage.
fn cause(error: &clap::Error) -> String {
    let text = error.render().to_string();
    let lines = text
        .trim_start_matches("error: ")
        .lines()
        .take_while(|line| !line.is_empty());
    Vec::from_iter(lines.map(str::trim)).join(" ")
}
