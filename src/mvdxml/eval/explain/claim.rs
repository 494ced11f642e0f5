//! What a rule asks, as clauses that can be negated, merged and put in either mood.

use std::rc::Rc;

use super::phrase::Modal::{Must, Required};
use super::phrase::{Phrase, phrase};
use crate::words::{counted, grouped, listed};

/// How many alternatives a sentence names.
const MOST_OBJECTS: usize = 8;
pub(super) const MOST_ALTERNATIVES: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    /// Takes no object.
    BeThere,
    Be,
    Have,
    Match,
    Satisfy,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Claim {
    pub subject: String,
    pub verb: Verb,
    pub is_negated: bool,
    /// Alternatives.
    pub objects: Vec<Phrase>,
    /// How many further alternatives are left unnamed.
    pub unnamed: usize,
    /// Set where one of several values will do: "a representation" whose `subject` is so.
    pub among: Option<String>,
}

impl Claim {
    pub fn new(subject: impl Into<String>, verb: Verb, object: impl Into<Phrase>) -> Self {
        Self {
            subject: subject.into(),
            verb,
            is_negated: false,
            objects: vec![object.into()],
            unnamed: 0,
            among: None,
        }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self { is_negated: self.is_negated != negate, ..self }
    }

    fn objects(&self) -> Phrase {
        match self.unnamed {
            0 => Phrase::listed(&self.objects, "or", MOST_OBJECTS),
            unnamed => {
                phrase![
                    Phrase::joined(&self.objects, ", "),
                    " or one of ",
                    grouped(unnamed),
                    " more"
                ]
            }
        }
    }

    /// `its Name must be 'A'`
    fn demanded(&self) -> Phrase {
        let (subject, not) = (&self.subject, if self.is_negated { " not " } else { " " });
        let verb = match self.verb {
            Verb::BeThere if self.is_negated => {
                return phrase![subject, " ", Must, " not be there"];
            }
            Verb::BeThere => return phrase![subject, " is ", Required],
            Verb::Be => "be",
            Verb::Have => "have",
            Verb::Match => "match the pattern",
            Verb::Satisfy => "satisfy",
        };
        phrase![subject, " ", Must, not, verb, " ", self.objects()]
    }

    /// `its Name is 'A'`
    pub fn stated(&self) -> Phrase {
        let verb = match (self.verb, self.is_negated) {
            (Verb::BeThere, false) => return phrase![self.subject, " is there"],
            (Verb::BeThere, true) => return phrase![self.subject, " is not there"],
            (Verb::Be, false) => "is",
            (Verb::Be, true) => "is not",
            (Verb::Have, false) => "has",
            (Verb::Have, true) => "does not have",
            (Verb::Match, false) => "matches the pattern",
            (Verb::Match, true) => "does not match the pattern",
            (Verb::Satisfy, false) => "satisfies",
            (Verb::Satisfy, true) => "does not satisfy",
        };
        phrase![self.subject, " ", verb, " ", self.objects()]
    }

    /// `whose Name is 'A'`
    fn relative(&self) -> Phrase {
        phrase![if self.subject.is_empty() { "that" } else { "whose " }, self.stated()]
    }

    fn is_positive_be(&self) -> bool {
        self.verb == Verb::Be && !self.is_negated
    }

    /// Makes this claim "this or `other`", if one clause can say that.
    pub fn absorb(&mut self, other: &Self) -> bool {
        if self.subject == other.subject
            && self.is_positive_be()
            && other.verb == Verb::Have
            && other.is_negated
        {
            self.objects.push("unset".into());
            return true;
        }
        if self.verb == Verb::BeThere || self.is_negated || other.is_negated {
            return self == other;
        }
        let is_alike =
            (&self.subject, self.verb, &self.among) == (&other.subject, other.verb, &other.among);
        if is_alike {
            self.unnamed += other.unnamed;
            for object in &other.objects {
                match self.objects.contains(object) {
                    true => {}
                    false if self.objects.len() < MOST_OBJECTS => self.objects.push(object.clone()),
                    false => self.unnamed += 1,
                }
            }
        }
        is_alike
    }
}

/// What a part of a concept asks. It is worded once, and shared by all that fall short of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Expectation(Rc<Asked>);

