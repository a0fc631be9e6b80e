//! A [`Curve`](super::Curve) whose keys are known in advance.
//!
//! A step in the air reads some twenty of the game's curves. The compiler turns each of their spans
//! into a polynomial, which halves the work of reading one.

/// The parameter is only for building one: a reference to it coerces to `&Spline`.
#[derive(Debug)]
pub(crate) struct Spline<Spans: ?Sized = [Span]>(Spans);

/// A cubic in the distance from `start`, which holds until the next span's start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    start: f64,
    coefficients: [f64; 4],
}

impl<const KEYS: usize> Spline<[Span; KEYS]> {
    /// A key is `[x, y, slope in, slope out]`.
    pub const fn new(keys: [[f64; 4]; KEYS]) -> Self {
        let [start, end_value, ..] = keys[KEYS - 1];
        let coefficients = [end_value, 0.0, 0.0, 0.0];
        let mut spans = [Span {
            start,
            coefficients,
        }; KEYS];
        let mut index = 0;
        while index + 1 < KEYS {
            let [start, y0, _, slope0] = keys[index];
            let [end, y1, slope1, _] = keys[index + 1];
            let width = end - start;
            let mean_slope = (y1 - y0) / width;
            let quadratic = (3.0 * mean_slope - 2.0 * slope0 - slope1) / width;
            let cubic = (slope0 + slope1 - 2.0 * mean_slope) / (width * width);
            let coefficients = [y0, slope0, quadratic, cubic];
            spans[index] = Span {
                start,
                coefficients,
            };
            index += 1;
        }
        Self(spans)
    }
}

impl Spline {
    pub const ZERO: &Self = &Spline::new([[0.0; 4]]);

    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        let mut span = &self.0[0];
        if x > span.start {
            for next in &self.0[1..] {
                if x < next.start {
                    let [constant, linear, quadratic, cubic] = span.coefficients;
                    let run = x - span.start;
                    return constant + run * (linear + run * (quadratic + run * cubic));
                }
                span = next;
            }
        }
        span.coefficients[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Curve;

    #[test]
    fn it_agrees_with_the_curve_of_the_same_keys() {
        const KEYS: [[f64; 4]; 3] = [
            [0.5, 1.0, 9.0, -2.0],
            [2.0, 8.0, 12.0, 3.0],
            [2.5, 4.0, 1.0, 7.0],
        ];
        let spline: &Spline = &Spline::new(KEYS);
        let places = (0..=60).map(|step| f64::from(step) / 20.0);
        for x in places.chain([f64::NAN, f64::INFINITY, f64::NEG_INFINITY]) {
            assert!(
                (spline.at(x) - Curve::new(&KEYS).at(x)).abs() < 1e-13,
                "{x}"
            );
        }
    }
}
