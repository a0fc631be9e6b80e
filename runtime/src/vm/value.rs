//! A Kerboscript value in 64 bits.
//!
//! A Scalar is its own IEEE double. Everything else is a NaN whose top 16 bits are a [`Tag`] and
//! whose low 48 hold an address or a small constant. Arithmetic on anything but numbers therefore
//! gives NaN, and the test for finiteness that safe mode needs anyway is also native code's type
//! guard.

use std::fmt;

/// The top 16 bits of a value that is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u16)]
pub enum Tag {
    /// Booleans and markers.
    Immediate = 0xFFF9,
    Text,
    List,
    Lexicon,
    Vector,
    Delegate,
    /// Any other structure, or a scope frame.
    Object,
}

impl Tag {
    pub const SHIFT: u32 = 48;

    pub const fn bits(self) -> u64 {
        (self as u64) << Self::SHIFT
    }
}

/// `==` compares bits. Kerboscript's `=` is [`crate::vm::ops::equals`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const ZERO: Self = Self(0);
    pub const FALSE: Self = Self(Tag::Immediate.bits());
    pub const TRUE: Self = Self(Tag::Immediate.bits() | 1);
    /// What a variable holds while it does not exist. Scripts never see it.
    pub const ABSENT: Self = Self(Tag::Immediate.bits() | 2);
    /// What a lock's name holds after UNLOCK. Scripts never see it.
    pub const UNLOCKED: Self = Self(Tag::Immediate.bits() | 3);
    pub const ADDRESS_MASK: u64 = (1 << Tag::SHIFT) - 1;

    #[inline]
    pub const fn number(number: f64) -> Self {
        if number.is_nan() {
            Self(f64::NAN.to_bits())
        } else {
            Self(number.to_bits())
        }
    }

    /// Skips the test for NaN, which the caller has just made.
    #[inline]
    pub(crate) const fn finite(number: f64) -> Self {
        Self(number.to_bits())
    }

    #[inline]
    pub const fn boolean(truth: bool) -> Self {
        Self(Self::FALSE.0 | truth as u64)
    }

    /// The result of arithmetic on [`Value::as_float`]s, if it is finite and so came from numbers.
    #[inline]
    pub fn if_finite(number: f64) -> Option<Self> {
        number.is_finite().then_some(Self::finite(number))
    }

    /// A count that engines keep in a value's place, such as a FOR loop's position. It reads as a
    /// tiny number.
    #[inline]
    pub const fn counter(count: u32) -> Self {
        Self(count as u64)
    }

    #[inline]
    pub const fn as_counter(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn is_number(self) -> bool {
        self.0 < Tag::Immediate.bits()
    }

    #[inline]
    pub const fn is_present(self) -> bool {
        self.0 != Self::ABSENT.0
    }

    #[inline]
    pub const fn has_tag(self, tag: Tag) -> bool {
        self.0 >> Tag::SHIFT == tag as u64
    }

    #[inline]
    pub(crate) const fn is_on_heap(self) -> bool {
        self.0 >= Tag::Text.bits()
    }

    #[inline]
    pub const fn as_number(self) -> Option<f64> {
        if self.is_number() {
            Some(self.as_float())
        } else {
            None
        }
    }

    /// The number, or NaN for any other value.
    #[inline]
    pub const fn as_float(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub const fn as_boolean(self) -> Option<bool> {
        if self.0 & !1 == Self::FALSE.0 {
            Some(self.0 & 1 == 1)
        } else {
            None
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::FALSE => out.write_str("false"),
            Self::TRUE => out.write_str("true"),
            Self::ABSENT => out.write_str("absent"),
            Self::UNLOCKED => out.write_str("unlocked"),
            _ => match (self.as_number(), self.as_text()) {
                (Some(number), _) => write!(out, "{number}"),
                (_, Some(text)) => write!(out, "{:?}", text.to_string()),
                _ => write!(out, "<{}>", self.class().name),
            },
        }
    }
}
