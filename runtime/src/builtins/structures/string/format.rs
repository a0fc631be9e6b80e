//! FORMAT: .NET's composite format, whose specifiers kOS ignores
//! (`string/format_specifiers_are_ignored.ks`).

use super::excerpt;
use crate::builtins::prelude::*;

const OPEN: u16 = b'{' as u16;
const CLOSE: u16 = b'}' as u16;

pub fn format(machine: &mut Machine, template: Text, arguments: &[Value]) -> Result<Text> {
    if arguments.is_empty() {
        return Ok(template);
    }
    let mut result = Vec::with_capacity(template.len());
    let mut rest = template.units();
    loop {
        rest = match rest {
            [] => return Ok(machine.heap.text_of_units(&result)),
            [brace @ OPEN, OPEN, after @ ..] | [brace @ CLOSE, CLOSE, after @ ..] => {
                result.push(*brace);
                after
            }
            [OPEN, after @ ..] => {
                let (placeholder, after) =
                    Placeholder::parse(after).ok_or_else(|| malformed(template))?;
                placeholder.fill(machine, arguments, &mut result)?;
                after
            }
            [CLOSE, ..] => return Err(malformed(template)),
            [unit, after @ ..] => {
                result.push(*unit);
                after
            }
        };
    }
}

fn malformed(template: Text) -> Stop {
    Stop::error(format!(
        "\"{}\" is not a valid format",
        excerpt(&template.to_string())
    ))
    .help("a placeholder is `{0}` or `{0,width}`; for a brace, write two")
}

struct Placeholder {
    argument: usize,
    /// Negative to align on the left.
    width: i32,
}

impl Placeholder {
    /// Reads from just after the opening brace, and returns what follows the closing one.
    fn parse(units: &[u16]) -> Option<(Self, &[u16])> {
        let end = units.iter().position(|&unit| unit == CLOSE)?;
        let inside = String::from_utf16_lossy(&units[..end]);
        let layout = inside.split(':').next()?;
        let (argument, width) = layout.split_once(',').unwrap_or((layout, "0"));
        let placeholder = Self {
            argument: argument.trim_end().parse().ok()?,
            width: width.trim().parse().ok()?,
        };
        Some((placeholder, &units[end + 1..]))
    }

    fn fill(
        &self,
        machine: &mut Machine,
        arguments: &[Value],
        result: &mut Vec<u16>,
    ) -> Result<()> {
        let Some(&argument) = arguments.get(self.argument) else {
            fail!(
                "the format has {{{}}}, but its arguments end at {{{}}}",
                self.argument,
                arguments.len() - 1
            );
        };
        let text = machine.text_of(argument)?;
        let padding = (self.width.unsigned_abs() as usize).saturating_sub(text.len());
        machine
            .heap
            .reserve_text(result.len() + text.len() + padding)?;
        let (before, after) = if self.width < 0 {
            (0, padding)
        } else {
            (padding, 0)
        };
        let spaces = |count| std::iter::repeat_n(u16::from(b' '), count);
        result.extend(
            spaces(before)
                .chain(text.units().iter().copied())
                .chain(spaces(after)),
        );
        Ok(())
    }
}
