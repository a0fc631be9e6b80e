//! Places in a script's text.

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A place as people count it: both numbers start at 1, and columns are characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Span {
    /// The span between two byte offsets. The parser refuses files too long for them to fit.
    pub fn new(start: usize, end: usize) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(start), end: narrow(end) }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// What the span covers; nothing if it does not belong to `text`.
    pub fn slice(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize).unwrap_or_default()
    }
}

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Turns byte offsets into lines and columns. A line ends with LF, CRLF or a lone CR.
#[derive(Clone, Debug)]
pub struct LineIndex {
    line_starts: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let mut line_starts = vec![if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 }];
        line_starts.extend((0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at + 1));
        Self { line_starts }
    }

    /// The number of the line that holds `offset`. Cheaper than [`Self::position`].
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset as usize).max(1) as u32
    }

    /// Where `offset` lies in `text`, which must be the text that was indexed.
    pub fn position(&self, text: &str, offset: u32) -> Position {
        let line = self.line(offset);
        let start = self.line_starts[line as usize - 1];
        let before = text.get(start..text.floor_char_boundary(offset as usize)).unwrap_or_default();
        Position { line, column: before.chars().count() as u32 + 1 }
    }

    /// The text of a line without its line end; nothing if there is no such line.
    pub fn line_text<'text>(&self, text: &'text str, line: u32) -> &'text str {
        let start = (line as usize).checked_sub(1).and_then(|index| self.line_starts.get(index));
        let end = self.line_starts.get(line as usize).copied().unwrap_or(text.len());
        start.and_then(|&start| text.get(start..end)).unwrap_or_default().trim_end_matches(['\r', '\n'])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of_x(text: &str) -> (u32, u32) {
        let position = LineIndex::new(text).position(text, text.find('x').unwrap() as u32);
        (position.line, position.column)
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(position_of_x("a\nb\r\nc\r x"), (4, 2));
    }

    #[test]
    fn columns_count_characters_after_the_byte_order_mark() {
        assert_eq!(position_of_x("\u{feff}äöx"), (1, 3));
    }

    #[test]
    fn an_offset_past_the_end_is_the_end() {
        assert_eq!(LineIndex::new("ab").position("ab", 99), Position { line: 1, column: 3 });
    }
}
