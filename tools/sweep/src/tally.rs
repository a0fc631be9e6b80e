//! What is known of a sweep so far: how its runs ended, and which was best.

use std::collections::BTreeMap;

use kerbo_run::counted;

use super::plan::Plan;
use super::row::{BRIEF_DIGITS, EXACT_DIGITS, Row};

const UNMET: &str = "failed --require";

pub struct Tally<'a> {
    plan: &'a Plan,
    pub endings: BTreeMap<&'static str, u64>,
    /// Of equals, the first.
    pub best: Option<Row>,
    first_error: Option<(u64, String)>,
}

impl<'a> Tally<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            endings: BTreeMap::new(),
            best: None,
            first_error: None,
        }
    }

    pub fn add(&mut self, row: Row) {
        let is_unmet = row.outcome.is_success() && !row.is_success;
        *self
            .endings
            .entry(if is_unmet { UNMET } else { row.outcome.name() })
            .or_default() += 1;
        if self.first_error.is_none() {
            self.first_error = row.error.clone().map(|error| (row.number, error));
        }
        if !row.is_success {
            return;
        }
        let Some((goal, score)) = self.plan.goal.zip(row.score) else {
            return;
        };
        let is_better = |best: f64| {
            if goal.is_greatest {
                score > best
            } else {
                score < best
            }
        };
        if self
            .best
            .as_ref()
            .and_then(|best| best.score)
            .is_none_or(is_better)
        {
            self.best = Some(row);
        }
    }

    pub fn describe(&self, planned: u64) -> String {
        let flown: u64 = self.endings.values().sum();
        let runs = counted(planned, "run");
        let extent = if flown < planned {
            format!("Interrupted after {flown} of {runs}")
        } else {
            runs
        };
        let endings = Vec::from_iter(
            self.endings
                .iter()
                .map(|(ending, count)| format!("{count} {ending}")),
        )
        .join(", ");
        let mut lines = vec![if flown == 0 {
            format!("{extent}.")
        } else {
            format!("{extent}: {endings}.")
        }];
        lines.extend(
            self.first_error
                .iter()
                .map(|(run, error)| format!("First problem, in run {run}: {error}")),
        );
        lines.extend(self.describe_best());
        lines.join("\n")
    }

    /// `None` if there is no goal.
    pub fn describe_best(&self) -> Option<String> {
        let goal = self.plan.goal?;
        let columns = &self.plan.columns;
        let expression = self.plan.expression(goal.expression);
        let Some(best) = &self.best else {
            return Some(format!(
                "There is no best run: none succeeded and gave a number for `{expression}`."
            ));
        };
        let setting = |column: usize| {
            format!(
                " {}={}",
                columns.names[column],
                best.cells[column].brief(EXACT_DIGITS)
            )
        };
        let settings: String = columns.parameters.clone().map(setting).collect();
        let score = best.cells[columns.expressions.start + goal.expression].brief(BRIEF_DIGITS);
        Some(format!(
            "Best: run {},{settings}{} {expression} = {score}",
            best.number,
            if settings.is_empty() { "" } else { "," }
        ))
    }
}
