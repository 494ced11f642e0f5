//! What a rule asks, as clauses that can be negated, merged and put in either mood.

use crate::words::listed;

/// How many alternatives a sentence names.
const MOST_OBJECTS: usize = 8;
const MOST_ALTERNATIVES: usize = 3;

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
    pub objects: Vec<String>,
    /// How many further alternatives are left unnamed.
    pub unnamed: usize,
    /// Set where one of several values will do: "a representation" whose `subject` is so.
    pub among: Option<String>,
}

impl Claim {
    pub fn new(subject: impl Into<String>, verb: Verb, object: impl Into<String>) -> Self {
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

    fn objects(&self) -> String {
        match self.unnamed {
            0 => listed(&self.objects, "or", MOST_OBJECTS),
            unnamed => format!(
                "{} or one of {} more",
                self.objects.join(", "),
                crate::words::grouped(unnamed)
            ),
        }
    }

    /// `its Name must be 'A'`
    fn demanded(&self) -> String {
        let (subject, not) = (&self.subject, if self.is_negated { " not" } else { "" });
        let verb = match self.verb {
            Verb::BeThere if self.is_negated => return format!("{subject} must not be there"),
            Verb::BeThere => return format!("{subject} is required"),
            Verb::Be => "be",
            Verb::Have => "have",
            Verb::Match => "match the pattern",
            Verb::Satisfy => "satisfy",
        };
        format!("{subject} must{not} {verb} {}", self.objects())
    }

    /// `its Name is 'A'`
    pub fn stated(&self) -> String {
        let verb = match (self.verb, self.is_negated) {
            (Verb::BeThere, false) => return format!("{} is there", self.subject),
            (Verb::BeThere, true) => return format!("{} is not there", self.subject),
            (Verb::Be, false) => "is",
            (Verb::Be, true) => "is not",
            (Verb::Have, false) => "has",
            (Verb::Have, true) => "does not have",
            (Verb::Match, false) => "matches the pattern",
            (Verb::Match, true) => "does not match the pattern",
            (Verb::Satisfy, false) => "satisfies",
            (Verb::Satisfy, true) => "does not satisfy",
        };
        format!("{} {verb} {}", self.subject, self.objects())
    }

    /// Makes this claim "this or `other`", if one clause can say that.
    pub fn absorb(&mut self, other: &Self) -> bool {
        if self.subject == other.subject
            && self.verb == Verb::Be
            && !self.is_negated
            && other.verb == Verb::Have
            && other.is_negated
        {
            self.objects.push("unset".to_owned());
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

/// What a part of a concept asks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Expectation {
    /// All of these.
    Claims(Vec<Claim>),
    Sentence(String),
}

impl Expectation {
    pub fn sentence(&self) -> String {
        self.worded("it must have", Claim::demanded)
    }

    /// As a fact, not a demand.
    pub fn statement(&self) -> String {
        self.worded("it has", Claim::stated)
    }

    fn worded(&self, having: &str, word: fn(&Claim) -> String) -> String {
        let claims = match self {
            Self::Claims(claims) => claims,
            Self::Sentence(sentence) => return sentence.clone(),
        };
        let mut parts = Vec::new();
        for (index, claim) in claims.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| &claims[before]);
            let is_positive_be = |claim: &Claim| claim.verb == Verb::Be && !claim.is_negated;
            let clause = || {
                format!(
                    "{}{}",
                    if claim.subject.is_empty() { "that" } else { "whose " },
                    claim.stated()
                )
            };
            parts.push(match &claim.among {
                Some(_) if before.is_some_and(|before| before.among == claim.among) => clause(),
                Some(among) => format!("{having} {among} {}", clause()),
                None if before.is_some_and(|b| b.subject == claim.subject && is_positive_be(b))
                    && is_positive_be(claim) =>
                {
                    claim.objects()
                }
                None => match claim
                    .subject
                    .strip_suffix(&claims[0].subject)
                    .and_then(|part| part.strip_prefix("the ")?.strip_suffix(" of "))
                {
                    Some(part) => word(&Claim { subject: format!("its {part}"), ..claim.clone() }),
                    None => word(claim),
                },
            });
        }
        parts.join(" and ")
    }

    /// What must be there, if that is all that is asked.
    fn required_subject(&self) -> Option<&str> {
        let Self::Claims(claims) = self else { return None };
        match &claims[..] {
            [Claim { subject, verb: Verb::BeThere, is_negated: false, .. }] => Some(subject),
            _ => None,
        }
    }

    /// One of `alternatives`. Those that differ in one object are said once.
    pub fn any<'e>(alternatives: impl IntoIterator<Item = &'e Self>) -> Self {
        let mut merged: Vec<Self> = Vec::new();
        for alternative in alternatives {
            if !merged.iter_mut().any(|known| known.absorb(alternative)) {
                merged.push(alternative.clone());
            }
        }
        if merged.len() == 1 {
            return merged.remove(0);
        }
        let required = merged.iter().map(Self::required_subject);
        Self::Sentence(match required.collect::<Option<Vec<_>>>() {
            Some(subjects) => {
                format!("{} is required", listed_once(&subjects, "or"))
            }
            None => {
                let named: Vec<_> =
                    merged.iter().take(MOST_ALTERNATIVES).map(Self::sentence).collect();
                let more = match merged.len() - named.len() {
                    0 => String::new(),
                    more => format!(
                        ", or {} must hold",
                        crate::words::counted(more, "other alternative")
                    ),
                };
                format!("either {}{more}", named.join(", or "))
            }
        })
    }

