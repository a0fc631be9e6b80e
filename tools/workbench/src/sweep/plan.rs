//! What each run of a sweep is, and the flying of one.

use std::io;

use kerbo_driver::{Engine, Entry, Finished, Launch, Outcome, Refusal, RunOptions, Status};
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::value::Value;

use super::Arguments;
use super::axis::Axis;
use super::dispersion::{Dispersion, seed_of_run};
use super::parameters::{self, Source};
use super::row::{Cell, Columns, Row};
use crate::unattended;

/// Counts beyond this would not be exact in a spreadsheet.
const MOST_RUNS: u64 = 1 << 53;

pub struct Plan {
    pub entry: Entry,
    pub options: RunOptions,
    pub columns: Columns,
    pub run_count: u64,
    pub goal: Option<Goal>,
    axes: Vec<Axis>,
    sources: Vec<Source>,
    samples: u64,
    dispersion: Dispersion,
    expressions: Vec<Script>,
    /// A position among the expressions.
    requirement: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Goal {
    /// A position among the expressions.
    pub expression: usize,
    pub is_greatest: bool,
}

impl Plan {
    pub fn new(arguments: &Arguments, entry: Entry) -> Result<Self, Refusal> {
        let &Arguments {
            parameters: ref axes,
            samples,
            dispersion,
            ..
        } = arguments;
        let syntax =
            kerbo_ir::parse_and_validate(&entry.script.text, arguments.options.clobber_builtins)
                .map_err(|errors| Refusal::of_diagnostics(&entry.script, &errors))?;
        let run_count = axes
            .iter()
            .try_fold(samples, |product, axis| product.checked_mul(axis.count()));
        let run_count = run_count.filter(|&count| count <= MOST_RUNS);

        let mut expressions = Vec::new();
        let mut add = |option: &str, text: &String| add_expression(&mut expressions, option, text);
        arguments
            .expressions
            .iter()
            .try_for_each(|text| add("--expr", text).map(drop))?;
        let greatest = arguments
            .maximize
            .as_ref()
            .map(|text| add("--maximize", text))
            .transpose()?;
        let least = arguments
            .minimize
            .as_ref()
            .map(|text| add("--minimize", text))
            .transpose()?;
        let requirement = arguments
            .require
            .as_ref()
            .map(|text| add("--require", text))
            .transpose()?;
        Ok(Self {
            entry,
            options: RunOptions {
                report: None,
                ..arguments.options.clone()
            },
            columns: Columns::new(axes, dispersion.is_wanted(), &expressions),
            run_count: run_count.ok_or_else(|| Refusal::limit("the grid has too many points"))?,
            goal: greatest.or(least).map(|expression| Goal {
                expression,
                is_greatest: greatest.is_some(),
            }),
            sources: parameters::bind(&syntax, axes, &arguments.arguments)?,
            axes: axes.clone(),
            samples,
            dispersion,
            expressions,
            requirement,
        })
    }

    pub fn expression(&self, position: usize) -> &str {
        &self.expressions[position].text
    }

    /// The value of each axis in a run. The last axis changes fastest.
    fn point(&self, run: u64) -> Vec<String> {
        let mut rest = run / self.samples;
        let mut values = Vec::new();
        for axis in self.axes.iter().rev() {
            values.insert(0, axis.value(rest % axis.count()));
            rest /= axis.count();
        }
        values
    }

    /// `run` counts from 0. `None` if Ctrl-C cut it short.
    pub fn fly(&self, run: u64, engine: Engine) -> Result<Option<Row>, Refusal> {
        let (point, seed) = (
            self.point(run),
            seed_of_run(self.options.seed.unwrap_or(0), run),
        );
        let factors = self.dispersion.draw(seed);
        let argument = |source: &Source| match source {
            Source::Axis(position) => point[*position].clone(),
            Source::Fixed(value) => value.clone(),
        };
        let options = RunOptions {
            seed: Some(seed),
            ..self.options.clone()
        };
        let disperse =
            move |machine: &mut Machine| factors.map_or(Ok(()), |factors| factors.apply(machine));
        let launch = unattended::launch(self.entry.clone(), engine, options, io::sink(), disperse);
        let mut finished = Launch {
            arguments: self.sources.iter().map(argument).collect(),
            ..launch
        }
        .execute()?;
        let (outcome, complaint) = (finished.outcome(), first_line(&finished));
        if outcome == Outcome::Interrupted {
            return Ok(None);
        }

        let mut cells = vec![Cell::Number((run + 1) as f64)];
        cells.extend(point.iter().map(|value| Cell::of_argument(value)));
        cells.push(Cell::Number(seed as f64));
        cells.extend(
            factors
                .iter()
                .flat_map(|factors| [factors.thrust, factors.mass].map(Cell::Number)),
        );
        cells.extend(summary(&mut finished));
        let answers = self.ask(finished)?;
        let score = self
            .goal
            .and_then(|goal| answers[goal.expression].cell.as_number());
        let is_sound = self
            .requirement
            .is_none_or(|position| answers[position].is_true);
        let error = complaint.or_else(|| answers.iter().find_map(|answer| answer.error.clone()));
        cells.extend(answers.into_iter().map(|answer| answer.cell));
        cells.push(error.clone().map_or(Cell::Empty, Cell::Text));
        Ok(Some(Row {
            number: run + 1,
            cells,
            outcome,
            is_success: outcome.status() == Status::Success && is_sound,
            score,
            error,
        }))
    }

    fn ask(&self, mut finished: Finished) -> Result<Vec<Answer>, Refusal> {
        let mut answers = Vec::new();
        for expression in &self.expressions {
            let value: Value;
            (finished, value) = finished.evaluate(expression)?;
            let is_true = value.is_present() && ops::truth(value) == Ok(true);
            answers.push(Answer {
                cell: Cell::of_value(&mut finished.machine, value),
                is_true,
                error: first_line(&finished),
            });
        }
        Ok(answers)
    }
}

/// What an expression gave at the end of a run.
struct Answer {
    cell: Cell,
    is_true: bool,
    error: Option<String>,
}

/// Returns its position. An expression that two options share has one column.
fn add_expression(
    expressions: &mut Vec<Script>,
    option: &str,
    text: &str,
) -> Result<usize, Refusal> {
    let expression = Script::new(option, text.trim());
    Refusal::check_expression(&expression)?;
    Ok(expressions
        .iter()
        .position(|known| known.text == expression.text)
        .unwrap_or_else(|| {
            expressions.push(expression);
            expressions.len() - 1
        }))
}

fn first_line(finished: &Finished) -> Option<String> {
    finished.complaint().lines().next().map(str::to_owned)
}

/// The cells under [`Columns`]' summary.
fn summary(finished: &mut Finished) -> Vec<Cell> {
    let mut cells = vec![
        Cell::Text(finished.outcome().name().to_owned()),
        Cell::Number(finished.machine.clock.opcodes() as f64),
    ];
    match finished.machine.scene() {
        Ok(scene) => {
            cells.extend(
                Sample::of(&scene)
                    .cells()
                    .iter()
                    .map(|cell| Cell::of_argument(cell)),
            );
            cells.push(
                scene
                    .ship()
                    .touchdown_speed()
                    .map_or(Cell::Empty, Cell::Number),
            );
        }
        Err(_) => cells.extend(vec![Cell::Empty; Sample::COLUMNS.len() + 1]),
    }
    cells
}
