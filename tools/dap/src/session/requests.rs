//! The requests that can be answered whether or not a flight is under way.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Session;
use super::course::{Arrival, FILTERS, Goal};
use crate::breakpoints::Breakpoint;
use crate::client::{Answer, Request};

/// The requests that `halt` answers.
pub const NEEDING_A_HALT: [&str; 11] = [
    "continue",
    "next",
    "stepIn",
    "stepOut",
    "stepBack",
    "reverseContinue",
    "stackTrace",
    "scopes",
    "variables",
    "evaluate",
    "exceptionInfo",
];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LaunchArguments {
    program: String,
    #[serde(default)]
    args: Vec<Word>,
    #[serde(default)]
    options: Vec<Word>,
    cwd: Option<PathBuf>,
    /// The keys that TERMINAL:INPUT gives.
    #[serde(default)]
    pub input: String,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
}

/// People write numbers without quotes in a launch configuration.
#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a word, as a string, a number or a Boolean"
)]
enum Word {
    Text(String),
    Number(serde_json::Number),
    Boolean(bool),
}

fn spelt(words: &[Word]) -> Vec<String> {
    let spell = |word: &Word| match word {
        Word::Text(text) => text.clone(),
        Word::Number(number) => number.to_string(),
        Word::Boolean(truth) => truth.to_string(),
    };
    words.iter().map(spell).collect()
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct InitializeArguments {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
}

#[derive(Deserialize)]
struct BreakpointArguments {
    source: SourcePath,
    #[serde(default)]
    breakpoints: Vec<Breakpoint>,
}

#[derive(Deserialize)]
struct SourcePath {
    path: String,
}

#[derive(Deserialize)]
struct FilterArguments {
    filters: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SourceArguments {
    source_reference: usize,
}

impl Session {
    pub(super) fn answer(&mut self, request: &Request) {
        let answer = self.try_answer(request);
        let has_initialized = answer.is_ok() && request.command == "initialize";
        self.client.respond(request, answer);
        if has_initialized {
            self.client.event("initialized", json!({}));
        }
    }

    fn try_answer(&mut self, request: &Request) -> Answer {
        match request.command.as_str() {
            "initialize" => return Ok(self.initialize(request.arguments()?)),
            "setBreakpoints" => return Ok(self.set_breakpoints(request.arguments()?)),
            "threads" => return Ok(self.threads()),
            "source" => {
                let SourceArguments { source_reference } = request.arguments()?;
                let text = self.sources.text_of_reference(source_reference);
                return Ok(json!({ "content": text.ok_or("there is no such source")? }));
            }
            "launch" => self.prepare_launch(request.arguments()?)?,
            "setExceptionBreakpoints" => {
                self.filters = request.arguments::<FilterArguments>()?.filters
            }
            "configurationDone" => self.is_configured = true,
            "pause" => self.pause(),
            // The reader of the requests has already interrupted the flight.
            "terminate" => {}
            "disconnect" => self.is_over = true,
            command if NEEDING_A_HALT.contains(&command) => {
                return Err("the script is not stopped".to_owned());
            }
            command => return Err(format!("kerbo does not support `{command}`")),
        }
        Ok(Value::Null)
    }

    fn initialize(&self, arguments: InitializeArguments) -> Value {
        self.client
            .first_line
            .set(arguments.lines_start_at1.unwrap_or(true).into());
        self.client
            .first_column
            .set(arguments.columns_start_at1.unwrap_or(true).into());
        let filters = FILTERS
            .map(|(filter, label)| json!({ "filter": filter, "label": label, "default": true }));
        json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsLogPoints": true,
            "supportsStepBack": true,
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsTerminateRequest": true,
            "supportsDelayedStackTraceLoading": true,
            "exceptionBreakpointFilters": filters,
        })
    }

    fn prepare_launch(&mut self, arguments: LaunchArguments) -> Result<(), String> {
        if self.has_launched {
            return Err("a session has only one launch".to_owned());
        }
        if let Some(folder) = &arguments.cwd {
            std::env::set_current_dir(folder)
                .map_err(|error| format!("cannot work in {}: {error}", folder.display()))?;
        }
        let plan = (self.host.plan)(
            &arguments.program,
            &spelt(&arguments.args),
            &spelt(&arguments.options),
        );
        let mut plan = plan.map_err(|error| error.to_string())?;
        // Each flight must meet the same random numbers and the same files as the first.
        if !arguments.no_debug {
            let seed = RandomState::new().hash_one(()) as u32;
            plan.options.seed.get_or_insert(seed.into());
            plan.options.read_only = true;
            if let Some(folder) = &plan.entry.archive.folder {
                self.sources.remember_archive(folder);
            }
        }
        self.has_launched = true;
        self.launch = Some((plan, arguments));
        Ok(())
    }

    fn set_breakpoints(&mut self, mut arguments: BreakpointArguments) -> Value {
        let shift = 1 - self.client.first_line.get();
        for breakpoint in &mut arguments.breakpoints {
            breakpoint.line = breakpoint.line.saturating_add(shift);
        }
        let placed = self
            .breakpoints
            .set(&arguments.source.path, arguments.breakpoints);
        let describe = |placed: Result<Breakpoint, String>| match placed {
            Ok(it) => json!({ "id": it.id, "verified": true, "line": it.line - shift }),
            Err(message) => json!({ "verified": false, "reason": "failed", "message": message }),
        };
        json!({ "breakpoints": Vec::from_iter(placed.into_iter().map(describe)) })
    }

    /// A thread's id is its processor's number plus one.
    fn threads(&self) -> Value {
        let others = self
            .flight
            .threads
            .range(1..)
            .map(|(&number, it)| (number, it.name.as_str()));
        let all = [(0, "main")].into_iter().chain(others);
        let threads = all.map(|(number, name)| json!({ "id": number + 1, "name": name }));
        json!({ "threads": Vec::from_iter(threads) })
    }

    /// A flight that is being flown again gets to where it was first.
    fn pause(&mut self) {
        match &mut self.flight.goal {
            Goal::Replay(replay) => replay.arrival = Arrival::Halt("pause"),
            Goal::Search { .. } => {}
            goal => *goal = Goal::Pause,
        }
    }
}