    fn absorb(&mut self, other: &Self) -> bool {
        if self == other {
            return true;
        }
        let (Self::Claims(own), Self::Claims(other)) = (self, other) else { return false };
        let is_same_length = own.len() == other.len();
        let mut differing = own.iter_mut().zip(other).filter(|(own, other)| own != other);
        match (differing.next(), differing.next()) {
            (Some((own, other)), None) => is_same_length && own.absorb(other),
            _ => false,
        }
    }
}

/// `the set A, B or C`
fn listed_once(subjects: &[&str], conjunction: &str) -> String {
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

/// What an instance has, said twice: of this instance, and of any with the same cause.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Found {
    pub specific: String,
    pub general: String,
    /// Whether its words already say that this is on the instance's type.
    pub names_type: bool,
}

impl Found {
    pub fn new(specific: impl Into<String>, general: impl Into<String>) -> Self {
        Self { specific: specific.into(), general: general.into(), names_type: false }
    }

    pub fn plain(both: impl Into<String>) -> Self {
        let both = both.into();
        Self::new(both.clone(), both)
    }

    pub fn naming_type_if(self, names_type: bool) -> Self {
        Self { names_type: self.names_type || names_type, ..self }
    }

    pub fn and(self, joint: &str, other: &Self) -> Self {
        if self.specific.contains(&other.specific) {
            return self;
        }
        let general = if self.general.contains(&other.general) {
            self.general
        } else {
            format!("{}{joint}{}", self.general, other.general)
        };
        Self {
            specific: format!("{}{joint}{}", self.specific, other.specific),
            general,
            names_type: self.names_type || other.names_type,
        }
    }
}

/// How an instance falls short of one part of a concept.
#[derive(Debug, Clone)]
pub(super) struct Shortfall {
    pub expected: Expectation,
    pub found: Found,
    /// Among alternatives, the one with the most is explained.
    pub nearness: usize,
    /// Whether all of the rule holds but its last term, where there is a value that is wrong.
    pub has_wrong_value: bool,
    pub advice: Option<String>,
}

impl Shortfall {
    pub fn new(expected: Expectation, found: Found, nearness: usize) -> Self {
        Self { expected, found, nearness, has_wrong_value: false, advice: None }
    }

    pub fn of_sentence(expected: String, found: Found) -> Self {
        Self::new(Expectation::Sentence(expected), found, 0)
    }

    /// Closing any one of `shortfalls` would do.
    pub fn any(mut shortfalls: Vec<Self>) -> Option<Self> {
        let nearest = shortfalls.iter().map(|shortfall| shortfall.nearness).max()?;
        let expected = Expectation::any(shortfalls.iter().map(|shortfall| &shortfall.expected));
        shortfalls.retain(|shortfall| shortfall.nearness == nearest);
        shortfalls.truncate(MOST_ALTERNATIVES);
        let first = shortfalls.remove(0);
        let found = shortfalls
            .iter()
            .fold(first.found, |found, shortfall| found.and(", and ", &shortfall.found));
        Some(Self { expected, found, ..first })
    }

    /// All of `shortfalls` must be closed, and `unexplained` more.
    pub fn all(mut shortfalls: Vec<Self>, unexplained: usize) -> Option<Self> {
        shortfalls.dedup_by(|later, earlier| {
            (&later.expected, &later.found) == (&earlier.expected, &earlier.found)
        });
        let alike = shortfalls.iter().map(|shortfall| {
            shortfall.expected.required_subject().filter(|_| shortfall.found == shortfalls[0].found)
        });
        if let Some(subjects) =
            alike.collect::<Option<Vec<_>>>().filter(|subjects| subjects.len() > 1)
        {
            shortfalls[0].expected =
                Expectation::Sentence(format!("{} are required", listed_once(&subjects, "and")));
            shortfalls.truncate(1);
        }
        let unexplained = unexplained + shortfalls.len().saturating_sub(MOST_ALTERNATIVES);
        let mut shortfalls = shortfalls.into_iter().take(MOST_ALTERNATIVES);
        let mut all = shortfalls.next()?;
        for shortfall in shortfalls {
            if shortfall.found == all.found {
                all.expected = Expectation::Sentence(format!(
                    "{}, and {}",
                    all.expected.sentence(),
                    shortfall.expected.sentence()
                ));
            } else {
                let also = |found: &str| format!("{}; {found}", shortfall.expected.sentence());
                all.found = all.found.and(
                    ". Also, ",
                    &Found::new(also(&shortfall.found.specific), also(&shortfall.found.general)),
                );
            }
            all.advice = all.advice.or(shortfall.advice);
        }
        if unexplained > 0 {
            let more = format!(
                "{} not met either",
                if unexplained == 1 {
                    "1 more rule is".to_owned()
                } else {
                    format!("{unexplained} more rules are")
                }
            );
            all.found = all.found.and(". ", &Found::plain(more));
        }
        Some(all)
    }
}
