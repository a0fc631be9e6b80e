//! Seeded programs. Each name has a usual type, so that most statements succeed, and now and then breaks it.
//!
//! Forms are templates, in which `%` and a letter stands for a part to generate (see `expressions.rs`).

use std::fmt;

use fastrand::Rng;

#[derive(Clone)]
pub struct Program {
    /// As lines.
    pub files: [Vec<String>; 2],
    pub is_stressed: bool,
}

impl Program {
    pub const FILE_NAMES: [&str; 2] = ["main.ks", "library.ks"];

    pub fn generate(seed: u64) -> Self {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            lines: Vec::new(),
            in_loop: false,
            callable: 0,
        };
        let main = generator.main();
        Self {
            files: [main, generator.library()],
            is_stressed: seed.is_multiple_of(4),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::FILE_NAMES
            .iter()
            .zip(&self.files)
            .try_for_each(|(name, lines)| writeln!(out, "// {name}\n{}", lines.join("\n")))
    }
}

const FIRST_VALUES: [&str; 8] = [
    "a is 3, b is -2.5",
    "c is 7",
    "s is \"Ab\"",
    "u is v(1, 2, 3), w is v(-1, 0.5, 4)",
    "l is list(1, 2, 3)",
    "x is lexicon(\"k\", 1, \"pos\", v(0, 1, 0), \"go\", { parameter p. return p * 2. })",
    "m is 1",
    "d is { parameter p. return p + 1. }",
];

const STATEMENTS: &[&str] = &[
    "set %A to %n.",
    "set %A to %n.",
    "set %A to %A + 1.",
    "local %A is %n.",
    "set %U to %v.",
    "local %U is %v.",
    "set %U to %U.",
    "set %U:y to %n.",
    "set %U to %U + %v.",
    "set s to %s.",
    "set m to %m.",
    "set m to m + %m.",
    "set l[%i] to %n.",
    "set l to list(%n, %n, %n).",
    "if l:length < 20 l:add(%n).",
    "set x:k to %n.",
    "set x[\"POS\"] to %v.",
    "set x to lexicon(\"pos\", %v, \"K\", %n, \"go\", d).",
    "set x[s] to %m.",
    "set d to { parameter p. set %A to %A + p. return %n. }.",
    "set d to %D.",
    "print %m.",
    "print %n.",
    "print %v.",
    "print opcodesleft + \" \" + time:seconds.",
    "wait %W.",
    "lock k to %N.",
    "lock j to k * k + %N.",
];

const RARE_STATEMENTS: &[&str] = &[
    "unset %A.",
    "local a is 1. unset a.",
    "unlock k. set k to 2.",
    "unlock all. set k to 1, j to 2.",
    "local lock k to %N.",
    "set k to %n.",
    "lock throttle to %N.",
    "set %A to %m.",
    "set %U to %m.",
    "if %b local c is %n.",
    "toggle m.",
    "print defined b.",
    "x:remove(\"k\"). x:add(\"k\", %n).",
    "set config:safe to false.",
    "set config:ipu to 60.",
    "runpath(\"lib\" + \"rary\", %n). print extra(%n).",
    "run once library(%n).",
];

/// Each opens a block, and says whether that is a loop.
const BLOCKS: &[(&str, bool)] = &[
    ("if %b {", false),
    ("if %b { print %n. } else {", false),
    ("{", false),
    ("for i in range(%C) { set c to i.", true),
    ("for b in range(%C, 1, 2) {", true),
    ("for a in l:copy {", true),
    ("for c in l {", true),
    ("for m in list(1, \"two\", %v) {", true),
    (
        "from { local c is 0. } until c >= %C step { set c to c + 1. } do {",
        true,
    ),
    (
        "from { local i is 0. } until i = %C step { set i to i + 1. } do {",
        true,
    ),
];

const TRIGGERS: &[&str] = &[
    "when %b then {",
    "when true then { preserve.",
    "on %A { preserve.",
    "when %b then { when true then print 0. preserve.",
];

pub struct Generator {
    pub random: Rng,
    lines: Vec<String>,
    in_loop: bool,
    /// The functions `f0` up to this one can be called, which keeps most recursion finite.
    pub callable: usize,
}

impl Generator {
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn line(&mut self, template: &str) {
        let line = self.fill(template, 3);
        self.lines.push(line);
    }

    fn main(&mut self) -> Vec<String> {
        for values in FIRST_VALUES {
            let scope = self.pick(&["global", "global", "local"]);
            self.lines.push(format!("{scope} {values}."));
        }
        self.line("lock k to %N. lock j to k + 1.");
        for number in 0..self.random.usize(..3) {
            self.function(&format!("f{number}"));
            self.callable += 1;
        }
        self.statements(5, 3);
        self.line(
            "print a + \" \" + b + \" \" + c + s + u + w + m + l:join(\",\") + x:k + opcodesleft.",
        );
        std::mem::take(&mut self.lines)
    }

    fn library(&mut self) -> Vec<String> {
        self.line("parameter c.");
        self.line("local b is c, a is 2.");
        self.line("function extra { parameter p. set b to b + p. return b + k. }");
        let template = self.pick(&[
            "set k to b.",
            "unlock k.",
            "lock k to a + b.",
            "print k.",
            "function f0 { parameter p, o is 0. return 0. }",
        ]);
        self.line(template);
        std::mem::take(&mut self.lines)
    }

    fn function(&mut self, name: &str) {
        self.lines.push(format!("function {name} {{"));
        let parameters = self.pick(&[
            "parameter a, b is 2.",
            "parameter p, o is %n.",
            "parameter c. parameter u is w.",
        ]);
        self.line(parameters);
        if self.one_in(4) {
            self.line(&format!(
                "if abs(a) > 1 and abs(a) < 9 return {name}(a / 2) + 1."
            ));
        }
        self.statements(2, 1);
        self.line("return %n.");
        self.line("}");
    }

    fn statements(&mut self, most: usize, depth: u32) {
        (0..self.random.usize(most / 2..=most)).for_each(|_| self.statement(depth));
    }

    fn statement(&mut self, depth: u32) {
        let template = match self.random.u32(..20) {
            0..6 if depth > 0 => {
                let (opening, is_loop) = self.pick(BLOCKS);
                return self.block(opening, is_loop || self.in_loop, depth);
            }
            6 | 10 if depth > 2 => {
                let opening = self.pick(TRIGGERS);
                return self.block(opening, false, 1);
            }
            7 if self.in_loop => "if %b break.",
            8 | 9 => self.pick(RARE_STATEMENTS),
            _ => self.pick(STATEMENTS),
        };
        self.line(template);
    }

    fn block(&mut self, opening: &str, in_loop: bool, depth: u32) {
        self.line(opening);
        let outer = std::mem::replace(&mut self.in_loop, in_loop);
        self.statements(3, depth - 1);
        self.in_loop = outer;
        self.line("}");
    }
}
