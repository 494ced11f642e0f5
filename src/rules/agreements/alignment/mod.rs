//! Alignments: their layouts, their curves, and placements along them.

mod alb002_layouts;
mod alb003_nesting;
mod alb004_project;
mod alb010_referents;
mod alb012_vertical_radius;
mod alb015_closing_segment;
mod alb021_curve_kind;
mod alb022_segment_counts;
mod alb023_segment_kinds;
mod alb030_placement;
mod alb031_single_alignment;
mod alb032_parent_and_children;
mod als004_segment_shape;
mod als005_alignment_shape;
mod als006_horizontal_shape;
mod als007_vertical_shape;
mod als008_cant_shape;
mod als010_segment_items;
mod als011_segment_classes;
mod als012_segment_measures;
mod als015_closing_segment;
mod als016_horizontal_joints;
mod als017_vertical_joints;
mod drawings;
mod gem011_segment_classes;
mod joints;
mod layouts;
mod lip002_fallback;
mod segment_classes;
mod shapes;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    alb002_layouts::RULE,
    alb003_nesting::RULE,
    alb004_project::RULE,
    alb010_referents::RULE,
    alb012_vertical_radius::RULE,
    alb015_closing_segment::RULE,
    alb021_curve_kind::RULE,
    alb022_segment_counts::RULE,
    alb023_segment_kinds::RULE,
    alb030_placement::RULE,
    alb031_single_alignment::RULE,
    alb032_parent_and_children::RULE,
    als004_segment_shape::RULE,
    als005_alignment_shape::RULE,
    als006_horizontal_shape::RULE,
    als007_vertical_shape::RULE,
    als008_cant_shape::RULE,
    als010_segment_items::RULE,
    als011_segment_classes::RULE,
    als012_segment_measures::RULE,
    als015_closing_segment::RULE,
    als016_horizontal_joints::RULE,
    als017_vertical_joints::RULE,
    gem011_segment_classes::RULE,
    lip002_fallback::RULE,
];
