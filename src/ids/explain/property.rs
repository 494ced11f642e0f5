//! The property that an instance has, or what it has in its place.

use std::borrow::Cow;

use super::{Found, Lack, MOST_SEARCHED, listed_texts};
use crate::ids::compare::Scalar;
use crate::ids::constraint::Constraint;
use crate::ids::document::{PropertyFacet, Usage};
use crate::ids::eval::property::{Hit, State, Survey};
use crate::ids::eval::{Evaluator, Subject};
use crate::ids::plan::FacetPlan;
use crate::ifc::properties::{Content, Form, Property};
use crate::model::{Instance, Value};
use crate::near_miss::NearMiss;
use crate::words::{MOST_CHARACTERS, quoted, shortened};

impl<'a> Evaluator<'a> {
    pub(super) fn found_property(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        subject: &Subject<'a>,
    ) -> Found {
        let survey = self.survey(plan, facet, subject);
        let decisive = match plan.source.usage {
            Usage::Required => survey.unfit.or(survey.empty).or(survey.null),
            Usage::Optional => survey.unfit.or(survey.empty),
            Usage::Prohibited if facet.value.is_none() => {
                survey.fit.or(survey.empty).or(survey.null)
            }
            Usage::Prohibited => survey.unfit,
        };
        let any =
            survey.undetermined.or(survey.fit).or(survey.null).or(survey.empty).or(survey.unfit);
        match (decisive, survey.lacking, any) {
            (Some(hit), ..) => self.found_hit(plan, facet, hit, subject),
            (None, Some(set), _) => {
                let mut found = self.found_lack_in(set, facet, subject);
                if let Some(name) = survey.fit.and_then(|hit| self.model.text(hit.set, "Name")) {
                    found.push(&format!(
                        "; {} has it, but every set that matches must",
                        quoted(&name)
                    ));
                }
                found
            }
            (None, None, Some(hit)) => self.found_hit(plan, facet, hit, subject),
            (None, None, None) => self.found_no_set(facet, subject),
        }
    }

