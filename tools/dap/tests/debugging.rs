//! Sessions of the adapter, through its protocol.
#![cfg(test)]

use std::collections::VecDeque;
use std::io::{BufReader, PipeWriter, Write};
use std::path::{Path, PathBuf};

use kerbo_dap::{Host, Plan};
use kerbo_engine::{Engine, EntryScript, Error};
use kerbo_run::{Launch, Options};
use serde_json::{Value, json};
use tempfile::TempDir;

/// The options are the path of a summary, and that of a scenario if there is one.
fn plan(program: &str, arguments: &[String], words: &[String]) -> Result<Plan, Error> {
    let mut options = Options::default();
    options.records.summary = words.first().map(PathBuf::from);
    options.flight.scenario = words.get(1).map(PathBuf::from);
    Ok(Plan {
        entry: EntryScript::open(program.as_ref(), None)?,
        arguments: arguments
            .iter()
            .map(|it| kerbo_run::value::Value::from_argument(it))
            .collect(),
        options,
    })
}

struct Session {
    folder: TempDir,
    input: PipeWriter,
    messages: Box<dyn Iterator<Item = Result<Value, String>>>,
    events: VecDeque<Value>,
    printed: String,
}

impl Session {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let (requests, input) = std::io::pipe().unwrap();
        let (responses, output) = std::io::pipe().unwrap();
        let host = Host {
            plan,
            status: |_| 1,
        };
        std::thread::spawn(move || {
            kerbo_dap::serve(BufReader::new(requests), Box::new(output), host)
        });
        let mut session = Self {
            folder,
            input,
            messages: Box::new(kerbo_protocol::messages(BufReader::new(responses))),
            events: VecDeque::new(),
            printed: String::new(),
        };
        session.ask("initialize", json!({}));
        session
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn receive(&mut self) -> Option<Value> {
        let message = self.messages.next().unwrap().unwrap();
        match message["event"].as_str() {
            None => return Some(message),
            Some("output") => self.printed += message["body"]["output"].as_str().unwrap(),
            Some("stopped" | "exited") => self.events.push_back(message["body"].clone()),
            Some(_) => {}
        }
        None
    }

    fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .flatten()
            .next()
            .unwrap()
    }

    fn try_ask(&mut self, command: &str, arguments: Value) -> Value {
        let request =
            json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments });
        kerbo_protocol::write_message(&mut self.input, &request).unwrap();
        self.response()
    }

    #[track_caller]
    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let response = self.try_ask(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].clone()
    }

    fn break_at(&mut self, name: &str, breakpoints: Value) -> Value {
        let arguments =
            json!({ "source": { "path": self.path(name) }, "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].clone()
    }

    fn start(&mut self, mut arguments: Value) {
        arguments["program"] = json!(self.path("main.ks"));
        self.ask("launch", arguments);
        self.ask("configurationDone", json!({}));
    }

    /// The body of the next stop, or of the exit.
    fn wait(&mut self) -> Value {
        while self.events.is_empty() {
            self.receive();
        }
        self.events.pop_front().unwrap()
    }

    /// Each frame as `NAME:LINE`.
    fn stack(&mut self, thread: u32) -> Vec<String> {
        let frames = self.ask("stackTrace", json!({ "threadId": thread }))["stackFrames"].clone();
        let describe =
            |frame: &Value| format!("{}:{}", frame["name"].as_str().unwrap(), frame["line"]);
        frames.as_array().unwrap().iter().map(describe).collect()
    }

    fn go(&mut self, command: &str) -> Value {
        self.ask(command, json!({ "threadId": 1 }));
        self.wait()
    }

    fn line_after(&mut self, command: &str) -> u64 {
        self.go(command);
        self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"][0]["line"]
            .as_u64()
            .unwrap()
    }

    #[track_caller]
    fn evaluate(&mut self, expression: &str) -> String {
        let body = self.ask("evaluate", json!({ "expression": expression }));
        body["result"].as_str().unwrap().to_owned()
    }

    fn children(&mut self, parent: &Value) -> Vec<Value> {
        let arguments = json!({ "variablesReference": parent["variablesReference"] });
        self.ask("variables", arguments)["variables"]
            .as_array()
            .unwrap()
            .clone()
    }

    fn scope(&mut self, index: usize) -> Vec<Value> {
        let scope = self.ask("scopes", json!({}))["scopes"][index].clone();
        self.children(&scope)
    }
}

fn shown(variables: &[Value]) -> String {
    let show = |it: &Value| {
        format!(
            "{}={}",
            it["name"].as_str().unwrap(),
            it["value"].as_str().unwrap()
        )
    };
    Vec::from_iter(variables.iter().map(show)).join(" ")
}

const COUNTING: &str = "\
function twice {
    parameter N.
    return 2 * n.
}
set total to 0.
for i in range(3) {
    set total to total + twice(i).
    print total.
}
print \"done\".
";

