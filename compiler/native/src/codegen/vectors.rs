//! The fast forms of operations on vectors. A new vector is three numbers until something needs its address.
//!
//! The order of the arithmetic is that of `Vec3`, so the results agree to the bit.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::ValueId;
use kerbo_runtime::vm::heap::layout::{self, Kind};
use kerbo_runtime::vm::value::Tag;

use super::emitter::{Emitter, Held};
use super::plan::{Form, OnVectors};

type Components = [clif::Value; 3];

impl Emitter<'_, '_> {
    pub fn on_vectors(&mut self, value: ValueId, fast: OnVectors) {
        let operands = &self.function[value].operands;
        if fast == OnVectors::New {
            let components = [0, 1, 2].map(|position| self.number(operands[position]));
            return self.define_vector(value, components);
        }
        let position = if let OnVectors::Scale(position) = fast {
            position
        } else {
            0
        };
        let (a, other) = (
            self.components(operands[position]),
            operands[operands.len() - 1 - position],
        );
        let result = match fast {
            OnVectors::New | OnVectors::Copy => a,
            OnVectors::Add | OnVectors::Subtract => {
                let b = self.components(other);
                [0, 1, 2].map(|axis| match fast {
                    OnVectors::Add => self.builder.ins().fadd(a[axis], b[axis]),
                    _ => self.builder.ins().fsub(a[axis], b[axis]),
                })
            }
            OnVectors::Negate => a.map(|component| self.builder.ins().fneg(component)),
            OnVectors::Scale(_) => {
                let factor = self.number(other);
                a.map(|component| self.builder.ins().fmul(component, factor))
            }
            OnVectors::Divide => self.divide_in_single_precision(a, other),
            OnVectors::Cross => {
                let b = self.components(other);
                [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
                    let (left, right) = (
                        self.builder.ins().fmul(a[i], b[j]),
                        self.builder.ins().fmul(a[j], b[i]),
                    );
                    self.builder.ins().fsub(left, right)
                })
            }
            OnVectors::Normalise => {
                let (length, zero) = (self.length(a), self.builder.ins().f64const(0.0));
                self.guard_floats(length, FloatCC::GreaterThan, zero);
                a.map(|component| self.builder.ins().fdiv(component, length))
            }
            OnVectors::Component(axis) => return self.define_number(value, a[axis]),
            OnVectors::Length => {
                let length = self.length(a);
                return self.define_number(value, length);
            }
            OnVectors::Dot | OnVectors::LengthSquared => {
                let b = self.components(other);
                let product = self.dot(a, b);
                return self.define_number(value, product);
            }
        };
        self.define_vector(value, result);
    }

    fn divide_in_single_precision(&mut self, vector: Components, divisor: ValueId) -> Components {
        let divisor = self.number(divisor);
        vector.map(|component| {
            let quotient = self.builder.ins().fdiv(component, divisor);
            let single = self.builder.ins().fdemote(types::F32, quotient);
            self.builder.ins().fpromote(types::F64, single)
        })
    }

    fn dot(&mut self, a: Components, b: Components) -> clif::Value {
        let [x, y, z] = [0, 1, 2].map(|axis| self.builder.ins().fmul(a[axis], b[axis]));
        let partial = self.builder.ins().fadd(x, y);
        self.builder.ins().fadd(partial, z)
    }

    fn length(&mut self, vector: Components) -> clif::Value {
        let squared = self.dot(vector, vector);
        self.builder.ins().sqrt(squared)
    }

    fn define_vector(&mut self, value: ValueId, components: Components) {
        self.region.components.insert(value, components);
        self.held[value.index()] = Some(Held::Components(components));
    }

    /// Nothing changes a vector within a region, so its components are loaded once.
    fn components(&mut self, vector: ValueId) -> Components {
        if let Some(&components) = self.region.components.get(&vector) {
            return components;
        }
        let address = self.cell(vector, Kinds::VECTOR, Tag::Vector);
        let components = [0, 1, 2]
            .map(|axis| self.load(Form::Float, address, layout::VECTOR_COMPONENTS + 8 * axis));
        self.region.components.insert(vector, components);
        components
    }

    pub fn allocate_vector(&mut self, value: ValueId, components: Components) -> clif::Value {
        let address = self.allocate(Kind::Vector, 0, layout::VECTOR_SIZE);
        for (axis, component) in components.into_iter().enumerate() {
            self.store(component, address, layout::VECTOR_COMPONENTS + 8 * axis);
        }
        self.define_cell(value, address, Tag::Vector)
    }
}
