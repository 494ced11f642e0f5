//! Reads a formula as claims. It needs no instance, so it is done once for each rule.

use std::rc::Rc;

use super::claim::{Claim, Expectation, Verb};
use super::limit::Limit;
use super::paths::paths_to;
use super::phrase::{Phrase, phrase};
use super::phraser::Phraser;
use super::place::{Hop, Place, Role};
use crate::mvdxml::plan::{Check, Compare, Cut, Formula, Plan, Slot};
use crate::mvdxml::rule::Metric;

/// Terms that one row must satisfy together.
pub(super) struct Reading<'a> {
    /// By slot, `SELF` last.
    pub places: Vec<Place>,
    pub paths: Vec<Vec<Vec<Hop>>>,
    /// In the order in which a person would look: the set, then the property, then its value.
    pub terms: Vec<Term<'a>>,
    pub set: Option<&'a str>,
    pub property: Option<&'a str>,
    /// The RuleIDs that are compared with a number.
    pub limits: Vec<(Slot, Rc<Limit>)>,
    /// What it means that some row does, and that none does.
    pub required: Expectation,
    pub forbidden: Expectation,
}

pub(super) struct Term<'a> {
    pub formula: &'a Formula<'a>,
    pub compares: Vec<&'a Compare<'a>>,
    /// Each once.
    pub slots: Vec<Slot>,
    pub role: Role,
}

/// Where a rule stands, if not at the top of its concept.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting<'s, 'a> {
    /// The path to the value that a nested concept speaks of.
    pub base: &'s [Hop],
    /// The set and the property that an outer rule or condition has named.
    pub set: Option<&'a str>,
    pub property: Option<&'a str>,
    /// The rule speaks of the one value that a condition picked, not of any among several.
    pub is_pinned: bool,
    /// Words places on the type as if they were on the instance.
    pub as_own: bool,
}

impl<'a> Term<'a> {
    /// The text that it asks for, if it is one plain `=`.
    pub fn named(&self) -> Option<&'a str> {
        let Formula::Compare(compare) = self.formula else { return None };
        let is_name = compare.source.is_equality() && compare.source.left.metric == Metric::Value;
        compare.source.literal().filter(|text| is_name && *text != "*")
    }

    /// Whether its claim names the property. One on the number of properties names only their set.
    fn speaks_of_property(&self) -> bool {
        let counts = |compare: &&Compare<'_>| matches!(compare.check, Check::Size(..));
        self.role == Role::PropertyValue
            || (self.role == Role::Property && !self.compares.iter().all(counts))
    }

    fn asks_existence(&self) -> bool {
        matches!(self.formula, Formula::Compare(Compare { check: Check::Exists(true), .. }))
    }
}

impl<'a> Reading<'a> {
    pub fn new(
        plan: &Plan<'_>,
        cut: &Cut,
        formula: &'a Formula<'a>,
        setting: Setting<'_, 'a>,
    ) -> Self {
        let paths: Vec<_> = (0..=cut.self_slot()).map(|slot| paths_to(cut, slot)).collect();
        let place = |paths: &Vec<Vec<Hop>>| {
            Place::new(
                plan,
                &[setting.base, paths.first().map_or(&[], Vec::as_slice)].concat(),
                setting.as_own,
            )
        };
        let mut places: Vec<_> = paths.iter().map(place).collect();
        let mut compares = formula.compares();
        compares.sort_by_key(|compare| compare.slot);
        compares.dedup_by_key(|compare| compare.slot);
        for Compare { slot, source, .. } in compares {
            let common =
                common_place(plan, &places[*slot], &paths[*slot], &source.left.name, setting);
            if let Some(common) = common {
                places[*slot] = common;
            }
        }
        let term = |formula: &'a Formula<'a>| {
            let compares = formula.compares();
            let mut slots: Vec<_> = compares.iter().map(|compare| compare.slot).collect();
            slots.sort_unstable();
            slots.dedup();
            let role = slots.iter().map(|&slot| places[slot].role).max().unwrap_or(Role::Other);
            Term { formula, compares, slots, role }
        };
        let mut terms: Vec<_> = formula.conjuncts().into_iter().map(term).collect();
        terms.sort_by_key(|term| term.role);
        let named = |role| terms.iter().filter(|term| term.role == role).find_map(Term::named);
        let (set, property) =
            (named(Role::SetName).or(setting.set), named(Role::PropertyName).or(setting.property));
        let nothing = Expectation::all(Vec::new());
        let mut reading = Self {
            places,
            paths,
            terms,
            set,
            property,
            limits: Vec::new(),
            required: nothing.clone(),
            forbidden: nothing,
        };
        let phraser = Phraser {
            plan,
            places: &reading.places,
            paths: &reading.paths,
            set,
            name: property,
            property: reading.property_phrase(setting.as_own),
            whole: std::ptr::from_ref(formula).addr(),
        };
        let limits = phraser.limits(formula);
        let (required, forbidden) =
            (reading.required(&phraser, setting), reading.forbidden(&phraser, setting));
        (reading.required, reading.forbidden) = (Expectation::all(required), forbidden);
        reading.limits = limits;
        reading
    }

