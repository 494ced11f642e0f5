//! Says what the values at a place are, and how they miss a comparison.

use super::Explainer;
use super::limit::push_unit;
use super::phrase::phrase;
use super::place::{Place, Role, SYSTEM, with_article};
use super::shortfall::Found;
use crate::model::{Instance, Value};
use crate::mvdxml::eval::compare::Scalar;
use crate::mvdxml::eval::sample::VALUES_KEPT;
use crate::near_miss::NearMiss;
use crate::words::quoted;
use crate::words::rounded;

use crate::mvdxml::eval::{Binding, Item};
use crate::mvdxml::plan::{Check, Compare, Literal, Numbers, Predicate, Target};
use crate::mvdxml::rule::Number;
use crate::mvdxml::rule::{Operator, number};
use crate::schema::Named;
use crate::words::{counted, listed, listed_of};

pub(super) const MOST_VALUES: usize = 4;

/// Near misses are looked for among this many literals; beyond, only those of case and spaces.
const MOST_SPELLINGS_TRIED: usize = 64;

impl<'a> Explainer<'_, 'a> {
    /// `IfcSpace 'Room' (#13)`
    pub(super) fn instance(&self, instance: Instance) -> String {
        let name = self.model.text(instance, "Name").filter(|name| !name.trim().is_empty());
        let name = name.map(|name| format!(" {}", quoted(&name))).unwrap_or_default();
        format!("{}{name} ({})", self.entity(instance), self.model.label(instance))
    }

    pub(super) fn entity(&self, instance: Instance) -> &'a str {
        self.model
            .entity(instance)
            .map_or("an unreadable record", |entity| &self.plan.schema.entity(entity).name)
    }

    pub(super) fn is_relationship(&self, instance: Instance) -> bool {
        self.entity(instance).starts_with("IfcRel")
    }

    /// People know a relationship by what it leads to: the type, the container, the material.
    pub(super) fn past_relationship(&self, item: &Item<'a>) -> Item<'a> {
        let target = item.instance().filter(|&instance| self.is_relationship(instance)).and_then(
            |relationship| {
                let attributes =
                    &self.plan.schema.entity(self.model.entity(relationship)?).attributes;
                let position = attributes
                    .iter()
                    .position(|attribute| attribute.name.starts_with("Relating"))?;
                self.model
                    .attribute(relationship, position)
                    .instance()
                    .filter(|&target| target != item.owner)
            },
        );
        target.map_or(*item, |target| self.evaluator.shared.item_of(target, item.owner))
    }

    fn type_name(&self, item: &Item<'a>) -> &'a str {
        item.kind.map_or("of no named type", |kind| self.plan.schema.name_of(kind))
    }

    /// How many values there are, of which `seen` are in the rows; `None` if that is not known.
    pub(super) fn count(&self, seen: usize) -> Option<usize> {
        Some(seen).filter(|&seen| !self.is_sampled || seen < VALUES_KEPT)
    }

    /// As the file has it, but a number rounded and with its unit.
    pub(super) fn value(&self, item: &Item<'a>) -> String {
        self.value_beside(item, &[])
    }

    fn value_beside(&self, item: &Item<'a>, compares: &[&Compare<'_>]) -> String {
        let mut value = self.bare_value(&self.rounded_beside(item, compares));
        if let Some(materials) = item.instance().and_then(|instance| self.materials_in(instance)) {
            value.push_str(" of ");
            value.push_str(&materials);
        }
        if item.value.real().is_some()
            && let Some(unit) = self.evaluator.shared.unit_of_value(item)
        {
            push_unit(&mut value, &unit);
        }
        value
    }

    pub(super) fn bare_value(&self, item: &Item<'a>) -> String {
        match (item.value, self.evaluator.shared.scalar(item, Numbers::EXACT)) {
            (Value::Instance(instance), _) => self.instance(instance),
            (_, Scalar::Text(text)) => quoted(&text),
            (_, Scalar::Word(word)) => word.to_ascii_uppercase(),
            (_, Scalar::Number(value, _))
                if value.whole.is_none()
                    && value.real != 0.0
                    && !(1e-6..1e15).contains(&value.real.abs()) =>
            {
                format!("{:e}", value.real)
            }
            (_, Scalar::Number(value, _)) => value.to_string(),
            (_, Scalar::Type(_) | Scalar::Unconvertible) => "unset".to_owned(),
        }
    }

    /// A simple value with the instance that holds it, unless that is the one being explained.
    pub(super) fn located(&self, item: &Item<'a>) -> String {
        self.located_beside(item, &[])
    }

    /// As `located`, with as many digits as it takes to see the result of `compares`.
    pub(super) fn located_beside(&self, item: &Item<'a>, compares: &[&Compare<'_>]) -> String {
        let value = self.value_beside(item, compares);
        match item.instance() {
            None if item.owner != self.subject => {
                format!("{value} ({})", self.model.label(item.owner))
            }
            _ => value,
        }
    }

    /// What can be said of a value without tying the sentence to one instance.
    fn kind_of(&self, item: &Item<'a>, compares: &[&Compare<'_>]) -> Option<String> {
        let asks_type = compares
            .first()
            .and_then(|compare| literal_of(compare))
            .is_some_and(|(_, literal)| literal.named.is_some());
        match item.value {
            Value::Instance(instance) => Some(self.entity(instance).to_owned()),
            _ if asks_type => Some(self.type_name(item).to_owned()),
            Value::Enumeration(_) => Some(self.value(item)),
            _ => None,
        }
    }

    /// `it is 'F30' (#321)`, `it is contained in IfcSpace 'Room' (#13)`
    pub(super) fn are(
        &self,
        place: &Place,
        items: &[Item<'a>],
        compares: &[&Compare<'_>],
        is_wrong: bool,
    ) -> Found {
        let is_compared = compares.iter().any(|compare| literal_of(compare).is_some());
        let items: Vec<_> = items
            .iter()
            .map(|item| if is_compared { *item } else { self.past_relationship(item) })
            .collect();
        let asks_type = |item| {
            item_is_simple(item)
                && self.kind_of(item, compares).is_some_and(|kind| kind == self.type_name(item))
        };
        let shown = |item| {
            if asks_type(item) {
                format!("{} {}", self.type_name(item), self.located(item))
            } else {
                self.located_beside(item, compares)
            }
        };
        let specific: Vec<_> = items.iter().take(MOST_VALUES + 1).map(shown).collect();
        let mut kinds: Vec<_> =
            items.iter().filter_map(|item| self.kind_of(item, compares)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let lead = match place.noun.as_str() {
            "container" if items.iter().all(|item| !self.type_name(item).starts_with("IfcRel")) => {
                "it is contained in".to_owned()
            }
            _ if items.len() > 1 || place.is_many => "found".to_owned(),
            _ if place.role == Role::PropertyValue || place.path.is_empty() => "it is".to_owned(),
            _ if place.holder == "it" => format!("its {} is", place.noun),
            _ if place.is_instance => format!("the {} is", place.noun),
            _ => format!("found the {}", place.noun),
        };
        let general = match kinds.is_empty() {
            false => format!("{lead} {}", listed(&kinds, "and", MOST_VALUES)),
            true if is_wrong => "it has another value".to_owned(),
            true => "it is there".to_owned(),
        };
        let brief = place.brief();
        let mut specific_names_type = false;
        let lead = match &*brief.noun {
            _ if place.is_classification_code() => "it is classified as".to_owned(),
            _ if place.is_on_type && place.is_instance && !place.is_many && items.len() == 1 => {
                specific_names_type = true;
                format!("{} is", place.phrase)
            }
            _ if !brief.stands_for_name => lead,
            SYSTEM if !place.is_on_type => "it is classified in".to_owned(),
            _ if items.len() > 1 => format!("found the {}", brief.counted(false)),
            noun if brief.is_many || brief.is_of_many => format!("found the {noun}"),
            _ => {
                specific_names_type = place.is_on_type;
                format!("{} is", brief.phrase)
            }
        };
        let values = listed_of(&specific, self.count(items.len()), "and", MOST_VALUES);
        Found { specific_names_type, ..Found::new(format!("{lead} {values}"), general) }
    }

    /// How bound values miss the comparisons on their RuleID, and whether it is a near miss.
    pub(super) fn miss(
        &self,
        place: &Place,
        bindings: &[Binding<'a>],
        compares: &[&Compare<'_>],
    ) -> (Found, bool) {
        let items: Vec<_> = bindings.iter().map(|binding| binding.item).collect();
        match compares.first().map(|compare| &compare.check) {
            Some(Check::Size(..)) => return (self.sizes(place, bindings), false),
            Some(&Check::Unique(wanted, id)) => {
                let sharer = items.iter().find_map(|item| {
                    Some((item, self.evaluator.shared.sharer(id, item, self.subject)?))
                });
                let found = match sharer {
                    Some((item, other)) => Found::new(
                        format!("{} has {} too", self.instance(other), self.value(item)),
                        "another instance has the same",
                    ),
                    None => Found::new(
                        format!("no other instance has {}", self.value(&items[0])),
                        "no other instance has the same",
                    ),
                };
                return (found, wanted);
            }
            _ => {}
        }
        if items.iter().all(Item::is_blank) {
            return (
                self.are(place, &items, compares, true)
                    .with_general("it is empty")
                    .remarked("which is empty"),
                true,
            );
        }
        match items.iter().find_map(|item| Some((item, self.remark(item, compares)?))) {
            Some((item, remark)) => {
                let found = self.are(place, &[*item], compares, true);
                let general = if item_is_simple(item) {
                    phrase!["it is ", self.bare_value(item)]
                } else {
                    found.general.clone()
                };
                let general = phrase![general, ", ", remark];
                (Found { general, ..found.remarked(&remark) }, true)
            }
            None => {
                let found = self.are(place, &items, compares, true);
                let found = self.with_conversion(found, &items, compares);
                (with_unknown_entities(found, &unknown_entities(place, compares)), false)
            }
        }
    }

    fn sizes(&self, place: &Place, bindings: &[Binding<'a>]) -> Found {
        let first = &bindings[0];
        if !place.is_instance {
            let specific = match self.members_beside(&first.item) {
                Some(values) => format!(
                    "it has {} ({}): {}",
                    counted(first.size, "value"),
                    self.model.label(first.item.owner),
                    listed_of(&values, Some(first.size), "and", MOST_VALUES)
                ),
                None if !matches!(first.item.value, Value::Text(_) | Value::Binary(_)) => {
                    format!("it is a single value, {}", self.located(&first.item))
                }
                None => format!("{} has length {}", self.located(&first.item), first.size),
            };
            return Found::new(specific, "it has another length");
        }
        let holder = if first.item.owner == self.subject {
            "it".to_owned()
        } else {
            self.instance(first.item.owner)
        };
        let of_owner = bindings.iter().filter(|binding| binding.item.owner == first.item.owner);
        let values: Vec<_> = of_owner
            .take(MOST_VALUES + 1)
            .map(|binding| self.value(&self.past_relationship(&binding.item)))
            .collect();
        let count = first.size.max(values.len());
        Found::new(
            format!(
                "{holder} has {}: {}",
                first.size,
                listed_of(&values, Some(count), "and", MOST_VALUES)
            ),
            format!("it has {}", first.size),
        )
    }

    /// The first few values of the list that `item` is in, if it is in one.
    fn members_beside(&self, item: &Item<'a>) -> Option<Vec<String>> {
        let list = match self.model.attribute(item.owner, usize::from(item.place().position)) {
            Value::Typed(typed) => typed.value(),
            value => value,
        };
        let Value::List(list) = list else { return None };
        let mut values = Vec::new();
        for member in list.iter().take(MOST_VALUES + 1) {
            let mut sibling = *item;
            sibling.value = member;
            if let Value::Typed(typed) = member {
                (sibling.value, sibling.kind) = (typed.value(), typed.type_id().map(Named::Type));
            }
            values.push(match sibling.value {
                Value::List(_) => "a list".to_owned(),
                _ => self.value(&sibling),
            });
        }
        Some(values)
    }

    /// Why a value that looks right is not.
    fn remark(&self, item: &Item<'a>, compares: &[&Compare<'_>]) -> Option<String> {
        let (predicate, literal) = literal_of(compares.first()?)
            .filter(|(predicate, _)| predicate.operator != Operator::NotEqual)?;
        let is_truth =
            |word: &str| ["true", "false"].iter().any(|truth| truth.eq_ignore_ascii_case(word));
        let of_type = || format!("{}, not", with_article(self.type_name(item)));
        match (self.evaluator.shared.scalar(item, Numbers::EXACT), literal.named) {
            (Scalar::Type(Some(actual)), Some((named @ Named::Entity(_), _))) => {
                let is_subtype =
                    predicate.operator == Operator::Equal && self.plan.schema.is_a(actual, named);
                is_subtype.then(|| "a subtype, and the rule asks for the exact type".to_owned())
            }
            (_, Some(_)) | (Scalar::Type(_) | Scalar::Unconvertible, _) => None,
            (Scalar::Text(_) | Scalar::Number(..), _)
                if is_truth(literal.word()) && item.names_its_type =>
            {
                Some(format!("{} a truth value", of_type()))
            }
            (Scalar::Text(text), _) if literal.number.is_some() && !literal.is_quoted => {
                number(&text).is_none().then(|| "which is text, not a number".to_owned())
            }
            (Scalar::Text(text), _) if compares.len() <= MOST_SPELLINGS_TRIED => {
                let literals = compares
                    .iter()
                    .filter_map(|compare| literal_of(compare))
                    .filter(|(p, _)| p.operator == Operator::Equal);
                let miss = literals
                    .filter_map(|(_, literal)| NearMiss::between(&text, &literal.text))
                    .min();
                miss.filter(|miss| *miss != NearMiss::Extended)
                    .map(|miss| format!("which {}", miss.phrase()))
            }
            (Scalar::Text(text), _) => {
                let is_near = |compare: &&Compare<'_>| {
                    compare.source.literal().is_some_and(|l| l.eq_ignore_ascii_case(text.trim()))
                };
                compares
                    .iter()
                    .any(is_near)
                    .then(|| "which differs only in letter case or spaces".to_owned())
            }
            (Scalar::Number(..), _) => {
                literal.number.is_none().then(|| format!("{} text", of_type()))
            }
            (Scalar::Word(word), _) => (is_truth(word)
                && !is_truth(literal.word())
                && !literal.word().eq_ignore_ascii_case("unknown"))
            .then(|| {
                format!(
                    "{} {}",
                    of_type(),
                    if literal.number.is_some() { "a number" } else { "text" }
                )
            }),
        }
    }

    fn with_conversion(
        &self,
        found: Found,
        items: &[Item<'a>],
        compares: &[&Compare<'_>],
    ) -> Found {
        let numbers = compares
            .first()
            .and_then(|compare| literal_of(compare))
            .map_or(Numbers::EXACT, |(predicate, _)| predicate.numbers);
        let shared = self.evaluator.shared;
        match (shared.scalar(&items[0], Numbers::EXACT), shared.scalar(&items[0], numbers)) {
            (_, Scalar::Unconvertible) => {
                found.and(", ", &Found::plain("in a unit that cannot be converted"))
            }
            (
                Scalar::Number(Number { real: raw, .. }, _),
                Scalar::Number(Number { real: converted, .. }, _),
            ) if raw.is_finite() && raw != converted && items.len() == 1 => {
                if differ_by_prefix(raw, converted) && shared.unit_of_value(&items[0]).is_some() {
                    return found;
                }
                // Where rounding would land on a limit, twelve digits still hide the conversion's noise.
                let mut shown = rounded(converted);
                let mut limits = compares.iter().filter_map(|c| literal_of(c)?.1.number);
                if limits.any(|limit| rounded(limit.real) == shown) {
                    shown = format!("{converted:.11e}").parse().unwrap_or(converted);
                }
                let mut remark = format!("which is {shown}");
                match shared.unit_of_comparison(&items[0], numbers) {
                    Some(unit) => push_unit(&mut remark, &unit),
                    None => remark += " in the view's unit",
                }
                found.remarked(&remark)
            }
            _ => found,
        }
    }
}

impl Found {
    fn with_general(self, general: &str) -> Self {
        Self { general: general.into(), ..self }
    }
}

/// The entities that `compares` ask for, if the model's schema has none of them.
fn unknown_entities<'c>(place: &Place, compares: &[&'c Compare<'_>]) -> Vec<&'c str> {
    let mut names = Vec::new();
    for compare in compares {
        match literal_of(compare) {
            Some((_, literal))
                if place.is_instance
                    && literal.named.is_none()
                    && literal.text.starts_with("Ifc") =>
            {
                names.push(&*literal.text);
            }
            _ => return Vec::new(),
        }
    }
    names
}

/// No change to the model mends this, short of exporting it in another schema.
pub(super) fn with_unknown_entities(found: Found, names: &[&str]) -> Found {
    if names.is_empty() {
        return found;
    }
    found.remarked(&format!("and the model's schema has no {}", listed(names, "or", MOST_VALUES)))
}

/// Nobody needs telling that 810 mm is 0.81 m.
fn differ_by_prefix(a: f64, b: f64) -> bool {
    let digits = (a / b).log10();
    (digits - digits.round()).abs() < 1e-9
}

fn item_is_simple(item: &Item<'_>) -> bool {
    item.instance().is_none()
}

pub(super) fn literal_of<'c>(compare: &'c Compare<'_>) -> Option<(&'c Predicate, &'c Literal)> {
    let Check::Passes(predicate) = &compare.check else { return None };
    if let Target::Literal(literal) = &predicate.target { Some((predicate, literal)) } else { None }
}
