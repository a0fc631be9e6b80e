//! What can be folded: brackets and braces, runs of comments, and `// #region` to `// #endregion`.

use kerbo_grammar::{TokenKind, fold_case, rough_tokens};
use lsp_types::{FoldingRange, FoldingRangeKind};

use crate::view::View;

pub fn folds(view: View) -> Vec<FoldingRange> {
    let text = view.text();
    let mut folds = Vec::new();
    let mut fold = |start_line, end_line, kind| {
        if start_line < end_line {
            folds.push(FoldingRange {
                start_line,
                end_line,
                kind,
                ..FoldingRange::default()
            });
        }
    };
    let mut brackets = Vec::new();
    let mut regions = Vec::new();
    let mut comments = Vec::new();
    for token in rough_tokens(text, 0..text.len()) {
        let spelling = view.slice(token.span);
        let line = || view.lines().line_of(token.span.start);
        match spelling {
            "{" | "(" => brackets.push(line()),
            // The closer stays in sight.
            "}" | ")" if let Some(start) = brackets.pop() => {
                fold(start, line().saturating_sub(1), None)
            }
            _ if token.kind == TokenKind::Comment => {
                let words = fold_case(spelling.trim_start_matches(['/', ' ']));
                if words.starts_with("#region") {
                    regions.push(line());
                } else if words.starts_with("#endregion")
                    && let Some(start) = regions.pop()
                {
                    fold(start, line(), Some(FoldingRangeKind::Region));
                } else if view.slice(view.lines().span_of(line())).trim_start() == spelling {
                    comments.push(line());
                }
            }
            _ => {}
        }
    }
    for run in comments.chunk_by(|first, second| first + 1 == *second) {
        fold(run[0], run[run.len() - 1], Some(FoldingRangeKind::Comment));
    }
    folds.sort_by_key(|fold| fold.start_line);
    folds
}
