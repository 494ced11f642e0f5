//! A viewpoint's snapshot, without which some clients refuse it: the model from above, with a dot
//! for each element that has a finding, and a larger one in colour for those of the topic.

use std::io;

use super::canvas::{Canvas, HEIGHT, Ink, Pixel, WIDTH};
use super::issues::{CLOSED, ERROR, Issue};
use crate::report::{FindingRef, ModelReport};

/// In pixels. The scale bar stands below the plan.
const MARGIN: usize = 24;
const PLAN_SIZE: [usize; 2] = [WIDTH - 2 * MARGIN, HEIGHT - 3 * MARGIN];
/// In metres, so that one element alone is not shown at a huge scale.
const LEAST_EXTENT: f64 = 10.0;

const PAPER: [u8; 3] = [0xf7, 0xf9, 0xfb];
const GREY: [u8; 3] = [0xb4, 0xbe, 0xca];
const DARK: [u8; 3] = [0x24, 0x36, 0x4b];
const RED: [u8; 3] = [0xdc, 0x44, 0x37];
const AMBER: [u8; 3] = [0xf0, 0xad, 0x2d];
const GREEN: [u8; 3] = [0x2f, 0x9e, 0x6b];

/// What all the snapshots of one model share.
pub(super) struct PlanImage {
    centre: [f64; 2],
    pixels_per_metre: f64,
    background: Canvas,
}

impl PlanImage {
    pub fn of(model: &ModelReport) -> Self {
        let gone = model.gone_findings();
        let open = model.failing_elements().into_iter().map(|element| element.finding);
        let mut positions: Vec<_> = positions_of(open.chain(gone)).collect();
        positions.sort_unstable_by_key(|position| position.map(f64::to_bits));
        positions.dedup();
        let spans =
            [0, 1].map(|axis| span(positions.iter().map(|position| position[axis]).collect()));
        let [across, down] = [0, 1]
            .map(|axis| PLAN_SIZE[axis] as f64 / (spans[axis].1 - spans[axis].0).max(LEAST_EXTENT));
        let mut plan = Self {
            centre: spans.map(|(low, high)| low.midpoint(high)),
            pixels_per_metre: across.min(down),
            background: Canvas::blank(),
        };
        for pixel in plan.pixels_of(positions.iter().copied()) {
            plan.background.disc(pixel, 2, Ink::Faint);
        }
        plan
    }

    /// A PNG file.
    pub fn snapshot(&self, issue: &Issue<'_>) -> io::Result<Vec<u8>> {
        let mut canvas = self.background.clone();
        let pixels = self.pixels_of(positions_of(issue.findings.iter().copied()));
        let radius = if pixels.len() > 100 { 3 } else { 6 };
        for &pixel in &pixels {
            canvas.disc(pixel, radius + 1, Ink::Dark);
            canvas.disc(pixel, radius, Ink::Accent);
        }
        if pixels.is_empty() {
            canvas.text([MARGIN, HEIGHT - MARGIN - 10], "NO POSITION", Ink::Dark);
        } else {
            self.draw_scale(&mut canvas);
        }
        let accent = match (issue.status, issue.kind) {
            (CLOSED, _) => GREEN,
            (_, ERROR) => RED,
            _ => AMBER,
        };
        canvas.png([PAPER, GREY, DARK, accent])
    }

    /// Each once. A position outside the plan is put at the edge of the picture.
    fn pixels_of(&self, positions: impl Iterator<Item = [f64; 3]>) -> Vec<Pixel> {
        let mut pixels = Vec::new();
        for [x, y, _] in positions {
            let offsets = [x - self.centre[0], self.centre[1] - y];
            pixels.push([0, 1].map(|axis| {
                let pixel =
                    (MARGIN + PLAN_SIZE[axis] / 2) as f64 + offsets[axis] * self.pixels_per_metre;
                (pixel.round() as usize).clamp(MARGIN / 3, PLAN_SIZE[axis] + MARGIN * 5 / 3)
            }));
        }
        pixels.sort_unstable();
        pixels.dedup();
        pixels
    }

    /// The longest round length that takes at most a quarter of the width.
    fn draw_scale(&self, canvas: &mut Canvas) {
        let most = (WIDTH as f64 / 4.0 / self.pixels_per_metre).clamp(1.0, 1e15) as u64;
        let power = 10_u64.pow(most.ilog10());
        let metres =
            [5 * power, 2 * power].into_iter().find(|&round| round <= most).unwrap_or(power);
        let length = (metres as f64 * self.pixels_per_metre).round() as usize;
        canvas.rectangle([MARGIN, HEIGHT - MARGIN], [length, 3], Ink::Dark);
        canvas.text([MARGIN + length + 9, HEIGHT - MARGIN - 10], &format!("{metres} m"), Ink::Dark);
    }
}

fn positions_of<'r>(
    findings: impl Iterator<Item = FindingRef<'r>>,
) -> impl Iterator<Item = [f64; 3]> {
    findings.filter_map(|finding| finding.facts().position)
}

/// The least and the greatest, but for a few far from the rest, such as a site at the origin of a map.
fn span(mut values: Vec<f64>) -> (f64, f64) {
    if values.is_empty() {
        return (0.0, 0.0);
    }
    let (few, last) = (values.len() / 20, values.len() - 1);
    let low = *values.select_nth_unstable_by(few, f64::total_cmp).1;
    let high = *values.select_nth_unstable_by(last - few, f64::total_cmp).1;
    let reach = 2.0 * (high - low).max(LEAST_EXTENT);
    values.retain(|value| (low - reach..=high + reach).contains(value));
    values.into_iter().fold((low, high), |(low, high), value| (low.min(value), high.max(value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_element_far_away_does_not_shrink_the_plan() {
        let mut values: Vec<f64> = (0..40).map(|metres| 5e5 + f64::from(metres)).collect();
        values.push(0.0);
        assert_eq!(span(values), (5e5, 5e5 + 39.0));
        assert_eq!(span(vec![3.0]), (3.0, 3.0));
    }
}
