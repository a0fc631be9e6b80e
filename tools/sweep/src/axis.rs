//! One `--param`: a name, and the values that it takes.

use std::str::FromStr;

use kerbo_runtime::vm::ops::printing;

#[derive(Clone, Debug)]
pub struct Axis {
    pub name: String,
    values: Values,
}

#[derive(Clone, Debug)]
enum Values {
    /// Evenly spaced, with both ends.
    Range {
        from: f64,
        to: f64,
        count: u64,
    },
    List(Vec<String>),
}

impl Axis {
    pub fn count(&self) -> u64 {
        match &self.values {
            Values::Range { count, .. } => *count,
            Values::List(values) => values.len() as u64,
        }
    }

    /// As it would be typed after `kerbo run`. The script gets that very text, so a row can be
    /// flown again by hand.
    pub fn value(&self, position: u64) -> String {
        match self.values {
            Values::Range { from, to, count } => {
                let share = position as f64 / (count - 1).max(1) as f64;
                let value = from * (1.0 - share) + to * share;
                let is_rounding_error = value.abs() < from.abs().min(to.abs()) * 1e-14;
                printing::number(if is_rounding_error { 0.0 } else { value })
            }
            Values::List(ref values) => values.get(position as usize).cloned().unwrap_or_default(),
        }
    }
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text
            .split_once('=')
            .filter(|(name, values)| !name.trim().is_empty() && !values.is_empty());
        let (name, values) = parts.ok_or("expected NAME=FROM..TO:COUNT, or NAME=A,B,C")?;
        let values = match values
            .split_once("..")
            .and_then(|(from, rest)| Some((number(from)?, rest)))
        {
            Some((from, rest)) => range(from, rest)?,
            None => Values::List(
                values
                    .split(',')
                    .map(|value| value.trim().to_owned())
                    .collect(),
            ),
        };
        Ok(Self {
            name: name.trim().to_owned(),
            values,
        })
    }
}

fn range(from: f64, rest: &str) -> Result<Values, String> {
    let (to, count) = rest
        .split_once(':')
        .ok_or("a range needs a count, as in 0..10:11")?;
    let to = number(to).ok_or_else(|| format!("`{to}` is not a number"))?;
    let count = count
        .trim()
        .parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or("the count is a whole number, 1 or more")?;
    Ok(Values::Range { from, to, count })
}

pub fn number(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::Axis;

    fn values(text: &str) -> String {
        let axis: Axis = text.parse().unwrap();
        Vec::from_iter((0..axis.count()).map(|position| axis.value(position))).join(" ")
    }

    #[test]
    fn a_range_has_both_ends_and_tidy_steps() {
        assert_eq!(values("x=0.1..0.5:5"), "0.1 0.2 0.3 0.4 0.5");
        assert_eq!(values("x=0.2..-0.1:4"), "0.2 0.1 0 -0.1");
        assert_eq!(values("x=3..9:1"), "3");
    }

    #[test]
    fn a_list_holds_any_text() {
        assert_eq!(values("x=1, true,../a=b"), "1 true ../a=b");
    }

    #[test]
    fn a_broken_range_is_not_taken_for_text() {
        for text in [
            "x",
            "x=",
            "=1",
            "x=1..2",
            "x=1..2:0",
            "x=1..2:1.5",
            "x=1..inf:2",
            "x=1..:2",
        ] {
            assert!(text.parse::<Axis>().is_err(), "{text}");
        }
    }
}
