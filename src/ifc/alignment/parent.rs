//! The curves that segments are cut from.
//!
//! A place on one is its *station*: the length from the curve's origin, but for a polynomial curve its
//! own parameter, since finding that from a length takes iteration.

use std::f64::consts::PI;

use super::polycurve::Polycurve;
use super::spiral::Spiral;
use super::{DEGENERATE, Measure, UNKNOWN_CURVE, UNKNOWN_PARAMETER, UNREADABLE, Worked, numeric};
use crate::ifc::space::{Frame, Vector};
use crate::model::Node;

/// Alignments use four at most.
const MAX_COEFFICIENTS: usize = 16;

pub(super) struct Parent {
    pub position: Frame,
    pub shape: Shape,
    /// The growth of the station with the parameter, where that is steady and known.
    station_per_parameter: Option<f64>,
}

pub(super) enum Shape {
    Line { direction: Vector },
    Circle { radius: f64 },
    Spiral(Spiral),
    Polynomial { coefficients: Vec<Vector> },
    Polycurve(Polycurve),
}

impl Parent {
    pub fn read(curve: Node, radians_per_unit: Option<f64>) -> Worked<Self> {
        let mut position = match curve.node("Position") {
            Some(placement) => Frame::of_placement(placement).ok_or(UNREADABLE)?,
            None => Frame::WORLD,
        };
        let mut station_per_parameter = Some(1.0);
        let shape = if curve.is("IfcLine") {
            position.origin = curve.node("Pnt").and_then(Vector::of_point).ok_or(UNREADABLE)?;
            let vector = curve.node("Dir").ok_or(UNREADABLE)?;
            station_per_parameter = vector.real("Magnitude");
            let direction = vector.node("Orientation").and_then(Vector::of_direction);
            Shape::Line { direction: direction.and_then(Vector::unit).ok_or(DEGENERATE)? }
        } else if curve.is("IfcCircle") {
            let radius = curve.real("Radius").filter(|&radius| radius > 0.0).ok_or(DEGENERATE)?;
            station_per_parameter = radians_per_unit.map(|radians| radians * radius);
            Shape::Circle { radius }
        } else if is_known_spiral(curve) {
            // Earlier editions allow no negative length, so exporters write that as a parameter.
            if let Some(constant) = curve.real("ClothoidConstant")
                && curve.model.schema().name() == "IFC4X3_ADD2"
            {
                station_per_parameter = Some(constant.abs() * PI.sqrt());
            }
            Shape::Spiral(Spiral::read(curve))
        } else if curve.is("IfcPolynomialCurve") {
            Shape::Polynomial { coefficients: coefficients_of(curve)? }
        } else if curve.is("IfcPolyline") {
            Shape::Polycurve(Polycurve::of_polyline(curve)?)
        } else if curve.is("IfcIndexedPolyCurve") {
            Shape::Polycurve(Polycurve::of_indexed(curve)?)
        } else {
            return Err(UNKNOWN_CURVE);
        };
        Ok(Self { position, shape, station_per_parameter })
    }

    /// The station that lies so far on from another.
    pub fn advance(&self, from: f64, measure: Measure) -> Worked<f64> {
        match (measure, &self.shape) {
            (Measure::Length(0.0) | Measure::Parameter(0.0), _) => Ok(from),
            (Measure::Length(length), Shape::Polynomial { coefficients }) => {
                let speed = |station| derivative(coefficients, station).length();
                let guess = from + length / if speed(from) > 0.0 { speed(from) } else { 1.0 };
                numeric::solve(|to| Ok((self.length(from, to)?, speed(to))), length, guess)
            }
            (Measure::Length(length), _) => Ok(from + length),
            (Measure::Parameter(step), Shape::Polycurve(curve)) => {
                let parameter = curve.parameter_of_distance(from) + step;
                curve.distance_of_parameter(parameter).ok_or(UNKNOWN_PARAMETER)
            }
            (Measure::Parameter(step), _) => {
                Ok(from + step * self.station_per_parameter.ok_or(UNKNOWN_PARAMETER)?)
            }
        }
    }

