//! What a facet asks, in words. They depend on no model.

use super::constraint::{Bound, Constraint, Literal};
use super::document::{EntityFacet, FacetKind, Occurs, PropertyFacet, Usage};
use super::plan::{FacetPlan, SpecificationPlan};
use super::time::Scale;
use crate::ifc::wholes::Relation;
use crate::words::{MOST_CHARACTERS, grouped, listed_of, quoted, shortened};

/// How many alternatives a finding lists.
pub(super) const FEW: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    /// "Name must be 'A'"
    Demand,
    /// "Name is 'A'"
    Condition,
}

impl Mood {
    /// For a value, a pattern and a length.
    fn verbs(self) -> [&'static str; 3] {
        match self {
            Self::Demand => ["be ", "match ", "have "],
            Self::Condition => ["is ", "matches ", "has "],
        }
    }
}

/// Words one facet.
pub(super) struct Wording<'w> {
    facet: &'w FacetPlan<'w>,
    mood: Mood,
    most: usize,
}

impl<'w> FacetPlan<'w> {
    /// It lists `most` alternatives of an enumeration, and counts the rest.
    pub fn sentence(&'w self, mood: Mood, most: usize) -> String {
        Wording { facet: self, mood, most }.sentence()
    }

    /// For a required property with plain names: its set, and the rest in short, as in `Width (at least 0.9 m)`.
    pub fn as_member(&'w self) -> Option<(&'w str, String)> {
        let FacetKind::Property(property) = &self.source.kind else { return None };
        let (set, name) = (property.set.only_text()?, property.name.only_text()?);
        let wording = Wording { facet: self, mood: Mood::Condition, most: FEW };
        let value = property
            .value
            .as_ref()
            .map(|it| wording.predicate(it, ["", "matching ", "with "], self.may_be_number));
        let data_type =
            property.data_type.as_ref().map(|it| shortened(&it.name, MOST_CHARACTERS).into_owned());
        let details: Vec<_> = data_type.into_iter().chain(value).collect();
        let name = shortened(name, MOST_CHARACTERS);
        Some((
            set,
            if details.is_empty() {
                name.into_owned()
            } else {
                format!("{name} ({})", details.join(", "))
            },
        ))
    }
}

/// The kind of a facet and what it names, without what it asks of that.
pub(super) fn key_of(kind: &FacetKind) -> String {
    let subject = match kind {
        FacetKind::Entity(_) | FacetKind::Material { .. } => None,
        FacetKind::Attribute { name, .. } => Some(bare(name)),
        FacetKind::Property(it) => Some(format!("{}.{}", bare(&it.set), bare(&it.name))),
        FacetKind::Classification { system, .. } => system.as_ref().map(bare),
        FacetKind::PartOf { whole, .. } => whole.as_ref().map(|whole| bare(&whole.name)),
    };
    subject.map_or(kind.word().to_owned(), |subject| format!("{} {subject}", kind.word()))
}

/// The first texts and patterns of a constraint, without any words around them.
fn bare(constraint: &Constraint) -> String {
    let first: Vec<_> =
        constraint.texts().take(FEW).map(|text| shortened(text, MOST_CHARACTERS)).collect();
    first.join("|")
}

impl SpecificationPlan<'_> {
    /// `IFCWALL where Name is 'A'`
    pub(super) fn selection(&self, most: usize) -> String {
        let mut noun = "instance".to_owned();
        let mut conditions = Vec::new();
        for (position, facet) in self.applicability.iter().enumerate() {
            let wording = Wording { facet, mood: Mood::Condition, most };
            match &facet.source.kind {
                FacetKind::Entity(entity) if position == 0 => noun = wording.entity(entity),
                _ => conditions.push(wording.sentence()),
            }
        }
        if conditions.is_empty() {
            noun
        } else {
            format!("{noun} where {}", conditions.join(", and "))
        }
    }

    /// `the model must have at least 1 IFCWALL`
    pub(super) fn demand_of_count(&self, most: usize) -> String {
        let count = match self.source.occurs {
            Occurs { max: Some(0), .. } => "no".to_owned(),
            Occurs { min, max: None } => format!("at least {}", grouped(min)),
            Occurs { min: 0, max: Some(max) } => format!("at most {}", grouped(max)),
            Occurs { min, max: Some(max) } if min == max => format!("exactly {}", grouped(min)),
            Occurs { min, max: Some(max) } => format!("{} to {}", grouped(min), grouped(max)),
        };
        format!("the model must have {count} {}", self.selection(most))
    }
}

