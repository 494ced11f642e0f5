//! Whether a value satisfies a constraint, and whether one that does not was likely meant to.

use std::borrow::Cow;

use super::constraint::{Bound, Constraint, Literal, real};
use super::time::{self, Scale};

/// Reals are equal within this share of the literal, and this much more.
const TOLERANCE: f64 = 1e-6;

/// The limits of the tolerance lie within it, although floating point cannot hit them exactly.
const WIDENING: f64 = 1.0 + 1e-9;

const BOOLEAN_WORDS: &str =
    "yes no y n t f .t. .f. .true. .false. ja nein nee wahr falsch waar onwaar oui non vrai faux";

/// A value of the model, as IDS compares it.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Scalar<'m> {
    /// Also the item of an enumeration.
    Text(Cow<'m, str>),
    Boolean(bool),
    Integer(i64),
    /// In SI units. `noise` is the error that converting may have added: 700 mm is not quite 0.7 m.
    Real {
        value: f64,
        noise: f64,
    },
    /// A list or a reference, which satisfies nothing.
    Other,
}

/// Why a constraint misses a value that its author would have expected it to accept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    BooleanCase,
    DecimalComma,
    IntegerWithPoint,
    PatternOnNumber,
    NoBoolean,
    NoNumber,
    NumberAsText,
    TextForOtherValue,
    Anchors,
    Underscore,
    DataType,
    /// Some of the properties that a prohibited facet names have the value, and others do not.
    NotAll,
}

impl Slip {
    /// Whether the constraint is unfit for the value's type, which would be invalid with a `dataType`.
    pub fn is_misfit(self) -> bool {
        !matches!(
            self,
            Self::NumberAsText
                | Self::TextForOtherValue
                | Self::Anchors
                | Self::Underscore
                | Self::DataType
                | Self::NotAll
        )
    }

    pub fn reason(self) -> &'static str {
        match self {
            Self::BooleanCase => "IDS writes a boolean as true or false, in lower case",
            Self::DecimalComma => "IDS writes a number with a decimal point",
            Self::IntegerWithPoint => "IDS writes an integer without a point",
            Self::PatternOnNumber => "a pattern or a length is for text only",
            Self::NoBoolean => "IDS writes a boolean as true or false",
            Self::NoNumber => {
                "IDS writes a number alone, in SI units, and a range as a restriction"
            }
            Self::DataType => "the property is of another type than its dataType",
            Self::NotAll => {
                "a prohibited facet fails only if every property that it names has the value"
            }
            Self::TextForOtherValue => "a text never equals a number or a boolean",
            Self::NumberAsText => "that is text, and no number",
            Self::Anchors => "^ and $ are ordinary characters in an XSD pattern",
            Self::Underscore => r"\w does not match _ in an XSD pattern",
        }
    }
}

impl Constraint {
    pub fn accepts(&self, scalar: &Scalar<'_>) -> bool {
        if let Scalar::Text(text) = scalar {
            return self.accepts_text(text);
        }
        let is_listed =
            self.literals.is_empty() || self.literals.iter().any(|literal| literal.equals(scalar));
        is_listed && !self.inspects_characters() && self.is_in_range(scalar)
    }

    pub fn accepts_text(&self, text: &str) -> bool {
        if !self.literals.is_empty() && !self.has_literal(text) {
            return false;
        }
        if self.limits_length() {
            let length = text.chars().count();
            if length < self.min_length.unwrap_or(0)
                || self.max_length.is_some_and(|max| length > max)
            {
                return false;
            }
        }
        self.is_in_range(&Scalar::Text(text.into()))
            && (self.patterns.is_empty() || self.patterns.iter().any(|(it, _)| it.covers(text)))
    }

    pub fn is_in_range(&self, scalar: &Scalar<'_>) -> bool {
        self.bounds.iter().all(|bound| bound.allows(scalar))
    }

