//! Reads a formula as claims. It needs no instance, so it is done once for each rule.

use super::claim::{Claim, Expectation, Verb};
use super::place::{Hop, Place, Role, paths_to};
use crate::mvdxml::plan::{Check, Compare, Cut, Formula, Plan, Slot, Target};
use crate::mvdxml::rule::{Metric, Operator};
use crate::schema::Named;
use crate::words::shortened;

pub(super) const MOST_CHARACTERS: usize = 80;

/// Terms that one row must satisfy together.
pub(super) struct Reading<'a> {
    /// By slot, `SELF` last.
    pub places: Vec<Place>,
    pub paths: Vec<Vec<Vec<Hop>>>,
    /// In the order in which a person would look: the set, then the property, then its value.
    pub terms: Vec<Term<'a>>,
    pub set: Option<&'a str>,
    pub property: Option<&'a str>,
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
        for compare in formula.compares() {
            // No one attribute's name is true of a RuleID that stands on several.
            let attribute =
                |path: &Vec<Hop>| path.last().map(|hop| &plan[hop.attribute].source.attribute.text);
            let (place, paths) = (&mut places[compare.slot], &paths[compare.slot]);
            if place.role == Role::Other
                && !place.is_instance
                && paths.iter().any(|path| attribute(path) != attribute(&paths[0]))
            {
                place.phrase = place.phrase.replacen(&place.noun, &compare.source.left.name, 1);
                place.noun.clone_from(&compare.source.left.name);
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
        let nothing = Expectation::Claims(Vec::new());
        let mut reading = Self {
            places,
            paths,
            terms,
            set,
            property,
            required: nothing.clone(),
            forbidden: nothing,
        };
        let phraser = Phraser {
            plan,
            places: &reading.places,
            property: reading.property_phrase(setting.as_own),
        };
        let (required, forbidden) =
            (reading.required(&phraser, setting), reading.forbidden(&phraser, setting));
        (reading.required, reading.forbidden) = (Expectation::Claims(required), forbidden);
        reading
    }

    pub fn is_on_type(&self) -> bool {
        let mut slots = self.terms.iter().flat_map(|term| &term.slots).peekable();
        slots.peek().is_some() && slots.all(|&slot| self.places[slot].is_on_type)
    }

    /// `Pset_WallCommon.FireRating`
    fn property_phrase(&self, as_own: bool) -> Option<String> {
        let term = self.terms.iter().find(|term| term.role >= Role::PropertyName)?;
        let (place, name) = (&self.places[term.slots[0]], self.property?);
        let on_type = if place.is_on_type && !as_own { " on its type" } else { "" };
        Some(match self.set {
            Some(set) => format!("{set}.{name}{on_type}"),
            None => format!(
                "the {} '{name}'{on_type}",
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
            !(is_implied || is_in_name && matches!(term.role, Role::SetName | Role::PropertyName))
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
            self.property.is_some() && term.role == Role::PropertyValue && term.asks_existence()
        };
        let spoken: Vec<_> = self.spoken().filter(|term| !is_plain(term)).collect();
        let claim = |term: &&Term<'a>| {
            let claim = self.claim(phraser, term, setting);
            let place = term
                .slots
                .first()
                .map(|&slot| &self.places[slot])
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
            .filter(|_| spoken.iter().all(|term| term.role < Role::Property))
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
                last.objects.push("unset".to_owned());
            }
            consequences.push(last.negated_if(true));
        }
        let consequences: Vec<_> =
            consequences.into_iter().map(|claim| Expectation::Claims(vec![claim])).collect();
        let consequence = Expectation::any(&consequences);
        if conditions.is_empty() {
            return consequence;
        }
        let conditions: Vec<_> = conditions.iter().map(Claim::stated).collect();
        Expectation::Sentence(format!(
            "where {}, {}",
            conditions.join(" and "),
            consequence.sentence()
        ))
    }
}

/// Puts comparisons into words.
pub(super) struct Phraser<'p> {
    pub plan: &'p Plan<'p>,
    /// By slot. The last stands for any slot beyond.
    pub places: &'p [Place],
    pub property: Option<String>,
}

impl Phraser<'_> {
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
            format!("({})", shortened(&self.stated(formula), 3 * MOST_CHARACTERS)),
        )
    }

    fn stated(&self, formula: &Formula<'_>) -> String {
        let part = |term: &Formula<'_>| match term {
            Formula::All(_) | Formula::Any(_) | Formula::Chain(..) => {
                format!("({})", self.stated(term))
            }
            _ => self.stated(term),
        };
        match formula {
            Formula::AsksNothing => "anything holds".to_owned(),
            Formula::All(terms) => terms.iter().map(part).collect::<Vec<_>>().join(" and "),
            Formula::Any(terms) => terms.iter().map(part).collect::<Vec<_>>().join(" or "),
            Formula::Chain(first, rest) => rest.iter().fold(part(first), |left, (by, term)| {
                format!("{left} {} {}", by.word(), part(term))
            }),
            Formula::Compare(_) | Formula::Not(_) => self.formula(formula).stated(),
        }
    }

    fn place(&self, slot: Slot) -> &Place {
        &self.places[slot.min(self.places.len() - 1)]
    }

    fn subject(&self, place: &Place) -> String {
        let is_main_value = [
            "Nominal",
            "Enumeration",
            "List",
            "Length",
            "Area",
            "Volume",
            "Count",
            "Weight",
            "Time",
            "Number",
        ]
        .iter()
        .any(|kind| place.noun.strip_prefix(kind).is_some_and(|rest| rest.starts_with("Value")));
        match (&self.property, place.role) {
            (Some(property), Role::Property) => property.clone(),
            (Some(property), Role::PropertyValue) if is_main_value => property.clone(),
            (Some(property), Role::PropertyValue) => format!("the {} of {property}", place.noun),
            _ => place.phrase.clone(),
        }
    }

    pub fn existence(&self, place: &Place) -> Claim {
        if place.is_instance && !place.noun.is_empty() {
            Claim::new(&place.holder, Verb::Have, place.one())
        } else {
            Claim::new(self.subject(place), Verb::Have, "a value")
        }
    }

    fn compare(&self, compare: &Compare<'_>) -> Claim {
        let (place, operator) = (self.place(compare.slot), compare.source.operator);
        let is_negated = operator == Operator::NotEqual;
        let claim = |verb, object: String| {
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
                Claim::new(&place.holder, Verb::Have, amount).negated_if(is_negated)
            }
            Check::Size(_, size) => {
                let length = format!("the length of {}", self.subject(place));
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
                    claim(Verb::Match, shortened(&pattern.written, MOST_CHARACTERS).into_owned())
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
                    claim(Verb::Be, format!("{relation}{name}"))
                }
                Target::Literal(literal) => {
                    let is_word = literal.number.is_some()
                        || ["true", "false", "unknown"].contains(&&*literal.word().to_lowercase());
                    let text =
                        if is_word { literal.word().to_owned() } else { quoted(&literal.text) };
                    claim(Verb::Be, format!("{}{text}", bound(operator)))
                }
            },
        }
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text, MOST_CHARACTERS))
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
