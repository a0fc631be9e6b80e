//! The requests that look into a world that stands still, and those that let it go on.

use kerbo_run::Inspected;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Session;
use super::course::{Arrival, Goal, NOT_REPEATED, Replay, Stop};
use super::requests::NEEDING_A_HALT;
use crate::client::{Answer, Request};
use crate::evaluate::Changes;
use crate::threads::Thread;
use crate::variables::{Inspector, Node, References};

/// A frame's id holds its processor's number and its depth, which is below this.
const FRAMES_PER_THREAD: usize = 1 << 13;

/// Each request has some of these.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Arguments {
    thread_id: Option<usize>,
    frame_id: Option<usize>,
    start_frame: usize,
    levels: Option<usize>,
    variables_reference: usize,
    filter: Option<String>,
    start: usize,
    count: Option<usize>,
    expression: String,
    context: Option<String>,
}

struct Halt<'a, 'machine> {
    session: &'a mut Session,
    processors: &'a mut [Inspected<'machine>],
    stop: Stop,
    references: References,
    /// Once this is set, the halt is over.
    goal: Option<Goal>,
}

impl Session {
    pub(super) fn halt(&mut self, processors: &mut [Inspected]) {
        let flight = &mut self.flight;
        flight
            .threads
            .retain(|&number, _| processors.iter().any(|it| it.number == number));
        for processor in processors.iter_mut() {
            processor.machine.computer.terminal.flush().ok();
            if let Some(thread) = flight.threads.get_mut(&processor.number) {
                thread.drop_returned_calls(processor.machine);
            }
        }
        let mut stop = flight.stop.take().unwrap_or_default();
        if let Goal::Replay(replay) = std::mem::take(&mut flight.goal) {
            self.client.is_muted.set(false);
            if replay.trace.is_some_and(|trace| trace != flight.trace) {
                self.client.show("console", NOT_REPEATED);
            }
            match replay.arrival {
                Arrival::Halt(reason) => stop.reason = reason,
                Arrival::GoOn(goal) => return flight.goal = *goal,
            }
        }
        let halt = Halt {
            session: self,
            processors,
            stop,
            references: References::default(),
            goal: None,
        };
        halt.serve();
    }
}

