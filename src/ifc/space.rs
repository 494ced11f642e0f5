//! Points, directions and coordinate systems. What has two dimensions lies at z = 0.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::model::{Node, Value};
use crate::words::{real_in_words, real_to_within};

/// It displays as `(1, 2.5, 0)`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// From the first three members of a list of numbers.
    #[inline]
    pub fn of_list(list: Value) -> Option<Self> {
        let Value::List(list) = list else { return None };
        let mut components = [0.0; 3];
        for (component, value) in components.iter_mut().zip(list.iter()) {
            *component = value.real()?;
        }
        let [x, y, z] = components;
        Some(Self { x, y, z })
    }

    /// `None` for all but an IfcCartesianPoint.
    #[inline]
    pub fn of_point(point: Node) -> Option<Self> {
        Self::of_list(point.value("Coordinates"))
    }

    /// The ratios of an IfcDirection, as they are written.
    pub fn of_direction(direction: Node) -> Option<Self> {
        Self::of_list(direction.value("DirectionRatios"))
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// With the length 1. `None` if it is too short to have a direction, or too long to measure.
    pub fn unit(self) -> Option<Self> {
        let length = self.length();
        (length > 1e-9 && length.is_finite())
            .then(|| Self::new(self.x / length, self.y / length, self.z / length))
    }

    /// As it displays, but with the digits that tell it from a point that is `tolerance` away.
    pub fn to_within(self, tolerance: f64) -> String {
        let [x, y, z] = [self.x, self.y, self.z].map(|it| real_to_within(it, tolerance));
        format!("({x}, {y}, {z})")
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl Neg for Vector {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = [self.x, self.y, self.z].map(real_in_words);
        write!(f, "({x}, {y}, {z})")
    }
}

/// A right-handed coordinate system, with axes of length 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub origin: Vector,
    pub x: Vector,
    pub y: Vector,
    pub z: Vector,
}

impl Frame {
    pub const WORLD: Self =
        Self { origin: Vector::new(0.0, 0.0, 0.0), x: Vector::X, y: Vector::Y, z: Vector::Z };

    /// Of an IfcAxis2Placement2D or 3D. A direction that is missing or useless takes its default.
    pub fn of_placement(placement: Node) -> Option<Self> {
        let origin = Vector::of_point(placement.node("Location")?)?;
        let z = unit_direction(placement, "Axis").unwrap_or(Vector::Z);
        // The x axis is the reference direction, made square to z.
        let reference = unit_direction(placement, "RefDirection");
        let mut references = reference.into_iter().chain([Vector::X, Vector::Y]);
        let y = references.find_map(|reference| z.cross(reference).unit())?;
        Some(Self { origin, x: y.cross(z), y, z })
    }

    /// A direction within it, in its outer coordinates.
    pub fn turn(&self, local: Vector) -> Vector {
        self.x * local.x + self.y * local.y + self.z * local.z
    }

    /// A point within it, in its outer coordinates.
    pub fn point(&self, local: Vector) -> Vector {
        self.origin + self.turn(local)
    }

    /// A frame within it, in its outer coordinates.
    pub fn place(&self, local: &Self) -> Self {
        Self {
            origin: self.point(local.origin),
            x: self.turn(local.x),
            y: self.turn(local.y),
            z: self.turn(local.z),
        }
    }
}

fn unit_direction(placement: Node, attribute: &str) -> Option<Vector> {
    Vector::of_direction(placement.node(attribute)?)?.unit()
}
