//! Expressions. Each leaves one item on the stack.

use kerbo_grammar::ast::{Expr, ExprKind, Name, PrefixOperator};
use kerbo_sema::operations::{
    calls_before_index, is_builtin_function, operator_of, plain_chain_length,
};

use super::Generator;
use crate::program::{Callee, Constant, Op};

impl<'a> Generator<'a> {
    pub(super) fn expr(&mut self, expr: &'a Expr) {
        self.move_to(expr.span.start);
        match &expr.kind {
            ExprKind::Number(number) => self.push(Constant::Number(*number)),
            ExprKind::Boolean(truth) => self.push(Constant::Boolean(*truth)),
            ExprKind::String(text) | ExprKind::Dotted(text) => self.push_text(text),
            ExprKind::Name(name) if self.is_known(name) => self.call_name(name, &[]),
            ExprKind::Name(name) => self.emit(Op::PushName(name.text.clone())),
            ExprKind::Parenthesised(inner) => self.expr(inner),
            ExprKind::Function(body) => self.anonymous_function(body),
            ExprKind::Choose {
                then,
                condition,
                otherwise,
            } => self.choose(condition, then, otherwise),
            ExprKind::And(operands) => self.logic(operands, false),
            ExprKind::Or(operands) => self.logic(operands, true),
            ExprKind::Binary {
                operator,
                operator_span,
                left,
                right,
            } => {
                self.expr(left);
                self.expr(right);
                self.move_to(operator_span.start);
                self.emit(Op::Binary(operator_of(*operator)));
            }
            ExprKind::Prefix { operator, operand } => self.prefix(*operator, operand),
            ExprKind::Suffix { object, name } => {
                self.expr(object);
                self.emit(Op::GetMember(name.text.clone()));
            }
            ExprKind::Index { object, index } => {
                self.expr(object);
                if calls_before_index(object, |name| self.is_known(name)) {
                    self.pad(2);
                }
                self.expr(index);
                self.emit(Op::GetIndex);
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            ExprKind::Delegate(operand) => self.delegate(operand),
        }
    }

    /// Whether the name is that of a function or lock in this file.
    pub(super) fn is_known(&self, name: &Name) -> bool {
        self.resolution.lookup(name).known_as.is_some()
    }

    fn prefix(&mut self, operator: PrefixOperator, operand: &'a Expr) {
        let op = match operator {
            PrefixOperator::Plus => return self.expr(operand),
            PrefixOperator::Minus => Op::Negate,
            PrefixOperator::Not => Op::Not,
            PrefixOperator::Defined => return self.defined(operand),
        };
        self.expr(operand);
        self.emit(op);
    }

    fn defined(&mut self, operand: &'a Expr) {
        match &operand.kind {
            ExprKind::Parenthesised(inner) => self.defined(inner),
            // No suffix is a variable, and asking must not fail where one is missing.
            ExprKind::Suffix { .. } if let Some(length) = plain_chain_length(operand) => {
                self.pad(length as usize);
                self.push(Constant::Boolean(false));
            }
            _ => {
                self.expr(operand);
                self.emit(Op::Exists);
            }
        }
    }

    fn choose(&mut self, condition: &'a Expr, then: &'a Expr, otherwise: &'a Expr) {
        let second = self.new_label();
        let end = self.new_label();
        self.expr(condition);
        self.emit(Op::Branch(false, second));
        self.expr(then);
        self.emit(Op::Jump(end));
        self.emit(Op::Label(second));
        self.expr(otherwise);
        self.emit(Op::Label(end));
    }

    /// AND or OR, which stops at the first operand that is `decisive`.
    fn logic(&mut self, operands: &'a [Expr], decisive: bool) {
        let cut_short = self.new_label();
        let end = self.new_label();
        for (number, operand) in operands.iter().enumerate() {
            if number > 0 {
                self.emit(Op::Branch(decisive, cut_short));
            }
            self.expr(operand);
        }
        self.emit(Op::Jump(end));
        self.emit(Op::Label(cut_short));
        self.push(Constant::Boolean(decisive));
        self.emit(Op::Label(end));
    }

    fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr]) {
        match &callee.kind {
            ExprKind::Name(name) => return self.call_name(name, arguments),
            ExprKind::Suffix { object, name } => {
                self.expr(object);
                self.emit(Op::GetMethod(name.text.clone()));
            }
            _ => self.expr(callee),
        }
        self.move_to(callee.span.end);
        self.finish_call(Callee::Indirect, arguments);
    }

    fn call_name(&mut self, name: &Name, arguments: &'a [Expr]) {
        let callee = if self.is_known(name) {
            Callee::Script
        } else if is_builtin_function(&name.text) {
            Callee::Builtin
        } else {
            Callee::Unknown
        };
        self.finish_call(callee(name.text.clone()), arguments);
    }

    fn finish_call(&mut self, callee: Callee, arguments: &'a [Expr]) {
        self.push(Constant::Marker);
        for argument in arguments {
            self.expr(argument);
        }
        self.emit(Op::Call(callee));
    }

    fn delegate(&mut self, operand: &'a Expr) {
        let ExprKind::Name(name) = &operand.kind else {
            return self.expr(operand);
        };
        if is_builtin_function(&name.text) && !self.is_known(name) {
            self.call_builtin("makebuiltindelegate", |this| this.push_text(&name.text));
        } else {
            self.emit(Op::PushName(format!("{}*", name.text)));
        }
    }
}