    pub fn is_on_type(&self) -> bool {
        let mut slots = self.terms.iter().flat_map(|term| &term.slots).peekable();
        slots.peek().is_some() && slots.all(|&slot| self.places[slot].is_on_type)
    }

    /// Whether one term picks among names and limits `slot`, which may then be any kind of measure.
    pub fn mixes_with_names(&self, slot: Slot) -> bool {
        let is_name = |&other: &Slot| self.places[other].role.is_name();
        let mut terms = self.terms.iter().filter(|term| term.slots.contains(&slot));
        terms.any(|term| term.slots.len() > 1 && term.slots.iter().any(is_name))
    }

    /// Whether any of it is asked of the type.
    pub fn touches_type(&self) -> bool {
        self.terms.iter().flat_map(|term| &term.slots).any(|&slot| self.places[slot].is_on_type)
    }

    /// `Pset_WallCommon.FireRating`
    fn property_phrase(&self, as_own: bool) -> Option<String> {
        let term = self.terms.iter().find(|term| term.role >= Role::PropertyName)?;
        let (place, name) = (&self.places[term.slots[0]], self.property?);
        let bearer = match (place.is_of_material, place.is_on_type && !as_own) {
            (true, true) => " on the material of its type",
            (true, false) => " on its material",
            (false, true) => " on its type",
            (false, false) => "",
        };
        Some(match self.set {
            Some(set) => format!("{set}.{name}{bearer}"),
            None => format!(
                "the {} '{name}'{bearer}",
                if place.holder.contains("quantity") { "quantity" } else { "property" }
            ),
        })
    }

