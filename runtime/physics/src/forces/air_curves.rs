//! The aerodynamic curves of KSP 1.12's `Physics.cfg`. A key is `[x, y, slope in, slope out]`.

use crate::math::Spline;

/// How a kind of surface lifts and drags: by the sine of the angle of attack, and by Mach number.
#[derive(Debug)]
pub struct Aerofoil {
    pub lift: &'static Spline,
    pub lift_by_mach: &'static Spline,
    pub drag: &'static Spline,
    pub drag_by_mach: &'static Spline,
}

/// The weight of a face that meets the air, by Mach number.
pub static WINDWARD: &Spline = &Spline::new([
    [0.0, 1.0, 0.0, 0.0],
    [0.85, 1.19, 0.6960422, 0.6960422],
    [1.1, 2.83, 0.730473, 0.730473],
    [5.0, 4.0, 0.0, 0.0],
]);

/// The weight of a face along the flow, by Mach number.
pub static SIDEWAYS: &Spline = &Spline::new([
    [0.0, 0.02, 0.0, 0.0],
    [0.85, 0.02, 0.0, 0.0],
    [0.9, 0.0152439, -0.07942077, -0.07942077],
    [1.1, 0.0025, -0.005279571, -0.001936768],
    [2.0, 0.002083333, -2.314833e-05, -2.314833e-05],
    [5.0, 0.003333333, -0.000180556, -0.000180556],
    [25.0, 0.001428571, -7.14286e-05, 0.0],
]);

/// The weight of a face turned away from the flow, by Mach number.
pub static LEEWARD: &Spline = &Spline::new([
    [0.0, 1.0, 0.0, 0.0],
    [0.85, 1.0, 0.0, 0.0],
    [1.1, 0.25, -0.02215106, -0.02487721],
    [1.4, 0.22, -0.03391732, -0.03391732],
    [5.0, 0.15, -0.001198566, -0.001198566],
    [25.0, 0.14, 0.0, 0.0],
]);

/// A factor on all drag, by Mach number.
pub static DRAG_BY_MACH: &Spline = &Spline::new([
    [0.0, 0.5, 0.0, 0.0],
    [0.85, 0.5, 0.0, 0.0],
    [1.1, 1.3, 0.0, -0.008100224],
    [2.0, 0.7, -0.1104858, -0.1104858],
    [5.0, 0.6, 0.0, 0.0],
    [10.0, 0.85, 0.02198264, 0.02198264],
    [14.0, 0.9, 0.007694946, 0.007694946],
    [25.0, 0.95, 0.0, 0.0],
]);

/// A face's effective drag coefficient, by its nominal one.
pub static COEFFICIENT: &Spline = &Spline::new([
    [0.05, 0.0025, 0.15, 0.15],
    [0.4, 0.15, 0.3963967, 0.3963967],
    [0.7, 0.35, 0.9066986, 0.9066986],
    [0.75, 0.45, 3.213604, 3.213604],
    [0.8, 0.66, 3.49833, 3.49833],
    [0.85, 0.8, 2.212924, 2.212924],
    [0.9, 0.89, 1.1, 1.1],
    [1.0, 1.0, 1.0, 1.0],
]);

/// The power to which that coefficient is raised, by Mach number.
pub static COEFFICIENT_POWER: &Spline = &Spline::new([
    [0.0, 1.0, 0.0, 0.00715953],
    [0.85, 1.25, 0.7780356, 0.7780356],
    [1.1, 2.5, 0.2492796, 0.2492796],
    [5.0, 3.0, 0.0, 0.0],
]);

/// A factor on all drag, by density times speed.
pub static PSEUDO_REYNOLDS: &Spline = &Spline::new([
    [0.0, 4.0, 0.0, -2975.412],
    [0.0001, 3.0, -251.1479, -251.1479],
    [0.01, 2.0, -19.63584, -19.63584],
    [0.1, 1.2, -0.7846036, -0.7846036],
    [1.0, 1.0, 0.0, 0.0],
    [100.0, 1.0, 0.0, 0.0],
    [200.0, 0.82, 0.0, 0.0],
    [500.0, 0.86, 0.0001932119, 0.0001932119],
    [1000.0, 0.9, 1.54299e-05, 1.54299e-05],
    [10000.0, 0.95, 0.0, 0.0],
]);

#[expect(clippy::approx_constant, reason = "the game's own rounding")]
pub static WING: Aerofoil = Aerofoil {
    lift: &Spline::new([
        [0.0, 0.0, 0.0, 1.965926],
        [0.258819, 0.5114774, 1.990092, 1.905806],
        [0.5, 0.9026583, 0.7074468, -0.7074468],
        [0.7071068, 0.5926583, -2.087948, -1.990095],
        [1.0, 0.0, -2.014386, -2.014386],
    ]),
    lift_by_mach: &Spline::new([
        [0.0, 1.0, 0.0, 0.0],
        [0.3, 0.5, -1.671345, -0.8273422],
        [1.0, 0.125, -0.0005291355, -0.02625772],
        [5.0, 0.0625, 0.0, 0.0],
        [25.0, 0.05, 0.0, 0.0],
    ]),
    drag: &Spline::new([
        [0.0, 0.01, 0.0, 0.0],
        [0.3420201, 0.06, 0.1750731, 0.1750731],
        [0.5, 0.24, 2.60928, 2.60928],
        [0.7071068, 1.7, 3.349777, 3.349777],
        [1.0, 2.4, 1.387938, 0.0],
    ]),
    drag_by_mach: &Spline::new([
        [0.0, 0.35, 0.0, -0.8463008],
        [0.15, 0.125, 0.0, 0.0],
        [0.9, 0.275, 0.541598, 0.541598],
        [1.1, 0.75, 0.0, 0.0],
        [1.4, 0.4, -0.3626955, -0.3626955],
        [1.6, 0.35, -0.1545923, -0.1545923],
        [2.0, 0.3, -0.09013031, -0.09013031],
        [5.0, 0.22, 0.0, 0.0],
        [25.0, 0.3, 0.0006807274, 0.0],
    ]),
};

#[expect(clippy::approx_constant, reason = "the game's own rounding")]
const BLUNT_LIFT: &Spline = &Spline::new([
    [0.0, 0.0, 0.0, 1.975376],
    [0.309017, 0.5877852, 1.565065, 1.565065],
    [0.5877852, 0.9510565, 0.735902, 0.735902],
    [0.7071068, 1.0, 0.0, 0.0],
    [0.8910065, 0.809017, -2.70827, -2.70827],
    [1.0, 0.0, -11.06124, 0.0],
]);

pub static BODY: Aerofoil = Aerofoil {
    lift: BLUNT_LIFT,
    lift_by_mach: &Spline::new([
        [0.3, 0.167, 0.0, 0.0],
        [0.8, 0.167, 0.0, -0.3904104],
        [1.0, 0.125, -0.0005291355, -0.02625772],
        [5.0, 0.0625, 0.0, 0.0],
        [25.0, 0.05, 0.0, 0.0],
    ]),
    drag: Spline::ZERO,
    drag_by_mach: Spline::ZERO,
};

pub static CAPSULE_BOTTOM: Aerofoil = Aerofoil {
    lift: BLUNT_LIFT,
    lift_by_mach: &Spline::new([[0.3, 0.0625, 0.0, 0.0]]),
    drag: Spline::ZERO,
    drag_by_mach: Spline::ZERO,
};
