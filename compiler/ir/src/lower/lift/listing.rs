//! The text that stands for a compiled file in errors and profiles.
//!
//! The file has no source, but knows the line of each instruction. So each line of its listing
//! holds the instructions that came from the line of that number, and an error names the right one.

use kerbo_grammar::Span;
use kerbo_ksm::Program;

pub(super) struct Listing {
    pub text: String,
    /// By address. A label has the span of the instruction after it.
    pub spans: Vec<Span>,
}

impl Listing {
    pub fn of(program: &Program) -> Self {
        let code = Vec::from_iter(program.instructions());
        let mut addresses = Vec::from_iter(0..code.len());
        addresses.retain(|&address| !code[address].op.is_label());
        addresses.sort_by_key(|&address| code[address].line);

        let mut text = String::new();
        let mut spans = vec![Span::default(); code.len()];
        let mut line = 1;
        for address in addresses {
            let instruction = code[address];
            while line < instruction.line {
                text.push('\n');
                line += 1;
            }
            if !text.is_empty() && !text.ends_with('\n') {
                text.push_str("; ");
            }
            let start = text.len();
            // A name from a damaged file must not start a line.
            let shown = instruction.op.to_string().replace(char::is_control, " ");
            text.push_str(&shown);
            spans[address] = Span::new(start, text.len());
        }
        for address in (1..code.len()).rev() {
            if code[address - 1].op.is_label() {
                spans[address - 1] = spans[address];
            }
        }
        Self { text, spans }
    }
}
