//! The parser's tokens. A token's text stays in the source, at its span.

use crate::ast::BinaryOperator;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

macro_rules! tokens {
    (others { $($others:tt)* } keywords { $($keyword:ident $spelling:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Token {
            $($others)*
            $($keyword,)*
        }

        impl Token {
            /// Every keyword, in lower case.
            pub const KEYWORDS: &[(&str, Token)] = &[$(($spelling, Token::$keyword),)*];

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Token::$keyword)|*)
            }

            fn lower_case_keyword(word: &str) -> Option<Token> {
                match word {
                    $($spelling => Some(Token::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

tokens! {
    others {
        Name,
        /// Names joined by periods, such as `launch.ks`.
        Dotted,
        Number(f64),
        String,
        Period, Comma, Colon, AtSign, Hash,
        OpenParenthesis, CloseParenthesis, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
        Plus, Minus, Star, Slash, Caret,
        Comparison(BinaryOperator),
        /// A character that begins no token.
        Stray,
        /// A piece of a statement that does not parse, which error recovery has cut out.
        Damaged,
        /// Unwritten: the header of IF, UNTIL, FOR or ON is over.
        BodyStart,
        /// Unwritten: a statement that has a body is over, so no ELSE or period belongs to it any
        /// more.
        BodyEnd,
        /// Unwritten: the text is one expression instead of a script.
        ExpressionStart,
    }
    keywords {
        Add "add", All "all", And "and", At "at", Break "break", Choose "choose", ClearScreen "clearscreen",
        ClobberBuiltins "clobberbuiltins", Compile "compile", Copy "copy", Declare "declare", Defined "defined",
        Delete "delete", Do "do", Edit "edit", Else "else", False "false", File "file", For "for", From "from",
        Function "function", Global "global", If "if", In "in", Is "is", LazyGlobal "lazyglobal", List "list",
        Local "local", Lock "lock", Log "log", Not "not", Off "off", On "on", Once "once", Or "or",
        Parameter "parameter", Preserve "preserve", Print "print", Reboot "reboot", Remove "remove",
        Rename "rename", Return "return", Run "run", RunOncePath "runoncepath", RunPath "runpath", Set "set",
        Shutdown "shutdown", Stage "stage", Step "step", Switch "switch", Then "then", To "to", Toggle "toggle",
        True "true", Unlock "unlock", Unset "unset", Until "until", Volume "volume", Wait "wait", When "when",
    }
}

impl Token {
    /// The keyword that `word` spells in any letter case. Whether it counts as one depends on its
    /// place.
    pub fn keyword(word: &str) -> Option<Token> {
        let mut buffer = [0; "clobberbuiltins".len()];
        let folded = buffer.get_mut(..word.len())?;
        folded.copy_from_slice(word.as_bytes());
        folded.make_ascii_lowercase();
        Self::lower_case_keyword(str::from_utf8(folded).ok()?)
    }

    #[rustfmt::skip]
    pub fn begins_statement(self) -> bool {
        use Token::*;
        matches!(
            self,
            Add | Break | ClearScreen | Compile | Copy | Declare | Delete | Edit | For | From | Function | Global | If
                | List | Local | Lock | Log | On | Parameter | Preserve | Print | Reboot | Remove | Rename | Return
                | Run | RunOncePath | RunPath | Set | Shutdown | Stage | Switch | Toggle | Unlock | Unset | Until
                | Wait | When
        )
    }

    /// Whether this begins a statement, and is not commonly found inside one.
    pub fn surely_begins_statement(self) -> bool {
        use Token::*;
        self.begins_statement() && !matches!(self, If | Until | List | Stage | On | From)
    }

    pub fn is_binary_operator(self) -> bool {
        use Token::*;
        matches!(
            self,
            Plus | Minus | Star | Slash | Caret | Comparison(_) | And | Or
        )
    }

    /// Whether this goes on with a suffix chain when it follows an operand.
    pub fn continues_chain(self) -> bool {
        use Token::*;
        matches!(self, Colon | OpenParenthesis | OpenBracket | AtSign | Hash)
    }
}
