//! Dates and times of day.

use super::checks::lacks_beside;
use super::measures::outside;
use crate::model::Node;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcDayInMonthNumber.ValidRange", FROM_IFC4)],
        demand: "a day of the month must be from 1 to 31",
        mend: "Count the days from 1.",
        check: Check::Type(|day| outside(day, 1.0..=31.0)),
    },
    WhereRule {
        codes: &[("IfcDayInWeekNumber.ValidRange", FROM_IFC4)],
        demand: "a day of the week must be from 1 to 7",
        mend: "Count from 1 for Monday to 7 for Sunday.",
        check: Check::Type(|day| outside(day, 1.0..=7.0)),
    },
    WhereRule {
        codes: &[
            ("IfcMonthInYearNumber.ValidRange", FROM_IFC4),
            ("IfcMonthInYearNumber.WR1", IFC2X3),
        ],
        demand: "a month must be from 1 to 12",
        mend: "Count from 1 for January.",
        check: Check::Type(|month| outside(month, 1.0..=12.0)),
    },
    WhereRule {
        codes: &[("IfcHourInDay.WR1", IFC2X3)],
        demand: "an hour must be from 0 to 23",
        mend: "Write midnight as 0. An offset from UTC has its sign in Sense.",
        check: Check::Type(|hour| outside(hour, 0.0..24.0)),
    },
    WhereRule {
        codes: &[("IfcMinuteInHour.WR1", IFC2X3)],
        demand: "a minute must be from 0 to 59",
        mend: "Carry each 60 minutes over into an hour.",
        check: Check::Type(|minute| outside(minute, 0.0..=59.0)),
    },
    WhereRule {
        codes: &[("IfcSecondInMinute.WR1", IFC2X3)],
        demand: "a second must be at least 0 and less than 60",
        mend: "Carry each 60 seconds over into a minute.",
        check: Check::Type(|second| outside(second, 0.0..60.0)),
    },
    WhereRule {
        codes: &[("IfcDaylightSavingHour.WR1", IFC2X3)],
        demand: "an offset for daylight saving must be 0, 1 or 2",
        mend: "Give the offset in hours.",
        check: Check::Type(|offset| outside(offset, 0.0..=2.0)),
    },
    WhereRule {
        codes: &[("IfcCalendarDate.WR21", IFC2X3)],
        demand: "a date must be a day that its month has",
        mend: "Correct the date. The day comes first, then the month and the year.",
        check: Check::Entity(missing_day),
    },
    WhereRule {
        codes: &[("IfcLocalTime.WR21", IFC2X3)],
        demand: "a time with seconds must have minutes",
        mend: "Set MinuteComponent, if only to 0.",
        check: Check::Entity(|time| lacks_beside(time, "SecondComponent", "MinuteComponent")),
    },
];

fn missing_day(date: Node) -> Option<String> {
    let day = date.value("DayComponent").integer()?;
    let year = date.value("YearComponent").integer();
    let last_day = match date.value("MonthComponent").integer() {
        Some(2) if year.is_none_or(is_leap_year) => 29,
        Some(2) => 28,
        Some(4 | 6 | 9 | 11) => 30,
        _ => 31,
    };
    if (1..=last_day).contains(&day) {
        return None;
    }
    Some(format!("it is day {day} of a month of {last_day} days"))
}

fn is_leap_year(year: i64) -> bool {
    year % 400 == 0 || (year % 4 == 0 && year % 100 != 0)
}
