//! The extensions of x86-64 that generated code may use. Code for AArch64 uses none.

/// A set of processor features, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Features(u64);

struct Feature {
    name: &'static str,
    /// Cranelift's setting for it.
    flag: &'static str,
    is_present: fn() -> bool,
}

macro_rules! features {
    ($($name:tt => $flag:literal,)*) => {
        &[$(Feature {
            name: $name,
            flag: $flag,
            #[cfg(target_arch = "x86_64")]
            is_present: || std::is_x86_feature_detected!($name),
            #[cfg(not(target_arch = "x86_64"))]
            is_present: || false,
        }),*]
    };
}

const ALL: &[Feature] = features! {
    "sse3" => "has_sse3",
    "ssse3" => "has_ssse3",
    "sse4.1" => "has_sse41",
    "sse4.2" => "has_sse42",
    "popcnt" => "has_popcnt",
    "avx" => "has_avx",
    "avx2" => "has_avx2",
    "fma" => "has_fma",
    "bmi1" => "has_bmi1",
    "bmi2" => "has_bmi2",
    "lzcnt" => "has_lzcnt",
    "avx512f" => "has_avx512f",
    "avx512vl" => "has_avx512vl",
    "avx512dq" => "has_avx512dq",
    "avx512bitalg" => "has_avx512bitalg",
    "avx512vbmi" => "has_avx512vbmi",
};

impl Features {
    /// Those whose settings in Cranelift are on.
    pub fn of_flags(is_on: impl Fn(&str) -> bool) -> Self {
        let mut bits = 0;
        for (position, feature) in ALL.iter().enumerate() {
            bits |= u64::from(is_on(feature.flag)) << position;
        }
        Self(bits)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// The names of those that this processor lacks.
    pub fn missing(self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (position, feature) in ALL.iter().enumerate() {
            if self.0 >> position & 1 == 1 && !(feature.is_present)() {
                names.push(feature.name);
            }
        }
        names
    }
}
