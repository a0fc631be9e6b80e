//! What each run of a sweep is, and the flying of one.

use std::io;

use kerbo_engine::error;
use kerbo_engine::{EntryScript, Error};
use kerbo_run::batch::Batch;
use kerbo_run::value::Value as Argument;
use kerbo_run::{Finished, Launch, Options, Outcome};
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::value::Value;

use super::SweepOptions;
use super::axis::Axis;
use super::dispersion::{Dispersion, seed_of_run};
use super::parameters::{self, Source};
use super::row::{Cell, Columns, Row};

/// Counts beyond this would not be exact in a spreadsheet.
const MOST_RUNS: u64 = 1 << 53;

pub struct Plan {
    pub entry: EntryScript,
    pub options: Options,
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
    pub fn new(sweep: &SweepOptions, entry: EntryScript) -> Result<Self, Error> {
        let &SweepOptions {
            ref axes,
            samples,
            dispersion,
            ..
        } = sweep;
        let syntax = kerbo_sema::parse_and_validate(&entry.script.text, sweep.run.clobber_builtins)
            .map_err(|errors| error::from_diagnostics(&entry.script, &errors))?;
        let run_count = axes
            .iter()
            .try_fold(samples, |product, axis| product.checked_mul(axis.count()));
        let run_count = run_count.filter(|&count| count <= MOST_RUNS);

        let mut expressions = Vec::new();
        let mut add = |option: &str, text: &String| add_expression(&mut expressions, option, text);
        sweep
            .expressions
            .iter()
            .try_for_each(|text| add("--expr", text).map(drop))?;
        let greatest = sweep
            .maximize
            .as_ref()
            .map(|text| add("--maximize", text))
            .transpose()?;
        let least = sweep
            .minimize
            .as_ref()
            .map(|text| add("--minimize", text))
            .transpose()?;
        let requirement = sweep
            .require
            .as_ref()
            .map(|text| add("--require", text))
            .transpose()?;
        let mut options = sweep.run.clone();
        options.records.report = None;
        Ok(Self {
            entry,
            options,
            columns: Columns::new(axes, dispersion.is_wanted(), &expressions),
            run_count: run_count.ok_or_else(|| Error::limit("the grid has too many points"))?,
            goal: greatest.or(least).map(|expression| Goal {
                expression,
                is_greatest: greatest.is_some(),
            }),
            sources: parameters::bind(&syntax, axes, &sweep.arguments)?,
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

    /// `run` counts from 0. `None` if an interruption cut it short.
    pub fn fly(&self, run: u64, batch: &Batch) -> Result<Option<Row>, Error> {
        let point = self.point(run);
        let seed = seed_of_run(self.options.seed.unwrap_or(0), run);
        let factors = self.dispersion.draw(seed);
        let argument = |source: &Source| match source {
            Source::Axis(position) => Argument::from_argument(&point[*position]),
            Source::Fixed(value) => Argument::from_argument(value),
        };
        let mut options = self.options.clone();
        options.seed = Some(seed);
        let disperse =
            move |machine: &mut Machine| factors.map_or(Ok(()), |factors| factors.apply(machine));
        let launch = batch.launch(self.entry.clone(), options, io::sink(), disperse);
        let mut finished = Launch {
            arguments: self.sources.iter().map(argument).collect(),
            ..launch
        }
        .execute()?;
        let outcome = finished.outcome();
        let run_error = first_line(&finished);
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
        let Some(answers) = self.ask(finished)? else {
            return Ok(None);
        };
        let score = self
            .goal
            .and_then(|goal| answers[goal.expression].cell.as_number());
        let is_sound = self
            .requirement
            .is_none_or(|position| answers[position].is_true);
        let error = run_error.or_else(|| answers.iter().find_map(|answer| answer.error.clone()));
        cells.extend(answers.into_iter().map(|answer| answer.cell));
        cells.push(error.clone().map_or(Cell::Empty, Cell::Text));
        Ok(Some(Row {
            number: run + 1,
            cells,
            outcome,
            is_success: outcome.is_success() && is_sound,
            score,
            error,
        }))
    }

    /// `None` if an interruption cut it short.
    fn ask(&self, mut finished: Finished) -> Result<Option<Vec<Answer>>, Error> {
        let mut answers = Vec::new();
        for expression in &self.expressions {
            let value: Value;
            (finished, value) = finished.evaluate(expression)?;
            if finished.outcome() == Outcome::Interrupted {
                return Ok(None);
            }
            let is_true = value.is_present() && ops::truth(value) == Ok(true);
            answers.push(Answer {
                cell: Cell::of_value(&mut finished.machine, value),
                is_true,
                error: first_line(&finished),
            });
        }
        Ok(Some(answers))
    }
}

/// What an expression gave at the end of a run.
struct Answer {
    cell: Cell,
    is_true: bool,
    error: Option<String>,
}

/// Returns its position. An expression that two options share has one column.
fn add_expression(expressions: &mut Vec<Script>, option: &str, text: &str) -> Result<usize, Error> {
    let expression = Script::new(option, text.trim());
    error::check_expression(&expression)?;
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
