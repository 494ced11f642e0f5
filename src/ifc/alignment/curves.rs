//! Reads the curves of a model, each once, however many segments and placements use it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cant::Cant;
use super::course::{Course, Plan};
use super::parent::{Parent, Shape};
use super::segment::Segment;
use super::{DEGENERATE, Layer, Measure, UNKNOWN_CURVE, UNREADABLE, Worked};
use crate::ifc::space::{Frame, Vector};
use crate::ifc::units::radians_per_unit;
use crate::model::{Instance, Model, Node};

pub(crate) struct Curves {
    radians_per_unit: Option<f64>,
    parents: FxHashMap<Instance, Worked<Rc<Parent>>>,
    courses: FxHashMap<Instance, Worked<Rc<Course>>>,
}

impl Curves {
    pub fn of(model: &Model) -> Self {
        Self {
            radians_per_unit: radians_per_unit(model),
            parents: FxHashMap::default(),
            courses: FxHashMap::default(),
        }
    }

    pub fn segment(&mut self, segment: Node) -> Worked<Segment> {
        if !segment.is("IfcCurveSegment") {
            return Err("it depends on a segment that is not an IfcCurveSegment");
        }
        Segment::read(segment, self.parent(segment.node("ParentCurve").ok_or(UNREADABLE)?)?)
    }

    /// Of a polyline or an indexed polycurve.
    pub fn length(&mut self, curve: Node) -> Worked<f64> {
        match &self.parent(curve)?.shape {
            Shape::Polycurve(polycurve) => Ok(polycurve.length()),
            _ => Err(UNKNOWN_CURVE),
        }
    }

    /// Where an IfcPointByDistanceExpression lies if its distance is changed by `shift`, in the
    /// coordinates of its curve. The distance may lie beyond the curve's ends by `slack`.
    pub fn point(&mut self, expression: Node, shift: f64, slack: f64) -> Worked<Vector> {
        let course = self.course(expression.node("BasisCurve").ok_or(UNREADABLE)?)?;
        let distance = course.distance(Measure::read(expression.value("DistanceAlong"))?)?;
        let [x, y, z] = ["OffsetLongitudinal", "OffsetLateral", "OffsetVertical"]
            .map(|offset| expression.real(offset).unwrap_or(0.0));
        let point = course.frame(distance + shift, slack)?.point(Vector::new(x, y, z));
        if point.length().is_finite() { Ok(point) } else { Err(DEGENERATE) }
    }

    fn parent(&mut self, curve: Node) -> Worked<Rc<Parent>> {
        let known = self.parents.entry(curve.instance);
        known.or_insert_with(|| Parent::read(curve, self.radians_per_unit).map(Rc::new)).clone()
    }

    fn course(&mut self, curve: Node) -> Worked<Rc<Course>> {
        if let Some(known) = self.courses.get(&curve.instance) {
            return known.clone();
        }
        let course = self.read_course(curve).map(Rc::new);
        self.courses.insert(curve.instance, course.clone());
        course
    }

    fn read_course(&mut self, curve: Node) -> Worked<Course> {
        let Some(layer) = Layer::of_curve(curve) else {
            return Ok(Course::Plain(self.parent(curve)?));
        };
        let mut segments = Vec::new();
        for member in curve.value("Segments").members() {
            segments.push(self.segment(curve.follow(member).ok_or(UNREADABLE)?)?);
        }
        if layer == Layer::Horizontal {
            return Ok(Course::Plan(Plan::new(segments)));
        }
        if !segments.is_sorted_by_key(|segment| segment.placement.origin.x) {
            return Err("the segments of its curve are not in the order of their distances");
        }
        // Since each layer rests on a lower one, no circle of base curves is followed.
        let base = curve.node("BaseCurve").ok_or(UNREADABLE)?;
        if Layer::of_curve(base) >= Some(layer) {
            return Err(UNKNOWN_CURVE);
        }
        let base = self.course(base)?;
        if layer == Layer::Vertical {
            return Ok(Course::Profile { base, segments });
        }
        let end = curve.node("EndPoint").and_then(Frame::of_placement);
        Ok(Course::Cant { base, cant: Cant { segments, end } })
    }
}
