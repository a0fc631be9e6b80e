//! Kerboscript's syntax: text in, a tree with spans out.
//!
//! [`parse`] gives a tree or errors, for running a script. `Syntax` gives both, and the tokens with
//! their trivia, for tools that work on any text.
//!
//! ```
//! let file = kerbo_grammar::parse("print 1 + 2.").unwrap();
//! assert_eq!(file.statements.len(), 1);
//!
//! let errors = kerbo_grammar::parse("print 1 == 2.").unwrap_err();
//! assert!(errors[0].render("a.ks", "print 1 == 2.").starts_with("a.ks:1:10: error:"));
//! ```

pub mod ast;
pub mod diagnostic;
mod lexer;
pub mod limits;
mod parser;
pub mod source;
mod spelling;
mod tokens;
pub mod visit;

#[doc(hidden)]
pub use diagnostic::{Annotated, Edit, Label};
pub use diagnostic::{Diagnostic, Severity};
#[doc(hidden)]
pub use lexer::lossless::{comments, rough_tokens};
#[doc(hidden)]
pub use parser::{ErrorNodes, Syntax};
pub use parser::{is_incomplete, parse, parse_expression};
pub use source::{LineIndex, Position, Span};
pub use spelling::{fold_case, nearest};
#[doc(hidden)]
pub use spelling::{is_keyword, keywords};
#[doc(hidden)]
pub use tokens::{SourceToken, TokenKind};
