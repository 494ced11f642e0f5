//! The property facet.
//!
//! An instance's sets and those of its type are merged by name, and an own property overrides an
//! inherited one. A *survey* looks at every property that the facet names in them, and keeps the first of
//! each state, from which the answer follows for any cardinality.

use smallvec::SmallVec;

use super::{Answer, Caveat, Evaluator, Subject};
use crate::Outcome;
use crate::ids::compare::Slip;
use crate::ids::constraint::Constraint;
use crate::ids::document::{PropertyFacet, Usage};
use crate::ids::plan::FacetPlan;
use crate::ifc::links::Instances;
use crate::ifc::properties::{Content, Datum, Form, Property};
use crate::model::Instance;

/// A survey that looks at more names and values than this is remembered.
const COSTLY: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Fit,
    /// `$`
    Null,
    /// `''`, `()` or `UNKNOWN`
    Empty,
    /// A complex or a reference property.
    WithoutValue,
    OtherType,
    OtherValue,
    /// A bounded value that lacks a bound on a side where the range has one.
    Unbounded,
    Undetermined,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    pub property: Property,
    pub set: Instance,
    pub is_own: bool,
    pub state: State,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    pub has_set: bool,
    /// A set that has no such property, and nor has another of its name.
    pub lacking: Option<Instance>,
    pub fit: Option<Hit>,
    pub null: Option<Hit>,
    pub empty: Option<Hit>,
    pub unfit: Option<Hit>,
    pub undetermined: Option<Hit>,
    caveat: Option<Caveat>,
    work: usize,
}

/// A set that the facet names.
struct Matching<'s> {
    name: &'s str,
    set: Instance,
    is_own: bool,
}

impl Survey {
    pub fn answer(&self, usage: Usage, facet: &PropertyFacet) -> Answer {
        let is_wrong = self.unfit.is_some() || self.empty.is_some();
        let is_missing = !self.has_set || self.lacking.is_some() || self.null.is_some();
        let answer = match usage {
            Usage::Required => self.unless(is_wrong || is_missing),
            Usage::Optional => self.unless(is_wrong),
            Usage::Prohibited if facet.value.is_none() => {
                Answer::of(self.fit.or(self.null).or(self.empty).is_none())
            }
            Usage::Prohibited => {
                let is_partial = self.fit.is_some() && (is_wrong || is_missing);
                self.unless(is_wrong || is_missing)
                    .inverted()
                    .with(is_partial.then_some(Caveat::Slip(Slip::NotAll)))
            }
        };
        answer.with(self.caveat)
    }

    fn unless(&self, fails: bool) -> Answer {
        match self.undetermined {
            Some(_) if !fails => Answer { outcome: Outcome::Undetermined, caveat: None },
            _ => Answer::of(!fails),
        }
    }

    fn note(&mut self, caveat: Option<Caveat>) {
        self.caveat = Caveat::graver(self.caveat, caveat);
    }

    fn add(&mut self, hit: Hit) {
        let first = match hit.state {
            State::Fit => &mut self.fit,
            State::Null => &mut self.null,
            State::Empty => &mut self.empty,
            State::Undetermined => &mut self.undetermined,
            _ => &mut self.unfit,
        };
        first.get_or_insert(hit);
    }
}

