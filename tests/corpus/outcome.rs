//! How a run ended, told from its exit status and its last error.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Ran,
    MissingArgument,
    MissingFile,
    MissingName,
    MissingCraft,
    MissingMod,
    OwnFault,
    Lack,
    Crash,
}

impl Sort {
    pub const ALL: [Self; 9] = [
        Self::Ran,
        Self::MissingArgument,
        Self::MissingFile,
        Self::MissingName,
        Self::MissingCraft,
        Self::MissingMod,
        Self::OwnFault,
        Self::Lack,
        Self::Crash,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Ran => "ran: to the end, to the time limit or into the ground",
            Self::MissingArgument => "need arguments or keys",
            Self::MissingFile => "need a file that is not where they look",
            Self::MissingName => "need a name that another file defines, or none does",
            Self::MissingCraft => "need another craft, a target or a node",
            Self::MissingMod => "need another mod",
            Self::OwnFault => "stopped on another error of their own",
            Self::Lack => "stopped on something that kerbo lacks",
            Self::Crash => "crashed or hung",
        }
    }
}

/// The first phrase that an error contains decides.
const PHRASES: &[(&str, Sort)] = &[
    ("Addon:", Sort::MissingMod),
    ("Addons has no suffix", Sort::MissingMod),
    ("is not available in kerbo", Sort::Lack),
    ("kerbo needs the source", Sort::Lack),
    ("too few arguments were given", Sort::MissingArgument),
    ("waiting for a key", Sort::MissingArgument),
    ("there is no file", Sort::MissingFile),
    ("there is no directory", Sort::MissingFile),
    ("there is no variable, function or lock", Sort::MissingName),
    ("no target is selected", Sort::MissingCraft),
    ("there is no manoeuvre node", Sort::MissingCraft),
    ("vessel called", Sort::MissingCraft),
    ("there is no waypoint", Sort::MissingCraft),
    ("the ship has no processor", Sort::MissingCraft),
];

pub struct Outcome {
    pub sort: Sort,
    /// The error and its line of the script.
    pub detail: String,
    pub needs_clobbering: bool,
}

impl Outcome {
    pub fn of(status: Option<i32>, errors: &str) -> Self {
        let mut from_error = errors
            .lines()
            .skip_while(|line| !line.starts_with("error") && !line.contains(": error"));
        let error = from_error.next().unwrap_or_default();
        let next = from_error.next().unwrap_or_default();
        let sort = match status {
            Some(0 | 4) => Sort::Ran,
            Some(3) if error.contains("--max-time") => Sort::Ran,
            Some(1..=3) => PHRASES
                .iter()
                .find(|(phrase, _)| error.contains(phrase))
                .map_or(Sort::OwnFault, |it| it.1),
            _ => Sort::Crash,
        };
        // Going past a limit of kerbo's own, such as that on memory, is not held against the
        // script.
        let sort = if status == Some(3) && sort == Sort::OwnFault {
            Sort::Lack
        } else {
            sort
        };
        let detail = format!("{error} {}", next.trim());
        Self {
            sort,
            detail,
            needs_clobbering: status == Some(1) && error.contains("is the name of a built-in"),
        }
    }
}
