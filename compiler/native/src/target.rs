//! The machine that code is generated for.

use std::str::FromStr;

use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use kerbo_engine::Error;
use kerbo_startup::Features;
use target_lexicon::{Architecture, BinaryFormat, OperatingSystem, Triple};

#[derive(Clone, Debug, Default)]
pub enum Target {
    /// This computer, with all the instructions that its processor has.
    #[default]
    Host,
    /// Any computer of a platform.
    Platform(Triple),
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let supported = "kerbo makes ELF, COFF and Mach-O objects for x86_64 and aarch64, such as aarch64-apple-darwin";
        let triple = Triple::from_str(text).map_err(|error| format!("{error}; {supported}"))?;
        let has_processor = matches!(
            triple.architecture,
            Architecture::X86_64 | Architecture::Aarch64(_)
        );
        let has_format = matches!(
            triple.binary_format,
            BinaryFormat::Elf | BinaryFormat::Coff | BinaryFormat::Macho
        );
        let is_little_64 = triple.endianness() == Ok(target_lexicon::Endianness::Little)
            && triple.pointer_width() == Ok(target_lexicon::PointerWidth::U64);
        if has_processor && has_format && is_little_64 {
            Ok(Self::Platform(triple))
        } else {
            Err(supported.to_owned())
        }
    }
}

/// Cranelift has none of the relocations that its position-independent code would need there.
pub(crate) fn is_coff_for_arm(triple: &Triple) -> bool {
    triple.binary_format == BinaryFormat::Coff
        && matches!(triple.architecture, Architecture::Aarch64(_))
}

/// What code from `isa` may use.
pub(crate) fn features_of(isa: &dyn TargetIsa) -> Features {
    let flags = isa.isa_flags();
    Features::of_flags(|name| {
        flags
            .iter()
            .any(|it| it.name == name && it.as_bool() == Some(true))
    })
}

impl Target {
    /// Any computer of this one's platform.
    #[doc(hidden)]
    pub fn baseline() -> Self {
        Self::Platform(Triple::host())
    }

    #[doc(hidden)]
    pub fn is_windows(&self) -> bool {
        self.triple().operating_system == OperatingSystem::Windows
    }

    pub(crate) fn triple(&self) -> Triple {
        match self {
            Self::Host => Triple::host(),
            Self::Platform(triple) => triple.clone(),
        }
    }

    /// Whether the runtime that kerbo carries can be linked with this target's code.
    pub fn is_linkable(&self) -> bool {
        let (host, Self::Platform(triple)) = (Triple::host(), self) else {
            return true;
        };
        (
            triple.architecture,
            triple.operating_system,
            triple.environment,
        ) == (host.architecture, host.operating_system, host.environment)
    }

    /// What an object has code for, from the baseline up.
    ///
    /// Without AVX and FMA, the benchmarks take about 4% longer. So a portable program for x86-64
    /// has a second variant, which the runtime prefers where the processor allows.
    pub(crate) fn variants(&self) -> Result<Vec<OwnedTargetIsa>, Error> {
        let mut isas = vec![self.isa(true)?];
        if self.is_any_x86() {
            isas.push(self.isa_of_level("x86-64-v3", true)?);
        }
        Ok(isas)
    }

    fn is_any_x86(&self) -> bool {
        matches!(self, Self::Platform(triple) if triple.architecture == Architecture::X86_64)
    }

    /// Code for a file is position-independent. The JIT places its own.
    pub(crate) fn isa(&self, is_for_file: bool) -> Result<OwnedTargetIsa, Error> {
        self.isa_of_level("x86-64-v2", is_for_file)
    }

    fn isa_of_level(&self, x86_level: &str, is_for_file: bool) -> Result<OwnedTargetIsa, Error> {
        let unsupported = |cause: &dyn std::fmt::Display| {
            Error::input(format!("cannot generate native code here: {cause}"))
        };
        let mut builder = match self {
            Self::Host => cranelift_native::builder().map_err(|cause| unsupported(&cause))?,
            Self::Platform(triple) => {
                isa::lookup(triple.clone()).map_err(|cause| unsupported(&cause))?
            }
        };
        if self.is_any_x86() {
            builder
                .enable(x86_level)
                .map_err(|cause| unsupported(&cause))?;
        }
        let mut flags = settings::builder();
        let text = |truth: bool| if truth { "true" } else { "false" };
        let chosen = [
            // The typed IR's passes have done this work, and Cranelift's would undo some of theirs.
            ("opt_level", "none"),
            (
                "is_pic",
                text(is_for_file && !is_coff_for_arm(builder.triple())),
            ),
            ("enable_verifier", text(cfg!(debug_assertions))),
            ("unwind_info", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ];
        chosen
            .into_iter()
            .try_for_each(|(name, value)| flags.set(name, value))
            .map_err(|cause| unsupported(&cause))?;
        builder
            .finish(settings::Flags::new(flags))
            .map_err(|cause| unsupported(&cause))
    }
}
