//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units.

use kerbo_grammar::Span;
use lsp_types::{Position, Range};

/// A line ends with LF, CRLF or a lone CR.
pub struct Lines {
    /// Each line without its line end. There is at least one.
    lines: Vec<Span>,
    /// Just after each character that is not ASCII: the offset in bytes, and in code units.
    wide: Vec<(u32, u32)>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let mut lines = Vec::new();
        let mut wide = Vec::new();
        let mut start = 0;
        let mut units = 0;
        for (offset, character) in text.char_indices() {
            units += character.len_utf16() as u32;
            match character {
                '\n' if text[..offset].ends_with('\r') => start = offset + 1,
                '\n' | '\r' => {
                    lines.push(Span::new(start, offset));
                    start = offset + 1;
                }
                _ if character.is_ascii() => {}
                _ => wide.push(((offset + character.len_utf8()) as u32, units)),
            }
        }
        lines.push(Span::new(start, text.len()));
        Self { lines, wide }
    }

    /// Counts from 0.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.lines.partition_point(|line| line.start <= offset) as u32 - 1
    }

    /// A line past the end is the last.
    pub fn span_of(&self, line: u32) -> Span {
        self.lines[(line as usize).min(self.lines.len() - 1)]
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let Span { start, end } = self.span_of(line);
        Position::new(
            line,
            self.units_before(offset.min(end)) - self.units_before(start),
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the text is that end. One inside a character is
    /// its start.
    pub fn offset(&self, text: &str, position: Position) -> u32 {
        let Some(line) = self.lines.get(position.line as usize) else {
            return text.len() as u32;
        };
        let wanted = self
            .units_before(line.start)
            .saturating_add(position.character);
        let passed = self.wide.partition_point(|&(_, units)| units <= wanted);
        let (bytes, units) = passed.checked_sub(1).map_or((0, 0), |last| self.wide[last]);
        let offset = bytes.saturating_add(wanted - units).min(line.end);
        text.floor_char_boundary(offset as usize) as u32
    }

    pub fn span(&self, text: &str, range: Range) -> Span {
        let start = self.offset(text, range.start);
        let end = self.offset(text, range.end).max(start);
        Span { start, end }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.wide.partition_point(|&(bytes, _)| bytes <= offset);
        let (bytes, units) = passed.checked_sub(1).map_or((0, 0), |last| self.wide[last]);
        units + (offset - bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_code_units_on_lines_of_any_end() {
        let text = "é\r\n€🚀x\ry\n";
        let lines = Lines::new(text);
        for (letter, position) in [('x', Position::new(1, 3)), ('y', Position::new(2, 0))] {
            let offset = text.find(letter).unwrap() as u32;
            assert_eq!(lines.position(offset), position);
            assert_eq!(lines.offset(text, position), offset);
        }
        assert_eq!(lines.offset(text, Position::new(0, u32::MAX)), 2);
        assert_eq!(lines.offset(text, Position::new(1, 2)), 7);
        assert_eq!(lines.offset(text, Position::new(9, 0)) as usize, text.len());
    }
}
