//! Rewrites a regular expression from .NET's dialect, which kOS uses, to that of `fancy_regex`.
//!
//! The two agree on the common syntax. They differ in which signs are special, above all within a
//! class, so each literal is written out again and nothing passes through unread.

/// The error says what .NET finds wrong.
type Parsed<T> = Result<T, String>;

/// The Unicode blocks that `\p{Is…}` can name here.
const BLOCKS: [(&str, &str); 10] = [
    ("IsBasicLatin", r"\x{0}-\x{7F}"),
    ("IsLatin-1Supplement", r"\x{80}-\x{FF}"),
    ("IsLatinExtended-A", r"\x{100}-\x{17F}"),
    ("IsLatinExtended-B", r"\x{180}-\x{24F}"),
    ("IsGreek", r"\x{370}-\x{3FF}"),
    ("IsGreekandCoptic", r"\x{370}-\x{3FF}"),
    ("IsCyrillic", r"\x{400}-\x{4FF}"),
    ("IsHiragana", r"\x{3040}-\x{309F}"),
    ("IsKatakana", r"\x{30A0}-\x{30FF}"),
    ("IsCJKUnifiedIdeographs", r"\x{4E00}-\x{9FFF}"),
];

/// How deep classes may be subtracted from each other.
const MAX_SUBTRACTIONS: usize = 16;

pub fn translate(pattern: &str) -> Parsed<String> {
    let mut translator = Translator {
        rest: pattern,
        output: String::new(),
        options: Options::default(),
        enclosing: Vec::new(),
        captures: 0,
        can_repeat: false,
    };
    while let Some(sign) = translator.next() {
        translator.element(sign)?;
    }
    Ok(translator.output)
}

/// The inline options that change how a pattern is read.
#[derive(Clone, Copy, Default)]
struct Options {
    is_multiline: bool,
    ignores_space: bool,
    captures_only_named: bool,
}

/// What an escape, or one place in a class, stands for.
enum Atom {
    Literal(char),
    /// A class, in a form that is valid both within another and alone.
    Class(String),
}