#[derive(Debug, PartialEq, Eq)]
struct Asked {
    /// All of these. None where only the sentence is known.
    claims: Vec<Claim>,
    sentence: Phrase,
}

impl From<Claim> for Expectation {
    fn from(claim: Claim) -> Self {
        Self::all(vec![claim])
    }
}

impl From<Phrase> for Expectation {
    fn from(sentence: Phrase) -> Self {
        Self(Rc::new(Asked { claims: Vec::new(), sentence }))
    }
}

impl Expectation {
    pub fn all(claims: Vec<Claim>) -> Self {
        let sentence = worded(&claims, &phrase!["it ", Must, " have"], Claim::demanded);
        Self(Rc::new(Asked { claims, sentence }))
    }

    pub fn claims(&self) -> &[Claim] {
        &self.0.claims
    }

    pub fn sentence(&self) -> &Phrase {
        &self.0.sentence
    }

    /// Tells it from every other for as long as it lives.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// As a fact, not a demand.
    pub fn statement(&self) -> Phrase {
        match self.claims() {
            [] => self.sentence().clone(),
            claims => worded(claims, &"it has".into(), Claim::stated),
        }
    }

    /// What must be there, if that is all that is asked.
    pub fn required_subject(&self) -> Option<&str> {
        match self.claims() {
            [Claim { subject, verb: Verb::BeThere, is_negated: false, .. }] => Some(subject),
            _ => None,
        }
    }

    /// One of `alternatives`. Those that differ in one object are said once.
    pub fn any(alternatives: &[Self]) -> Self {
        let mut drafts: Vec<(&Self, Vec<Claim>)> = Vec::new();
        for alternative in alternatives {
            let is_absorbed = drafts.iter_mut().any(|(first, claims)| match alternative.claims() {
                [] => *first == alternative,
                others => absorb(claims, others),
            });
            if !is_absorbed {
                drafts.push((alternative, alternative.claims().to_vec()));
            }
        }
        let mut merged = Vec::new();
        for (first, claims) in drafts {
            merged.push(if claims == first.claims() { first.clone() } else { Self::all(claims) });
        }
        if merged.len() == 1 {
            return merged.remove(0);
        }
        let required: Option<Vec<_>> = merged.iter().map(Self::required_subject).collect();
        if let Some(subjects) = required {
            return phrase![listed_once(&subjects, "or"), " is ", Required].into();
        }
        let named = merged.iter().take(MOST_ALTERNATIVES);
        let named: Vec<_> = named.map(|named| named.sentence().clone()).collect();
        let mut sentence = phrase!["either ", Phrase::joined(&named, ", or ")];
        if merged.len() > named.len() {
            let more = counted(merged.len() - named.len(), "other alternative");
            sentence.push(&phrase![", or ", more, " ", Must, " hold"]);
        }
        sentence.into()
    }
}

fn absorb(own: &mut [Claim], others: &[Claim]) -> bool {
    if own.len() != others.len() {
        return false;
    }
    let mut differing = own.iter_mut().zip(others).filter(|(own, other)| own != other);
    match (differing.next(), differing.next()) {
        (None, _) => true,
        (Some((own, other)), None) => own.absorb(other),
        _ => false,
    }
}

fn worded(claims: &[Claim], having: &Phrase, word: fn(&Claim) -> Phrase) -> Phrase {
    let mut parts = Vec::new();
    for (index, claim) in claims.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &claims[before]);
        parts.push(match &claim.among {
            Some(_) if before.is_some_and(|before| before.among == claim.among) => claim.relative(),
            Some(among) => phrase![having, " ", among, " ", claim.relative()],
            None if before.is_some_and(|b| b.subject == claim.subject && b.is_positive_be())
                && claim.is_positive_be() =>
            {
                claim.objects()
            }
            None => word(claim),
        });
    }
    Phrase::joined(&parts, " and ")
}

/// `the set A, B or C`
pub(super) fn listed_once(subjects: &[&str], conjunction: &str) -> String {
    match subjects
        .iter()
        .map(|subject| subject.strip_prefix("the set "))
        .collect::<Option<Vec<_>>>()
    {
        Some(sets) => format!(
            "the set{} {}",
            if conjunction == "and" { "s" } else { "" },
            listed(&sets, conjunction, MOST_OBJECTS)
        ),
        None => listed(subjects, conjunction, MOST_OBJECTS),
    }
}
