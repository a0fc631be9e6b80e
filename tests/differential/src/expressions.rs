//! The parts that templates call for, each by a letter.

use crate::generator::Generator;

const NUMBER_LEAVES: &[&str] = &[
    "a", "b", "c", "a", "b", "c", "0", "1", "2", "3", "0.5", "7", "360", "u:x", "x:k", "l[0]",
];

/// With no calls and no locks, for use in a lock.
const PLAIN_NUMBERS: &[&str] = &["a + b", "c * 2", "u:mag - a", "min(a, 1)", "x:k"];

const NUMBERS: &[&str] = &[
    "(%n + %n)",
    "(%n - %n)",
    "(%n * %n)",
    "(%n + %n)",
    "(%n / 4)",
    "(%n / (abs(%n) + 1))",
    "(-%A)",
    "(%n ^ 2)",
    "(%n ^ 3)",
    "(abs(%n) ^ 0.5)",
    "(abs(%n) ^ 0.3)",
    "mod(%n, 3)",
    "mod(%n, 0.1)",
    "mod(%n, -7)",
    "min(%n, %n)",
    "max(%n, %n)",
    "floor(%n)",
    "ceiling(%n)",
    "round(%n)",
    "round(%n, 2)",
    "sqrt(abs(%n))",
    "sin(%n)",
    "arctan(%n)",
    "arctan2(%n, %n)",
    "(choose %n if %b else %n)",
    "(%v):mag",
    "(%v):z",
    "(%v):sqrmagnitude",
    "(%v * %v)",
    "vdot(%v, %v)",
    "l[%i]",
    "l:length",
    "s:length",
    "x[\"k\"]",
    "constant:pi",
    "k",
    "(j - k)",
    "x:go(%n)",
    "d(%n)",
    "d:call(%n)",
    "%F",
    "%F",
];

/// These fail often.
const RISKY_NUMBERS: &[&str] = &[
    "(%n / %n)",
    "(1 / (%n * 1e308))",
    "sqrt(%n)",
    "ln(%n)",
    "mod(%n, %n)",
    "(%n ^ %n)",
    "l[%n]",
    "%m",
    "min(%n * 1e308, 1)",
];

const VECTORS: &[&str] = &[
    "v(%n, %n, %n)",
    "(%v + %v)",
    "(%v - %v)",
    "(%v * %n)",
    "(%n * %v)",
    "(%v / 3)",
    "(-%U)",
    "vcrs(%v, %v)",
    "(%v):normalized",
    "(%v):vec",
    "(choose %v if %b else %v)",
];

const BOOLEANS: &[&str] = &[
    "%n < %n",
    "%n >= %n",
    "%n = %n",
    "%n <> %n",
    "%n > %n",
    "s = %s",
    "m <> %m",
    "(%b and %b)",
    "(%b or %b)",
    "not (%b)",
    "%A",
    "l:empty",
    "x:haskey(s)",
    "(%b) = true",
];

impl Generator {
    /// Fills in a template's parts, nesting at most `depth` deep.
    pub fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut pieces = template.split('%');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (letter, rest) = piece.split_at(1);
            let part = self.part(letter, depth);
            text += &self.fill(part, depth.saturating_sub(1));
            text += rest;
        }
        text
    }

    fn part(&mut self, letter: &str, depth: u32) -> &'static str {
        let is_leaf = depth == 0 || self.one_in(4);
        let choices: &[&str] = match letter {
            "n" if is_leaf => NUMBER_LEAVES,
            "n" if self.one_in(60) => RISKY_NUMBERS,
            "n" => NUMBERS,
            "v" if is_leaf => &["u", "w", "x:pos"],
            "v" => VECTORS,
            "b" if depth == 0 => &["a < b", "c = 3", "true"],
            "b" => BOOLEANS,
            "s" => &["\"ab\"", "\"k2\"", "(\"n\" + %A)", "s:toupper", "\"AB\""],
            "m" => &["%n", "%n", "%s", "%v", "(%b)", "m"],
            "i" => &["0", "1", "2", "1.5", "mod(abs(%A), 2)"],
            "A" => &["a", "b", "c"],
            "U" => &["u", "w"],
            "N" => PLAIN_NUMBERS,
            "C" => &["0", "2", "3", "5", "12"],
            "W" => &["0", "0", "0.05"],
            "D" => &["abs@", "max@:bind(%n)", "f0@", "f1@"][..2 + self.callable.min(2)],
            _ => &["abs(%n)", "f0(%n)", "f1(%n)"][..1 + self.callable.min(2)],
        };
        self.pick(choices)
    }
}
