//! Makes a program from a seed: declarations, a few functions and triggers, and loops that use them.

use fastrand::Rng;

use crate::grammar::{Grammar, split_rule};
use crate::program::Program;

/// How deep the forms in one line nest before only leaves are taken.
const NESTING: u32 = 4;
/// A program is stopped after about this many opcodes for each pass of its outer loops.
const OPCODES_PER_PASS: u32 = 3000;
const TICKS_PER_SECOND: u32 = 50;

/// The outer loops make up to `most_passes` passes.
pub fn generate(seed: u64, most_passes: u32) -> Program {
    let mut random = Rng::with_seed(seed);
    let ipu = if random.bool() { 200 } else { 2000 };
    let passes = random.u32(most_passes / 4..=most_passes);
    let mut generator = Generator {
        grammar: Grammar::choose(&mut random),
        is_reckless: random.u32(..4) == 0,
        random,
        passes,
        lines: Vec::new(),
        callable: 0,
    };
    let ticks = passes.saturating_mul(OPCODES_PER_PASS) / ipu;
    Program {
        files: [generator.main(), generator.library()],
        is_stressed: seed.is_multiple_of(4),
        ipu,
        haste: 500 << generator.random.u32(..6),
        max_time: f64::from(ticks / TICKS_PER_SECOND + 1),
    }
}

struct Generator {
    grammar: Grammar,
    random: Rng,
    /// Whether the risky forms are used.
    is_reckless: bool,
    passes: u32,
    lines: Vec<String>,
    /// The functions from `f0` up to this one can be called, which keeps recursion finite.
    callable: usize,
}

/// What surrounds a statement.
#[derive(Clone, Copy, Default)]
struct Place {
    in_loop: bool,
    in_function: bool,
    /// How many more blocks may nest.
    room: u32,
}

impl Generator {
    fn main(&mut self) -> Vec<String> {
        for declaration in self.grammar.all("declaration") {
            let scope = if self.one_in(3) { "local" } else { "global" };
            self.line(&format!("{scope} {declaration}."));
        }
        self.all_lines("definition");
        for _ in 0..self.random.usize(..3) {
            self.function();
        }
        for _ in 0..self.random.usize(..3) {
            if let Some(opening) = self.form("trigger") {
                self.block(opening, 1, Place::default());
            }
        }
        if self.one_in(2) {
            self.outer_loops(false);
        } else {
            self.loops_in_function();
        }
        self.all_lines("report");
        std::mem::take(&mut self.lines)
    }

    fn library(&mut self) -> Vec<String> {
        if let Some(form) = self.form("library") {
            self.line("parameter c.");
            self.line("local b is c, a is 2.");
            self.line("function extra { parameter p. set b to mod(b + p, 9). return b + k. }");
            self.line(form);
        }
        std::mem::take(&mut self.lines)
    }

    fn function(&mut self) {
        let name = format!("f{}", self.callable);
        self.line(&format!("function {name} {{"));
        if self.one_in(4) {
            self.line("parameter a.");
            self.line(&format!(
                "if abs(a) > 1 and abs(a) < 9 return {name}(a / 2) + 1."
            ));
        } else {
            self.line("$parameters");
        }
        let place = Place {
            in_loop: false,
            in_function: true,
            room: 1,
        };
        self.statements(2, place);
        self.line("return $bounded.");
        self.line("}");
        self.callable += 1;
    }

    /// A function's own variables can be kept in registers, and it can be called again.
    fn loops_in_function(&mut self) {
        self.line("function work {");
        for declaration in self.grammar.all("declaration") {
            if !self.one_in(4) {
                self.line(&format!("local {declaration}."));
            }
        }
        self.outer_loops(true);
        self.all_lines("report");
        self.line("}");
        for _ in 0..self.random.usize(1..=2) {
            self.line("print work().");
        }
    }

    fn outer_loops(&mut self, in_function: bool) {
        let place = Place {
            in_loop: true,
            in_function,
            room: 2,
        };
        for _ in 0..self.random.usize(1..=2) {
            self.statements(1, Place::default());
            self.block("$outer_loop", 5, place);
        }
    }

    fn block(&mut self, opening: &str, most: usize, inside: Place) {
        self.line(opening);
        self.statements(most, inside);
        self.line("}");
    }

    fn statements(&mut self, most: usize, place: Place) {
        for _ in 0..self.random.usize(most / 2..=most) {
            self.statement(place);
        }
    }

    fn statement(&mut self, place: Place) {
        let inside = Place {
            room: place.room.saturating_sub(1),
            ..place
        };
        match self.random.u32(..24) {
            0..4 if place.room > 0 => self.block(
                "$loop",
                3,
                Place {
                    in_loop: true,
                    ..inside
                },
            ),
            4..6 if place.room > 0 => self.block("$block", 3, inside),
            6 if place.in_loop => self.line("if $seldom and $boolean break."),
            7 if place.in_loop && place.in_function => {
                self.line("if $seldom and $boolean return h.")
            }
            _ => self.line("$statement"),
        }
    }

    fn all_lines(&mut self, rule: &str) {
        for form in self.grammar.all(rule) {
            self.line(form);
        }
    }

    fn line(&mut self, form: &str) {
        let line = self.fill(form, NESTING);
        self.lines.push(line);
    }

    fn fill(&mut self, form: &str, depth: u32) -> String {
        let mut pieces = form.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (rule, rest) = split_rule(piece);
            let part = self.expand(rule, depth);
            text += &self.fill(&part, depth.saturating_sub(1));
            text += rest;
        }
        text
    }

    fn expand(&mut self, rule: &str, depth: u32) -> String {
        if rule == "passes" {
            return self.passes.to_string();
        }
        if (depth == 0 || self.one_in(3))
            && let Some(leaf) = self.form(&format!("{rule} leaf"))
        {
            return leaf.to_owned();
        }
        if self.is_reckless
            && self.one_in(10)
            && let Some(risky) = self.form(&format!("{rule} risky"))
        {
            return risky.to_owned();
        }
        if rule == "number" && self.callable > 0 && self.one_in(8) {
            return format!("f{}($name)", self.random.usize(..self.callable));
        }
        self.form(rule).unwrap_or_default().to_owned()
    }

    fn form(&mut self, rule: &str) -> Option<&'static str> {
        self.grammar.pick(rule, &mut self.random)
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }
}
