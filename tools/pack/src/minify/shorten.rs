//! Shorter ways to write the same thing.

use kerbo_grammar::ast::{
    BinaryOperator, Block, Expr, ExprKind, File, ScopeWord, Statement, StatementKind,
};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement};
use kerbo_sema::names::{CallableKind, Resolution};

use super::Tokens;

/// How much may be rewritten. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Nothing,
    /// Spare words and periods go, and neighbouring declarations are joined.
    Statements,
    /// Spare parentheses go, and numbers and built-ins get their shortest spellings.
    Expressions,
    /// The braces around one statement go.
    Braces,
}

/// The built-in functions that have a shorter name too.
const ALIASES: [(&str, &str); 5] = [
    ("lexicon", "lex"),
    ("vectorangle", "vang"),
    ("vectorcrossproduct", "vcrs"),
    ("vectordotproduct", "vdot"),
    ("vectorexclude", "vxcl"),
];

pub(super) fn shorten(tokens: &mut Tokens, file: &File, resolution: &Resolution, reach: Reach) {
    if reach > Reach::Nothing {
        let mut shortener = Shortener {
            tokens,
            resolution,
            reach,
            is_in_braces: false,
            needed: Precedence::Any,
        };
        shortener.statements(&file.statements);
    }
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Power,
    Chain,
    /// A place where parentheses are left as they are.
    Untouched,
}

struct Shortener<'a, 'text> {
    tokens: &'a mut Tokens<'text>,
    resolution: &'a Resolution<'a>,
    reach: Reach,
    is_in_braces: bool,
    /// What the place of the next expression asks of it.
    needed: Precedence,
}

impl<'ast> Visitor<'ast> for Shortener<'_, '_> {
    fn block(&mut self, block: &'ast Block) {
        let outer = std::mem::replace(&mut self.is_in_braces, true);
        self.statements(&block.statements);
        self.is_in_braces = outer;
    }

    fn statement(&mut self, statement: &'ast Statement) {
        self.shorten_keywords(statement);
        match &statement.kind {
            StatementKind::If {
                then, otherwise, ..
            } => {
                self.body(then);
                if let Some(otherwise) = otherwise {
                    self.body(otherwise);
                }
            }
            StatementKind::Until { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::From { body, .. }
            | StatementKind::When { body, .. }
            | StatementKind::On { body, .. } => self.body(body),
            StatementKind::Function { body, .. } => self.drop_spare_period(body),
            _ => {}
        }
        // These take a chain, or begin with one.
        let needed = match statement.kind {
            StatementKind::For { .. }
            | StatementKind::On { .. }
            | StatementKind::Toggle(_)
            | StatementKind::Switch { .. }
            | StatementKind::Expression(_) => Precedence::Untouched,
            _ => Precedence::Any,
        };
        let outer = std::mem::replace(&mut self.needed, needed);
        match &statement.kind {
            StatementKind::Set(pairs) => {
                for (target, value) in pairs {
                    self.operand(target, Precedence::Untouched);
                    self.expr(value);
                }
            }
            _ => walk_statement(self, statement),
        }
        self.needed = outer;
    }

    fn expr(&mut self, expr: &'ast Expr) {
        if self.reach >= Reach::Expressions {
            self.respell(expr);
        }
        match &expr.kind {
            ExprKind::Parenthesised(inner) => self.parenthesised(expr, inner),
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => {
                let [of_left, of_right] = operands_of(*operator);
                self.operand(left, of_left);
                self.operand(right, of_right);
            }
            // A chain within a chain costs other opcodes than one flat chain.
            ExprKind::Or(_) => self.operands(expr, Precedence::And),
            ExprKind::And(_) => self.operands(expr, Precedence::Comparison),
            ExprKind::Prefix { .. } => self.operands(expr, Precedence::Power),
            ExprKind::Suffix { .. } | ExprKind::Delegate(_) => {
                self.operands(expr, Precedence::Untouched);
            }
            ExprKind::Index { object, index } => {
                self.operand(object, Precedence::Untouched);
                self.operand(index, Precedence::Any);
            }
            ExprKind::Call { callee, arguments } => {
                self.operand(callee, Precedence::Untouched);
                for argument in arguments {
                    self.operand(argument, Precedence::Any);
                }
            }
            _ => self.operands(expr, Precedence::Or),
        }
    }
}

impl Shortener<'_, '_> {
    fn statements(&mut self, statements: &[Statement]) {
        let mut previous: Option<&Statement> = None;
        for statement in statements {
            if statement.kind == StatementKind::Empty {
                self.tokens.remove(self.tokens.at(statement.span.start));
                continue;
            }
            self.statement(statement);
            if let Some(previous) = previous {
                self.join_declarations(previous, statement);
            }
            previous = Some(statement);
        }
    }

