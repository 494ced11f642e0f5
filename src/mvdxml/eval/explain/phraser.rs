//! Puts comparisons into words.

use std::rc::Rc;

use super::claim::{Claim, Verb};
use super::limit::Limit;
use super::phrase::{Gap, Phrase, phrase};
use super::place::{Hop, Place, Role};
use crate::mvdxml::plan::{Check, Compare, Formula, Plan, Slot, Target};
use crate::mvdxml::rule::{Metric, Operator};
use crate::schema::Named;
use crate::words::{MOST_CHARACTERS, quoted, shortened};

pub(super) struct Phraser<'p> {
    pub plan: &'p Plan<'p>,
    /// By slot. The last stands for any slot beyond.
    pub places: &'p [Place],
    pub paths: &'p [Vec<Vec<Hop>>],
    /// The names of the set and of the property, where the rule gives them.
    pub set: Option<&'p str>,
    pub name: Option<&'p str>,
    /// `Pset_WallCommon.FireRating`
    pub property: Option<String>,
    /// The address of the whole formula, which tells its limits from those of others.
    pub whole: usize,
}

impl<'p> Phraser<'p> {
    /// For a constraint, which speaks of one place.
    pub fn at(plan: &'p Plan<'p>, place: &'p Place) -> Self {
        let places = std::slice::from_ref(place);
        Self { plan, places, paths: &[], set: None, name: None, property: None, whole: 0 }
    }

    pub fn of(self, formula: &Formula<'_>) -> Self {
        Self { whole: std::ptr::from_ref(formula).addr(), ..self }
    }

    /// One for each RuleID that is compared with a number.
    pub fn limits(&self, formula: &Formula<'_>) -> Vec<(Slot, Rc<Limit>)> {
        let mut limits: Vec<(Slot, _)> = Vec::new();
        for compare in formula.compares() {
            if limits.iter().all(|(slot, _)| *slot != compare.slot) {
                limits.extend(self.limit(compare).map(|limit| (compare.slot, limit)));
            }
        }
        limits
    }

    fn limit(&self, compare: &Compare<'_>) -> Option<Rc<Limit>> {
        let (Check::Passes(predicate), place) = (&compare.check, self.place(compare.slot)) else {
            return None;
        };
        let Target::Literal(literal) = &predicate.target else { return None };
        if literal.number.is_none() || predicate.is_on_type || place.is_instance {
            return None;
        }
        let noun = if place.is_main_value() { "" } else { &place.noun };
        let measured = [self.set.unwrap_or(""), self.name.unwrap_or(""), noun].join(".");
        let attribute =
            |path: &[Hop]| path.last().map(|hop| &self.plan[hop.attribute].source.attribute.text);
        let mut paths = self.paths.get(compare.slot).into_iter().flatten();
        let is_one_attribute = paths.all(|path| attribute(path) == attribute(&place.path));
        let path = if is_one_attribute { place.path.clone() } else { Vec::new() };
        Some(Rc::new(Limit {
            origin: (self.whole, compare.slot),
            measured,
            numbers: predicate.numbers,
            path,
        }))
    }

    pub fn formula(&self, formula: &Formula<'_>) -> Claim {
        match formula {
            Formula::Compare(compare) => return self.compare(compare),
            Formula::Not(inner) => return self.formula(inner).negated_if(true),
            Formula::Any(terms) => {
                let mut merged = self.formula(&terms[0]);
                if terms[1..].iter().all(|term| merged.absorb(&self.formula(term))) {
                    return merged;
                }
            }
            _ => {}
        }
        Claim::new(
            "it",
            Verb::Satisfy,
            phrase!["(", self.stated(formula).shortened(3 * MOST_CHARACTERS), ")"],
        )
    }

    fn stated(&self, formula: &Formula<'_>) -> Phrase {
        let (terms, joint) = match formula {
            Formula::AsksNothing => return "anything holds".into(),
            Formula::Compare(_) | Formula::Not(_) => return self.formula(formula).stated(),
            Formula::Chain(first, rest) => {
                let mut chain = self.stated_as_part(first);
                for (by, term) in rest {
                    chain.push(&phrase![" ", by.word(), " ", self.stated_as_part(term)]);
                }
                return chain;
            }
            Formula::All(terms) => (terms, " and "),
            Formula::Any(terms) => (terms, " or "),
        };
        let parts: Vec<_> = terms.iter().map(|term| self.stated_as_part(term)).collect();
        Phrase::joined(&parts, joint)
    }

    fn stated_as_part(&self, term: &Formula<'_>) -> Phrase {
        match term {
            Formula::All(_) | Formula::Any(_) | Formula::Chain(..) => {
                phrase!["(", self.stated(term), ")"]
            }
            _ => self.stated(term),
        }
    }

