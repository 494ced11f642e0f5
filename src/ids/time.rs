//! Dates, times and durations as seconds, so that a range can bound them.

use crate::ifc::calendar::days_of_month;

const DAY: f64 = 86_400.0;

/// A month has no fixed length, so a duration takes the mean of the calendar.
const MONTH: f64 = 365.2425 / 12.0 * DAY;

/// What a bound and a value must both be, to be compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Number,
    /// A date is its midnight. Without a time zone it is in UTC.
    Instant,
    TimeOfDay,
    Duration,
}

/// An `xs:date`, `xs:dateTime`, `xs:time` or `xs:duration`.
pub(super) fn parse(text: &str) -> Option<(Scale, f64)> {
    if !text.is_ascii() {
        return None;
    }
    if let Some(seconds) = duration(text) {
        return Some((Scale::Duration, seconds));
    }
    let (local, offset) = without_zone(text);
    if let Some(seconds) = time_of_day(local) {
        return Some((Scale::TimeOfDay, seconds - offset));
    }
    let (date, time) = local.split_once('T').unwrap_or((local, "00:00:00"));
    Some((Scale::Instant, days(date)? * DAY + time_of_day(time)? - offset))
}

/// With the seconds by which its zone is ahead of UTC.
fn without_zone(text: &str) -> (&str, f64) {
    if let Some(local) = text.strip_suffix('Z') {
        return (local, 0.0);
    }
    let (local, zone) = text.split_at(text.len().saturating_sub("+00:00".len()));
    let sign = match zone.as_bytes() {
        [b'+', _, _, b':', _, _] => 1.0,
        [b'-', _, _, b':', _, _] => -1.0,
        _ => return (text, 0.0),
    };
    match (digits(&zone[1..3], 2, 14), digits(&zone[4..], 2, 59)) {
        (Some(hours), Some(minutes)) => (local, sign * f64::from(hours * 3600 + minutes * 60)),
        _ => (text, 0.0),
    }
}

fn digits(text: &str, length: usize, most: u32) -> Option<u32> {
    if text.len() != length || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    text.parse().ok().filter(|&number| number <= most)
}

fn time_of_day(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let whole = digits(hours, 2, 24)? * 3600 + digits(minutes, 2, 59)? * 60;
    Some(f64::from(whole) + decimal(seconds).filter(|&seconds| seconds < 61.0)?)
}

fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if is_plain { text.parse().ok() } else { None }
}

/// Since the start of the year 0.
fn days(date: &str) -> Option<f64> {
    let (year, rest) = date.split_once('-')?;
    let (month, day) = rest.split_once('-')?;
    let (year, month, day) = (digits(year, 4, 9999)?, digits(month, 2, 12)?, digits(day, 2, 31)?);
    let length_of = |month: u32| days_of_month(year.into(), month.into()) as u32;
    if month == 0 || day == 0 || day > length_of(month) {
        return None;
    }
    let leap_days = year.div_ceil(4) - year.div_ceil(100) + year.div_ceil(400);
    let in_year: u32 = (1..month).map(length_of).sum();
    Some(f64::from(year * 365 + leap_days + in_year + day - 1))
}

fn duration(text: &str) -> Option<f64> {
    let (sign, text) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.trim_start_matches('+')),
    };
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T'))?;
    let (date, time) = text.split_once('T').unwrap_or((text, ""));
    let of_date = sum(date, &[('Y', 12.0 * MONTH), ('M', MONTH), ('W', 7.0 * DAY), ('D', DAY)])?;
    Some(sign * (of_date + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?))
}

fn sum(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut seconds = 0.0;
    for &(letter, length) in units {
        if let Some((number, rest)) = text.split_once(letter) {
            seconds += decimal(number)? * length;
            text = rest;
        }
    }
    if text.is_empty() { Some(seconds) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(earlier: &str, later: &str) -> f64 {
        parse(later).unwrap().1 - parse(earlier).unwrap().1
    }

    #[test]
    fn the_calendar_has_its_leap_days_and_zones() {
        assert_eq!(between("2024-02-28", "2024-03-01"), 2.0 * DAY);
        assert_eq!(between("1900-02-28", "1900-03-01"), DAY);
        assert_eq!(between("2000-01-01", "2001-01-01"), 366.0 * DAY);
        assert_eq!(between("2020-01-01T02:00:00+02:00", "2020-01-01T00:00:00.5Z"), 0.5);
        assert_eq!(between("2020-01-01", "2020-01-01-05:00"), 5.0 * 3600.0);
        assert_eq!(between("09:00:00", "10:30:00"), 5400.0);
        assert_eq!(between("PT36H", "P1DT12H1M"), 60.0);
        assert_eq!(between("P12M", "P1Y"), 0.0);
    }

    #[test]
    fn other_text_is_none_of_them() {
        for text in
            ["", "P", "PT", "P1H", "P1D2Y", "2023-02-29", "2020-00-10", "1.2.2020", "9:00", "é"]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