    /// Negative if it runs backwards.
    pub fn length(&self, from: f64, to: f64) -> Worked<f64> {
        let Shape::Polynomial { coefficients } = &self.shape else { return Ok(to - from) };
        let speed = |station| Vector::X * derivative(coefficients, station).length();
        Ok(numeric::integral(speed, from, to)?.x)
    }

    /// The point at the station 0.
    pub fn origin(&self) -> Vector {
        self.position.point(match &self.shape {
            Shape::Line { .. } | Shape::Spiral(_) => Vector::default(),
            Shape::Circle { radius } => Vector::X * *radius,
            Shape::Polynomial { coefficients } => value(coefficients, 0.0),
            Shape::Polycurve(curve) => curve.start(),
        })
    }

    /// From its point at one station to its point at another. For `span`, see [`Spiral`].
    pub fn chord(&self, from: f64, to: f64, span: f64) -> Worked<Vector> {
        Ok(self.position.turn(match &self.shape {
            Shape::Line { direction } => *direction * (to - from),
            Shape::Circle { radius } => {
                // In this form no digits are lost on a huge radius.
                let length = 2.0 * radius * ((to - from) / (2.0 * radius)).sin();
                tangent_of_circle(*radius, (from + to) / 2.0) * length
            }
            Shape::Spiral(spiral) => spiral.chord(from, to, span)?,
            Shape::Polynomial { coefficients } => {
                value(coefficients, to) - value(coefficients, from)
            }
            Shape::Polycurve(curve) => {
                curve.pose(to, false)?.point - curve.pose(from, false)?.point
            }
        }))
    }

    /// The growth of the point with the station. For `looks_back`, see [`Polycurve::pose`].
    pub fn velocity(&self, station: f64, span: f64, looks_back: bool) -> Worked<Vector> {
        Ok(self.position.turn(match &self.shape {
            Shape::Line { direction } => *direction,
            Shape::Circle { radius } => tangent_of_circle(*radius, station),
            Shape::Spiral(spiral) => spiral.tangent(station, span),
            Shape::Polynomial { coefficients } => derivative(coefficients, station),
            Shape::Polycurve(curve) => curve.pose(station, looks_back)?.tangent,
        }))
    }
}

/// In IFC4X3_RC3 the terms of the other spirals are not yet all lengths.
fn is_known_spiral(curve: Node) -> bool {
    curve.is("IfcClothoid")
        || (curve.is("IfcSpiral") && curve.model.schema().name() != "IFC4X3_RC3")
}

fn tangent_of_circle(radius: f64, station: f64) -> Vector {
    let (sin, cos) = (station / radius).sin_cos();
    Vector::new(-sin, cos, 0.0)
}

/// From the constant one upwards.
fn coefficients_of(curve: Node) -> Worked<Vec<Vector>> {
    let axes =
        [("CoefficientsX", Vector::X), ("CoefficientsY", Vector::Y), ("CoefficientsZ", Vector::Z)];
    let mut coefficients = Vec::new();
    for (attribute, axis) in axes {
        for (power, number) in curve.value(attribute).members().enumerate() {
            if power == MAX_COEFFICIENTS {
                return Err(UNKNOWN_CURVE);
            }
            if power == coefficients.len() {
                coefficients.push(Vector::default());
            }
            coefficients[power] = coefficients[power] + axis * number.real().ok_or(UNREADABLE)?;
        }
    }
    Ok(coefficients)
}

fn value(coefficients: &[Vector], station: f64) -> Vector {
    let mut sum = Vector::default();
    for &coefficient in coefficients.iter().rev() {
        sum = sum * station + coefficient;
    }
    sum
}

fn derivative(coefficients: &[Vector], station: f64) -> Vector {
    let mut sum = Vector::default();
    for (power, &coefficient) in coefficients.iter().enumerate().skip(1).rev() {
        sum = sum * station + coefficient * power as f64;
    }
    sum
}
