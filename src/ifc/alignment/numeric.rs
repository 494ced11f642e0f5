//! Integration and root finding, each with a bounded number of steps.

use super::{TOO_WINDING, Worked};
use crate::ifc::space::Vector;

/// The positive nodes of the eight-point Gauss-Legendre rule, each with its weight.
const GAUSS_NODES: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];
/// Enough for a spiral of some dozen full turns.
const MAX_PANELS: u32 = 128;
const MAX_NEWTON_STEPS: usize = 20;
/// A nanometre in a kilometre.
const RELATIVE_ERROR: f64 = 1e-12;

/// The integral of a smooth function. The panels are halved until that changes nothing.
pub(super) fn integral(function: impl Fn(f64) -> Vector, from: f64, to: f64) -> Worked<Vector> {
    let mut panels = 1;
    let mut coarse = sum_over_panels(&function, from, to, panels);
    while panels < MAX_PANELS {
        panels *= 2;
        let fine = sum_over_panels(&function, from, to, panels);
        let size = fine.length().max((to - from).abs());
        if (fine - coarse).length() <= RELATIVE_ERROR * size {
            return Ok(fine);
        }
        coarse = fine;
    }
    Err(TOO_WINDING)
}

fn sum_over_panels(function: &impl Fn(f64) -> Vector, from: f64, to: f64, panels: u32) -> Vector {
    let half_width = (to - from) / f64::from(2 * panels);
    let mut sum = Vector::default();
    for panel in 0..panels {
        let middle = from + half_width * f64::from(2 * panel + 1);
        for (node, weight) in GAUSS_NODES {
            let offset = half_width * node;
            sum = sum + (function(middle - offset) + function(middle + offset)) * weight;
        }
    }
    sum * half_width
}

/// Where a steadily rising or falling function takes a value, by Newton's method.
/// The function gives its value and its slope.
pub(super) fn solve(
    function: impl Fn(f64) -> Worked<(f64, f64)>,
    wanted: f64,
    guess: f64,
) -> Worked<f64> {
    let mut argument = guess;
    for _ in 0..MAX_NEWTON_STEPS {
        let (value, slope) = function(argument)?;
        let miss = value - wanted;
        if miss == 0.0 {
            return Ok(argument);
        }
        argument -= miss / slope;
        // Rounding hides a smaller miss, and the step just taken has squared the error once more.
        if miss.abs() <= 1e-8 * wanted.abs().max(1.0) && argument.is_finite() {
            return Ok(argument);
        }
    }
    Err(TOO_WINDING)
}
