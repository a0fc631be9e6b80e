//! The characters on the kOS screen, and those that have scrolled off it.

use std::collections::VecDeque;

/// The lines that are kept above the screen, to be left on the player's terminal at the end.
const MAX_SCROLLBACK: usize = 10_000;

/// ASCII's bell, and kOS's own code for it.
const BELLS: [char; 2] = ['\u{7}', '\u{E017}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

impl Size {
    pub const OF_THE_GAME: Self = Self {
        columns: 50,
        rows: 36,
    };
    const SMALLEST: Self = Self {
        columns: 15,
        rows: 3,
    };
    const LARGEST: Self = Self {
        columns: 255,
        rows: 160,
    };

    /// Within what kOS allows.
    pub fn clamped(self) -> Self {
        Self {
            columns: self
                .columns
                .clamp(Self::SMALLEST.columns, Self::LARGEST.columns),
            rows: self.rows.clamp(Self::SMALLEST.rows, Self::LARGEST.rows),
        }
    }
}

#[derive(Default)]
pub struct Screen {
    lines: VecDeque<Vec<char>>,
    /// The line that is row 0.
    top: usize,
    /// The row of the next PRINT.
    cursor: usize,
    has_rung: bool,
    pub banner: String,
}

impl Screen {
    pub fn clear(&mut self) {
        self.lines.clear();
        self.top = 0;
        self.cursor = 0;
    }

    pub fn print(&mut self, text: &str, size: Size) {
        self.cursor += self.write(text, 0, self.cursor, size);
        let overflow = (self.cursor + 1).saturating_sub(size.rows);
        self.top += overflow;
        self.cursor -= overflow;
        let forgotten = self
            .top
            .saturating_sub(MAX_SCROLLBACK)
            .min(self.lines.len());
        self.lines.drain(..forgotten);
        self.top -= forgotten;
    }

    /// Leaves the cursor where it is.
    pub fn print_at(&mut self, text: &str, column: usize, row: usize, size: Size) {
        self.write(
            text,
            column.min(size.columns - 1),
            row.min(Size::LARGEST.rows),
            size,
        );
    }

    /// Writes over what is there, wrapping at the edge. Returns how many rows that took.
    fn write(&mut self, text: &str, mut column: usize, row: usize, size: Size) -> usize {
        self.has_rung |= text.contains(BELLS);
        let mut rows = 1;
        for character in printable(text).chars() {
            if character == '\n' || column == size.columns {
                (rows, column) = (rows + 1, 0);
            }
            if character != '\n' {
                self.put(character, column, self.top + row + rows - 1);
                column += 1;
            }
        }
        rows
    }

    fn put(&mut self, character: char, column: usize, line: usize) {
        if self.lines.len() <= line {
            self.lines.resize(line + 1, Vec::new());
        }
        let line = &mut self.lines[line];
        line.resize(line.len().max(column + 1), ' ');
        line[column] = character;
    }

    /// What to send for the beeps since the last call.
    pub fn take_bell(&mut self) -> &'static str {
        if std::mem::take(&mut self.has_rung) {
            "\u{7}"
        } else {
            ""
        }
    }

    /// The rows that a window of `size` shows. One that is too short follows the cursor.
    pub fn view(&self, size: Size) -> Vec<String> {
        let first = self.top + self.cursor.saturating_sub(size.rows);
        let row = |line| {
            self.lines
                .get(line)
                .into_iter()
                .flatten()
                .take(size.columns)
                .collect()
        };
        (first..first + size.rows).map(row).collect()
    }

    /// Every line since the last clearing.
    pub fn transcript(&self) -> String {
        self.lines
            .iter()
            .map(|line| String::from_iter(line).trim_end().to_owned() + "\n")
            .collect()
    }
}

/// `text` without the control characters that a real terminal would obey, and kOS's does not.
pub fn printable(text: &str) -> String {
    text.replace(
        |character: char| {
            (character.is_control() && character != '\n') || BELLS.contains(&character)
        },
        "",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Size = Size {
        columns: 6,
        rows: 3,
    };

    #[test]
    fn print_at_overwrites_wraps_and_leaves_the_cursor() {
        let mut screen = Screen::default();
        screen.print("abcdef", SIZE);
        screen.print_at("XYZ", 4, 0, SIZE);
        screen.print_at("\u{1B}!", 2, 2, SIZE);
        assert_eq!(screen.view(SIZE), ["abcdXY", "Z", "  !"]);
        screen.print("12", SIZE);
        assert_eq!(screen.view(SIZE), ["abcdXY", "12", "  !"]);
    }

    #[test]
    fn rows_count_from_the_top_after_scrolling() {
        let mut screen = Screen::default();
        screen.print("one\ntwo\nthree\nfour", SIZE);
        screen.print_at("*", 5, 0, SIZE);
        assert_eq!(screen.view(SIZE), ["three*", "four", ""]);
        assert_eq!(screen.transcript(), "one\ntwo\nthree*\nfour\n");
    }
}