#[test]
fn steps_go_in_over_out_and_back() {
    let mut session = Session::new(&[("main.ks", COUNTING)]);
    session.start(json!({ "stopOnEntry": true }));
    assert_eq!(session.wait()["reason"], "entry");
    let steps = [
        "next", "next", "stepIn", "next", "stepBack", "stepBack", "stepIn", "stepOut", "next",
        "next", "next", "stepBack",
    ];
    assert_eq!(
        steps.map(|step| session.line_after(step)),
        [6, 7, 2, 3, 2, 7, 2, 8, 6, 7, 8, 7]
    );
    assert_eq!(session.evaluate("list(i, total):join(\",\")"), "\"1,0\"");
    assert_eq!(session.go("continue")["exitCode"], 0);
    assert_eq!(session.printed, "0\n2\n6\ndone\n");
}

#[test]
fn breakpoints_move_to_statements_test_conditions_log_and_are_found_backwards() {
    let mut session = Session::new(&[("main.ks", COUNTING)]);
    let wanted = json!([
        { "line": 3, "condition": "n > 0" },
        { "line": 8, "logMessage": "total {total}, then {twice(total)}" },
        { "line": 9 },
        { "line": 11 },
        { "line": 5, "condition": "1 ==" },
    ]);
    let placed = session.break_at("main.ks", wanted);
    assert_eq!(placed[2]["line"], 10);
    assert_eq!(
        [&placed[3]["verified"], &placed[4]["verified"]],
        [false, false]
    );
    session.start(json!({}));
    assert_eq!(session.wait()["hitBreakpointIds"][0], placed[0]["id"]);
    assert_eq!(session.stack(1), ["function twice:3", "the file's body:7"]);
    assert_eq!(shown(&session.scope(0)), "N=1");
    assert_eq!(session.printed, "total 0, then 0\n0\n");
    assert_eq!(["continue"; 2].map(|it| session.line_after(it)), [3, 10]);
    for n in ["2", "1"] {
        assert_eq!(session.go("reverseContinue")["reason"], "breakpoint");
        assert_eq!(session.evaluate("n"), n);
    }
    assert_eq!(session.go("reverseContinue")["reason"], "entry");
}

#[test]
fn an_error_halts_with_its_calls_and_triggers_in_sight() {
    let main = "local box is lex(\"a\", queue(1, v(1, 2, 3))).\nwhen true then {\n\
        local zero is 0.\nprint 1 / zero.\n}\nlock double to 2 * g. set g to 4.\nwait 1.";
    let mut session = Session::new(&[("main.ks", main)]);
    session.start(json!({}));
    assert_eq!(session.wait()["reason"], "exception");
    assert_eq!(session.stack(1), ["a WHEN trigger:4", "the file's body:7"]);
    let locals = session.scope(0);
    assert_eq!(shown(&locals), "zero=0 box=Lexicon of 1 item");
    let entries = session.children(&locals[1]);
    assert_eq!(
        shown(&session.children(&entries[0])),
        "[0]=1 [1]=V(1, 2, 3)"
    );
    assert_eq!(shown(&session.scope(1)), "g=4");
    assert_eq!(shown(&session.scope(2)), "double=8");
    assert!(shown(&session.scope(3)).contains("ship:status=\"PRELAUNCH\""));
    assert_eq!(session.line_after("stepBack"), 4);
    assert_eq!(session.go("continue")["reason"], "exception");
    assert_eq!(session.go("continue")["exitCode"], 1);
}

