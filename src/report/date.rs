//! The date for formats that demand one. It never comes from the clock.

use std::fmt;
use std::sync::LazyLock;

use regex::Regex;

use super::Report;
use crate::ifc::calendar::days_of_month;

const DAY: i64 = 86_400;
/// The end of the year 9999.
const LATEST: i64 = 253_402_300_799;

/// Seconds since 1970, in UTC.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Date(i64);

impl Date {
    pub fn from_seconds(seconds: i64) -> Option<Self> {
        (0..=LATEST).contains(&seconds).then_some(Self(seconds))
    }

    /// Reads ISO 8601 as exporters write it. A time without a zone is taken as UTC.
    pub fn parse(text: &str) -> Option<Self> {
        static PATTERN: LazyLock<Option<Regex>> = LazyLock::new(|| {
            let date = r"^([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})";
            let time = r"([0-9]{1,2}):([0-9]{1,2}):([0-9]{1,2})(?:\.[0-9]+)?";
            Regex::new(&format!("{date}(?:[T ]{time}(?:([+-])([0-9]{{2}}):?([0-9]{{2}})?)?)?")).ok()
        });
        let parts = PATTERN.as_ref()?.captures(text.trim())?;
        let number =
            |index| parts.get(index).and_then(|part| part.as_str().parse().ok()).unwrap_or(0);
        let [year, month, day, hour, minute, second] = [1, 2, 3, 4, 5, 6].map(number);
        let is_valid = year >= 1970
            && (1..=12).contains(&month)
            && (1..=days_of_month(year, month)).contains(&day)
            && hour < 24
            && minute < 60
            && second <= 60;
        let days = (1970..year).map(days_of_year).sum::<i64>()
            + (1..month).map(|month| days_of_month(year, month)).sum::<i64>()
            + (day - 1);
        let sign = if parts.get(7).is_some_and(|sign| sign.as_str() == "-") { -1 } else { 1 };
        let zone = sign * (number(8) * 3600 + number(9) * 60);
        Self::from_seconds(days * DAY + hour * 3600 + minute * 60 + second - zone)
            .filter(|_| is_valid)
    }

    /// That of the latest model, or the start of 1970 if no header has one.
    pub fn of(report: &Report) -> Self {
        report
            .models
            .iter()
            .filter_map(|model| Self::parse(&model.time_stamp))
            .max()
            .unwrap_or_default()
    }
}

fn days_of_year(year: i64) -> i64 {
    337 + days_of_month(year, 2)
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut year, mut month, mut days, time) = (1970, 1, self.0 / DAY, self.0 % DAY);
        while days >= days_of_year(year) {
            days -= days_of_year(year);
            year += 1;
        }
        while days >= days_of_month(year, month) {
            days -= days_of_month(year, month);
            month += 1;
        }
        let (day, hour, minute, second) = (days + 1, time / 3600, time / 60 % 60, time % 60);
        write!(f, "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_stamps_become_utc() {
        let read = |text| Date::parse(text).map(|date| date.to_string());
        for (text, utc) in [
            ("2024-02-29T23:30:00-01:00", "2024-03-01T00:30:00Z"),
            ("2011-9-7T12:28:29", "2011-09-07T12:28:29Z"),
            ("2020-01-01T00:00:00.25+0530", "2019-12-31T18:30:00Z"),
            ("2000-12-31", "2000-12-31T00:00:00Z"),
        ] {
            assert_eq!(read(text).as_deref(), Some(utc));
        }
        for text in ["", "Tue Mar 3", "2023-02-29T00:00:00", "2023-13-01", "0001-01-01T00:00:00"] {
            assert_eq!(read(text), None);
        }
        assert_eq!(Date::parse("2001-09-09T01:46:40Z"), Date::from_seconds(1_000_000_000));
    }
}
