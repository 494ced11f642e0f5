//! Reads the bounded curves that a profile may have.

use std::f64::consts::TAU;

use super::super::effort::{Effort, STEPS_PER_REFERENCE, Stop};
use super::super::indexed::{PointLists, Stretch, stretches};
use super::super::loops::parts_of;
use super::Outline;
use super::conics::{Conic, sweep_between};
use super::splines::Spline;
use super::trace::Trace;
use crate::ifc::space::{Frame, Vector};
use crate::ifc::units::radians_per_unit;
use crate::model::{Model, Node, Value};

/// Of composite curves within one another. This also ends a circle of them.
const MAX_NESTING: usize = 32;

/// What all curves of a model are read with.
pub(in super::super) struct CurveReader {
    lists: PointLists,
    radians_per_unit: Option<f64>,
}

impl CurveReader {
    pub fn of(model: &Model) -> Self {
        Self { lists: PointLists::of_curves(model), radians_per_unit: radians_per_unit(model) }
    }

    pub fn outline(
        &self,
        curve: Node,
        precision: f64,
        effort: &mut Effort,
    ) -> Result<Outline, Stop> {
        let mut reading = Reading {
            reader: self,
            precision,
            effort,
            trace: Trace::default(),
            has_placed_segment: false,
        };
        reading.add_curve(curve, 0)?;
        let outline = Outline::of(&reading.trace, precision)?;
        // Some files mean the placement of a segment as that of its parent curve.
        if reading.has_placed_segment && outline.first_bridge.is_some() {
            let reason =
                format!("the segments of {curve} do not join if each starts at its Placement");
            return Err(Stop::Undecided(reason));
        }
        Ok(outline)
    }
}

/// The reading of one boundary.
struct Reading<'r> {
    reader: &'r CurveReader,
    precision: f64,
    effort: &'r mut Effort,
    trace: Trace,
    has_placed_segment: bool,
}

/// Where a trimmed curve starts or ends.
enum Trim {
    Point(Vector),
    Parameter(f64),
}