impl<'a> Evaluator<'a> {
    pub fn survey(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        subject: &Subject<'a>,
    ) -> Survey {
        let mut caveat = self.type_of(subject).dangling.map(Caveat::Dangling);
        let mut matching = SmallVec::<[Matching<'_>; 4]>::new();
        for (sets, is_own) in
            [(Some(self.own_sets(subject)), true), (self.inherited_sets(subject), false)]
        {
            let Some(sets) = sets else { continue };
            caveat = Caveat::graver(caveat, sets.dangling.map(Caveat::Dangling));
            for (name, set) in sets.worth_trying(&facet.set) {
                let answer = self.test_text(&facet.set, name);
                caveat = answer.with(caveat).caveat;
                if answer.is_met() {
                    matching.push(Matching { name, set: *set, is_own });
                }
            }
        }
        let mut survey = self.survey_sets(plan, facet, &mut matching);
        survey.note(caveat);
        survey
    }

    fn survey_sets(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        matching: &mut [Matching<'_>],
    ) -> Survey {
        let mut survey = Survey { has_set: !matching.is_empty(), ..Survey::default() };
        if !survey.has_set {
            return survey;
        }
        if !self.surveys.is_empty()
            && let Some(known) = self.surveys.get(&key_of(plan, matching))
        {
            return *known;
        }
        // Stable, so the own sets of one name stay before the inherited.
        matching.sort_by_key(|set| set.name);
        for merged in matching.chunk_by(|a, b| a.name == b.name) {
            self.survey_merged(plan, facet, merged, &mut survey);
        }
        if survey.work > COSTLY {
            self.surveys.insert(key_of(plan, matching), matching.len(), survey);
        }
        survey
    }

    fn survey_merged(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        merged: &[Matching<'_>],
        survey: &mut Survey,
    ) {
        let mut has_property = false;
        for &Matching { set, is_own, .. } in merged {
            let members = self.members_of(set);
            survey.note(members.dangling.map(Caveat::Dangling));
            for &(ref name, property) in members.worth_trying(&facet.name) {
                survey.work += 1;
                let is_named = self.test_text(&facet.name, name);
                survey.note(is_named.caveat);
                if !is_named.is_met() || (!is_own && self.is_overridden(name, merged)) {
                    continue;
                }
                has_property = true;
                let state = self.state_of(plan, facet, property, survey);
                survey.add(Hit { property, set, is_own, state });
            }
        }
        if !has_property {
            survey.lacking.get_or_insert(merged[0].set);
        }
    }

    fn is_overridden(&self, name: &str, merged: &[Matching<'_>]) -> bool {
        let mut own = merged.iter().take_while(|matching| matching.is_own);
        own.any(|matching| !self.members_of(matching.set).called(name).is_empty())
    }

    pub fn state_of(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        property: Property,
        survey: &mut Survey,
    ) -> State {
        let mut content = self.shared.properties.content_of(property);
        survey.work += content.values.len();
        if let Err(state) = self.keep_comparable(plan, facet, &mut content) {
            let has_value = |value| self.test_members(value, &content.values).is_met();
            if state == State::OtherType && facet.value.as_ref().is_none_or(has_value) {
                survey.note(Some(Caveat::Slip(Slip::DataType)));
            }
            return state;
        }
        let Some(value) = &facet.value else { return State::Fit };
        if content.form == Form::Bounded && self.is_unbounded(value, property) {
            return State::Unbounded;
        }
        let answer = self.test_members(value, &content.values);
        survey.note(answer.caveat);
        match answer.outcome {
            Outcome::Met => State::Fit,
            Outcome::Unmet => State::OtherValue,
            Outcome::Undetermined => State::Undetermined,
        }
    }

    /// Leaves the values that are compared, or tells why there are none.
    pub fn keep_comparable(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        content: &mut Content<'a>,
    ) -> Result<(), State> {
        if content.form == Form::WithoutValue {
            return Err(State::WithoutValue);
        }
        let is_of_type =
            |datum: &Datum<'a>| datum.of_type.is_some() && datum.of_type == plan.data_type;
        let has_other_type = !content.values.is_empty() && !content.values.iter().any(is_of_type);
        if facet.data_type.is_some() && has_other_type {
            return Err(State::OtherType);
        }
        content.values.retain(|datum| !self.is_empty(datum));
        if content.values.is_empty() {
            return Err(if content.is_set { State::Empty } else { State::Null });
        }
        if facet.data_type.is_some() {
            let count = content.values.len();
            content.values.retain(|datum| is_of_type(datum));
            let least = if content.form == Form::Table { 1 } else { count };
            if content.values.len() < least {
                return Err(State::OtherType);
            }
        }
        Ok(())
    }

    fn is_unbounded(&self, value: &Constraint, property: Property) -> bool {
        let (has_lower, has_upper) = self.shared.properties.bounds_of(property);
        let mut limits = value.bounds.iter().filter(|bound| bound.limit.is_finite());
        limits.any(|bound| if bound.is_lower { !has_lower } else { !has_upper })
    }

    /// Any one may equal the value, but all must lie in a range.
    fn test_members(&self, value: &Constraint, members: &[Datum<'a>]) -> Answer {
        let mut any = Answer::UNMET;
        let mut in_range = Answer::MET;
        for datum in members {
            any = any.or(self.test(value, datum));
            if members.len() > 1 && !value.bounds.is_empty() {
                in_range = in_range.and(match self.scalar(datum) {
                    Some(scalar) => Answer::of(value.is_in_range(&scalar)),
                    None => Answer::undetermined(Caveat::Unconvertible(datum.place.owner)),
                });
            }
        }
        any.and(in_range)
    }
}

fn key_of(plan: &FacetPlan<'_>, matching: &[Matching<'_>]) -> (usize, Instances, Instances) {
    let (mut own, mut inherited) = (Instances::new(), Instances::new());
    for one in matching {
        if one.is_own { own.push(one.set) } else { inherited.push(one.set) }
    }
    (plan.id, own, inherited)
}
