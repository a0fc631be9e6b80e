//! How a run ended.

use kerbo_runtime::vm::stop::Reason;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The program ran to its end, or shut its processor down.
    Ended,
    /// The `until` expression came true.
    Until,
    /// The script failed.
    Error,
    /// A limit on game time, memory or size was reached.
    Limit,
    /// The vessel was destroyed.
    Destroyed,
    /// The run was interrupted, or nobody read its output any more.
    Interrupted,
}

impl Outcome {
    /// Whether the run ended as it was meant to.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Ended | Self::Until)
    }

    /// The word that a summary has for it, such as `ended`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ended => "ended",
            Self::Until => "until",
            Self::Error => "error",
            Self::Limit => "limit",
            Self::Destroyed => "destroyed",
            Self::Interrupted => "interrupted",
        }
    }
}

/// The outcome of a program that stopped for `reason`, or ran to its end if there is none.
pub fn outcome_of(reason: Option<&Reason>) -> Outcome {
    match reason {
        None | Some(Reason::Shutdown | Reason::Reboot) => Outcome::Ended,
        Some(Reason::Until) => Outcome::Until,
        Some(Reason::Limit(_) | Reason::Compile { is_limit: true, .. }) => Outcome::Limit,
        Some(
            Reason::Error { .. }
            | Reason::Unavailable(_)
            | Reason::Output(_)
            | Reason::Compile { .. },
        ) => Outcome::Error,
        Some(Reason::Destroyed(_)) => Outcome::Destroyed,
        Some(Reason::Interrupted) => Outcome::Interrupted,
    }
}