impl<'machine> Halt<'_, 'machine> {
    fn serve(mut self) {
        let client = self.session.client.clone();
        let had_world = self.has_world();
        let clocks = self.clocks();
        self.announce();
        while self.goal.is_none() && !client.is_leaving() {
            let Some(request) = client.receive() else {
                return;
            };
            if NEEDING_A_HALT.contains(&request.command.as_str()) {
                client.respond(&request, self.answer(&request));
            } else {
                self.session.answer(&request);
            }
        }
        let flight = &self.session.flight;
        let is_changed = self.has_world() != had_world
            || self.clocks() != clocks
            || flight.evaluators.values().any(|it| it.has_changed_flight);
        match self.goal {
            Some(goal @ (Goal::Replay(_) | Goal::Search { .. })) => self.session.fly_again(goal),
            Some(goal) if is_changed => self.session.fly_again(Goal::Replay(Replay {
                moment: flight.now,
                trace: Some(flight.trace),
                arrival: Arrival::GoOn(Box::new(goal)),
            })),
            goal => self.session.flight.goal = goal.unwrap_or_default(),
        }
    }

    /// The world is made when it is first looked at.
    fn has_world(&self) -> bool {
        self.processors[0].machine.flight.has_begun()
    }

    /// Each processor's tick, and what is left of that. Some suffixes take time to read.
    fn clocks(&self) -> Vec<(u64, i64)> {
        let clocks = self.processors.iter().map(|it| &it.machine.clock);
        clocks
            .map(|clock| (clock.tick(), clock.opcodes_left()))
            .collect()
    }

    fn announce(&self) {
        let Stop {
            processor,
            reason,
            breakpoint,
            text,
            ..
        } = &self.stop;
        let mut body =
            json!({ "reason": reason, "threadId": processor + 1, "allThreadsStopped": true });
        if let Some(id) = breakpoint {
            body["hitBreakpointIds"] = json!([id]);
        }
        if let Some(text) = text {
            body["text"] = text.as_str().into();
            if breakpoint.is_some() {
                self.session.client.show("console", &format!("{text}\n"));
            }
        }
        self.session.client.event("stopped", body);
    }

    fn answer(&mut self, request: &Request) -> Answer {
        let arguments: Arguments = request.arguments()?;
        match request.command.as_str() {
            "stackTrace" => self.stack_trace(&arguments),
            "scopes" => self.scopes(&arguments),
            "variables" => self.variables(&arguments),
            "evaluate" => self.evaluate(&arguments),
            "exceptionInfo" => {
                let text = self.stop.text.as_ref().ok_or("nothing has failed")?;
                Ok(json!({ "exceptionId": "error", "description": text, "breakMode": "always" }))
            }
            command => {
                self.goal = Some(self.goal_of(command, &arguments)?);
                Ok(json!({ "allThreadsContinued": true }))
            }
        }
    }

    fn goal_of(&self, command: &str, arguments: &Arguments) -> Result<Goal, String> {
        let now = self.session.flight.now;
        let step = |make: fn(&Thread) -> _| {
            let (number, thread) = self.thread(arguments)?;
            Ok(Goal::Step(number, make(thread), "step"))
        };
        match command {
            "next" => step(Thread::step_over),
            "stepIn" => step(Thread::step_in),
            "stepOut" => step(Thread::step_out),
            "stepBack" => Ok(Goal::Replay(Replay {
                moment: self.thread(arguments)?.1.step_back(now).unwrap_or(now),
                trace: None,
                arrival: Arrival::Halt("step"),
            })),
            "reverseContinue" => Ok(Goal::Search {
                before: now,
                last: None,
            }),
            _ => Ok(Goal::Continue),
        }
    }

    /// The thread that a request names, with its processor's number.
    fn thread(&self, arguments: &Arguments) -> Result<(usize, &Thread), String> {
        let number = arguments
            .thread_id
            .map_or(self.stop.processor, |id| id.wrapping_sub(1));
        let thread = self.session.flight.threads.get(&number);
        Ok((
            number,
            thread.ok_or("that processor is not running a script")?,
        ))
    }

    /// The processor's number and the depth of the frame that a request names, or of the top one.
    fn frame(&self, arguments: &Arguments) -> (usize, usize) {
        let number = self.stop.processor;
        let top = self
            .session
            .flight
            .threads
            .get(&number)
            .and_then(|it| it.calls.last())
            .map_or(0, |call| call.depth);
        let id = arguments.frame_id.filter(|&id| id > 0);
        id.map_or((number, top), |id| {
            (id / FRAMES_PER_THREAD, id % FRAMES_PER_THREAD)
        })
    }

    fn inspector(&mut self, number: usize) -> Result<Inspector<'_, 'machine>, String> {
        let processor = self.processors.iter_mut().find(|it| it.number == number);
        Ok(Inspector {
            processor: processor.ok_or("there is no such frame")?,
            evaluator: self.session.flight.evaluators.entry(number).or_default(),
            references: &mut self.references,
            client: &self.session.client,
        })
    }

    fn stack_trace(&self, arguments: &Arguments) -> Answer {
        let Session {
            client,
            sources,
            breakpoints,
            ..
        } = &*self.session;
        let Ok((number, thread)) = self.thread(arguments) else {
            return Ok(json!({ "stackFrames": [], "totalFrames": 0 }));
        };
        let processor = self.processors.iter().find(|it| it.number == number);
        let program = &processor.ok_or("there is no such thread")?.machine.program;
        let frame = |index: usize| {
            let call = &thread.calls[index];
            let own = program.site(call.site);
            let is_top = number == self.stop.processor && index + 1 == thread.calls.len();
            let failed = self
                .stop
                .site
                .filter(|site| is_top && site.routine == own.routine);
            let start = failed.unwrap_or(own).start as usize;
            let source = sources.get(call.line.source);
            let before = source.text.get(..start).unwrap_or_default();
            let on_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            json!({
                "id": number * FRAMES_PER_THREAD + call.depth,
                "name": program.routine(own.routine).title,
                "source": sources.describe(call.line.source, |path| breakpoints.spelling(path)),
                "line": source.lines.line(start as u32) - 1 + client.first_line.get(),
                "column": on_line.encode_utf16().count() as u32 + client.first_column.get(),
            })
        };
        let levels = arguments
            .levels
            .filter(|&levels| levels > 0)
            .unwrap_or(usize::MAX);
        let wanted = (0..thread.calls.len())
            .rev()
            .skip(arguments.start_frame)
            .take(levels);
        Ok(
            json!({ "stackFrames": Vec::from_iter(wanted.map(frame)), "totalFrames": thread.calls.len() }),
        )
    }

    fn scopes(&mut self, arguments: &Arguments) -> Answer {
        let (number, depth) = self.frame(arguments);
        let has_world = self.has_world();
        let mut scope = |name: &str, node, is_expensive: bool| {
            let reference = self.references.add(number, node);
            json!({ "name": name, "variablesReference": reference, "expensive": is_expensive })
        };
        let mut locals = scope("Locals", Node::Locals(depth), false);
        locals["presentationHint"] = "locals".into();
        Ok(json!({ "scopes": [
            locals,
            scope("Globals", Node::Globals, false),
            scope("Locks", Node::Locks(depth), false),
            scope("Ship", Node::Ship, !has_world),
        ] }))
    }

    fn variables(&mut self, arguments: &Arguments) -> Answer {
        let found = self.references.get(arguments.variables_reference);
        let (number, node) = found.ok_or("there is no such variable")?;
        let is_indexed = matches!(node, Node::Value(value) if value.as_list().is_some());
        let unwanted = if is_indexed { "named" } else { "indexed" };
        let mut variables = Vec::new();
        if arguments.filter.as_deref() != Some(unwanted) {
            variables = self
                .inspector(number)?
                .children(node, arguments.start, arguments.count);
        }
        Ok(json!({ "variables": variables }))
    }

    fn evaluate(&mut self, arguments: &Arguments) -> Answer {
        let (number, depth) = self.frame(arguments);
        // The pointer rests on many things by chance.
        let changes = match arguments.context.as_deref() {
            Some("hover") => Changes::Refused,
            _ => Changes::Allowed,
        };
        let mut inspector = self.inspector(number)?;
        let value = inspector.evaluate(depth, &arguments.expression, changes);
        inspector.processor.machine.computer.terminal.flush().ok();
        let mut body = inspector.variable("", Ok(value?));
        if let Value::Object(fields) = &mut body {
            fields.remove("name");
            let result = fields.remove("value").unwrap_or_default();
            fields.insert("result".to_owned(), result);
        }
        Ok(body)
    }
}