    /// `set a to 1. set b to 2.` becomes `set a to 1, b to 2.`
    fn join_declarations(&mut self, first: &Statement, second: &Statement) {
        use StatementKind::{Declare, Parameter, Set};
        let is_global = |scope| scope == ScopeWord::Global;
        let start = match (&first.kind, &second.kind) {
            (Set(_), Set(pairs)) if !self.is_switch(first) && !self.is_switch(second) => {
                pairs[0].0.span.start
            }
            (Parameter { .. }, Parameter { parameters, .. }) => parameters[0].0.span.start,
            (Declare { scope: a, .. }, Declare { scope, variables })
                if is_global(*a) == is_global(*scope) =>
            {
                variables[0].0.span.start
            }
            _ => return,
        };
        self.tokens.respell(self.tokens.last_in(first.span), ",");
        for keyword in self.tokens.at(second.span.start)..self.tokens.at(start) {
            self.tokens.remove(keyword);
        }
    }

    /// Whether it is a `set x to true.` that is to become `x on.`
    fn is_switch(&self, statement: &Statement) -> bool {
        let StatementKind::Set(pairs) = &statement.kind else {
            return false;
        };
        // A name that is a keyword elsewhere could not begin a statement.
        let is_plain = |name: &str| kerbo_grammar::parse(&format!("{name} on.")).is_ok();
        matches!(&pairs[..], [(target, value)]
            if matches!(value.kind, ExprKind::Boolean(_))
                && matches!(&target.kind, ExprKind::Name(name) if is_plain(&name.text)))
    }

    fn shorten_keywords(&mut self, statement: &Statement) {
        let mut first = self.tokens.at(statement.span.start);
        let default = match &statement.kind {
            StatementKind::Set(pairs) if self.is_switch(statement) => {
                let value = self.tokens.at(pairs[0].1.span.start);
                let word = if self.tokens.is(value, "true") {
                    "on"
                } else {
                    "off"
                };
                self.tokens.remove(first);
                self.tokens.remove(value - 1);
                return self.tokens.respell(value, word);
            }
            StatementKind::Declare {
                scope: ScopeWord::Unstated,
                ..
            } => return self.tokens.respell(first, "local"),
            StatementKind::Declare { .. } => None,
            StatementKind::Parameter { .. } => Some("local"),
            StatementKind::Function { .. } if self.is_in_braces => Some("local"),
            StatementKind::Function { .. } | StatementKind::Lock { .. } => Some("global"),
            _ => return,
        };
        for word in ["declare"].into_iter().chain(default) {
            if self.tokens.is(first, word) {
                self.tokens.remove(first);
                first += 1;
            }
        }
    }

    /// The statement that belongs to an IF, a loop or a trigger.
    fn body(&mut self, body: &Statement) {
        let StatementKind::Block(block) = &body.kind else {
            return;
        };
        self.drop_spare_period(block);
        let mut statements = block.statements.iter();
        let mut statements = statements
            .by_ref()
            .filter(|it| it.kind != StatementKind::Empty);
        if let (Some(only), None) = (statements.next(), statements.next())
            && self.reach == Reach::Braces
            && self.can_stand_bare(only)
        {
            self.tokens.remove(self.tokens.at(block.span.start));
            self.tokens.remove(self.tokens.last_in(block.span));
        }
    }

