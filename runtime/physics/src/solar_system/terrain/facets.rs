//! A formula's ground as flat triangles, as the game's is.
//!
//! A formula takes as long as two steps of a flight. A vessel stays over one facet for many steps,
//! so the corners are remembered. They depend on nothing but their keys, so a flight is the same
//! whatever has been asked before.

use std::cell::Cell;

use super::formulas::Formula;
use super::noise::floor;
use crate::math::Vec3;
use crate::solar_system::BodyId;

/// The longest short side of a facet, in metres.
const FACET: f64 = 16.0;

/// The corners of a square of this many facets to a side never push each other out.
const REMEMBERED_SIDE: usize = 16;

thread_local! {
    /// Keys and heights. No key is zero.
    static CORNERS: [Cell<(u64, f64)>; REMEMBERED_SIDE * REMEMBERED_SIDE] =
        const { [const { Cell::new((0, 0.0)) }; REMEMBERED_SIDE * REMEMBERED_SIDE] };
}

/// The square grid on one face of the cube round a body.
struct Grid {
    formula: Formula,
    body: BodyId,
    /// The axis that the face is square to, and its sign.
    axis: usize,
    is_negative: bool,
    /// The squares from the middle of the face to its edge.
    reach: f64,
}

/// The height along a unit vector. A body has one formula at most, be it the game's or the stand-in.
pub(super) fn height(formula: Formula, body: BodyId, direction: Vec3) -> f64 {
    let parts = direction.to_array();
    let [x, y, z] = parts.map(f64::abs);
    let axis = if x >= y && x >= z {
        0
    } else if y >= z {
        1
    } else {
        2
    };
    let grid = Grid {
        formula,
        body,
        axis,
        is_negative: parts[axis] < 0.0,
        reach: f64::from(floor(body.radius / FACET)),
    };
    let scale = grid.reach / parts[axis].abs();
    let across = parts[(axis + 1) % 3] * scale;
    let along = parts[(axis + 2) % 3] * scale;
    let column = floor(across);
    let row = floor(along);
    let across = across - f64::from(column);
    let along = along - f64::from(row);

    let near = grid.corner(column, row);
    let far = grid.corner(column.wrapping_add(1), row.wrapping_add(1));
    if across > along {
        let side = grid.corner(column.wrapping_add(1), row);
        near + (side - near) * across + (far - side) * along
    } else {
        let side = grid.corner(column, row.wrapping_add(1));
        near + (side - near) * along + (far - side) * across
    }
}

impl Grid {
    #[inline]
    fn corner(&self, column: i32, row: i32) -> f64 {
        let [column_bits, row_bits] =
            [column, row].map(|index| u64::from(index.cast_unsigned()) & 0xFF_FFFF);
        let face = 1 + 2 * self.axis + usize::from(self.is_negative);
        let key = ((8 * self.body.index() + face) as u64) << 48 | column_bits << 24 | row_bits;
        let slot = column_bits as usize % REMEMBERED_SIDE * REMEMBERED_SIDE
            + row_bits as usize % REMEMBERED_SIDE;
        CORNERS.with(|corners| match corners[slot].get() {
            (known, height) if known == key => height,
            _ => {
                let height = self.work_out(column, row);
                corners[slot].set((key, height));
                height
            }
        })
    }

    #[inline(never)]
    fn work_out(&self, column: i32, row: i32) -> f64 {
        let mut parts = [0.0; 3];
        parts[self.axis] = if self.is_negative {
            -self.reach
        } else {
            self.reach
        };
        parts[(self.axis + 1) % 3] = column.into();
        parts[(self.axis + 2) % 3] = row.into();
        self.formula
            .height(self.body, Vec3::from(parts).normalized())
    }
}
