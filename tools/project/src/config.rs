//! `kerbo.toml`: defaults for the commands' options, and the level of each warning.
//!
//! Only the file's shape is known here. Which options exist is up to the commands.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use kerbo_engine::Error;
use kerbo_grammar::{LineIndex, Position};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

const MAX_BYTES: usize = 1 << 20;
const VERSION: &str = "1";

#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub file: PathBuf,
    pub settings: Vec<Setting>,
    /// By the warning's code.
    pub levels: Vec<(String, Level, Position)>,
}

/// The default of one option.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// The table that it stands in, if any.
    pub command: Option<String>,
    /// The option's long name, without its dashes.
    pub name: String,
    pub value: SettingValue,
    pub position: Position,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SettingValue {
    Flag(bool),
    /// As the command line would spell them, one for each time that the option is given.
    Words(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Allow, Self::Warn, Self::Deny];

    /// Its word in the file, which is also its option of `kerbo check`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Warn => "warn",
            Self::Deny => "deny",
        }
    }
}

impl Config {
    pub const FILE_NAME: &str = "kerbo.toml";

    /// The nearest file at or above `path`, which need not exist.
    pub fn find(path: &Path) -> Option<PathBuf> {
        let absolute = std::path::absolute(path).ok()?;
        let existing = absolute.ancestors().find_map(|it| it.canonicalize().ok())?;
        let mut files = existing
            .ancestors()
            .map(|folder| folder.join(Self::FILE_NAME));
        files.find(|file| file.is_file())
    }

    pub fn read(file: &Path) -> Result<Self, Error> {
        let name = file.display();
        let mut bytes = Vec::new();
        File::open(file)
            .and_then(|opened| opened.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::input(format!("cannot read {name}: {error}")))?;
        if bytes.len() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(Error::limit(format!(
                "{name} is longer than the limit of {limit} MiB"
            )));
        }
        Self::parse(file, &bytes)
    }

    pub fn parse(file: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let text = kerbo_encoding::unify_line_ends(kerbo_encoding::decode(bytes));
        let mut reader = Reader {
            text: &text,
            lines: LineIndex::new(&text),
            config: Self {
                file: file.to_owned(),
                settings: Vec::new(),
                levels: Vec::new(),
            },
        };
        reader.document()?;
        Ok(reader.config)
    }

    /// What the file's relative paths start from.
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new(""))
    }

    pub fn error(&self, Position { line, column }: Position, message: impl Display) -> Error {
        Error::input(format!(
            "{}:{line}:{column}: {message}",
            self.file.display()
        ))
    }
}

struct Reader<'text> {
    text: &'text str,
    lines: LineIndex,
    config: Config,
}

impl Reader<'_> {
    fn document(&mut self) -> Result<(), Error> {
        let document = DeTable::parse(self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            self.config.error(self.position(offset), error.message())
        })?;
        for (key, value) in document.get_ref() {
            match (key.get_ref().as_ref(), value.get_ref()) {
                ("version", DeValue::Integer(version)) if version.as_str() == VERSION => {}
                ("version", _) => {
                    let message = format!("this kerbo reads only version {VERSION} of this file");
                    return Err(self.error(value, message));
                }
                ("warnings", DeValue::Table(levels)) => {
                    for (code, level) in levels {
                        self.level(code.get_ref(), code.span().start, level)?;
                    }
                }
                (command, DeValue::Table(settings)) => {
                    for (name, value) in settings {
                        self.setting(Some(command), name.get_ref(), name.span().start, value)?;
                    }
                }
                (name, _) => self.setting(None, name, key.span().start, value)?,
            }
        }
        Ok(())
    }

    fn level(&mut self, code: &str, offset: usize, value: &Spanned<DeValue>) -> Result<(), Error> {
        let is_named = |level: &Level| value.get_ref().as_str() == Some(level.name());
        let Some(level) = Level::ALL.into_iter().find(is_named) else {
            return Err(self.error(value, "a level is \"allow\", \"warn\" or \"deny\""));
        };
        let position = self.position(offset);
        self.config.levels.push((dashed(code), level, position));
        Ok(())
    }

    fn setting(
        &mut self,
        command: Option<&str>,
        name: &str,
        offset: usize,
        value: &Spanned<DeValue>,
    ) -> Result<(), Error> {
        let value = match value.get_ref() {
            DeValue::Boolean(is_on) => SettingValue::Flag(*is_on),
            DeValue::Array(items) => {
                let words = items.iter().map(|item| self.word(item));
                SettingValue::Words(words.collect::<Result<_, _>>()?)
            }
            _ => SettingValue::Words(vec![self.word(value)?]),
        };
        self.config.settings.push(Setting {
            command: command.map(str::to_owned),
            name: dashed(name),
            value,
            position: self.position(offset),
        });
        Ok(())
    }

    fn word(&self, value: &Spanned<DeValue>) -> Result<String, Error> {
        match value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str().to_owned()),
            DeValue::Float(number) => Ok(number.as_str().to_owned()),
            _ => Err(self.error(value, "expected a string or a decimal number")),
        }
    }

    fn position(&self, offset: usize) -> Position {
        self.lines.position(self.text, offset as u32)
    }

    fn error(&self, value: &Spanned<DeValue>, message: impl Display) -> Error {
        self.config
            .error(self.position(value.span().start), message)
    }
}

/// Keys may be written with underscores, as they are in kerbo's other TOML files.
fn dashed(key: &str) -> String {
    key.replace('_', "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Config, String> {
        Config::parse("k.toml".as_ref(), text.as_bytes()).map_err(|error| error.to_string())
    }

    #[test]
    fn values_become_the_words_of_a_command_line() {
        let config = parse("\u{feff}max_time = 1_000\r\n[sweep]\r\nexpr = ['a', 2.5]").unwrap();
        let found = Vec::from_iter(
            config
                .settings
                .iter()
                .map(|it| (&*it.name, it.value.clone())),
        );
        let words =
            |words: &[&str]| SettingValue::Words(words.iter().map(|&it| it.into()).collect());
        assert_eq!(
            found,
            [
                ("max-time", words(&["1000"])),
                ("expr", words(&["a", "2.5"]))
            ]
        );
    }

    #[test]
    fn a_mistake_names_its_place() {
        for (text, start) in [
            ("ipu = ", "k.toml:1:7: "),
            (
                "version = 2",
                "k.toml:1:11: this kerbo reads only version 1",
            ),
            ("[warnings]\nretired = 'no'", "k.toml:2:11: a level is"),
            ("[run]\nipu = { a = 1 }", "k.toml:2:7: expected a string"),
        ] {
            let message = parse(text).unwrap_err();
            assert!(message.starts_with(start), "{message}");
        }
    }
}
