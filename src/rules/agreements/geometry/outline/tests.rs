use std::f64::consts::TAU;

use proptest::prelude::*;

use super::*;

const PRECISION: f64 = 1e-5;

fn at(x: f64, y: f64) -> Vector {
    Vector::new(x, y, 0.0)
}

fn polygon(corners: &[Vector]) -> Trace {
    let mut trace = Trace::default();
    for (position, &corner) in corners.iter().enumerate() {
        trace.add_line(corner, corners[(position + 1) % corners.len()]);
    }
    trace
}

/// Within an effort that is linear in the pieces.
fn meets_itself(trace: &Trace) -> bool {
    let mut effort = Effort::allowing(10_000 + 20 * trace.pieces.len());
    Outline::of(trace, PRECISION).unwrap().self_contact(&mut effort).unwrap().is_some()
}

/// Turned by an odd angle and moved far away.
fn displaced(point: Vector, angle: f64) -> Vector {
    let x = at(angle.cos(), angle.sin());
    at(1e9, -1e9) + x * point.x + piece::left_of(x) * point.y
}

/// In whole numbers, and so exactly.
fn grid_polygon_meets_itself(corners: &[[i32; 2]]) -> bool {
    let side = |a: [i32; 2], b: [i32; 2], p: [i32; 2]| {
        ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])).signum()
    };
    let is_on = |a: [i32; 2], b: [i32; 2], p: [i32; 2]| {
        side(a, b, p) == 0 && (0..2).all(|axis| (p[axis] - a[axis]) * (p[axis] - b[axis]) <= 0)
    };
    let count = corners.len();
    for first in 0..count {
        for second in (0..count).filter(|&second| second != first) {
            let [a, b, c, d] = [first, first + 1, second, second + 1].map(|at| corners[at % count]);
            let crosses = side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
            if crosses || (second != (first + 1) % count && is_on(a, b, c)) {
                return true;
            }
        }
    }
    false
}

proptest! {
    #[test]
    fn polygons_agree_with_exact_arithmetic(
        mut corners in prop::collection::vec([-6..7i32, -6..7i32], 3..20),
        is_sorted: bool,
        angle in 0.0..TAU,
    ) {
        if is_sorted {
            let bearing = |[x, y]: [i32; 2]| f64::from(y).atan2(f64::from(x));
            corners.sort_by(|a, b| bearing(*a).total_cmp(&bearing(*b)));
        }
        corners.dedup();
        prop_assume!(corners.len() >= 3 && corners.first() != corners.last());
        let points: Vec<_> =
            corners.iter().map(|&[x, y]| displaced(at(x.into(), y.into()), angle)).collect();
        prop_assert_eq!(meets_itself(&polygon(&points)), grid_polygon_meets_itself(&corners));
    }

    #[test]
    fn half_circles_that_share_their_tangents_do_not_meet(
        split in 0.02..0.98f64,
        size in 1.0..1e4f64,
        angle in 0.0..TAU,
    ) {
        let mut trace = Trace::default();
        for (from, to) in [(0.0, 1.0f64), (1.0, split), (split, 0.0)] {
            let top = at(from.midpoint(to), (to - from).abs() / 2.0);
            let points = [at(from, 0.0), top, at(to, 0.0)];
            trace.add_arc_through(points.map(|point| displaced(point * size, angle)), PRECISION);
        }
        prop_assert!(!meets_itself(&trace));
    }

    #[test]
    fn an_arc_that_dips_through_its_neighbour_meets_it(dip in 0.01..1.0f64) {
        // The circle has its centre at (dip, 5), and cuts the x axis at 0 and at twice the dip.
        let radius = dip.hypot(5.0);
        let top = at(dip, 5.0 + radius);
        let mut trace = Trace::default();
        trace.add_line(at(20.0, 0.0), at(0.0, 0.0));
        trace.add_arc_through([at(0.0, 0.0), at(dip + radius, 5.0), top], PRECISION);
        prop_assert_eq!(meets_itself(&trace), radius - 5.0 > PRECISION);
    }
}

#[test]
fn an_arc_touches_a_line_within_the_precision_only() {
    for (clearance, touches) in [(-0.1, true), (0.8e-5, true), (1.2e-5, false)] {
        let mut trace = Trace::default();
        trace.add_line(at(0.0, 1.0), at(0.0, -clearance));
        trace.add_line(at(0.0, -clearance), at(2.0, -clearance));
        trace.add_line(at(2.0, -clearance), at(1.9, 1.0));
        trace.add_arc_through([at(1.8, 0.4), at(1.6, 0.2), at(0.2, 0.4)], PRECISION);
        assert_eq!(meets_itself(&trace), touches, "{clearance}");
    }
}

#[test]
fn long_thin_pieces_take_linear_effort() {
    let count = 20_000;
    let is_odd = |step: i32| f64::from(step % 2);
    let polar = |radius: f64, angle: f64| at(radius * angle.cos(), radius * angle.sin());

    let mut comb: Vec<_> = (0..count).map(|n| at(f64::from(n), 1.0 + 1e6 * is_odd(n))).collect();
    comb.extend([at(1e5, 0.0), at(0.0, 0.0)]);
    let star =
        (0..count).map(|n| polar(1e4 + 1e4 * is_odd(n), TAU * f64::from(n) / f64::from(count)));
    let outwards = (0..count).map(|n| polar(10.0 + f64::from(n), TAU * f64::from(n) / 4.0));
    let inwards = (0..count).rev().map(|n| polar(8.0 + f64::from(n), TAU * f64::from(n) / 4.0));

    for corners in [comb, star.collect(), outwards.chain(inwards).collect()] {
        let mut corners: Vec<_> = corners.into_iter().map(|point| displaced(point, 0.7)).collect();
        assert!(!meets_itself(&polygon(&corners)));
        corners.swap(1000, 1004);
        assert!(meets_itself(&polygon(&corners)));
    }
}

#[test]
fn one_smooth_curve_cannot_fill_the_memory() {
    let point_at = &|angle: f64| at(angle.cos(), angle.sin());
    let coil = trace::Smooth { point_at, size: 1.0, precision: PRECISION, steps_per_part: 0 };
    let mut trace = Trace::default();
    trace.pieces.resize(trace::MAX_PIECES, Piece::line(at(0.0, 0.0), at(1.0, 0.0)));
    let outcome = trace.add_smooth(&coil, [0.0, TAU], &mut Effort::allowing(0));
    assert!(matches!(outcome, Err(Stop::Undecided(_))));
}
