//! The transcendental functions: their accuracy, their exact cases, and their very bits.

use std::f64::consts::{E, FRAC_PI_2};

use kerbo_physics::math::elementary::{self, atan2, cos, exp, hypot, ln, log10, pow, sin, sin_cos};

/// The units in the last place between two numbers.
fn distance(a: f64, b: f64) -> u64 {
    if a.is_nan() && b.is_nan() {
        return 0;
    }
    a.to_bits().abs_diff(b.to_bits())
}

/// Bases of every size, and many that are close to 1.
fn base(random: &mut fastrand::Rng) -> f64 {
    match random.u8(..3) {
        0 => f64::from_bits(random.u64(..f64::INFINITY.to_bits())),
        1 => 1.0 + (random.f64() - 0.5) / (1_u64 << random.u32(..50)) as f64,
        _ => random.f64() * 100.0,
    }
}

#[test]
fn logarithms_and_powers_agree_with_the_c_library() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300_000 {
        let x = base(&mut random);
        assert!(distance(ln(x), x.ln()) <= 1, "ln {x:e}");
        let y = (random.f64() - 0.5) * 1415.0 / x.ln();
        assert!(distance(pow(x, y), x.powf(y)) <= 1, "{x:e} ^ {y:e}");
    }
}

#[test]
fn circular_functions_agree_with_the_c_library() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut angles: Vec<f64> = (0..200_000).map(|_| base(&mut random)).collect();
    // Near a zero, nearly all of an angle's bits cancel.
    for quarters in 1..22_000 {
        let zero = f64::from(quarters) * FRAC_PI_2;
        angles.extend([zero.next_down(), zero, zero.next_up()]);
    }
    for x in angles.into_iter().flat_map(|x| [x, -x]) {
        assert!(distance(sin(x), x.sin()) <= 1, "sin {x:e}");
        assert!(distance(cos(x), x.cos()) <= 1, "cos {x:e}");
        assert_eq!(sin_cos(x), (sin(x), cos(x)));
        let y = base(&mut random).copysign(random.f64() - 0.5);
        assert!(distance(atan2(y, x), y.atan2(x)) <= 1, "atan2 {y:e}, {x:e}");
    }
}

#[test]
fn exponentials_agree_with_the_c_library() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..100_000 {
        let x = (random.f64() - 0.5) * 1600.0 / (1_u64 << random.u32(..30)) as f64;
        assert!(distance(exp(x), x.exp()) <= 1, "exp {x:e}");
        assert!(distance(pow(E, x), E.powf(x)) <= 1, "e ^ {x:e}");
    }
    assert_eq!([0.0, 1.0].map(|x| pow(E, x)), [1.0, E]);
}

#[test]
fn decimal_logarithms_count_digits() {
    for exponent in -307..=308 {
        let power: f64 = format!("1e{exponent}").parse().unwrap();
        assert_eq!(log10(power), f64::from(exponent));
    }
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..100_000 {
        // The C library's own error can be two units.
        let x = base(&mut random);
        assert!(distance(log10(x), x.log10()) <= 2, "log10 {x:e}");
    }
}

#[test]
fn powers_that_fit_are_exact() {
    for base in -300_i128..=300 {
        for exponent in 0..60 {
            let Some(power) = base.checked_pow(exponent).filter(|it| it.abs() < 1 << 53) else {
                break;
            };
            assert_eq!(pow(base as f64, exponent.into()), power as f64);
        }
        assert_eq!(pow((base * base) as f64, 0.5), base.abs() as f64);
    }
    for exponent in -1022..=1023 {
        let power = f64::from_bits(((exponent + 1023) as u64) << 52);
        assert_eq!(pow(2.0, exponent.into()), power);
    }
    assert_eq!(pow(10.0, 22.0), 1e22);
}

#[test]
fn special_arguments_give_what_c_says() {
    let sizes = [
        0.0,
        5e-324,
        1e-300,
        0.5,
        1.0,
        2.0,
        3.0,
        1e10 + 1.0,
        1e300,
        f64::INFINITY,
        f64::NAN,
    ];
    let special = sizes.map(|size| [size, -size]).concat();
    for &x in &special {
        assert!(distance(ln(x), x.ln()) <= 1, "ln {x:e}");
        for &y in &special {
            assert!(distance(pow(x, y), x.powf(y)) <= 1, "{x:e} ^ {y:e}");
            assert!(distance(hypot(x, y), x.hypot(y)) <= 1, "hypot {x:e}, {y:e}");
            assert!(distance(atan2(y, x), y.atan2(x)) <= 1, "atan2 {y:e}, {x:e}");
        }
    }
}

/// A platform or an upgrade that fails this would change the end of every long flight.
#[test]
fn the_bits_are_the_same_everywhere() {
    use elementary::*;
    let functions: [fn(f64) -> f64; 15] = [
        sin,
        cos,
        tan,
        asin,
        acos,
        atan,
        exp,
        ln,
        log10,
        sinh,
        cosh,
        asinh,
        |x| atan2(x, 0.3),
        |x| hypot(x, 0.3),
        |x| pow(x, 1.7),
    ];
    let mut digest = 0_u64;
    for function in functions {
        for index in 1..10_000 {
            let result = function(f64::from(index) / 1013.0);
            if !result.is_nan() {
                digest = digest.rotate_left(5).wrapping_mul(31) ^ result.to_bits();
            }
        }
    }
    assert_eq!(digest, 10_390_837_398_988_366_053);
}
