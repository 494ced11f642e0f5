//! Curves that are given by their curvature at each length `s` from their origin.

use std::f64::consts::{PI, TAU};

use super::{Worked, numeric};
use crate::ifc::space::Vector;
use crate::model::Node;

/// The attributes that give the term in `s` to each power.
const POWER_TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];

/// Its curvature is a polynomial in `s`, plus a wave that spans the segment which uses it: a whole
/// wave of a sine, or half a wave of a cosine. The methods take that segment's length as `span`.
pub(super) struct Spiral {
    powers: [f64; 8],
    sine: f64,
    cosine: f64,
}

impl Spiral {
    /// Each term of IFC is a length `A`, which adds `±sⁿ / |A|ⁿ⁺¹` to the curvature.
    pub fn read(spiral: Node) -> Self {
        let mut powers = [0.0; 8];
        for (power, name) in POWER_TERMS.iter().enumerate() {
            powers[power] = coefficient(spiral.real(name), power as i32);
        }
        powers[1] += coefficient(spiral.real("ClothoidConstant"), 1);
        Self {
            powers,
            sine: coefficient(spiral.real("SineTerm"), 0),
            cosine: coefficient(spiral.real("CosineTerm"), 0),
        }
    }

    pub fn has_wave(&self) -> bool {
        self.sine != 0.0 || self.cosine != 0.0
    }

    pub fn curvature(&self, s: f64, span: f64) -> f64 {
        let mut curvature = 0.0;
        for coefficient in self.powers.iter().rev() {
            curvature = curvature * s + coefficient;
        }
        if self.has_wave() && span != 0.0 {
            curvature += self.sine * (TAU * s / span).sin() + self.cosine * (PI * s / span).cos();
        }
        curvature
    }

    /// The integral of the curvature.
    fn heading(&self, s: f64, span: f64) -> f64 {
        let mut heading = 0.0;
        for (power, coefficient) in self.powers.iter().enumerate().rev() {
            heading = (heading + coefficient / (power + 1) as f64) * s;
        }
        if self.has_wave() && span != 0.0 {
            heading += self.sine * span / TAU * (1.0 - (TAU * s / span).cos());
            heading += self.cosine * span / PI * (PI * s / span).sin();
        }
        heading
    }

    pub fn tangent(&self, s: f64, span: f64) -> Vector {
        let (sin, cos) = self.heading(s, span).sin_cos();
        Vector::new(cos, sin, 0.0)
    }

    /// From its point at one length to its point at another.
    pub fn chord(&self, from: f64, to: f64, span: f64) -> Worked<Vector> {
        numeric::integral(|s| self.tangent(s, span), from, to)
    }
}

/// Exporters write 0 for a term that is absent.
fn coefficient(term: Option<f64>, power: i32) -> f64 {
    match term {
        Some(term) if term != 0.0 => term.signum() / term.abs().powi(power + 1),
        _ => 0.0,
    }
}
