//! The mathematical kernels that native code calls directly, and that the optimiser folds with.

use kerbo_physics::math::elementary;

use crate::vm::math;

macro_rules! math_helpers {
    ($($name:ident($($argument:ident),*) => $body:expr;)*) => {
        /// Functions of bare doubles, which cannot fail. Angles are in degrees.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum MathHelper {
            $($name,)*
        }

        impl MathHelper {
            pub(super) const ALL: &[Self] = &[$(Self::$name),*];

            pub(super) fn address(self) -> usize {
                match self {
                    $(Self::$name => {
                        extern "C" fn shim($($argument: f64),*) -> f64 {
                            $body
                        }
                        shim as *const () as usize
                    })*
                }
            }

            /// The result, if `arguments` are as many as the function takes.
            #[inline]
            pub fn apply(self, arguments: &[f64]) -> Option<f64> {
                match (self, arguments) {
                    $((Self::$name, &[$($argument),*]) => Some($body),)*
                    _ => None,
                }
            }
        }
    };
}

impl MathHelper {
    /// The kernel of the built-in function `name`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sin" => Self::Sin,
            "cos" => Self::Cos,
            "tan" => Self::Tan,
            "arcsin" => Self::Arcsin,
            "arccos" => Self::Arccos,
            "arctan" => Self::Arctan,
            "arctan2" => Self::Arctan2,
            "ln" => Self::Ln,
            "log10" => Self::Log10,
            "mod" => Self::Modulo,
            _ => return None,
        })
    }
}

math_helpers! {
    Sin(x) => math::sin(x);
    Cos(x) => math::cos(x);
    Tan(x) => math::tan(x);
    Arcsin(x) => math::arcsin(x);
    Arccos(x) => math::arccos(x);
    Arctan(x) => math::arctan(x);
    Arctan2(y, x) => math::arctan2(y, x);
    Ln(x) => elementary::ln(x);
    Log10(x) => elementary::log10(x);
    Power(base, exponent) => math::power(base, exponent);
    Modulo(dividend, divisor) => math::modulo(dividend, divisor);
}