    /// Whether a statement declares nothing, has no body, and cannot be taken to go on with the
    /// expression before it.
    fn can_stand_bare(&self, statement: &Statement) -> bool {
        use StatementKind::*;
        match statement.kind {
            Set(_) => !self.is_switch(statement),
            Command { .. } | Wait(_) | WaitUntil(_) | Run { .. } | Unlock(_) | Break => true,
            // The game's compiler allows RETURN in a trigger only within braces.
            _ => false,
        }
    }

    fn drop_spare_period(&mut self, block: &Block) {
        let after = self.tokens.at(block.span.end);
        if self.tokens.is(after, ".") {
            self.tokens.remove(after);
        }
    }

    fn operand(&mut self, expr: &Expr, needed: Precedence) {
        let outer = std::mem::replace(&mut self.needed, needed);
        self.expr(expr);
        self.needed = outer;
    }

    fn operands(&mut self, expr: &Expr, needed: Precedence) {
        let outer = std::mem::replace(&mut self.needed, needed);
        walk_expr(self, expr);
        self.needed = outer;
    }

    fn parenthesised(&mut self, expr: &Expr, inner: &Expr) {
        let is_spare = self.reach >= Reach::Expressions
            && precedence_of(inner) >= self.needed
            && !matches!(inner.kind, ExprKind::Function(_) | ExprKind::Dotted(_));
        if !is_spare {
            return self.operand(inner, Precedence::Any);
        }
        self.tokens.remove(self.tokens.at(expr.span.start));
        self.tokens.remove(self.tokens.last_in(expr.span));
        self.expr(inner);
    }

    fn respell(&mut self, expr: &Expr) {
        let first = self.tokens.at(expr.span.start);
        match &expr.kind {
            &ExprKind::Number(number) => {
                let written = expr.span.slice(self.tokens.text);
                let shortest = shortest_spelling(number);
                // After `#` a period would end the statement.
                if shortest.len() < written.len() && !self.tokens.is(first - 1, "#") {
                    self.tokens.respell(first, shortest);
                }
            }
            ExprKind::Call { callee, arguments } if let ExprKind::Name(name) = &callee.kind => {
                let known_as = self.resolution.lookup(name).known_as;
                let is_followed = self.needed == Precedence::Untouched
                    && !self.tokens.is(self.tokens.at(expr.span.end), ".");
                if known_as == Some(CallableKind::Function) && arguments.is_empty() && !is_followed
                {
                    self.tokens.remove(first + 1);
                    self.tokens.remove(first + 2);
                }
                let alias = ALIASES.iter().find(|(long, _)| *long == name.text);
                if let (Some((_, short)), None) = (alias, known_as) {
                    self.tokens.respell(first, *short);
                }
            }
            _ => {}
        }
    }
}

fn precedence_of(expr: &Expr) -> Precedence {
    match expr.kind {
        ExprKind::Choose { .. } | ExprKind::Function(_) => Precedence::Any,
        ExprKind::Or(_) => Precedence::Or,
        ExprKind::And(_) => Precedence::And,
        ExprKind::Binary { operator, .. } => operands_of(operator)[0],
        ExprKind::Prefix { .. } => Precedence::Prefix,
        _ => Precedence::Chain,
    }
}

/// What an operator asks of its left operand, which is its own precedence, and of its right one.
fn operands_of(operator: BinaryOperator) -> [Precedence; 2] {
    match operator {
        BinaryOperator::Power => [Precedence::Power, Precedence::Chain],
        BinaryOperator::Multiply | BinaryOperator::Divide => {
            [Precedence::Product, Precedence::Prefix]
        }
        BinaryOperator::Add | BinaryOperator::Subtract => [Precedence::Sum, Precedence::Product],
        _ => [Precedence::Comparison, Precedence::Sum],
    }
}

fn shortest_spelling(number: f64) -> String {
    let plain = number.to_string();
    let plain = plain
        .strip_prefix("0.")
        .map_or(plain.clone(), |fraction| format!(".{fraction}"));
    std::cmp::min_by_key(plain, format!("{number:e}"), String::len)
}
