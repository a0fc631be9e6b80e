//! What sound text parses to.

use kerbo_grammar::ast::{Expr, ExprKind, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement};
use kerbo_grammar::{is_incomplete, parse, parse_expression};

/// Writes a tree as `Kind(children)`, with the leaves by their values.
#[derive(Default)]
struct Outline(String);

impl Outline {
    fn node(&mut self, label: &str, children: impl FnOnce(&mut Self)) {
        let mut inner = Outline::default();
        children(&mut inner);
        self.0 += label.split([' ', '(']).next().unwrap_or_default();
        if !inner.0.is_empty() {
            self.0 += &format!("({})", inner.0.trim_end());
        }
        self.0.push(' ');
    }
}

impl Visitor<'_> for Outline {
    fn statement(&mut self, statement: &Statement) {
        let label = match &statement.kind {
            StatementKind::Command { command, .. } => format!("{command:?}"),
            other => format!("{other:?}"),
        };
        self.node(&label, |inner| walk_statement(inner, statement));
    }

    fn expr(&mut self, expr: &Expr) {
        let label = match &expr.kind {
            ExprKind::Number(value) => value.to_string(),
            ExprKind::String(text) | ExprKind::Dotted(text) => format!("'{text}'"),
            ExprKind::Name(name) => name.text.clone(),
            ExprKind::Suffix { name, .. } => format!(":{}", name.text),
            ExprKind::Binary { operator, .. } => format!("{operator:?}"),
            ExprKind::Prefix { operator, .. } => format!("{operator:?}"),
            other => format!("{other:?}"),
        };
        self.node(&label, |inner| walk_expr(inner, expr));
    }
}

#[track_caller]
fn assert_outlines(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let mut outline = Outline::default();
        match parse(text) {
            Ok(file) => file
                .statements
                .iter()
                .for_each(|statement| outline.statement(statement)),
            Err(errors) => panic!("{}", errors[0].render("test", text)),
        }
        assert_eq!(outline.0.trim_end(), *expected, "{text}");
    }
}

#[test]
fn operators_bind_as_in_kos() {
    assert_outlines(&[
        ("print 1 + 2 * 3.", "Print(Add(1 Multiply(2 3)))"),
        ("print -2^3^2.", "Print(Minus(Power(Power(2 3) 2)))"),
        ("print not 1 = 2 < 3.", "Print(Less(Equal(Not(1) 2) 3))"),
        (
            "print a or b and c and d or e.",
            "Print(Or(a And(b c d) e))",
        ),
        (
            "print choose 1 if a else choose 2 if b else 3.",
            "Print(Choose(1 a Choose(2 b 3)))",
        ),
        (
            "a:B(1)[2]#3:c@.",
            "Expression(Delegate(:c(Index(Index(Call(:b(a) 1) 2) 3))))",
        ),
        ("print a:\"Key\":2:true.", "Print(:(:(:(a))))"),
    ]);
}

#[test]
fn keywords_are_names_wherever_they_are_not_expected() {
    assert_outlines(&[
        ("set to to to.", "Set(to to)"),
        ("set a to 1, not to print:if.", "Set(a 1 not :if(print))"),
        (
            "print 1 + choose * not defined.",
            "Print(Add(1 Multiply(choose Not(defined))))",
        ),
        ("local set is list(), true to 1.", "Declare(Call(list) 1)"),
        ("if done step().", "If(done Expression(Call(step)))"),
        ("for in in in and().", "For(in Expression(Call(and)))"),
        ("else on.", "Switch(else)"),
        (
            "from {} until step step {} do do().",
            "From(step Expression(Call(do)))",
        ),
        ("run once once(1) on on.", "Run('once' 1 on)"),
        ("rename volume file to to.", "RenameVolume(file to)"),
    ]);
}

#[test]
fn a_period_is_read_by_its_place() {
    assert_outlines(&[
        ("print .5.", "Print(0.5)"),
        ("print a.5.", "Print(a) Expression(5)"),
        ("print A.B.", "Print('a.b')"),
        ("print 1.print 2.", "Print(1) Print(2)"),
        ("unlock k.print 1.", "Unlock Print(1)"),
        ("print a#1.5.", "Print(Index(a 1)) Expression(5)"),
        ("run Lib.ks.", "Run('lib.ks')"),
    ]);
}

#[test]
fn ambiguities_are_settled_greedily() {
    assert_outlines(&[
        ("if a if b stage. else reboot.", "If(a If(b Stage Reboot))"),
        (
            "if a until b {}. . else {}. .",
            "If(a Until(b Block) Block) Empty",
        ),
        ("if a (b) {}", "If(Call(a b) Block)"),
        (
            "if choose a if b else c if d {}",
            "If(Choose(a b c) If(d Block))",
        ),
        ("on a on b c on.", "On(a On(b Switch(c)))"),
        (
            "when { return 1. } then function f {}.",
            "When(Function(Return(1)) Function)",
        ),
    ]);
}

#[test]
fn literals() {
    assert_outlines(&[
        ("print 1_000.2_5e1.", "Print(10002.5)"),
        ("print 4 e - 2.", "Print(0.04)"),
        (r#"print "a""b" + @"a""b"."#, r#"Print(Add('a"b' 'a""b'))"#),
        ("print \"a\r\nb\rc\".", "Print('a\nb\nc')"),
        (
            "clearscreen. CLEARSCREEN().",
            "ClearScreen Expression(Call(clearscreen))",
        ),
    ]);
}

#[test]
fn invisible_characters_and_any_line_end_are_space() {
    assert_outlines(&[
        ("\u{feff}print\u{200b}ÉTÉ\u{a0}.🚀", "Print(été)"),
        ("// one\rstage. // two\r\nreboot. // three", "Stage Reboot"),
        ("", ""),
    ]);
}

#[test]
fn spans_cover_whole_statements_and_no_more() {
    let text = " lock a to 1. if a {} else {} // end\nfunction f {} ";
    let spans: Vec<_> = parse(text)
        .unwrap()
        .statements
        .iter()
        .map(|statement| statement.span.slice(text))
        .collect();
    assert_eq!(spans, ["lock a to 1.", "if a {} else {}", "function f {}"]);
}

#[test]
fn a_lone_expression() {
    assert!(matches!(
        parse_expression("not landed or list():empty").unwrap().kind,
        ExprKind::Or(_)
    ));
    assert!(parse_expression("1 > 2.").is_ok());
    assert!(parse_expression("1. print 2.").is_err());
    assert!(parse_expression("").is_err());
}

#[test]
fn a_terminal_waits_only_for_what_is_clearly_unfinished() {
    for text in [
        "if a {",
        "if a",
        "print (1 +",
        "print \"a",
        "set a to",
        "{ print 1",
    ] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in ["", "print 1.", "print 1", "if a {}", "{ print == ", "1 + 2"] {
        assert!(!is_incomplete(text), "{text}");
    }
}