/// How a part stands to its whole, after "is".
pub(super) fn preposition(relation: Option<Relation>) -> &'static str {
    match relation {
        Some(Relation::Containment) => "contained in",
        Some(Relation::Aggregation) => "aggregated into",
        Some(Relation::Nesting) => "nested in",
        Some(Relation::Opening) => "voiding or filling",
        Some(Relation::Grouping) => "assigned to",
        None => "a part of",
    }
}

impl Wording<'_> {
    fn usage(&self) -> Usage {
        self.facet.source.usage
    }

    fn sentence(&self) -> String {
        match &self.facet.source.kind {
            FacetKind::Entity(entity) => format!("it {} an {}", self.is(), self.entity(entity)),
            FacetKind::Attribute { name, value } => {
                self.of_value(&self.named(name, "an attribute"), value.as_ref(), "")
            }
            FacetKind::Property(property) => self.property(property),
            FacetKind::Classification { system, value } => {
                let system = system.as_ref().map(|system| match system.has_only_literals() {
                    true => format!(" in {}", self.alternatives(system, quoted_literal)),
                    false => format!(" in a system {}", self.described(system)),
                });
                let article = if value.is_some() { "its" } else { "a" };
                let subject = format!("{article} classification{}", system.unwrap_or_default());
                self.of_value(&subject, value.as_ref(), "")
            }
            FacetKind::Material { value: None } => self.of_value("a material", None, ""),
            FacetKind::Material { value } => self.of_value("its material", value.as_ref(), ""),
            FacetKind::PartOf { relation, whole } => {
                let whole = whole.as_ref().map(|whole| format!("an {}", self.entity(whole)));
                let whole = whole.unwrap_or("anything".to_owned());
                let proviso = if self.usage() == Usage::Optional { ", if of anything" } else { "" };
                format!("it {} {} {whole}{proviso}", self.is(), preposition(*relation))
            }
        }
    }

    fn is(&self) -> &'static str {
        match (self.mood, self.usage()) {
            (Mood::Condition, _) => "is",
            (Mood::Demand, Usage::Prohibited) => "must not be",
            (Mood::Demand, _) => "must be",
        }
    }

    fn entity(&self, entity: &EntityFacet) -> String {
        let mut words = match entity.name.has_only_literals() {
            true => self.alternatives(&entity.name, bare_literal),
            false => format!("entity {}", self.described(&entity.name)),
        };
        match &entity.predefined_type {
            Some(wanted) if wanted.has_only_literals() => {
                words += &format!(
                    " of the predefined type {}",
                    self.alternatives(wanted, quoted_literal)
                );
            }
            Some(wanted) => words += &format!(" of a predefined type {}", self.described(wanted)),
            None => {}
        }
        words
    }

    fn property(&self, property: &PropertyFacet) -> String {
        let is_prohibited = self.usage() == Usage::Prohibited;
        let article = if is_prohibited && property.value.is_none() { "any" } else { "each" };
        let subject = match (property.set.only_text(), property.name.only_text()) {
            (Some(set), Some(name)) => {
                format!("{}.{}", shortened(set, MOST_CHARACTERS), shortened(name, MOST_CHARACTERS))
            }
            _ => format!(
                "{} in {}",
                self.named(&property.name, &format!("{article} property")),
                self.named(&property.set, &format!("{article} set"))
            ),
        };
        let data_type = property.data_type.as_ref().map(|it| shortened(&it.name, MOST_CHARACTERS));
        let as_type = data_type.map(|name| format!(", as {name}")).unwrap_or_default();
        let names_several = property.set.only_text().and(property.name.only_text()).is_none();
        if is_prohibited && names_several && property.value.is_some() {
            let condition = Wording { mood: Mood::Condition, ..*self };
            return format!(
                "it must not be so that {}",
                condition.of_value(&subject, property.value.as_ref(), &as_type)
            );
        }
        self.of_value(&subject, property.value.as_ref(), &as_type)
    }

    /// The name itself, if it is one text.
    fn named(&self, name: &Constraint, noun: &str) -> String {
        match name.only_text() {
            Some(only) => shortened(only, MOST_CHARACTERS).into_owned(),
            None if name.has_only_literals() => {
                format!("{noun} named {}", self.alternatives(name, quoted_literal))
            }
            None => format!("{noun} {}", self.described(name)),
        }
    }

    /// `that matches 'A.*'`
    fn described(&self, name: &Constraint) -> String {
        format!("that {}", self.predicate(name, Mood::Condition.verbs(), false))
    }

    fn of_value(&self, subject: &str, value: Option<&Constraint>, as_type: &str) -> String {
        let Some(value) = value else {
            return match (self.mood, self.usage()) {
                (Mood::Condition, _) => format!("it has {subject}{as_type}"),
                (_, Usage::Required) => format!("{subject} is required{as_type}"),
                (_, Usage::Optional) => {
                    format!("{subject}, if it is there, must be filled in{as_type}")
                }
                (_, Usage::Prohibited) => format!("it must not have {subject}{as_type}"),
            };
        };
        let predicate = self.predicate(value, self.mood.verbs(), self.facet.may_be_number);
        match (self.mood, self.usage()) {
            (Mood::Condition, _) => format!("{subject} {predicate}{as_type}"),
            (_, Usage::Required) => format!("{subject} must {predicate}{as_type}"),
            (_, Usage::Optional) => format!("{subject}, if it is there, must {predicate}{as_type}"),
            (_, Usage::Prohibited) => format!("{subject} must not {predicate}{as_type}"),
        }
    }

    /// `be at least 0.9 m`, or `is at least 0.9 m`
    fn predicate(&self, constraint: &Constraint, verbs: [&str; 3], may_be_number: bool) -> String {
        let [be, matches, have] = verbs;
        let mut parts = Vec::new();
        if !constraint.literals.is_empty() {
            let literals =
                self.alternatives(constraint, |literal| self.literal(literal, may_be_number));
            parts.push(format!("{be}{literals}"));
        }
        if !constraint.patterns.is_empty() {
            let patterns = constraint.patterns.iter().take(self.most.saturating_add(1));
            let first: Vec<_> =
                patterns.map(|(pattern, _)| self.pattern(&pattern.written)).collect();
            let patterns = listed_of(&first, Some(constraint.patterns.len()), "or", self.most);
            parts.push(format!("{matches}{patterns}"));
        }
        if !constraint.bounds.is_empty() {
            let bounds: Vec<_> = constraint.bounds.iter().map(|bound| self.bound(bound)).collect();
            parts.push(format!("{be}{}", bounds.join(" and ")));
        }
        match (constraint.min_length, constraint.max_length) {
            (Some(min), Some(max)) if min == max => parts.push(format!("{have}a length of {min}")),
            (Some(min), Some(max)) => parts.push(format!("{have}a length of {min} to {max}")),
            (Some(min), None) => parts.push(format!("{have}a length of at least {min}")),
            (None, Some(max)) => parts.push(format!("{have}a length of at most {max}")),
            (None, None) => {}
        }
        parts.join(" and ")
    }

    /// Where all alternatives are listed, a pattern is whole too.
    fn pattern(&self, written: &str) -> String {
        let most = if self.most > FEW { written.len() } else { 2 * MOST_CHARACTERS };
        format!("'{}'", shortened(written, most))
    }

    fn alternatives(&self, constraint: &Constraint, word: impl Fn(&Literal) -> String) -> String {
        let first: Vec<_> =
            constraint.literals.iter().take(self.most.saturating_add(1)).map(word).collect();
        listed_of(&first, Some(constraint.literals.len()), "or", self.most)
    }

    fn literal(&self, literal: &Literal, may_be_number: bool) -> String {
        if may_be_number && literal.real.is_some() {
            self.with_unit(literal.text.trim())
        } else if may_be_number && literal.boolean.is_some() {
            literal.text.trim().to_owned()
        } else {
            quoted(&literal.text)
        }
    }

    fn with_unit(&self, number: &str) -> String {
        let number = shortened(number, MOST_CHARACTERS);
        match &self.facet.unit {
            Some(unit) => format!("{number} {unit}"),
            None => number.into_owned(),
        }
    }

    fn bound(&self, bound: &Bound) -> String {
        let is_time = matches!(bound.scale, Scale::Instant | Scale::TimeOfDay);
        let words = match (bound.is_lower, bound.is_inclusive, is_time) {
            (true, true, false) => "at least",
            (true, false, false) => "more than",
            (false, true, false) => "at most",
            (false, false, false) => "less than",
            (true, true, true) => "no earlier than",
            (true, false, true) => "later than",
            (false, true, true) => "no later than",
            (false, false, true) => "earlier than",
        };
        format!("{words} {}", self.with_unit(&bound.text))
    }
}

fn quoted_literal(literal: &Literal) -> String {
    quoted(&literal.text)
}

fn bare_literal(literal: &Literal) -> String {
    shortened(&literal.text, MOST_CHARACTERS).into_owned()
}