#[test]
fn what_an_expression_changes_is_undone_and_edits_wait_for_the_next_launch() {
    let lib = "local items is list().\nlocal function grow { items:add(1). return items:length. }\n\
        local lock size to grow().\nprint random() > -1.\nprint items:length.";
    let main = "log 1 to data.txt. run lib. print open(\"data.txt\"):size.";
    let mut session = Session::new(&[("main.ks", main), ("lib.ks", lib)]);
    session.break_at("lib.ks", json!([{ "line": 5, "condition": "size > 100" }]));
    session.start(json!({}));
    assert!(
        session.wait()["text"]
            .as_str()
            .unwrap()
            .contains("could change the flight")
    );
    let hover = session.try_ask(
        "evaluate",
        json!({ "expression": "size", "context": "hover" }),
    );
    assert_eq!(hover["success"], false);
    assert_eq!(session.evaluate("size + grow()"), "3");
    let lock = session.scope(2).remove(0);
    assert_eq!(shown(&session.children(&lock)), "size=3");
    let unknown = session.try_ask("evaluate", json!({ "expression": "itemz" }));
    assert!(unknown["message"].as_str().unwrap().contains("`itemz`"));
    std::fs::write(session.path("lib.ks"), "print \"edited\".").unwrap();
    session.printed.clear();
    session.go("continue");
    assert_eq!(session.printed, "0\n2\n");
    assert!(!session.path("data.txt").exists());
}

#[test]
fn a_copy_on_another_volume_stops_at_its_originals_breakpoints() {
    let main = "copypath(\"lib\", \"1:/other.ks\"). runpath(\"1:/other\").\n\
        log \"print 1 / 0.\" to \"1:/made.ks\". runpath(\"1:/made\").";
    let mut session = Session::new(&[("main.ks", main), ("lib.ks", "print 1.")]);
    session.break_at("lib.ks", json!([{ "line": 1 }]));
    session.start(json!({}));
    assert_eq!(session.wait()["reason"], "breakpoint");
    session.go("continue");
    let source = session.ask("stackTrace", json!({}))["stackFrames"][0]["source"].clone();
    assert_eq!(session.ask("source", source)["content"], "print 1 / 0.\n");
}

#[test]
fn bytecode_is_run_but_not_looked_into() {
    let main = "compile \"lib.ks\" to \"1:/lib.ksm\". runpath(\"1:/lib.ksm\").\n\
        apply({ parameter n.\nprint n. }).";
    let lib = "function apply { parameter f. f(7). } function count { set c to 1. }";
    let mut session = Session::new(&[("main.ks", main), ("lib.ks", lib)]);
    session.break_at("main.ks", json!([{ "line": 3 }]));
    session.start(json!({}));
    session.wait();
    assert_eq!(
        session.stack(1),
        ["an anonymous function:3", "the file's body:2"]
    );
    assert_eq!(shown(&session.scope(0)), "n=7");
    let hover = json!({ "expression": "count", "context": "hover" });
    assert_eq!(session.try_ask("evaluate", hover)["success"], false);
}

#[test]
fn a_wait_without_end_can_be_paused_and_left() {
    let mut session = Session::new(&[("main.ks", "print 1.\nwait until false.")]);
    session.break_at("main.ks", json!([{ "line": 2 }]));
    session.start(json!({}));
    session.wait();
    session.ask("continue", json!({}));
    session.ask("pause", json!({}));
    assert_eq!(session.wait()["reason"], "pause");
    assert_eq!(session.stack(1), ["the file's body:2"]);
    session.ask("continue", json!({}));
    session.ask("disconnect", json!({}));
    assert!(
        session
            .messages
            .all(|message| message.unwrap()["type"] == "event")
    );
}

