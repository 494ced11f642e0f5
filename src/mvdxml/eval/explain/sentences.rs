//! The last step: a shortfall becomes text, and a text that many findings share is stored once.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Explainer;
use super::phrase::{Gap, Mood, Phrase};
use super::shortfall::Shortfall;
use crate::model::Instance;
use crate::result::Message;

/// How many bytes of text a thread keeps for sharing.
const MOST_SHARED_BYTES: usize = 1 << 19;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Sentences {
    pub expected: Arc<str>,
    pub found: Arc<str>,
    /// The message without what is particular to this instance.
    pub cause: Arc<str>,
    /// The cause with "must" and without units, if that differs. Topics and baselines go by it.
    pub cause_key: Option<Arc<str>>,
    pub advice: Option<Arc<str>>,
}

impl Sentences {
    pub fn message(&self) -> String {
        Message::InParts { expected: &self.expected, found: &self.found }.to_string()
    }
}

/// Sentences whose `found` still lacks its labels, which belong at these offsets.
pub(super) struct Unlabelled<T> {
    pub sentences: Sentences,
    pub labels: Vec<(usize, T)>,
}

#[derive(Default)]
pub(super) struct SharedTexts {
    texts: FxHashSet<Arc<str>>,
    bytes: usize,
}

impl SharedTexts {
    fn share(&mut self, text: &str) -> Arc<str> {
        if let Some(known) = self.texts.get(text) {
            return known.clone();
        }
        if self.bytes > MOST_SHARED_BYTES {
            *self = Self::default();
        }
        let text = Arc::<str>::from(text);
        self.bytes += text.len();
        self.texts.insert(text.clone());
        text
    }
}

impl Explainer<'_, '_> {
    pub(super) fn unlabelled(&mut self, shortfall: Shortfall) -> Unlabelled<Instance> {
        let (asked, general) = (shortfall.expected.sentence(), &shortfall.found.general);
        let mut text = std::mem::take(&mut self.scratch);
        text.clear();
        self.write(asked, &mut text);
        let expected = self.texts.share(&text);
        text.push_str(Message::SEPARATOR);
        self.write(general, &mut text);
        let cause = self.texts.share(&text);

        text.clear();
        asked.write(&mut text, fill_key);
        text.push_str(Message::SEPARATOR);
        general.write(&mut text, fill_key);
        let cause_key = if text == *cause { None } else { Some(self.texts.share(&text)) };

        text.clear();
        let mut labels = Vec::new();
        shortfall.found.specific.write(&mut text, |gap, text| match gap {
            Gap::Label(instance) => labels.push((text.len(), *instance)),
            other => self.fill(other, text),
        });
        let found = Arc::from(&*text);
        self.scratch = text;
        let advice = shortfall.advice;
        Unlabelled { sentences: Sentences { expected, found, cause, cause_key, advice }, labels }
    }

    pub(super) fn labelled(
        &mut self,
        sentences: &Sentences,
        labels: &[(usize, Instance)],
    ) -> Sentences {
        let mut sentences = sentences.clone();
        if !labels.is_empty() {
            self.scratch.clear();
            let mut written = 0;
            for &(offset, instance) in labels {
                self.scratch.push_str(&sentences.found[written..offset]);
                self.scratch.push_str(&self.model.label(instance));
                written = offset;
            }
            self.scratch.push_str(&sentences.found[written..]);
            sentences.found = Arc::from(&*self.scratch);
        }
        sentences
    }

    /// A phrase as people read it.
    pub(super) fn text(&self, phrase: &Phrase) -> String {
        let mut text = String::new();
        self.write(phrase, &mut text);
        text
    }

    fn write(&self, phrase: &Phrase, out: &mut String) {
        phrase.write(out, |gap, out| self.fill(gap, out));
    }

    fn fill(&self, gap: &Gap, out: &mut String) {
        match gap {
            Gap::Label(instance) => out.push_str(&self.model.label(*instance)),
            Gap::Modal(modal) => out.push_str(modal.word(self.mood)),
            Gap::Unit(limit) => {
                if let Some(unit) = self.unit_of_limit(limit) {
                    super::limit::push_unit(out, &unit);
                }
            }
        }
    }
}

fn fill_key(gap: &Gap, out: &mut String) {
    if let Gap::Modal(modal) = gap {
        out.push_str(modal.word(Mood::Demand));
    }
}
