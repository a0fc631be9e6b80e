//! One session of the adapter: the launch, each flight that it takes, and the end.
//!
//! `course` decides at each probe whether to halt. `requests` answers what may be asked at any
//! time, and `halt` what may be asked only while the world stands still.

mod course;
mod halt;
mod requests;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::rc::Rc;

use kerbo_engine::{Engine, Error};
use kerbo_run::{Debugger, Inspected, Launch, Recorded, closing_status, describe_profile};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::vm::machine::{Event, Machine, Priority};
use serde_json::json;

use self::course::{Goal, Stop};
use self::requests::LaunchArguments;
use crate::breakpoints::Breakpoints;
use crate::client::{Client, Console};
use crate::evaluate::Evaluator;
use crate::plan::{Host, Plan};
use crate::sources::Sources;
use crate::threads::{Moment, Step, Thread};

/// Serves one client until it disconnects. It needs a stack that is deep enough for the parser.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: Box<dyn Write>,
    host: Host,
) -> io::Result<()> {
    let client = Rc::new(Client::connect(input, output)?);
    let session = Rc::new(Shared(RefCell::new(Session::new(client.clone(), host))));
    while !session.0.borrow().is_over
        && let Some(request) = client.receive()
    {
        let ready = {
            let mut session = session.0.borrow_mut();
            session.answer(&request);
            let is_configured = session.is_configured;
            session.launch.take_if(|_| is_configured)
        };
        if let Some((plan, arguments)) = ready {
            let status = debug(&session, &client, &plan, &arguments);
            client.event("exited", json!({ "exitCode": status }));
            client.event("terminated", json!({}));
        }
    }
    Ok(())
}

struct Session {
    client: Rc<Client>,
    host: Host,
    /// It waits here until the client has set its breakpoints.
    launch: Option<(Plan, LaunchArguments)>,
    has_launched: bool,
    is_configured: bool,
    is_over: bool,
    sources: Sources,
    breakpoints: Breakpoints,
    /// The kinds of failure that halt the flight.
    filters: Vec<String>,
    flight: Flight,
}

/// All that is lost when the flight is flown again.
#[derive(Default)]
struct Flight {
    now: Moment,
    /// A hash of the lines so far, which shows whether a flight has repeated itself.
    trace: u64,
    /// By the processor's number.
    threads: BTreeMap<usize, Thread>,
    evaluators: BTreeMap<usize, Evaluator>,
    goal: Goal,
    /// Why the world is about to halt.
    stop: Option<Stop>,
    /// The goal of the next flight, if this one has been given up for it.
    successor: Option<Goal>,
}

impl Session {
    fn new(client: Rc<Client>, host: Host) -> Self {
        Self {
            client,
            host,
            launch: None,
            has_launched: false,
            is_configured: false,
            is_over: false,
            sources: Sources::default(),
            breakpoints: Breakpoints::default(),
            filters: course::FILTERS.map(|(filter, _)| filter.to_owned()).into(),
            flight: Flight::default(),
        }
    }
}

/// Both the run and the loop around it hold the session.
struct Shared(RefCell<Session>);

impl Debugger for Shared {
    fn observe(&self, mut processor: Inspected, event: Event) -> bool {
        // The session is in use if this is an expression's doing.
        let session = self.0.try_borrow_mut();
        session.is_ok_and(|mut session| session.observe(&mut processor, event))
    }

    fn halt(&self, processors: &mut [Inspected]) {
        self.0.borrow_mut().halt(processors);
    }
}

/// Flies as often as the client's steps take, and returns the exit status.
fn debug(
    session: &Rc<Shared>,
    client: &Rc<Client>,
    plan: &Plan,
    arguments: &LaunchArguments,
) -> u8 {
    let mut goal = Goal::Continue;
    if arguments.stop_on_entry {
        goal = Goal::Step(0, Step::In(Priority::Main), "entry");
    }
    loop {
        client
            .is_muted
            .set(matches!(goal, Goal::Replay(_) | Goal::Search { .. }));
        client.clear_interrupt();
        session.0.borrow_mut().flight = Flight {
            goal,
            ..Flight::default()
        };
        let flown = launch(session, client, plan, arguments).record();
        let mut session = session.0.borrow_mut();
        match session.flight.successor.take() {
            Some(successor) if !client.is_leaving() => goal = successor,
            _ => return session.conclude(flown),
        }
    }
}

fn launch(
    session: &Rc<Shared>,
    client: &Rc<Client>,
    plan: &Plan,
    arguments: &LaunchArguments,
) -> Launch {
    let restore_scripts = session.0.borrow().sources.restorer();
    let keys = arguments.input.clone();
    let prepare = move |machine: &mut Machine| {
        machine.computer.keyboard = Keyboard::with_text(&keys);
        restore_scripts(machine)
    };
    let notes = client.clone();
    Launch {
        arguments: plan.arguments.clone(),
        output: Some(Box::new(Console(client.clone()))),
        notes: Some(Rc::new(move |note| {
            notes.show("stderr", &format!("{note}\n"))
        })),
        interrupt: client.interrupt.clone(),
        linter: Some(kerbo_lint::game_would_fail),
        prepare: Some(Box::new(prepare)),
        debugger: (!arguments.no_debug).then(|| session.clone() as Rc<dyn Debugger>),
        ..Launch::new(
            plan.entry.clone(),
            Engine::Interpreter,
            plan.options.clone(),
        )
    }
}

impl Session {
    /// Tells how the flight ended, as `kerbo run` does.
    fn conclude(&self, flown: Result<Recorded, Error>) -> u8 {
        let client = &self.client;
        if client.is_muted.replace(false) && !client.is_leaving() {
            client.show("console", course::NOT_REPEATED);
        }
        let complain = |error: &Error| {
            let report = error.report();
            if !report.is_empty() {
                client.show("stderr", &format!("{report}\n"));
            }
            (self.host.status)(error)
        };
        let Recorded {
            mut finished,
            written,
        } = match flown {
            Ok(recorded) => recorded,
            Err(error) => return complain(&error),
        };
        let status = finished.error().as_ref().map_or(0, complain);
        let remarks = [
            closing_status(&mut finished.machine),
            describe_profile(&finished.machine),
        ];
        for remark in remarks.into_iter().flatten() {
            client.show("console", &format!("{remark}\n"));
        }
        written.as_ref().map_or_else(complain, |()| status)
    }
}
