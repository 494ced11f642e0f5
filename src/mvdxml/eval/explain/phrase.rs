//! Text with gaps for the words that are chosen last.
//!
//! A cause is written twice: for people, with "should" and units, and bare, as the key that
//! identifies it. A remembered wording serves many instances, each with its own labels. So these
//! stay facts until `sentences.rs` fills them in.

use std::rc::Rc;

use super::limit::Limit;
use crate::model::Instance;
use crate::words::{grouped, shortened};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Phrase {
    text: String,
    /// Each with its offset in `text`, in order.
    gaps: Vec<(usize, Gap)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Gap {
    /// `#12`
    Label(Instance),
    Modal(Modal),
    /// A space and the unit of a number in a rule, if it has one.
    Unit(Rc<Limit>),
}

/// A word that tells an error from a warning, named as in an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Modal {
    Must,
    May,
    Required,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mood {
    Demand,
    Advice,
}

impl Modal {
    pub fn word(self, mood: Mood) -> &'static str {
        match (self, mood) {
            (Self::Must, Mood::Demand) => "must",
            (Self::May, Mood::Demand) => "may",
            (Self::Must | Self::May, Mood::Advice) => "should",
            (Self::Required, Mood::Demand) => "required",
            (Self::Required, Mood::Advice) => "recommended",
        }
    }
}

/// Joins texts, gaps and phrases into one phrase.
macro_rules! phrase {
    ($($part:expr),+ $(,)?) => {{
        let mut phrase = $crate::mvdxml::eval::explain::phrase::Phrase::with_room();
        $(phrase.push(&$part);)+
        phrase
    }};
}
pub(super) use phrase;

impl Phrase {
    /// Most clauses fit without growing.
    pub fn with_room() -> Self {
        Self { text: String::with_capacity(64), gaps: Vec::new() }
    }

    pub fn push(&mut self, part: &(impl Part + ?Sized)) {
        part.add_to(self);
    }

    pub fn joined(parts: &[Self], joint: &str) -> Self {
        let mut joined = Self::default();
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                joined.push(joint);
            }
            joined.push(part);
        }
        joined
    }

    /// As `words::listed`.
    pub fn listed(items: &[Self], conjunction: &str, most: usize) -> Self {
        match items {
            [] => Self::default(),
            [only] => only.clone(),
            _ if items.len() > most + 1 => {
                let more = grouped(items.len() - most);
                phrase![Self::joined(&items[..most], ", "), " ", conjunction, " ", more, " more"]
            }
            [others @ .., last] => phrase![Self::joined(others, ", "), " ", conjunction, " ", last],
        }
    }

    /// As `words::shortened`.
    pub fn shortened(mut self, most: usize) -> Self {
        if let std::borrow::Cow::Owned(text) = shortened(&self.text, most) {
            self.gaps.retain(|(offset, _)| *offset < text.len() - '…'.len_utf8());
            self.text = text;
        }
        self
    }

    /// Whether `other` would add nothing to it.
    pub fn includes(&self, other: &Self) -> bool {
        self.text.contains(&other.text) && other.gaps().all(|gap| self.gaps().any(|own| own == gap))
    }

    pub fn gaps(&self) -> impl Iterator<Item = &Gap> {
        self.gaps.iter().map(|(_, gap)| gap)
    }

    /// Appends it to `out`, with what `fill` appends for each gap.
    pub fn write(&self, out: &mut String, mut fill: impl FnMut(&Gap, &mut String)) {
        let mut written = 0;
        for (offset, gap) in &self.gaps {
            out.push_str(&self.text[written..*offset]);
            fill(gap, out);
            written = *offset;
        }
        out.push_str(&self.text[written..]);
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self { text, gaps: Vec::new() }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// What a phrase can be made of.
pub(super) trait Part {
    fn add_to(&self, phrase: &mut Phrase);
}

impl Part for str {
    fn add_to(&self, phrase: &mut Phrase) {
        phrase.text.push_str(self);
    }
}

impl Part for String {
    fn add_to(&self, phrase: &mut Phrase) {
        phrase.text.push_str(self);
    }
}

impl Part for Gap {
    fn add_to(&self, phrase: &mut Phrase) {
        phrase.gaps.push((phrase.text.len(), self.clone()));
    }
}

impl Part for Modal {
    fn add_to(&self, phrase: &mut Phrase) {
        Gap::Modal(*self).add_to(phrase);
    }
}

/// Its label in brackets, after a space.
impl Part for Instance {
    fn add_to(&self, phrase: &mut Phrase) {
        phrase.push(" (");
        phrase.push(&Gap::Label(*self));
        phrase.push(")");
    }
}

impl Part for Phrase {
    fn add_to(&self, phrase: &mut Phrase) {
        let start = phrase.text.len();
        phrase.gaps.extend(self.gaps.iter().map(|(offset, gap)| (start + offset, gap.clone())));
        phrase.text.push_str(&self.text);
    }
}

impl<T: Part + ?Sized> Part for &T {
    fn add_to(&self, phrase: &mut Phrase) {
        (**self).add_to(phrase);
    }
}
