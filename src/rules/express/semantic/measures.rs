//! The ranges of numbers that are of a defined type.

use std::ops::RangeBounds;

use crate::model::Value;
use crate::rules::express::checks::unrounded;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::words::real_in_words;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcPositiveLengthMeasure.WR1", EVERY_RELEASE)],
        demand: "a value of IfcPositiveLengthMeasure must be greater than 0",
        mend: "Give a length above 0. Where there is none, leave out the value, or the thing that it measures.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcPositiveInteger.WR1", FROM_IFC4)],
        demand: "a value of IfcPositiveInteger must be greater than 0",
        mend: "Give a number from 1 up. Indices count from 1, not from 0.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcPositiveRatioMeasure.WR1", EVERY_RELEASE)],
        demand: "a value of IfcPositiveRatioMeasure must be greater than 0",
        mend: "Give a ratio above 0, or leave it unset. A property of your own that may be 0 needs IfcRatioMeasure.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcPositivePlaneAngleMeasure.WR1", EVERY_RELEASE)],
        demand: "a value of IfcPositivePlaneAngleMeasure must be greater than 0",
        mend: "Give an angle above 0, or leave it unset. A property of your own that may be 0 needs IfcPlaneAngleMeasure.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcHeatingValueMeasure.WR1", EVERY_RELEASE)],
        demand: "a heating value must be greater than 0",
        mend: "Give the energy that the fuel releases, or leave the value unset.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcCardinalPointReference.GreaterThanZero", FROM_IFC4)],
        demand: "a cardinal point must be greater than 0",
        mend: "Count from 1, which is the bottom left of the profile, or leave it unset.",
        check: Check::Type(not_positive),
    },
    WhereRule {
        codes: &[("IfcNonNegativeLengthMeasure.NotNegative", FROM_IFC4)],
        demand: "a value of IfcNonNegativeLengthMeasure must not be negative",
        mend: "Give a length of 0 or more.",
        check: Check::Type(|value| outside(value, 0.0..)),
    },
    WhereRule {
        codes: &[
            ("IfcNormalisedRatioMeasure.WR1", EVERY_RELEASE),
            ("IfcSpecularRoughness.WR1", EVERY_RELEASE),
        ],
        demand: "a normalised ratio must be from 0 to 1",
        mend: "Scale the value: divide a percentage by 100, and a colour component by 255.",
        check: Check::Type(|value| outside(value, 0.0..=1.0)),
    },
    WhereRule {
        codes: &[("IfcPHMeasure.WR21", EVERY_RELEASE)],
        demand: "a pH must be from 0 to 14",
        mend: "Correct the value.",
        check: Check::Type(|value| outside(value, 0.0..=14.0)),
    },
    WhereRule {
        codes: &[("IfcDimensionCount.WR1", EVERY_RELEASE)],
        demand: "a count of dimensions must be 1, 2 or 3",
        mend: "Give 3 for a model, and 2 for a plan.",
        check: Check::Type(|value| outside(value, 1.0..=3.0)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.WR1", IFC2X3)],
        demand: "the degrees of a compound angle must be from -360 to 359",
        mend: "Take whole turns off the angle.",
        check: Check::Type(|angle| part_outside(angle, DEGREES, -360..360)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.WR2", IFC2X3)],
        demand: "the minutes of a compound angle must be from -60 to 59",
        mend: "Carry each 60 minutes over into a degree.",
        check: Check::Type(|angle| part_outside(angle, MINUTES, -60..60)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.WR3", IFC2X3)],
        demand: "the seconds of a compound angle must be from -60 to 59",
        mend: "Carry each 60 seconds over into a minute.",
        check: Check::Type(|angle| part_outside(angle, SECONDS, -60..60)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.WR4", IFC2X3)],
        demand: "the degrees, minutes and seconds of a compound angle must have the same sign",
        mend: ONE_SIGN,
        check: Check::Type(|angle| mixed_signs(angle, SECONDS)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.MinutesInRange", FROM_IFC4)],
        demand: "the minutes of a compound angle must be from -59 to 59",
        mend: "Carry each 60 minutes over into a degree.",
        check: Check::Type(|angle| part_outside(angle, MINUTES, -59..=59)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.SecondsInRange", FROM_IFC4)],
        demand: "the seconds of a compound angle must be from -59 to 59",
        mend: "Carry each 60 seconds over into a minute.",
        check: Check::Type(|angle| part_outside(angle, SECONDS, -59..=59)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.MicrosecondsInRange", FROM_IFC4)],
        demand: "the millionths of a second in a compound angle must be from -999,999 to 999,999",
        mend: "Carry each million over into a second.",
        check: Check::Type(|angle| part_outside(angle, MILLIONTHS, -999_999..=999_999)),
    },
    WhereRule {
        codes: &[("IfcCompoundPlaneAngleMeasure.ConsistentSign", FROM_IFC4)],
        demand: "all parts of a compound angle must have the same sign",
        mend: ONE_SIGN,
        check: Check::Type(|angle| mixed_signs(angle, MILLIONTHS)),
    },
];

const ONE_SIGN: &str = "Write every part of an angle to the south or the west as negative.";

// The places of the parts of a compound angle.
const DEGREES: usize = 0;
const MINUTES: usize = 1;
const SECONDS: usize = 2;
const MILLIONTHS: usize = 3;

fn not_positive(value: Value) -> Option<String> {
    value.real().filter(|&real| real <= 0.0).map(real_in_words)
}

pub(super) fn outside(value: Value, range: impl RangeBounds<f64>) -> Option<String> {
    value.real().filter(|real| !range.contains(real)).map(unrounded)
}

fn part_outside(angle: Value, part: usize, range: impl RangeBounds<i64>) -> Option<String> {
    let number = angle.members().nth(part)?.integer()?;
    if range.contains(&number) { None } else { Some(angle_in_words(angle)) }
}

fn mixed_signs(angle: Value, last_part: usize) -> Option<String> {
    let parts = || angle.members().take(last_part + 1).filter_map(Value::integer);
    if parts().any(i64::is_positive) && parts().any(i64::is_negative) {
        return Some(angle_in_words(angle));
    }
    None
}

/// `(52, 22, 8)`, as in the file.
fn angle_in_words(angle: Value) -> String {
    let parts = angle.members().take(MILLIONTHS + 1).filter_map(Value::integer);
    format!("({})", parts.map(|part| part.to_string()).collect::<Vec<_>>().join(", "))
}
