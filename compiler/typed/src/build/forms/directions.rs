//! The forms of operations on directions. The order of the arithmetic is that of `Quat`.
//!
//! A direction never changes, so its rotation is read once. One that is made only to be used at
//! once is never allocated.

use kerbo_runtime::builtins::fast::{Kernel, KnownClass};

use super::vectors::Components;
use crate::build::builder::Builder;
use crate::ir::{Cell, Field, Op, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnDirections {
    AngleAxis,
    Compose,
    Rotate,
    /// Starboard, top or fore.
    Axis(u8),
}

/// x, y, z and w.
type Quaternion = [Value; 4];

impl Builder {
    pub(super) fn on_directions(&mut self, form: OnDirections, inputs: &[Value]) -> Value {
        let components = match form {
            OnDirections::AngleAxis => {
                let degrees = self.number(inputs[0]);
                let [x, y, z] = self.normalise(inputs[1]);
                return self.kernel(Kernel::AboutAxis, &[degrees, x, y, z]);
            }
            OnDirections::Compose => {
                let [a, b] = [inputs[0], inputs[1]].map(|input| self.rotation(input));
                let product = self.compose(a, b);
                return self.kernel(Kernel::NewDirection, &product);
            }
            OnDirections::Rotate => {
                let rotation = self.rotation(inputs[0]);
                let vector = self.components(inputs[1]);
                self.rotate(rotation, vector)
            }
            OnDirections::Axis(axis) => {
                let rotation = self.rotation(inputs[0]);
                self.turned_axis(rotation, axis.into())
            }
        };
        self.emit(Op::New(Cell::Vector), Type::Vector, &components)
    }

    fn rotation(&mut self, direction: Value) -> Quaternion {
        let direction = self.check_class(direction, KnownClass::Direction);
        [0, 1, 2, 3].map(|part| self.load(Field::Rotation(part), &[direction]))
    }

    /// The first product, with each of the others added or subtracted in turn.
    fn products(&mut self, first: [Value; 2], others: &[(Op, [Value; 2])]) -> Value {
        let mut total = self.float(Op::Multiply, &first);
        for (op, factors) in others {
            let product = self.float(Op::Multiply, factors);
            total = self.float(*op, &[total, product]);
        }
        total
    }

    fn compose(
        &mut self,
        [ax, ay, az, aw]: Quaternion,
        [bx, by, bz, bw]: Quaternion,
    ) -> Quaternion {
        use Op::{Add, Subtract as Less};
        [
            self.products(
                [aw, bx],
                &[(Add, [ax, bw]), (Add, [ay, bz]), (Less, [az, by])],
            ),
            self.products(
                [aw, by],
                &[(Add, [ay, bw]), (Add, [az, bx]), (Less, [ax, bz])],
            ),
            self.products(
                [aw, bz],
                &[(Add, [az, bw]), (Add, [ax, by]), (Less, [ay, bx])],
            ),
            self.products(
                [aw, bw],
                &[(Less, [ax, bx]), (Less, [ay, by]), (Less, [az, bz])],
            ),
        ]
    }

    fn rotate(&mut self, [x, y, z, w]: Quaternion, vector: Components) -> Components {
        let once = self.cross([x, y, z], vector);
        let twice = self.pairwise(Op::Add, once, once);
        let scaled = self.pairwise(Op::Multiply, twice, [w; 3]);
        let partial = self.pairwise(Op::Add, vector, scaled);
        let across = self.cross([x, y, z], twice);
        self.pairwise(Op::Add, partial, across)
    }

    /// A column of the rotation's matrix.
    fn turned_axis(&mut self, rotation: Quaternion, axis: usize) -> Components {
        let [own, next, last] = [0, 1, 2].map(|step| rotation[(axis + step) % 3]);
        let w = rotation[3];
        let [squares, toward_next, toward_last] = [
            self.products([next, next], &[(Op::Add, [last, last])]),
            self.products([own, next], &[(Op::Add, [w, last])]),
            self.products([own, last], &[(Op::Subtract, [w, next])]),
        ]
        .map(|half| self.float(Op::Add, &[half, half]));
        let one = self.function.number(1.0);
        let mut column = [
            self.float(Op::Subtract, &[one, squares]),
            toward_next,
            toward_last,
        ];
        column.rotate_right(axis);
        column
    }
}
