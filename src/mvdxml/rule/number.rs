//! Numbers as rules write them.

use std::cmp::Ordering;
use std::fmt;

/// Reads a decimal number, and nothing else that Rust would take for one (`inf`, `nan`).
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    let starts_as_number =
        text.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit() || c == '.');
    if starts_as_number { text.parse().ok() } else { None }
}

/// A number that keeps all its digits if it is whole: past 2⁵³ a real cannot tell neighbours apart.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Number {
    pub real: f64,
    /// Set if it was given as a whole number.
    pub whole: Option<i64>,
}

impl Number {
    pub fn parse(text: &str) -> Option<Self> {
        let real = number(text)?;
        let (digits, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        let is_whole = fraction.bytes().all(|digit| digit == b'0');
        Some(Self { real, whole: digits.parse().ok().filter(|_| is_whole) })
    }

    pub fn order(self, other: Self) -> Option<Ordering> {
        match self.real.partial_cmp(&other.real)? {
            Ordering::Equal => Some(self.exactly().cmp(&other.exactly())),
            unequal => Some(unequal),
        }
    }

    /// Tells apart the numbers that round to one real.
    pub fn exactly(self) -> i128 {
        self.whole.map_or(self.real as i128, i128::from)
    }
}

impl From<f64> for Number {
    fn from(real: f64) -> Self {
        Self { real, whole: None }
    }
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self { real: whole as f64, whole: Some(whole) }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.whole {
            Some(whole) => whole.fmt(f),
            None => self.real.fmt(f),
        }
    }
}
