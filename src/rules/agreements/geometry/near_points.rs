//! Finds two points that are nearer to each other than a given distance, in linear time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::loops::bits;
use crate::ifc::space::Vector;
use crate::words::real_in_words;

/// Up to so many points, trying all pairs is quicker than a grid.
const FEW_POINTS: usize = 48;
/// The side of a cell, in distances. As the search ends at the first near pair, the points in the grid
/// are all a distance apart, and a cell can hold only so many.
const CELL_SIDE: f64 = 4.0;

/// The positions of the first point that is near an earlier one, after that of the earliest such one.
pub(super) fn first_near_pair(points: &[Vector], distance: f64) -> Option<[usize; 2]> {
    if points.len() <= FEW_POINTS {
        among_all_pairs(points, distance)
    } else {
        in_grid(points, distance)
    }
}

pub(super) fn are_near(a: Vector, b: Vector, distance: f64) -> bool {
    (a.x - b.x).abs() < distance && (a - b).length() < distance
}

/// `are both at (0, 0, 0)`, or how far apart they are.
pub(super) fn nearness_in_words(a: Vector, b: Vector, precision: f64) -> String {
    if a == b {
        return format!("are both at {a}");
    }
    let [distance, precision] = [(a - b).length(), precision].map(real_in_words);
    format!("are {distance} apart at {a}, and the precision is {precision}")
}

fn among_all_pairs(points: &[Vector], distance: f64) -> Option<[usize; 2]> {
    for (later, &point) in points.iter().enumerate() {
        let mut earlier = points[..later].iter();
        if let Some(earlier) = earlier.position(|&other| are_near(point, other, distance)) {
            return Some([earlier, later]);
        }
    }
    None
}

fn in_grid(points: &[Vector], distance: f64) -> Option<[usize; 2]> {
    let mut grid: FxHashMap<(u64, u64, u64), SmallVec<[u32; 4]>> = FxHashMap::default();
    let mut neighbours: Vec<u32> = Vec::new();
    for (later, &point) in points.iter().enumerate() {
        let coordinates = [point.x, point.y, point.z];
        if !coordinates.iter().all(|coordinate| coordinate.is_finite()) {
            continue;
        }
        neighbours.clear();
        let [xs, ys, zs] = coordinates.map(|coordinate| cells_near(coordinate, distance));
        for &x in &xs {
            for &y in &ys {
                for &z in &zs {
                    neighbours.extend(grid.get(&(x, y, z)).into_iter().flatten());
                }
            }
        }
        let positions = neighbours.iter().map(|&position| position as usize);
        let near = positions.filter(|&earlier| are_near(point, points[earlier], distance));
        if let Some(earlier) = near.min() {
            return Some([earlier, later]);
        }
        let [x, y, z] = coordinates.map(|coordinate| cell(coordinate, distance));
        grid.entry((x, y, z)).or_default().push(later as u32);
    }
    None
}

fn cells_near(coordinate: f64, distance: f64) -> SmallVec<[u64; 3]> {
    let reach = [coordinate - distance, coordinate, coordinate + distance];
    let mut cells = SmallVec::from_buf(reach.map(|coordinate| cell(coordinate, distance)));
    cells.dedup();
    cells
}

/// Cells are centred on round numbers, so that points in the plane z = 0 need only one layer.
fn cell(coordinate: f64, distance: f64) -> u64 {
    let number = (coordinate / (CELL_SIDE * distance)).round();
    bits(if number.is_finite() { number } else { coordinate })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_grid_agrees_with_trying_all_pairs(
            offsets in prop::collection::vec([-9.0..9.0f64, -9.0..9.0, -2.0..2.0], 0..60),
            origin in prop::sample::select(vec![0.0, 1e9, 4e10, -1e308]),
        ) {
            let at = |[x, y, z]: [f64; 3]| Vector::new(origin + x * 1e-5, y * 1e-5, z * 1e-5);
            let points: Vec<_> = offsets.into_iter().map(at).collect();
            prop_assert_eq!(in_grid(&points, 1e-5), among_all_pairs(&points, 1e-5));
        }
    }

    #[test]
    fn a_far_point_does_not_crowd_the_others_into_one_cell() {
        let mut points = vec![Vector::new(1e308, 0.0, 0.0)];
        points.extend((0..50_000).map(|step| Vector::new(0.0, f64::from(step) * 2e-5, 0.0)));
        assert_eq!(first_near_pair(&points, 1e-5), None);
        points.push(points[7]);
        assert_eq!(first_near_pair(&points, 1e-5), Some([7, 50_001]));
    }
}
