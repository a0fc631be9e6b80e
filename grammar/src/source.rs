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
        Self {
            start: narrow(start),
            end: narrow(end),
        }
    }

    /// The empty span at `offset`.
    #[doc(hidden)]
    pub fn at(offset: u32) -> Self {
        Self {
            start: offset,
            end: offset,
        }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    /// What the span covers; nothing if it does not belong to `text`.
    pub fn slice(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize)
            .unwrap_or_default()
    }
}

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Characters are counted ahead in blocks of this size, so that a column on a huge line is found
/// quickly.
const BLOCK_BYTES: usize = 1024;

/// Turns byte offsets into lines and columns. A line ends with LF, CRLF or a lone CR.
#[derive(Clone, Debug)]
pub struct LineIndex {
    line_starts: Vec<usize>,
    characters_before_block: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let mut line_starts = vec![if text.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len_utf8()
        } else {
            0
        }];
        line_starts.extend(
            (0..bytes.len())
                .filter(|&at| ends_line(at))
                .map(|at| at + 1),
        );
        let mut characters_before_block = vec![0];
        let mut characters = 0;
        for block in bytes.chunks_exact(BLOCK_BYTES) {
            characters += count_characters(block);
            characters_before_block.push(characters);
        }
        Self {
            line_starts,
            characters_before_block,
        }
    }

    /// The number of the line that holds `offset`. Cheaper than [`Self::position`].
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts
            .partition_point(|&start| start <= offset as usize)
            .max(1) as u32
    }

    /// Where `offset` lies in `text`, which must be the text that was indexed.
    pub fn position(&self, text: &str, offset: u32) -> Position {
        let line = self.line(offset);
        let start = self.line_starts[line as usize - 1];
        let [start, end] =
            [start, offset as usize].map(|offset| self.characters_before(text, offset));
        Position {
            line,
            column: end.saturating_sub(start) as u32 + 1,
        }
    }

    /// The text of the line that holds `offset`, cut in two there.
    pub(crate) fn line_around<'text>(
        &self,
        text: &'text str,
        offset: u32,
    ) -> (&'text str, &'text str) {
        let line = self.line(offset);
        let start = self.line_starts[line as usize - 1];
        let whole = self.line_text(text, line);
        whole.split_at(whole.floor_char_boundary((offset as usize).saturating_sub(start)))
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let end = text.floor_char_boundary(offset);
        let block = (end / BLOCK_BYTES).min(self.characters_before_block.len() - 1);
        self.characters_before_block[block]
            + count_characters(&text.as_bytes()[block * BLOCK_BYTES..end])
    }

    /// The text of a line without its line end; nothing if there is no such line.
    pub fn line_text<'text>(&self, text: &'text str, line: u32) -> &'text str {
        let start = (line as usize)
            .checked_sub(1)
            .and_then(|index| self.line_starts.get(index));
        let end = self
            .line_starts
            .get(line as usize)
            .copied()
            .unwrap_or(text.len());
        start
            .and_then(|&start| text.get(start..end))
            .unwrap_or_default()
            .trim_end_matches(['\r', '\n'])
    }
}

/// Counts the bytes that begin a character, so `bytes` may be cut anywhere.
fn count_characters(bytes: &[u8]) -> usize {
    bytes
        .iter()
        .filter(|&&byte| byte & 0b1100_0000 != 0b1000_0000)
        .count()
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
    fn columns_count_characters_across_blocks() {
        assert_eq!(
            position_of_x(&format!("{0}\n{0}x", "€".repeat(1000))),
            (2, 1001)
        );
    }

    #[test]
    fn an_offset_past_the_end_is_the_end() {
        assert_eq!(
            LineIndex::new("ab").position("ab", 99),
            Position { line: 1, column: 3 }
        );
    }
}
