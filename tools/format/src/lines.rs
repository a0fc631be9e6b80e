//! Turns laid-out lines into text, with the comments at their ends in columns.

use crate::Indent;

/// A line of the result. It is blank if it has neither code nor a comment.
#[derive(Default)]
pub struct Line<'text> {
    /// In levels.
    pub indent: usize,
    /// A string in it may hold line ends of its own.
    pub code: String,
    pub comment: Option<&'text str>,
}

impl Line<'_> {
    fn has_comment_after_code(&self) -> bool {
        self.comment.is_some() && !self.code.is_empty() && !self.code.contains(['\n', '\r'])
    }

    fn width(&self) -> usize {
        self.code.chars().count()
    }
}

pub fn render(lines: &[Line], indent: Indent, line_end: &str) -> String {
    let level = match indent {
        Indent::Spaces(count) => " ".repeat(count.into()),
        Indent::Tab => "\t".to_owned(),
    };
    let share_column = |first: &Line, second: &Line| {
        first.indent == second.indent
            && first.has_comment_after_code()
            && second.has_comment_after_code()
    };
    let mut text = String::new();
    for run in lines.chunk_by(share_column) {
        let widths = run.iter().map(Line::width);
        let column = widths.filter(|&width| width <= WIDEST_ALIGNED).max();
        for line in run {
            text += &level.repeat(line.indent);
            text += &line.code;
            if let Some(comment) = line.comment {
                if !line.code.is_empty() {
                    text += &" ".repeat(column.unwrap_or(0).saturating_sub(line.width()) + 1);
                }
                text += comment;
            }
            text += line_end;
        }
    }
    text
}

/// A longer line would push its neighbours' comments out of sight.
const WIDEST_ALIGNED: usize = 80;