struct Translator<'a> {
    rest: &'a str,
    output: String,
    options: Options,
    /// The options outside each group that is open.
    enclosing: Vec<Options>,
    captures: u32,
    /// Whether a quantifier may come next.
    can_repeat: bool,
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Option<char> {
        let mut signs = self.rest.chars();
        let sign = signs.next()?;
        self.rest = signs.as_str();
        Some(sign)
    }

    fn eat(&mut self, text: &str) -> bool {
        let after = self.rest.strip_prefix(text);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// Takes the text up to `end`, and that too.
    fn until(&mut self, end: char) -> Parsed<&'a str> {
        let (taken, rest) = self
            .rest
            .split_once(end)
            .ok_or_else(|| format!("a `{end}` is missing"))?;
        self.rest = rest;
        Ok(taken)
    }

    fn write(&mut self, text: &str, can_repeat: bool) {
        self.output += text;
        self.can_repeat = can_repeat;
    }

    fn element(&mut self, sign: char) -> Parsed<()> {
        match sign {
            ' ' | '\t' | '\n' | '\r' | '\u{c}' if self.options.ignores_space => {}
            '#' if self.options.ignores_space => {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            }
            '(' if self.eat("?#") => _ = self.until(')')?,
            '(' => self.open_group()?,
            ')' => {
                self.options = self.enclosing.pop().ok_or("a `)` closes nothing")?;
                self.write(")", true);
            }
            '[' => {
                let class = self.class(0)?;
                self.write(&class, true);
            }
            '*' | '+' | '?' => self.quantifier(&sign.to_string())?,
            '{' if let Some(bounds) = self.bounds() => self.quantifier(&format!("{{{bounds}}}"))?,
            '|' => self.write("|", false),
            '.' => self.write(".", true),
            '^' => self.write("^", true),
            '$' if self.options.is_multiline => self.write("$", true),
            '$' => self.end_of_last_line(),
            '\\' => self.escape()?,
            _ => self.write(&literal(sign), true),
        }
        Ok(())
    }

    /// A look-ahead makes the whole match backtrack, so it is used only where more may follow.
    fn end_of_last_line(&mut self) {
        let is_last = self.rest.is_empty() || self.rest.starts_with('|');
        if is_last && self.enclosing.is_empty() {
            self.write(r"\n?\z", true);
        } else {
            self.write(r"(?=\n?\z)", true);
        }
    }

    /// Takes `2}`, `2,}` or `2,5}`. After anything else, a brace is itself.
    fn bounds(&mut self) -> Option<&'a str> {
        let after_least = self.rest.trim_start_matches(|it: char| it.is_ascii_digit());
        let after_most = after_least.strip_prefix(',').unwrap_or(after_least);
        let after_most = after_most.trim_start_matches(|it: char| it.is_ascii_digit());
        let is_valid = after_least.len() < self.rest.len() && after_most.starts_with('}');
        is_valid.then(|| self.until('}').ok())?
    }

    fn quantifier(&mut self, quantifier: &str) -> Parsed<()> {
        if !self.can_repeat {
            return Err(format!("`{quantifier}` follows nothing that it can repeat"));
        }
        self.write(quantifier, false);
        if self.eat("?") {
            self.write("?", false);
        }
        Ok(())
    }

    fn open_group(&mut self) -> Parsed<()> {
        self.enclosing.push(self.options);
        let plain = ["?:", "?=", "?!", "?>", "?<=", "?<!"];
        if let Some(opening) = plain.into_iter().find(|opening| self.eat(opening)) {
            self.write(&format!("({opening}"), false);
        } else if self.eat("?<") {
            self.named_group('>')?;
        } else if self.eat("?'") {
            self.named_group('\'')?;
        } else if self.eat("?(") {
            let group = self.until(')')?;
            let is_number = group.bytes().all(|byte| byte.is_ascii_digit());
            let (open, close) = if is_number { ("", "") } else { ("<", ">") };
            self.write(&format!("(?({open}{group}{close})"), false);
        } else if self.eat("?") {
            self.inline_options()?;
        } else if self.options.captures_only_named {
            self.write("(?:", false);
        } else {
            self.captures += 1;
            self.write("(", false);
        }
        Ok(())
    }

    fn named_group(&mut self, end: char) -> Parsed<()> {
        let name = self.until(end)?;
        if name.contains('-') {
            return Err("kerbo has no balancing groups".to_owned());
        }
        self.captures += 1;
        self.write(&format!("(?<{name}>"), false);
        Ok(())
    }

    /// Reads the rest of `(?i-m)` or `(?i-m:`.
    fn inline_options(&mut self) -> Parsed<()> {
        let mut is_on = true;
        let mut flags = String::new();
        loop {
            match self.next().map(|sign| sign.to_ascii_lowercase()) {
                Some('+') => is_on = true,
                Some('-') => is_on = false,
                Some('x') => self.options.ignores_space = is_on,
                Some('n') => self.options.captures_only_named = is_on,
                Some(flag @ ('i' | 'm' | 's')) => {
                    if flag == 'm' {
                        self.options.is_multiline = is_on;
                    }
                    flags += &format!("(?{}{flag})", if is_on { "" } else { "-" });
                }
                Some(':') => break self.write(&format!("(?:{flags}"), false),
                Some(')') => {
                    self.enclosing.pop();
                    break self.write(&flags, false);
                }
                _ => return Err("no group of .NET's starts like this".to_owned()),
            }
        }
        Ok(())
    }

    /// What follows a backslash outside a class.
    fn escape(&mut self) -> Parsed<()> {
        if let Some(reference) = self.back_reference()? {
            self.write(&format!(r"\k<{reference}>"), true);
        } else if let Some(anchor) = ["b", "B", "A", "z"].into_iter().find(|it| self.eat(it)) {
            self.write(&format!(r"\{anchor}"), true);
        } else if self.eat("G") {
            self.write(r"\A", true);
        } else if self.eat("Z") {
            self.end_of_last_line();
        } else {
            match self.escaped_atom()? {
                Atom::Literal(sign) => self.write(&literal(sign), true),
                Atom::Class(class) => self.write(&class, true),
            }
        }
        Ok(())
    }

    /// A number of several digits is a character's code, unless there is such a group.
    fn back_reference(&mut self) -> Parsed<Option<&'a str>> {
        if self.eat("k<") {
            return self.until('>').map(Some);
        }
        if self.eat("k'") {
            return self.until('\'').map(Some);
        }
        if let Some(after) = self.rest.strip_prefix('<')
            && let after_name = after.trim_start_matches(is_word_character)
            && after_name.len() < after.len()
            && after_name.starts_with('>')
        {
            self.rest = after;
            return self.until('>').map(Some);
        }
        let after = self.rest.trim_start_matches(|it: char| it.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after.len()];
        let is_group = |number: u32| number <= self.captures.max(9);
        if digits.starts_with('0') || !digits.parse().is_ok_and(is_group) {
            return Ok(None);
        }
        self.rest = after;
        Ok(Some(digits))
    }

    /// The escapes that mean the same in a class and outside.
    fn escaped_atom(&mut self) -> Parsed<Atom> {
        if self.rest.starts_with(|it: char| it.is_digit(8)) {
            return self
                .code(8, 1, 3)
                .map(|code| Atom::Literal((code as u8).into()));
        }
        let sign = self.next().ok_or("it ends with a backslash")?;
        Ok(Atom::Literal(match sign {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(Atom::Class(format!(r"\{sign}"))),
            'p' | 'P' => return self.property(sign).map(Atom::Class),
            'a' => '\u{7}',
            'b' => '\u{8}',
            'e' => '\u{1b}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\u{b}',
            'x' => self.code(16, 2, 2)?,
            'u' => self.code(16, 4, 4)?,
            'c' => match self.next().map(|letter| letter.to_ascii_uppercase()) {
                Some(letter @ '@'..='_') => char::from(letter as u8 - b'@'),
                _ => return Err(r"`\c` needs a letter after it".to_owned()),
            },
            _ if is_word_character(sign) => return Err(format!(r".NET has no escape `\{sign}`")),
            _ => sign,
        }))
    }

    /// The character whose code is spelt by from `fewest` to `most` digits.
    fn code(&mut self, radix: u32, fewest: usize, most: usize) -> Parsed<char> {
        let digits = self.rest.chars().take(most);
        let digits: Vec<u32> = digits.map_while(|it| it.to_digit(radix)).collect();
        if digits.len() < fewest {
            return Err(format!("a character's code needs {fewest} digits"));
        }
        self.rest = &self.rest[digits.len()..];
        let code = digits.iter().fold(0, |code, digit| code * radix + digit);
        Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// .NET knows general categories and blocks, but not scripts.
    fn property(&mut self, letter: char) -> Parsed<String> {
        if !self.eat("{") {
            return Err(format!(r"`\{letter}` needs a name in braces"));
        }
        let name = self.until('}')?;
        if let Some((_, range)) = BLOCKS.into_iter().find(|(block, _)| *block == name) {
            return Ok(format!("[{}{range}]", if letter == 'P' { "^" } else { "" }));
        }
        match name.as_bytes() {
            [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z'] => Ok(format!(r"\{letter}{{{name}}}")),
            _ => Err(format!("kerbo knows no category or block `{name}`")),
        }
    }

    /// Reads a class, after its opening bracket.
    fn class(&mut self, depth: usize) -> Parsed<String> {
        let mut class = String::from(if self.eat("^") { "[^" } else { "[" });
        // A bracket that comes first is itself.
        class += &self.class_item()?;
        while !self.eat("]") {
            if depth < MAX_SUBTRACTIONS && self.eat("-[") {
                let excluded = self.class(depth + 1)?;
                if !self.eat("]") {
                    return Err("a subtraction must come last in its class".to_owned());
                }
                return Ok(format!("[{class}]--{excluded}]"));
            }
            class += &self.class_item()?;
        }
        Ok(class + "]")
    }

    fn class_item(&mut self) -> Parsed<String> {
        let first = match self.class_atom()? {
            Atom::Literal(first) => first,
            Atom::Class(class) => return Ok(class),
        };
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(class_literal(first));
        }
        match self.class_atom()? {
            Atom::Literal(last) if last >= first => {
                Ok(format!("{}-{}", class_literal(first), class_literal(last)))
            }
            Atom::Literal(_) => Err("a range runs backwards".to_owned()),
            Atom::Class(_) => Err("a range cannot end with a class".to_owned()),
        }
    }

    fn class_atom(&mut self) -> Parsed<Atom> {
        let sign = self.next().ok_or("a `]` is missing")?;
        if sign == '\\' {
            return self.escaped_atom();
        }
        // .NET skips the `:alpha:]` of a POSIX class, and keeps only its bracket.
        if sign == '['
            && let Some(name) = self.rest.strip_prefix(':')
            && let Some(after) = name
                .trim_start_matches(is_word_character)
                .strip_prefix(":]")
        {
            self.rest = after;
        }
        Ok(Atom::Literal(sign))
    }
}

fn is_word_character(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_'
}

fn literal(sign: char) -> String {
    if r"\.+*?()|[]{}^$".contains(sign) {
        format!(r"\{sign}")
    } else {
        sign.to_string()
    }
}

fn class_literal(sign: char) -> String {
    if r"\[]^-&~".contains(sign) {
        format!(r"\{sign}")
    } else {
        sign.to_string()
    }
}
