//! The game's ConfigNode text: `key = value` lines and named `{ }` blocks, where names repeat and
//! order matters.

use std::str::FromStr;

use super::LoadError;

/// Deeper than any real file, and shallow enough for a node to be dropped by recursion.
const DEEPEST: usize = 64;

/// Braces, names and values. Each takes far more room in memory than it needs in the file.
const MOST_TOKENS: usize = 8_000_000;

#[derive(Clone, Debug, Default)]
pub struct ConfigNode<'a> {
    pub name: &'a str,
    pub line: usize,
    pub entries: Vec<Entry<'a>>,
    pub children: Vec<Self>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub key: &'a str,
    pub value: &'a str,
    pub line: usize,
}

impl<'a> ConfigNode<'a> {
    /// Reads a whole file as one nameless node.
    pub fn parse(text: &'a str) -> Result<Self, LoadError> {
        Self::parse_with(text, false)
    }

    /// Like [`ConfigNode::parse`], but passes over a `}` too many, as the game does in a part's file.
    pub(crate) fn parse_leniently(text: &'a str) -> Result<Self, LoadError> {
        Self::parse_with(text, true)
    }

    fn parse_with(text: &'a str, is_lenient: bool) -> Result<Self, LoadError> {
        let mut current = Self {
            line: 1,
            ..Self::default()
        };
        let mut enclosing = Vec::new();
        let mut name = ("", 1);
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let mut all_tokens =
            lines.flat_map(|(content, line)| tokens(content).map(move |token| (token, line)));
        for (token, line) in all_tokens.by_ref().take(MOST_TOKENS) {
            if token == "{" {
                let inner = Self {
                    name: std::mem::take(&mut name.0),
                    line: name.1,
                    ..Self::default()
                };
                enclosing.push(std::mem::replace(&mut current, inner));
                if enclosing.len() > DEEPEST {
                    return Err(LoadError::limit(
                        line,
                        format!("blocks may be nested {DEEPEST} deep at most"),
                    ));
                }
            } else if token == "}" {
                let outer = match enclosing.pop() {
                    Some(outer) => outer,
                    None if is_lenient => continue,
                    None => return Err(LoadError::new(line, "this `}` closes no block")),
                };
                let mut finished = std::mem::replace(&mut current, outer);
                finished.entries.shrink_to_fit();
                finished.children.shrink_to_fit();
                current.children.push(finished);
            } else if let Some((key, value)) = token.split_once('=') {
                current.entries.push(Entry {
                    key: key.trim(),
                    value: value.trim(),
                    line,
                });
            } else {
                name = (token, line);
            }
        }
        if let Some((_, line)) = all_tokens.next() {
            return Err(LoadError::limit(
                line,
                format!("a file may have {MOST_TOKENS} values, names and braces at most"),
            ));
        }
        if enclosing.is_empty() {
            Ok(current)
        } else {
            Err(LoadError::new(
                current.line,
                format!("the block `{}` is never closed", current.name),
            ))
        }
    }

    /// The entries with this key.
    pub fn all(&self, key: &str) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| entry.key == key)
    }

    /// The first value with this key.
    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.all(key).next().map(|entry| entry.value)
    }

    pub fn required(&self, key: &str) -> Result<&Entry<'a>, LoadError> {
        self.all(key).next().ok_or_else(|| {
            LoadError::new(self.line, format!("this `{}` has no `{key}`", self.name))
        })
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>, LoadError> {
        self.all(key)
            .next()
            .map(|entry| entry.numbers().map(|[number]| number))
            .transpose()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.text(key)
            .map(|value| value.eq_ignore_ascii_case("true"))
    }

    /// The blocks with this name.
    pub fn blocks(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    #[doc(hidden)]
    pub fn required_block(&self, name: &str) -> Result<&Self, LoadError> {
        let missing = || LoadError::new(self.line, format!("a `{name}` block is missing here"));
        self.blocks(name).next().ok_or_else(missing)
    }

    /// Appends the block as text.
    pub(crate) fn write(&self, text: &mut String) {
        text.extend([self.name, " {\n"]);
        for entry in &self.entries {
            text.extend([entry.key, " = ", entry.value, "\n"]);
        }
        for child in &self.children {
            child.write(text);
        }
        text.push_str("}\n");
    }
}

impl Entry<'_> {
    /// The value as `N` finite numbers with commas between them.
    pub fn numbers<const N: usize>(&self) -> Result<[f64; N], LoadError> {
        let number = |text: &str| {
            f64::from_str(text.trim())
                .ok()
                .filter(|number| number.is_finite())
        };
        let numbers = self
            .value
            .split(',')
            .map(number)
            .collect::<Option<Vec<f64>>>();
        numbers
            .and_then(|numbers| numbers.try_into().ok())
            .ok_or_else(|| {
                let wanted = if N == 1 {
                    "a number".to_owned()
                } else {
                    format!("{N} numbers")
                };
                self.error(format!(
                    "`{}` should be {wanted}, not `{}`",
                    self.key, self.value
                ))
            })
    }

    pub fn error(&self, message: impl Into<String>) -> LoadError {
        LoadError::new(self.line, message)
    }

    #[doc(hidden)]
    pub fn unsound(&self) -> LoadError {
        self.error(format!(
            "`{}` is not a sound value for `{}`",
            self.value, self.key
        ))
    }
}

/// A line's braces and the pieces between them, without its comment.
fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let mut slashes = memchr::memchr_iter(b'/', line.as_bytes());
    let comment = slashes.find(|&slash| line[slash..].starts_with("//"));
    let mut rest = line[..comment.unwrap_or(line.len())].trim();
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let brace = memchr::memchr2(b'{', b'}', rest.as_bytes());
        let (token, after) = rest.split_at(brace.map_or(rest.len(), |brace| brace.max(1)));
        rest = after.trim_start();
        Some(token.trim_end())
    })
}
