//! The page of a sweep.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_run::Page;
use serde_json::{Value as Json, json};

use super::dispersion::seed_of_run;
use super::plan::Plan;
use super::row::{Cell, Row};
use super::tally::Tally;

/// More would slow a browser down. The page of a larger sweep shows a sample, and the best run.
const MOST_ROWS: usize = 4000;

pub struct SweepPage {
    page: Page,
    /// Each with its run's number.
    rows: Vec<(u64, Json)>,
    /// The sample is one run in two to this power.
    halvings: u32,
}

impl SweepPage {
    pub fn claim(path: &Path) -> Result<Self, Error> {
        Ok(Self {
            page: Page::claim(path)?,
            rows: Vec::new(),
            halvings: 0,
        })
    }

    pub fn add(&mut self, row: &Row) {
        if is_sampled(row.number, self.halvings) {
            self.rows.push((row.number, as_json(row)));
        }
        if self.rows.len() > MOST_ROWS {
            self.halvings += 1;
            self.rows
                .retain(|&(number, _)| is_sampled(number, self.halvings));
        }
    }

    pub fn finish(mut self, plan: &Plan, tally: &Tally) -> Result<(), Error> {
        let unsampled_best = tally
            .best
            .iter()
            .filter(|best| !is_sampled(best.number, self.halvings));
        self.rows
            .extend(unsampled_best.map(|best| (best.number, as_json(best))));
        let columns = &plan.columns;
        let data = json!({
            "title": plan.entry.script.name,
            "endings": tally.endings,
            "verdict": tally.describe_best(),
            "best": tally.best.as_ref().map(|best| best.number),
            "columns": columns.titles,
            "parameters": Vec::from_iter(columns.parameters.clone()),
            "highlights": columns.highlights,
            "goal": plan.goal.map(|goal| columns.expressions.start + goal.expression),
            "rows": Vec::from_iter(self.rows.into_iter().map(|(_, row)| row)),
        });
        self.page.write(include_str!("page.js"), &data)
    }
}

/// By a hash: every other run would be every other value of the last axis.
fn is_sampled(number: u64, halvings: u32) -> bool {
    seed_of_run(0, number).trailing_zeros() >= halvings
}

fn as_json(row: &Row) -> Json {
    let cell = |cell: &Cell| match cell {
        Cell::Empty => Json::Null,
        Cell::Number(number) => json!(number),
        Cell::Text(text) => json!(text),
    };
    json!({ "success": row.is_success, "cells": Json::from_iter(row.cells.iter().map(cell)) })
}