    /// Its own, and then those of its type.
    fn all_sets<'s>(
        &self,
        subject: &'s Subject<'a>,
    ) -> impl Iterator<Item = (&'s str, Instance)> + Clone {
        let inherited = self.inherited_sets(subject).into_iter().flat_map(|sets| &sets.all);
        self.own_sets(subject).all.iter().chain(inherited).map(|(name, set)| (&**name, *set))
    }

    fn found_no_set(&self, facet: &PropertyFacet, subject: &Subject<'a>) -> Found {
        let mut found = Found::alike("it has no such set");
        // A set that only begins or ends alike is another one, unless it has the property.
        let may_be_meant = |&(name, set): &(&str, Instance)| {
            self.near_miss(name, &facet.set) != Some(NearMiss::Extended)
                || facet
                    .name
                    .only_text()
                    .is_none_or(|it| !self.members_of(set).called(it).is_empty())
        };
        if !self.add_near_name(
            &mut found,
            self.all_sets(subject).take(MOST_SEARCHED).filter(may_be_meant),
            &facet.set,
        ) && !self.add_other_set(&mut found, facet, subject)
        {
            found.lack = Some(Lack::Set);
        }
        found
    }

    fn found_lack_in(&self, set: Instance, facet: &PropertyFacet, subject: &Subject<'a>) -> Found {
        let set_name = self.model.text(set, "Name").unwrap_or_default();
        let mut found = match facet.set.only_text() {
            Some(_) => Found::alike("the set"),
            None => Found::alike(format!("the set {}", quoted(&set_name))),
        };
        found.push_labelled("", &self.model.label(set), " has no such property");
        let merged =
            self.all_sets(subject).take(MOST_SEARCHED).filter(|(name, _)| *name == set_name);
        let members: Vec<_> = merged.map(|(_, set)| self.members_of(set)).collect();
        let names =
            || members.iter().flat_map(|it| &it.all).map(|(name, it)| (&**name, it.instance));
        if self.add_near_name(&mut found, names(), &facet.name) {
            return found;
        }
        if let Some((name, complex)) =
            names().take(MOST_SEARCHED).find(|it| self.holds(it.1, &facet.name))
        {
            let words = format!(", and one within the complex property {}", quoted(name));
            found.push_labelled(&words, &self.model.label(complex), " does not count");
        } else if !self.add_other_set(&mut found, facet, subject) {
            found.lack = Some(Lack::Property);
            if let [only] = &members[..]
                && !only.all.is_empty()
            {
                found.specific +=
                    &format!(", only {}", listed_texts(only.all.iter().map(|(name, _)| &**name)));
            }
        }
        found
    }

    fn holds(&self, property: Instance, name: &Constraint) -> bool {
        self.shared.objects.is_complex(property)
            && name
                .only_text()
                .is_some_and(|name| !self.members_of(property).called(name).is_empty())
    }

    fn add_near_name<'n>(
        &self,
        found: &mut Found,
        names: impl Iterator<Item = (&'n str, Instance)> + Clone,
        wanted: &Constraint,
    ) -> bool {
        if let Some((miss, name, bearer)) = self.nearest_of(names.clone(), wanted) {
            let label = self.model.label(bearer);
            found.push_labelled(
                &format!(", but {}", quoted(name)),
                &label,
                &format!(" {}", miss.impartial_phrase()),
            );
            found.is_near = true;
        } else if !wanted.patterns.is_empty() {
            for (name, bearer) in names.take(MOST_SEARCHED) {
                if let Some(slip) = wanted.slip_on(&Scalar::Text(name.into())) {
                    let (words, label) =
                        (format!(": it has {}", quoted(name)), self.model.label(bearer));
                    found.push_labelled(&words, &label, &format!(", and {}", slip.reason()));
                    found.is_near = true;
                    break;
                }
            }
        }
        found.is_near
    }

    /// Whether the property stands in a set of another name.
    fn add_other_set(
        &self,
        found: &mut Found,
        facet: &PropertyFacet,
        subject: &Subject<'a>,
    ) -> bool {
        let Some(name) = facet.name.only_text() else { return false };
        for (set_name, set) in self.all_sets(subject).take(MOST_SEARCHED) {
            if !facet.set.accepts_text(set_name) && !self.members_of(set).called(name).is_empty() {
                let words = format!(
                    ", but it has {} in {}",
                    shortened(name, MOST_CHARACTERS),
                    quoted(set_name)
                );
                found.push_labelled(&words, &self.model.label(set), "");
                return true;
            }
        }
        false
    }

    fn found_hit(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        hit: Hit,
        subject: &Subject<'a>,
    ) -> Found {
        let noun = self.noun_of(facet, hit);
        let mut content = self.shared.properties.content_of(hit.property);
        let mut found = match hit.state {
            State::Null => Found::alike(format!("{noun} has no value")),
            State::Empty if is_unknown(&content) => {
                Found::alike(format!("{noun} is UNKNOWN, which counts as empty"))
            }
            State::Empty => Found::alike(format!("{noun} is empty")),
            State::WithoutValue => {
                let entity = self.entity_of(hit.property.instance);
                Found::alike(format!("{noun} is an {entity}, of which IDS reads no value"))
            }
            State::OtherType => self.found_other_type(&noun, plan, &content),
            State::Unbounded | State::Fit | State::OtherValue | State::Undetermined => {
                // The survey has told that there are values.
                let _ = self.keep_comparable(plan, facet, &mut content);
                let values = self.shown_content(hit.property, &content, facet.value.as_ref());
                Found::only_specific(format!("{noun} {values}"))
            }
        };
        found.push_labelled("", &self.model.label(hit.property.instance), "");
        if !hit.is_own {
            found.push(", on its type");
        }
        if let Some(wanted) = facet.value.as_ref().filter(|_| hit.state == State::OtherValue) {
            self.add_slip(&mut found, &content.values, wanted);
            if content.values.len() > 1 && !wanted.bounds.is_empty() && !found.is_near {
                found.specific += ", and all must lie in the range";
            }
        }
        let is_demanded = plan.source.usage != Usage::Prohibited;
        if is_demanded
            && hit.is_own
            && hit.state != State::Fit
            && self.is_fit_on_type(plan, facet, hit, subject)
        {
            found.push(", which overrides the right value on its type");
        }
        found
    }

    /// "it", unless the facet names several.
    fn noun_of(&self, facet: &PropertyFacet, hit: Hit) -> Cow<'static, str> {
        if facet.set.only_text().is_some() && facet.name.only_text().is_some() {
            return "it".into();
        }
        let set = self.model.text(hit.set, "Name").unwrap_or_default();
        let name = self.shared.properties.name_of(hit.property).unwrap_or_default();
        format!("{}.{}", shortened(&set, MOST_CHARACTERS), shortened(&name, MOST_CHARACTERS)).into()
    }

    fn found_other_type(&self, noun: &str, plan: &FacetPlan<'_>, content: &Content<'a>) -> Found {
        let other = content
            .values
            .iter()
            .find(|datum| datum.of_type.is_none() || datum.of_type != plan.data_type);
        let Some(other) = other else { return Found::default() };
        let of_type = match other.of_type {
            Some(id) => {
                format!("an {}", self.model.schema().type_def(id).name.to_ascii_uppercase())
            }
            None => "of no known type".to_owned(),
        };
        let generic = format!("{noun} is {of_type}");
        Found {
            specific: format!("{generic}, {}", self.shown(other, None)),
            generic,
            ..Found::default()
        }
    }

    fn shown_content(
        &self,
        property: Property,
        content: &Content<'a>,
        wanted: Option<&Constraint>,
    ) -> String {
        let values = self.shown_all(&content.values, wanted);
        match (content.form, self.shared.properties.bounds_of(property)) {
            (Form::Bounded, (true, true)) if content.values.len() > 2 => {
                format!("has the bounds and the set point {values}")
            }
            (Form::Bounded, (true, true)) => format!("has the bounds {values}"),
            (Form::Bounded, (true, false)) => format!("has {values}, and no upper bound"),
            (Form::Bounded, (false, true)) => format!("has {values}, and no lower bound"),
            (Form::Bounded, (false, false)) => format!("has the set point {values}, and no bounds"),
            _ if content.values.len() > 1 => format!("holds {values}"),
            _ => format!("is {values}"),
        }
    }

    fn is_fit_on_type(
        &self,
        plan: &FacetPlan<'_>,
        facet: &PropertyFacet,
        hit: Hit,
        subject: &Subject<'a>,
    ) -> bool {
        let Some(inherited) = self.inherited_sets(subject) else { return false };
        let set_name = self.model.text(hit.set, "Name").unwrap_or_default();
        let name = self.shared.properties.name_of(hit.property).unwrap_or_default();
        for &(_, set) in inherited.called(&set_name) {
            for &(_, property) in self.members_of(set).called(&name) {
                if self.state_of(plan, facet, property, &mut Survey::default()) == State::Fit {
                    return true;
                }
            }
        }
        false
    }
}

fn is_unknown(content: &Content<'_>) -> bool {
    content.values.iter().any(|datum| matches!(datum.value, Value::Enumeration(_)))
}
