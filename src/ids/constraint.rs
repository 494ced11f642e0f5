//! What a facet asks of a name or a value: one text, or an XSD restriction.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::document::Place;
use super::pattern::XsdPattern;
use super::time::{self, Scale};

/// With more literals than this, a look-up is quicker than a search.
const FEW_LITERALS: usize = 8;

const COMMON_UNITS: &str = "mm cm m km ft in m2 m² m3 m³ l kg kn pa kpa mpa w kw db min";

/// A value must satisfy each part that is there: one of the literals, one of the patterns, all the
/// bounds, and the length.
#[derive(Default)]
pub(super) struct Constraint {
    pub at: Place,
    pub literals: Vec<Literal>,
    pub patterns: Vec<(Arc<XsdPattern>, Place)>,
    pub bounds: Vec<Bound>,
    pub min_length: Option<usize>,
    pub max_length: Option<usize>,
    /// The `base` of a restriction, without its prefix.
    pub base: Option<(String, Place)>,
    index: Option<FxHashSet<String>>,
}

/// A text, with what it stands for beside a value of each type.
pub(super) struct Literal {
    pub text: String,
    pub at: Place,
    pub real: Option<f64>,
    pub integer: Option<i64>,
    pub boolean: Option<bool>,
}

pub(super) struct Bound {
    pub text: String,
    pub at: Place,
    pub limit: f64,
    pub scale: Scale,
    pub is_lower: bool,
    pub is_inclusive: bool,
}

impl Constraint {
    pub fn at(at: &Place) -> Self {
        Self { at: at.clone(), ..Self::default() }
    }

    /// Call it once the literals are final.
    pub fn index_literals(&mut self) {
        self.literals.shrink_to_fit();
        if self.literals.len() > FEW_LITERALS {
            self.index = Some(self.literals.iter().map(|literal| literal.text.clone()).collect());
        }
    }

    pub fn has_literal(&self, text: &str) -> bool {
        match &self.index {
            Some(index) => index.contains(text),
            None => self.literals.iter().any(|literal| literal.text == text),
        }
    }

    /// Its literals and its patterns, as they are written.
    pub fn texts(&self) -> impl Iterator<Item = &String> {
        let patterns = self.patterns.iter().map(|(pattern, _)| &pattern.written);
        self.literals.iter().map(|literal| &literal.text).chain(patterns)
    }

    pub fn limits_length(&self) -> bool {
        self.min_length.is_some() || self.max_length.is_some()
    }

    /// Whether it looks at the characters of a text, which no other value has.
    pub fn inspects_characters(&self) -> bool {
        !self.patterns.is_empty() || self.limits_length()
    }

    pub fn has_only_literals(&self) -> bool {
        !self.inspects_characters() && self.bounds.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.literals.is_empty() && self.has_only_literals()
    }

    /// The one text that it accepts, if it is as simple as that.
    pub fn only_text(&self) -> Option<&str> {
        match &self.literals[..] {
            [only] if self.has_only_literals() => Some(&only.text),
            _ => None,
        }
    }
}

impl Literal {
    pub fn new(text: &str, at: &Place) -> Self {
        let boolean = match text.trim() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        };
        let integer = text.trim().parse().ok();
        Self { text: text.to_owned(), at: at.clone(), real: real(text), integer, boolean }
    }

    /// Of words that are separated by spaces, in any case.
    pub fn is_among(&self, words: &str) -> bool {
        words.split(' ').any(|word| word.eq_ignore_ascii_case(self.text.trim()))
    }

    /// `3 m`, `-5 °C` or `900mm`
    pub fn looks_like_measure(&self) -> bool {
        let text = self.text.trim();
        let unit = text.trim_start_matches(|it: char| it.is_ascii_digit() || "+-.,".contains(it));
        let number = &text[..text.len() - unit.len()];
        let is_unit = unit.starts_with(|it: char| it.is_whitespace() || "°%".contains(it))
            || unit.contains('/')
            || COMMON_UNITS.split(' ').any(|known| known.eq_ignore_ascii_case(unit));
        is_unit && real(&number.replace(',', ".")).is_some()
    }

    /// `>=32`
    pub fn looks_like_comparison(&self) -> bool {
        let number = self.text.trim_start_matches(['<', '>', '=', '≤', '≥']);
        number.len() < self.text.len() && real(&number.replace(',', ".")).is_some()
    }
}

impl Bound {
    /// `None` if the text is no number, date, time or duration.
    pub fn new(text: &str, at: &Place, is_lower: bool, is_inclusive: bool) -> Option<Self> {
        let text = text.trim();
        let (scale, limit) = match real(text) {
            Some(number) if number.is_nan() => return None,
            Some(number) => (Scale::Number, number),
            None => time::parse(text)?,
        };
        Some(Self { text: text.to_owned(), at: at.clone(), limit, scale, is_lower, is_inclusive })
    }
}

/// An `xs:double`. Rust would also take `inf` and `infinity`.
pub(super) fn real(text: &str) -> Option<f64> {
    match text.trim() {
        "INF" | "+INF" => Some(f64::INFINITY),
        "-INF" => Some(f64::NEG_INFINITY),
        "NaN" => Some(f64::NAN),
        text if text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte)) => text.parse().ok(),
        _ => None,
    }
}