    fn place(&self, slot: Slot) -> &Place {
        &self.places[slot.min(self.places.len() - 1)]
    }

    fn subject(&self, place: &Place) -> String {
        match (&self.property, place.role) {
            (Some(property), Role::Property) => property.clone(),
            (Some(property), Role::PropertyValue) if place.is_main_value() => property.clone(),
            (Some(property), Role::PropertyValue) => format!("the {} of {property}", place.noun),
            _ => place.brief().phrase.clone(),
        }
    }

    /// What has the values at a place. Where the property has a name, so has that.
    fn holder(&self, place: &Place) -> String {
        match (&self.property, self.set, place.role) {
            (Some(property), _, Role::PropertyValue) => property.clone(),
            (Some(_), Some(set), Role::Property) => format!("the set {set}"),
            _ => place.holder.clone(),
        }
    }

    pub fn existence(&self, place: &Place) -> Claim {
        if place.is_instance && !place.noun.is_empty() {
            Claim::new(self.holder(place), Verb::Have, place.one())
        } else {
            let what = if place.brief().stands_for_name { "a name" } else { "a value" };
            Claim::new(self.subject(place), Verb::Have, what)
        }
    }

    fn compare(&self, compare: &Compare<'_>) -> Claim {
        let (place, operator) = (self.place(compare.slot), compare.source.operator);
        let is_negated = operator == Operator::NotEqual;
        let claim = |verb, object: Phrase| {
            Claim::new(self.subject(place), verb, object).negated_if(is_negated)
        };
        match &compare.check {
            Check::Exists(wanted) => self.existence(place).negated_if(!wanted),
            Check::Unique(wanted, _) => {
                Claim::new(self.subject(place), Verb::Be, "unique").negated_if(!wanted)
            }
            Check::Size(Operator::Equal, 0.0) => self.existence(place).negated_if(true),
            Check::Size(_, size) if place.is_instance => {
                let exactly = if operator.is_ordering() { "" } else { "exactly " };
                let amount =
                    format!("{exactly}{}{size} {}", bound(operator), place.counted(*size == 1.0));
                Claim::new(self.holder(place), Verb::Have, amount).negated_if(is_negated)
            }
            Check::Size(_, size) => {
                let name = if place.brief().stands_for_name { "the name of " } else { "" };
                let length = format!("the length of {name}{}", self.subject(place));
                Claim::new(length, Verb::Be, format!("{}{size}", bound(operator)))
                    .negated_if(is_negated)
            }
            Check::Against(other, metric, _) => {
                let measured = |metric, place| match metric {
                    Metric::Size => format!("the size of {}", self.subject(place)),
                    Metric::Type => format!("the type of {}", self.subject(place)),
                    Metric::Exists => format!("the presence of {}", self.subject(place)),
                    _ => self.subject(place),
                };
                let relation =
                    if operator.is_ordering() { bound(operator) } else { "the same as " };
                let object = format!("{relation}{}", measured(*metric, self.place(*other)));
                Claim::new(measured(compare.source.left.metric, place), Verb::Be, object)
                    .negated_if(is_negated)
            }
            Check::Passes(predicate) => match &predicate.target {
                Target::Anything => self.existence(place).negated_if(is_negated),
                Target::Pattern(pattern) => {
                    claim(Verb::Match, shortened(&pattern.written, MOST_CHARACTERS).as_ref().into())
                }
                Target::Literal(literal) if literal.named.is_some() || predicate.is_on_type => {
                    let name = literal
                        .named
                        .map_or(&*literal.text, |(named, _)| self.plan.schema.name_of(named));
                    let relation = match operator {
                        Operator::Greater => "a subtype of ",
                        Operator::Less => "a supertype of ",
                        Operator::LessOrEqual => "the same as or a supertype of ",
                        _ if matches!(literal.named, Some((Named::Type(_), _)))
                            && !place.is_instance =>
                        {
                            "of type "
                        }
                        _ => "",
                    };
                    claim(Verb::Be, phrase![relation, name])
                }
                Target::Literal(literal) => {
                    let is_word = literal.number.is_some()
                        || ["true", "false", "unknown"].contains(&&*literal.word().to_lowercase());
                    let text =
                        if is_word { literal.word().to_owned() } else { quoted(&literal.text) };
                    let mut object = phrase![bound(operator), text];
                    if let Some(limit) = self.limit(compare) {
                        object.push(&Gap::Unit(limit));
                    }
                    claim(Verb::Be, object)
                }
            },
        }
    }
}

fn bound(operator: Operator) -> &'static str {
    match operator {
        Operator::Equal | Operator::NotEqual => "",
        Operator::Greater => "more than ",
        Operator::GreaterOrEqual => "at least ",
        Operator::Less => "less than ",
        Operator::LessOrEqual => "at most ",
    }
}
