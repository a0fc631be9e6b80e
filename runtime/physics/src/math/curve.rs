//! The game's float curves: cubic Hermite splines that hold their end values.

use std::borrow::Cow;

use serde::Deserialize;

/// A function of one variable. A key is `[x, y, slope in, slope out]`; with no keys it is zero.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<Vec<f64>>")]
pub struct Curve(Cow<'static, [[f64; 4]]>);

impl Curve {
    pub const fn new(keys: &'static [[f64; 4]]) -> Self {
        Self(Cow::Borrowed(keys))
    }

    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        let mut keys = self.0.iter();
        let Some(mut before) = keys.next() else {
            return 0.0;
        };
        if x > before[0] {
            for after in keys {
                if x < after[0] {
                    return hermite(before, after, x);
                }
                before = after;
            }
        }
        before[1]
    }
}

#[inline]
fn hermite(&[x0, y0, _, slope0]: &[f64; 4], &[x1, y1, slope1, _]: &[f64; 4], x: f64) -> f64 {
    let width = x1 - x0;
    let rise = y1 - y0;
    // The reciprocal does not have to wait for `x`.
    let t = (x - x0) * (1.0 / width);
    let start = width * slope0;
    let end = width * slope1;
    (y0 + t * start) + t * t * ((3.0 * rise - 2.0 * start - end) + t * (start + end - 2.0 * rise))
}

impl TryFrom<Vec<Vec<f64>>> for Curve {
    type Error = &'static str;

    /// Reads keys of two or four numbers. A key without slopes gets the mean of those to its
    /// neighbours.
    fn try_from(rows: Vec<Vec<f64>>) -> Result<Self, Self::Error> {
        if rows
            .iter()
            .any(|row| !matches!(row.len(), 2 | 4) || !row.iter().all(|number| number.is_finite()))
        {
            return Err("a curve's key is two or four numbers");
        }
        if !rows.is_sorted_by(|left, right| left[0] < right[0]) {
            return Err("a curve's keys must rise");
        }
        let slopes: Vec<f64> = rows
            .windows(2)
            .map(|pair| (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]))
            .collect();
        let key = |(index, row): (usize, &Vec<f64>)| {
            let around = &slopes[index.saturating_sub(1)..slopes.len().min(index + 1)];
            let slope = around.iter().sum::<f64>() / around.len().max(1) as f64;
            <[f64; 4]>::try_from(row.as_slice()).unwrap_or([row[0], row[1], slope, slope])
        };
        Ok(Self(rows.iter().enumerate().map(key).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_its_slopes_and_holds_its_ends() {
        let curve = Curve::new(&[[0.0, 0.0, 0.0, 0.0], [2.0, 8.0, 12.0, 12.0]]);
        assert_eq!(
            [-1.0, 0.5, 1.0, 3.0].map(|x| curve.at(x)),
            [0.0, 0.125, 1.0, 8.0]
        );
    }

    #[test]
    fn keys_out_of_order_are_refused() {
        assert!(Curve::try_from(vec![vec![1.0, 0.0], vec![0.0, 1.0]]).is_err());
    }
}