#[test]
fn a_bad_request_is_refused_and_the_session_goes_on() {
    let mut session = Session::new(&[]);
    session
        .input
        .write_all(b"Content-Length: 3\r\n\r\n{{{")
        .unwrap();
    assert_eq!(session.response()["success"], false);
    for (command, arguments) in [
        ("fly", json!({})),
        ("next", json!({})),
        ("launch", json!({ "program": 1 })),
        ("launch", json!({ "program": "none.ks" })),
    ] {
        assert_eq!(session.try_ask(command, arguments)["success"], false);
    }
    assert_eq!(session.ask("threads", Value::Null)["threads"][0]["id"], 1);
}

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../examples")
        .join(name)
}

/// The summary of an ordinary run.
fn fly(program: &Path, words: &[String]) -> String {
    let plan = plan(program.to_str().unwrap(), &[], words).unwrap();
    let launch = Launch {
        output: Some(Box::new(std::io::sink())),
        notes: Some(std::rc::Rc::new(|_| ())),
        ..Launch::new(plan.entry, Engine::Interpreter, plan.options)
    };
    launch.record().unwrap().written.unwrap();
    std::fs::read_to_string(&words[0]).unwrap()
}

/// Looks at everything at each stop, and returns the summary and the threads that stopped.
fn fly_watched(
    program: &Path,
    scenario: Option<PathBuf>,
    sources: &[PathBuf],
) -> (Vec<String>, Vec<u64>) {
    let mut session = Session::new(&[]);
    let paths = [Some(session.path("summary.json")), scenario];
    let words = Vec::from_iter(paths.iter().flatten().map(|it| it.display().to_string()));
    let expected = fly(program, &words);
    std::fs::remove_file(&words[0]).unwrap();
    let condition = "ship:orbit:apoapsis + ship:parts:length + time:seconds > -1e9";
    let lines = Vec::from_iter((1..60).map(|line| json!({ "line": line, "condition": condition })));
    for source in sources {
        session.ask(
            "setBreakpoints",
            json!({ "source": { "path": source }, "breakpoints": lines }),
        );
    }
    session.ask("launch", json!({ "program": program, "options": words }));
    session.ask("configurationDone", json!({}));
    let mut threads = Vec::new();
    while let stop = session.wait()
        && let Some(thread) = stop["threadId"].as_u64()
    {
        assert!(stop["text"].is_null(), "{stop}");
        threads.push(thread);
        for scope in 0..4 {
            for variable in session
                .scope(scope)
                .iter()
                .filter(|it| it["variablesReference"] != 0)
            {
                session.children(variable);
            }
        }
        assert!(!session.stack(thread as u32).is_empty());
        assert_eq!(
            session.stack(1).is_empty(),
            threads.iter().all(|&it| it != 1)
        );
        if threads.len() == 6 {
            let waiting = json!({ "expression": "({ stage. wait 1. })()" });
            let message = session.try_ask("evaluate", waiting)["message"].take();
            assert_eq!(message, "nothing can wait while the flight is stopped");
        }
        if threads.len() == 40 {
            for source in sources {
                session.ask("setBreakpoints", json!({ "source": { "path": source } }));
            }
        }
        session.ask("continue", json!({}));
    }
    assert_eq!(
        std::fs::read_to_string(&words[0]).unwrap(),
        expected,
        "{}",
        session.printed
    );
    (session.printed.lines().map(String::from).collect(), threads)
}

#[test]
fn a_watched_flight_is_the_same_flight() {
    let program = example("orbit.ks");
    let (printed, stops) = fly_watched(&program, None, std::slice::from_ref(&program));
    assert!(stops.len() > 15);
    assert_eq!(
        printed.iter().filter(|line| *line == "Lift-off.").count(),
        1
    );
}

#[test]
fn each_processor_is_a_thread() {
    let sources = ["pilot.ks", "lookout.ks"].map(|name| example("processors").join(name));
    let scenario = example("processors/scenario.toml");
    let (printed, stops) = fly_watched(&sources[0], Some(scenario), &sources);
    assert!(stops.contains(&1) && stops.contains(&2), "{stops:?}");
    assert!(
        printed.contains(&"[lookout] Watching for 5000 m.".to_owned()),
        "{printed:?}"
    );
}