    /// The terms that need words of their own: not those that the property's name or another term implies.
    fn spoken(&self) -> impl Iterator<Item = &Term<'a>> {
        self.terms.iter().filter(|term| {
            let is_in_name = self.property.is_some()
                && term.named().is_some()
                && [self.set, self.property].contains(&term.named());
            let is_implied = term.asks_existence() && {
                let path = &self.places[term.slots[0]].path;
                let lies_beneath = |&slot: &Slot| {
                    let other = &self.places[slot].path;
                    other.len() >= path.len()
                        && path.iter().zip(other).all(|(a, b)| a.attribute == b.attribute)
                };
                self.terms
                    .iter()
                    .any(|other| !other.asks_existence() && other.slots.iter().any(lies_beneath))
            };
            !(is_implied || is_in_name && term.role.is_name())
        })
    }

    fn claim(&self, phraser: &Phraser<'_>, term: &Term<'a>, setting: Setting<'_, 'a>) -> Claim {
        let place = term.slots.first().map(|&slot| &self.places[slot]);
        match (term.named(), place) {
            (Some(set), Some(place)) if term.role == Role::SetName => {
                let on_type = if place.is_on_type && !setting.as_own { " on its type" } else { "" };
                Claim::new(format!("the set {set}{on_type}"), Verb::BeThere, "")
            }
            _ => phraser.formula(term.formula),
        }
    }

    fn required(&self, phraser: &Phraser<'_>, setting: Setting<'_, 'a>) -> Vec<Claim> {
        // Whoever requires a property expects a value in it.
        let is_plain = |term: &&Term<'_>| {
            self.property.is_some()
                && term.role == Role::PropertyValue
                && term.asks_existence()
                && self.places[term.slots[0]].is_some_value()
        };
        let spoken: Vec<_> = self.spoken().filter(|term| !is_plain(term)).collect();
        let claim = |term: &&Term<'a>| {
            let claim = self.claim(phraser, term, setting);
            let place = term
                .slots
                .first()
                .map(|&slot| self.places[slot].brief())
                .filter(|place| !setting.is_pinned && claim.subject == place.phrase);
            match place {
                Some(place) if place.is_many => {
                    Claim { subject: String::new(), among: Some(claim.subject), ..claim }
                }
                Some(place) if place.is_of_many => Claim {
                    subject: place.noun.clone(),
                    among: Some(place.holder.clone()),
                    ..claim
                },
                _ => claim,
            }
        };
        let mut claims: Vec<_> = spoken.iter().map(claim).collect();
        if let Some(property) = phraser
            .property
            .as_ref()
            .filter(|_| !spoken.iter().any(|term| term.speaks_of_property()))
        {
            claims.push(Claim::new(property, Verb::BeThere, ""));
        }
        if claims.is_empty() {
            claims.push(Claim::new("it", Verb::Satisfy, "the constraints of its template"));
        }
        claims
    }

    /// No row may have A and not B and not C: where A, then B or C.
    fn forbidden(&self, phraser: &Phraser<'_>, setting: Setting<'_, 'a>) -> Expectation {
        let (negated, plain): (Vec<_>, Vec<_>) =
            self.spoken().partition(|term| matches!(term.formula, Formula::Not(_)));
        let mut conditions: Vec<_> =
            plain.iter().map(|term| self.claim(phraser, term, setting)).collect();
        let mut consequences: Vec<_> =
            negated.iter().map(|term| phraser.formula(term.formula).negated_if(true)).collect();
        if consequences.is_empty() {
            let is_about_presence = plain.last().is_none_or(|term| term.role < Role::Property);
            let mut last = match phraser.property.as_ref().filter(|_| is_about_presence) {
                Some(property) => Claim::new(property, Verb::BeThere, ""),
                None => conditions
                    .pop()
                    .unwrap_or_else(|| Claim::new("it", Verb::Satisfy, "its template")),
            };
            // `!=` is false of no value too.
            if last.is_negated && last.verb == Verb::Be {
                last.objects.push("unset".into());
            }
            consequences.push(last.negated_if(true));
        }
        let consequences: Vec<_> = consequences.into_iter().map(Expectation::from).collect();
        let consequence = Expectation::any(&consequences);
        if conditions.is_empty() {
            return consequence;
        }
        let conditions: Vec<_> = conditions.iter().map(Claim::stated).collect();
        phrase!["where ", Phrase::joined(&conditions, " and "), ", ", consequence.sentence()].into()
    }
}

/// No one attribute's name is true of a RuleID that stands on several, nor is one way to them.
fn common_place(
    plan: &Plan<'_>,
    place: &Place,
    paths: &[Vec<Hop>],
    rule_id: &str,
    setting: Setting<'_, '_>,
) -> Option<Place> {
    let attribute =
        |path: &Vec<Hop>| path.last().map(|hop| &plan[hop.attribute].source.attribute.text);
    let is_one_attribute = paths.iter().all(|path| attribute(path) == attribute(&paths[0]));
    let word = match place.role {
        _ if paths.len() < 2 || place.is_instance => return None,
        Role::Other if place.is_of_material && place.noun == "Name" => "Name",
        _ if is_one_attribute => return None,
        Role::Other => rule_id,
        Role::PropertyValue if !place.is_main_value() => rule_id,
        _ => return None,
    };
    let paths: Vec<_> = paths.iter().map(|path| [setting.base, path].concat()).collect();
    Some(Place::common(plan, &paths, word, setting.as_own))
}