    /// For a value that it does not accept.
    pub fn slip_on(&self, scalar: &Scalar<'_>) -> Option<Slip> {
        match scalar {
            Scalar::Text(text) => self.slip_on_text(text),
            Scalar::Other => None,
            _ if self.inspects_characters() => Some(Slip::PatternOnNumber),
            _ => self
                .literals
                .iter()
                .find_map(|literal| literal.slip_on(scalar))
                .or_else(|| self.misfit(scalar)),
        }
    }

    /// Where no literal can be read as such a value. That is a misfit if one is plainly meant to be, as
    /// `Yes` or `3 m` is. Other words are only noted, since one property may be text on other elements.
    fn misfit(&self, scalar: &Scalar<'_>) -> Option<Slip> {
        let any = |test: &dyn Fn(&Literal) -> bool| self.literals.iter().any(test);
        if let Scalar::Boolean(_) = scalar {
            return if self.literals.is_empty() || any(&|it| it.is_among("true false 0 1")) {
                None
            } else if any(&|it| it.is_among(BOOLEAN_WORDS)) {
                Some(Slip::NoBoolean)
            } else {
                Some(Slip::TextForOtherValue)
            };
        }
        if any(&|it| it.real.is_some()) {
            None
        } else if any(&|it| it.looks_like_comparison() || it.looks_like_measure()) {
            Some(Slip::NoNumber)
        } else {
            any(&|it| it.text.contains(|it: char| it.is_ascii_digit()))
                .then_some(Slip::TextForOtherValue)
        }
    }

    fn slip_on_text(&self, text: &str) -> Option<Slip> {
        if self.bounds.iter().any(|bound| bound.scale == Scale::Number) && real(text).is_some() {
            return Some(Slip::NumberAsText);
        }
        if self.patterns.iter().all(|(pattern, _)| !pattern.has_other_reading()) {
            return None;
        }
        if self.patterns.iter().any(|(pattern, _)| pattern.covers(text)) {
            return None;
        }
        let (pattern, _) =
            self.patterns.iter().find(|(it, _)| it.covers_in_other_dialects(text))?;
        Some(if pattern.features.has_anchors { Slip::Anchors } else { Slip::Underscore })
    }
}

impl Literal {
    fn equals(&self, scalar: &Scalar<'_>) -> bool {
        match *scalar {
            Scalar::Text(ref text) => self.text == *text,
            Scalar::Boolean(boolean) => self.boolean == Some(boolean),
            Scalar::Integer(integer) => self.integer == Some(integer),
            Scalar::Real { value, .. } => self.real.is_some_and(|own| is_equal(own, value)),
            Scalar::Other => false,
        }
    }

    fn slip_on(&self, scalar: &Scalar<'_>) -> Option<Slip> {
        match *scalar {
            Scalar::Boolean(boolean) => {
                let meant = if boolean { "true" } else { "false" };
                let is_meant =
                    self.boolean.is_none() && self.text.trim().eq_ignore_ascii_case(meant);
                is_meant.then_some(Slip::BooleanCase)
            }
            Scalar::Integer(integer) if self.integer.is_none() => {
                (self.real == Some(integer as f64)).then_some(Slip::IntegerWithPoint)
            }
            Scalar::Real { value, .. } if self.text.contains(',') => {
                is_equal(real(&self.text.replace(',', "."))?, value).then_some(Slip::DecimalComma)
            }
            _ => None,
        }
    }
}

fn is_equal(literal: f64, value: f64) -> bool {
    if literal.is_infinite() {
        return literal == value;
    }
    (value - literal).abs() <= (literal.abs() * TOLERANCE + TOLERANCE) * WIDENING
}

impl Bound {
    fn allows(&self, scalar: &Scalar<'_>) -> bool {
        let (scale, value, noise) = match *scalar {
            Scalar::Integer(integer) => (Scale::Number, integer as f64, 0.0),
            Scalar::Real { value, noise } => (Scale::Number, value, noise),
            Scalar::Text(ref text) if let Some((scale, value)) = time::parse(text) => {
                (scale, value, 0.0)
            }
            _ => return false,
        };
        if scale != self.scale {
            false
        } else if (value - self.limit).abs() <= noise {
            self.is_inclusive
        } else if self.is_lower {
            value > self.limit
        } else {
            value < self.limit
        }
    }
}