impl Reading<'_> {
    fn add_curve(&mut self, curve: Node, nesting: usize) -> Result<(), Stop> {
        self.effort.spend(STEPS_PER_REFERENCE)?;
        self.trace.check_room()?;
        if curve.is("IfcPolyline") {
            self.add_polyline(curve)
        } else if curve.is("IfcIndexedPolyCurve") {
            self.add_indexed(curve)
        } else if curve.is("IfcTrimmedCurve") {
            self.add_trimmed(curve)
        } else if curve.is("IfcConic") {
            self.add_conic(&Conic::of(curve).ok_or(Stop::Invalid)?, 0.0, TAU)
        } else if curve.is("IfcBSplineCurve") {
            Spline::of(curve, self.effort)?.trace(self.precision, &mut self.trace, self.effort)
        } else if curve.is("IfcCompositeCurve") {
            self.add_composite(curve, nesting)
        } else if curve.is("IfcCurve") && !curve.is("IfcLine") {
            Err(not_worked_out(curve))
        } else {
            // The schema's rules report an endless line as a boundary.
            Err(Stop::Invalid)
        }
    }

    fn add_polyline(&mut self, polyline: Node) -> Result<(), Stop> {
        let mut previous = None;
        for point in parts_of(polyline, "Points") {
            self.effort.spend(STEPS_PER_REFERENCE)?;
            let point = Vector::of_point(point?).ok_or(Stop::Invalid)?;
            if let Some(previous) = previous.replace(point) {
                check_level(previous, point, self.precision)?;
                self.trace.add_line(previous, point);
            }
        }
        Ok(())
    }

    fn add_indexed(&mut self, curve: Node) -> Result<(), Stop> {
        let points = self.reader.lists.points_of(curve, self.effort)?;
        for stretch in stretches(curve, points.len(), self.effort)? {
            for pair in stretch.positions().windows(2) {
                check_level(points[pair[0]], points[pair[1]], self.precision)?;
            }
            match stretch {
                Stretch::Line([start, end]) => self.trace.add_line(points[start], points[end]),
                Stretch::Arc(positions) => {
                    self.trace.check_room()?;
                    let count = self.trace.pieces.len();
                    self.trace.add_arc_through(positions.map(|at| points[at]), self.precision);
                    self.effort.spend(self.trace.pieces.len() - count)?;
                }
            }
        }
        Ok(())
    }

    fn add_composite(&mut self, curve: Node, nesting: usize) -> Result<(), Stop> {
        if nesting == MAX_NESTING {
            let reason = format!("{curve} is a part of itself, or lies {MAX_NESTING} curves deep");
            return Err(Stop::Undecided(reason));
        }
        for segment in parts_of(curve, "Segments") {
            let segment = segment?;
            let parent = segment.node("ParentCurve").ok_or(Stop::Invalid)?;
            if segment.is("IfcCurveSegment") {
                self.has_placed_segment = true;
                self.add_placed_segment(segment, parent)?;
                continue;
            }
            let count = self.trace.pieces.len();
            self.add_curve(parent, nesting + 1)?;
            if segment.value("SameSense").boolean() == Some(false) {
                self.trace.reverse_from(count);
            }
        }
        Ok(())
    }

    /// An IfcCurveSegment sets out from its placement, along the x axis of that.
    fn add_placed_segment(&mut self, segment: Node, parent: Node) -> Result<(), Stop> {
        self.effort.spend(1)?;
        let placement = segment.node("Placement").ok_or(Stop::Invalid)?;
        let frame = Frame::of_placement(placement).ok_or_else(|| not_worked_out(placement))?;
        let measure = segment.value("SegmentLength");
        let amount = measure.real().ok_or(Stop::Invalid)?;
        let is_parameter = matches!(measure, Value::Typed(typed)
            if typed.name().eq_ignore_ascii_case(b"IfcParameterValue"));
        if amount == 0.0 {
            Ok(())
        } else if parent.is("IfcLine") {
            let unit =
                if is_parameter { line_step(parent).ok_or(Stop::Invalid)?.length() } else { 1.0 };
            self.trace.add_line(frame.origin, frame.origin + frame.x * (amount.abs() * unit));
            Ok(())
        } else if parent.is("IfcCircle") {
            let semi_axes @ [radius, _] = Conic::of(parent).ok_or(Stop::Invalid)?.semi_axes;
            let sweep = if is_parameter { self.radians(amount)? } else { amount / radius };
            let origin = frame.origin + frame.y * radius.copysign(sweep);
            let circle = Conic { frame: Frame { origin, ..frame }, semi_axes };
            self.add_conic(&circle, circle.angle_of(frame.origin), sweep)
        } else {
            Err(not_worked_out(parent))
        }
    }

    fn add_trimmed(&mut self, curve: Node) -> Result<(), Stop> {
        let basis = curve.node("BasisCurve").ok_or(Stop::Invalid)?;
        let start = trim_of(curve, "Trim1").ok_or(Stop::Invalid)?;
        let end = trim_of(curve, "Trim2").ok_or(Stop::Invalid)?;
        if basis.is("IfcLine") {
            let start = point_on_line(basis, &start).ok_or(Stop::Invalid)?;
            let end = point_on_line(basis, &end).ok_or(Stop::Invalid)?;
            self.trace.add_line(start, end);
            Ok(())
        } else if basis.is("IfcConic") {
            let conic = Conic::of(basis).ok_or(Stop::Invalid)?;
            let (from, to) = (self.angle_on(&conic, &start)?, self.angle_on(&conic, &end)?);
            let sense = curve.value("SenseAgreement").boolean().ok_or(Stop::Invalid)?;
            self.add_conic(&conic, from, sweep_between(from, to, sense))
        } else {
            Err(Stop::Undecided(format!(
                "{curve} trims {basis}, which is no line, circle or ellipse"
            )))
        }
    }

    fn add_conic(&mut self, conic: &Conic, from: f64, sweep: f64) -> Result<(), Stop> {
        check_level(conic.frame.x, conic.frame.y, f64::EPSILON.sqrt())?;
        conic.trace(from, sweep, self.precision, &mut self.trace, self.effort)
    }

    fn angle_on(&self, conic: &Conic, trim: &Trim) -> Result<f64, Stop> {
        match *trim {
            Trim::Point(point) => Ok(conic.angle_of(point)),
            Trim::Parameter(angle) => self.radians(angle),
        }
    }

    fn radians(&self, angle: f64) -> Result<f64, Stop> {
        match self.reader.radians_per_unit {
            Some(factor) => Ok(angle * factor),
            None => Err(Stop::Undecided("the project's unit of angle cannot be read".into())),
        }
    }
}

/// A trim may have both forms. The point is taken unless the curve prefers the parameter.
fn trim_of(curve: Node, attribute: &str) -> Option<Trim> {
    let forms = || curve.value(attribute).members().take(2);
    let point = forms().find_map(|form| Vector::of_point(curve.follow(form)?)).map(Trim::Point);
    let parameter = forms().find_map(Value::real).map(Trim::Parameter);
    if curve.has_word("MasterRepresentation", "PARAMETER") {
        parameter.or(point)
    } else {
        point.or(parameter)
    }
}

fn point_on_line(line: Node, trim: &Trim) -> Option<Vector> {
    match *trim {
        Trim::Point(point) => Some(point),
        Trim::Parameter(steps) => {
            Some(Vector::of_point(line.node("Pnt")?)? + line_step(line)? * steps)
        }
    }
}

/// How far a line goes as its parameter grows by one.
fn line_step(line: Node) -> Option<Vector> {
    let vector = line.node("Dir")?;
    Some(Vector::of_direction(vector.node("Orientation")?)?.unit()? * vector.real("Magnitude")?)
}

/// A curve that leaves the plane breaks a rule of the schema, and its shadow says nothing about it.
fn check_level(a: Vector, b: Vector, tolerance: f64) -> Result<(), Stop> {
    if (a.z - b.z).abs() > tolerance { Err(Stop::Invalid) } else { Ok(()) }
}

fn not_worked_out(part: Node) -> Stop {
    Stop::Undecided(format!("its boundary has {part}, whose shape is not worked out"))
}
