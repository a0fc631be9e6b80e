//! The forms of operations on vectors. The order of the arithmetic is that of `Vec3`.
//!
//! Each result is a new vector. Later passes forward its components, and remove it unless it
//! escapes. Safe mode does not look at components, so only scalar results are checked.

use kerbo_runtime::builtins::fast::Kernel;

use crate::build::builder::Builder;
use crate::ir::{Cell, Condition, Field, Op, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnVectors {
    New,
    Copy,
    Add,
    Subtract,
    Negate,
    /// `side` is the position of the vector among the operands.
    Scale {
        side: usize,
    },
    Divide,
    Dot,
    Cross,
    Angle,
    Exclude,
    Component(u8),
    Length,
    LengthSquared,
    Normalise,
    SetComponent(u8),
    SetLength,
}

pub(super) type Components = [Value; 3];

impl Builder {
    pub(super) fn on_vectors(&mut self, form: OnVectors, inputs: &[Value]) -> Value {
        let components = match form {
            OnVectors::New => [0, 1, 2].map(|position| self.number(inputs[position])),
            OnVectors::Copy => self.components(inputs[0]),
            OnVectors::Add | OnVectors::Subtract => {
                let [a, b] = self.both_components(inputs);
                self.pairwise(
                    if form == OnVectors::Add {
                        Op::Add
                    } else {
                        Op::Subtract
                    },
                    a,
                    b,
                )
            }
            OnVectors::Negate => self
                .components(inputs[0])
                .map(|component| self.float(Op::Negate, &[component])),
            OnVectors::Scale { side } => {
                let vector = self.components(inputs[side]);
                let factor = self.number(inputs[1 - side]);
                self.pairwise(Op::Multiply, vector, [factor; 3])
            }
            OnVectors::Divide => self.divide_in_single_precision(inputs[0], inputs[1]),
            OnVectors::Cross => {
                let [a, b] = self.both_components(inputs);
                self.cross(a, b)
            }
            OnVectors::Exclude => self.exclude(inputs),
            OnVectors::Normalise => self.normalise(inputs[0]),
            OnVectors::SetComponent(axis) => {
                let mut components = self.components(inputs[0]);
                components[usize::from(axis)] = self.number(inputs[1]);
                return self.set_vector(inputs[0], components);
            }
            OnVectors::SetLength => {
                let length = self.number(inputs[1]);
                let direction = self.normalise(inputs[0]);
                let components = self.pairwise(Op::Multiply, direction, [length; 3]);
                return self.set_vector(inputs[0], components);
            }
            _ => {
                let scalar = self.scalar_of_vectors(form, inputs);
                return self.number(scalar);
            }
        };
        self.emit(Op::New(Cell::Vector), Type::Vector, &components)
    }

    fn scalar_of_vectors(&mut self, form: OnVectors, inputs: &[Value]) -> Value {
        let a = self.components(inputs[0]);
        match form {
            OnVectors::Component(axis) => a[usize::from(axis)],
            OnVectors::Length => self.length(a),
            OnVectors::LengthSquared => self.dot(a, a),
            _ => {
                let b = self.components(inputs[1]);
                if form == OnVectors::Angle {
                    self.kernel(Kernel::Angle, &[a, b].concat())
                } else {
                    self.dot(a, b)
                }
            }
        }
    }

    pub(super) fn components(&mut self, vector: Value) -> Components {
        let vector = self.check(vector, Type::Vector);
        [0, 1, 2].map(|axis| self.load(Field::Component(axis), &[vector]))
    }

    fn set_vector(&mut self, vector: Value, [x, y, z]: Components) -> Value {
        let vector = self.check(vector, Type::Vector);
        self.kernel(Kernel::SetVector, &[vector, x, y, z]);
        self.nothing()
    }

    fn both_components(&mut self, inputs: &[Value]) -> [Components; 2] {
        [inputs[0], inputs[1]].map(|vector| self.components(vector))
    }

    pub(super) fn pairwise(&mut self, op: Op, a: Components, b: Components) -> Components {
        [0, 1, 2].map(|axis| self.float(op, &[a[axis], b[axis]]))
    }

    pub(super) fn cross(&mut self, a: Components, b: Components) -> Components {
        let forward = self.pairwise(Op::Multiply, [a[1], a[2], a[0]], [b[2], b[0], b[1]]);
        let backward = self.pairwise(Op::Multiply, [a[2], a[0], a[1]], [b[1], b[2], b[0]]);
        self.pairwise(Op::Subtract, forward, backward)
    }

    fn dot(&mut self, a: Components, b: Components) -> Value {
        let [x, y, z] = self.pairwise(Op::Multiply, a, b);
        let partial = self.float(Op::Add, &[x, y]);
        self.float(Op::Add, &[partial, z])
    }

    fn length(&mut self, vector: Components) -> Value {
        let squared = self.dot(vector, vector);
        self.float(Op::Sqrt, &[squared])
    }

    /// The runtime divides by zero, since the sign of that zero would show.
    fn divide_in_single_precision(&mut self, vector: Value, divisor: Value) -> Components {
        let vector = self.components(vector);
        let divisor = self.number(divisor);
        let is_not_zero = self.compare_number(divisor, Condition::NotEqual, 0.0);
        self.require(is_not_zero);
        self.pairwise(Op::Divide, vector, [divisor; 3])
            .map(|quotient| self.float(Op::RoundToSingle, &[quotient]))
    }

    pub(super) fn normalise(&mut self, vector: Value) -> Components {
        let vector = self.components(vector);
        let length = self.length(vector);
        let zero = self.function.number(0.0);
        self.if_positive(length, [zero; 3], |builder| {
            builder.pairwise(Op::Divide, vector, [length; 3])
        })
    }

    fn exclude(&mut self, inputs: &[Value]) -> Components {
        let [axis, vector] = self.both_components(inputs);
        let squared = self.dot(axis, axis);
        self.if_positive(squared, vector, |builder| {
            let along = builder.dot(vector, axis);
            let share = builder.float(Op::Divide, &[along, squared]);
            let removed = builder.pairwise(Op::Multiply, axis, [share; 3]);
            builder.pairwise(Op::Subtract, vector, removed)
        })
    }

    /// A zero vector is ordinary, so it takes a cold path rather than a side exit.
    fn if_positive(
        &mut self,
        size: Value,
        otherwise: Components,
        then: impl FnOnce(&mut Self) -> Components,
    ) -> Components {
        let is_positive = self.compare_number(size, Condition::Greater, 0.0);
        let zero_block = self.branch(is_positive);
        let usual = then(self);
        let usual = self.edge(&usual);
        self.block = zero_block;
        self.function[zero_block].is_cold = true;
        let merged = self.merge(vec![usual, self.edge(&otherwise)]);
        [merged[0], merged[1], merged[2]]
    }
}
