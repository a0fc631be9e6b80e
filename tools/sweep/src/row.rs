//! The table of a sweep: its columns, and the cells of one run.

use std::ops::Range;

use kerbo_run::Outcome;
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::ops::printing;
use kerbo_runtime::vm::value::Value;

use super::axis::{self, Axis};

/// In characters. The first column holds only the run's number.
const NARROWEST_FIRST_COLUMN: usize = 5;
const NARROWEST_COLUMN: usize = 10;
const WIDEST_COLUMN: usize = 80;

/// The significant digits of a result, and of a value that may be typed in again.
pub const BRIEF_DIGITS: usize = 7;
pub const EXACT_DIGITS: usize = 15;

pub struct Row {
    /// From 1.
    pub number: u64,
    /// One for each column.
    pub cells: Vec<Cell>,
    pub outcome: Outcome,
    /// It ended well, and met the requirement.
    pub is_success: bool,
    /// The value of the goal's expression.
    pub score: Option<f64>,
    /// The first line of what went wrong, in the run or else in an expression.
    pub error: Option<String>,
}

#[derive(Clone)]
pub enum Cell {
    Empty,
    Number(f64),
    Text(String),
}

impl Cell {
    /// A number if it reads as one.
    pub fn of_argument(text: &str) -> Self {
        axis::number(text).map_or_else(|| Self::Text(text.to_owned()), Self::Number)
    }

    pub fn of_value(machine: &mut Machine, value: Value) -> Self {
        match value.as_number() {
            Some(number) if number.is_finite() => Self::Number(number + 0.0),
            _ if value.is_present() => machine.describe(value).map_or(Self::Empty, Self::Text),
            _ => Self::Empty,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = *self {
            Some(number)
        } else {
            None
        }
    }

    /// For a person: rounded, and on one line.
    pub fn brief(&self, digits: usize) -> String {
        match self {
            Self::Empty => "-".to_owned(),
            Self::Number(number) => printing::with_digits(*number, digits),
            Self::Text(text) => text.replace(char::is_control, " "),
        }
    }
}

/// The run's number, its parameters, its seed and dispersion, its summary, its expressions and its
/// error.
pub struct Columns {
    /// No two are the same.
    pub names: Vec<String>,
    /// For people: each expression as it was typed, even if the summary has a column of that name.
    pub titles: Vec<String>,
    pub parameters: Range<usize>,
    pub expressions: Range<usize>,
    /// The few that fit a terminal.
    pub highlights: Vec<usize>,
}

impl Columns {
    pub fn new(axes: &[Axis], is_dispersed: bool, expressions: &[Script]) -> Self {
        let factors: &[&str] = if is_dispersed {
            &["thrust_factor", "mass_factor"]
        } else {
            &[]
        };
        let own = [
            &["seed"],
            factors,
            &["outcome", "opcodes"],
            Sample::COLUMNS,
            &["touchdown_speed"],
        ]
        .concat();
        let parameters = 1..1 + axes.len();
        let expression_range =
            parameters.end + own.len()..parameters.end + own.len() + expressions.len();

        // A parameter keeps its name, even if that is `pitch`.
        let mut names: Vec<String> = axes.iter().map(|axis| axis.name.clone()).collect();
        names.insert(0, unused(&names, "run", |name| format!("{name}_")));
        for name in &own {
            names.push(unused(&names, name, |name| format!("{name}_")));
        }
        for script in expressions {
            names.push(unused(&names, &script.text, |text| format!("({text})")));
        }
        names.push(unused(&names, "error", |name| format!("{name}_")));

        let mut titles = names.clone();
        titles.splice(
            expression_range.clone(),
            expressions.iter().map(|script| script.text.clone()),
        );

        let figures: &[&str] = if expressions.is_empty() {
            &["apoapsis", "periapsis", "mass"]
        } else {
            &[]
        };
        let shown = [factors, &["outcome", "time"], figures].concat();
        let own_shown = (parameters.end..)
            .zip(&own)
            .filter(|(_, name)| shown.contains(name))
            .map(|(column, _)| column);
        let highlights = (0..parameters.end)
            .chain(own_shown)
            .chain(expression_range.clone())
            .collect();
        Self {
            names,
            titles,
            parameters,
            expressions: expression_range,
            highlights,
        }
    }

    pub fn brief_header(&self) -> String {
        self.aligned(|column| self.titles[column].clone())
    }

    pub fn brief(&self, cells: &[Cell]) -> String {
        self.aligned(|column| cells[column].brief(BRIEF_DIGITS))
    }

    fn aligned(&self, text_of: impl Fn(usize) -> String) -> String {
        let cell = |&column: &usize| {
            let least = if column == 0 {
                NARROWEST_FIRST_COLUMN
            } else {
                NARROWEST_COLUMN
            };
            format!(
                "{:>1$}",
                text_of(column),
                self.titles[column]
                    .chars()
                    .count()
                    .clamp(least, WIDEST_COLUMN)
            )
        };
        Vec::from_iter(self.highlights.iter().map(cell)).join("  ")
    }
}

fn unused(taken: &[String], wanted: &str, vary: impl Fn(&str) -> String) -> String {
    let mut name = wanted.to_owned();
    while taken.iter().any(|other| other.eq_ignore_ascii_case(&name)) {
        name = vary(&name);
    }
    name
}
