//! How many arguments a function or file takes.

use std::fmt;

use kerbo_grammar::ast::{Statement, StatementKind};

use super::flow::{is_among, own_statements};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arity {
    pub least: usize,
    /// `None` if there is no limit.
    pub most: Option<usize>,
}

impl Arity {
    pub const ANY: Arity = Arity {
        least: 0,
        most: None,
    };
    pub const NONE: Arity = Arity {
        least: 0,
        most: Some(0),
    };

    /// Counts the PARAMETER statements of a body. One in a branch or loop, or after a RETURN, may
    /// run any number of times.
    pub fn of(body: &[Statement]) -> Arity {
        let mut arity = Arity::NONE;
        let mut may_have_returned = false;
        for statement in own_statements(body) {
            match &statement.kind {
                StatementKind::Parameter { parameters, .. }
                    if !may_have_returned && is_among(statement, body) =>
                {
                    arity.least += parameters
                        .iter()
                        .filter(|(_, default)| default.is_none())
                        .count();
                    arity.most = arity.most.map(|most| most + parameters.len());
                }
                StatementKind::Parameter { .. } => arity.most = None,
                StatementKind::Return(_) => may_have_returned = true,
                _ => {}
            }
        }
        arity
    }

    pub fn allows(self, count: usize) -> bool {
        self.least <= count && self.most.is_none_or(|most| count <= most)
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.most.unwrap_or(self.least) == 1 {
            "argument"
        } else {
            "arguments"
        };
        match (self.least, self.most) {
            (_, Some(0)) => write!(formatter, "no {noun}"),
            (least, None) => write!(formatter, "at least {least} {noun}"),
            (0, Some(most)) => write!(formatter, "at most {most} {noun}"),
            (least, Some(most)) if least == most => write!(formatter, "{most} {noun}"),
            (least, Some(most)) => write!(formatter, "{least} to {most} {noun}"),
        }
    }
}
