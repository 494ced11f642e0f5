use crate::ifc::calendar::days_of_month;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "header-time-stamp",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header has a time stamp",
    demand: "The time stamp in the header is a date and a time that exist, in the form \
        YYYY-MM-DDThh:mm:ss of ISO 8601. A fraction of a second and a time zone may follow.",
    mend: "Write the second field of FILE_NAME as in '2025-03-09T14:05:00' or \
        '2025-03-09T14:05:00+01:00'.",
    check,
};

/// In a form, `0` stands for any digit.
const DATE_AND_TIME: &str = "0000-00-00T00:00:00";
const OFFSETS: [&str; 3] = ["00:00", "0000", "00"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let header = model.header();
    let text = header.time_stamp.as_str();
    let found = match text.split_at_checked(DATE_AND_TIME.len()) {
        Some((local, rest)) if has_form(local, DATE_AND_TIME) && is_fraction_and_zone(rest) => {
            if exists(local) {
                return;
            }
            format!("there is no such day or time as {}", quoted(text))
        }
        _ if text.is_empty() => "the header has none".to_owned(),
        _ => format!("it is {}", quoted(text)),
    };
    let cause = "the header's time stamp must be a date and time of the form YYYY-MM-DDThh:mm:ss";
    breaches.add(Place::Line(header.name_line), cause, &found);
}

fn has_form(text: &str, form: &str) -> bool {
    let shape = text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    shape.eq(form.bytes())
}

fn exists(local: &str) -> bool {
    let numbers: Vec<i64> = local.split(['-', 'T', ':']).flat_map(str::parse).collect();
    let [year, month, day, hour, minute, second] = numbers[..] else { return false };
    let is_day =
        year > 0 && (1..=12).contains(&month) && (1..=days_of_month(year, month)).contains(&day);
    is_day && hour < 24 && minute < 60 && second < 60
}

/// Either may be missing.
fn is_fraction_and_zone(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let zone = match text.strip_prefix('.') {
        Some(fraction) if fraction.starts_with(is_digit) => fraction.trim_start_matches(is_digit),
        _ => text,
    };
    let Some(offset) = zone.strip_prefix(['+', '-']) else { return matches!(zone, "" | "Z") };
    if !OFFSETS.iter().any(|form| has_form(offset, form)) {
        return false;
    }
    // Two digits compare as their numbers do.
    let (hours, minutes) = offset.split_at(2);
    hours < "24" && minutes.trim_start_matches(':') < "60"
}
