//! What an instance is a part of, and why a whole that a viewer shows above it does not count.

use super::{Found, MOST_LISTED};
use crate::ids::document::EntityFacet;
use crate::ids::eval::{Evaluator, Subject};
use crate::ids::plan::FacetPlan;
use crate::ids::wording::preposition;
use crate::ifc::wholes::{BONDS, Relation};
use crate::model::Instance;
use crate::words::listed_of;

impl<'a> Evaluator<'a> {
    pub(super) fn found_whole(
        &self,
        facet: &FacetPlan<'_>,
        relation: Option<Relation>,
        wanted: Option<&EntityFacet>,
        subject: &Subject<'a>,
    ) -> Found {
        let (part, is) = (subject.instance, preposition(relation));
        if let Some(whole) = self.reach(facet, relation, part).whole {
            return Found::only_specific(format!("it is {is} {}", self.named_instance(whole)));
        }
        let wholes = self.shared.wholes.of(part, relation).found;
        let mut found = match wholes.first() {
            None => Found::alike(format!("it is {is} nothing")),
            Some(&first) => {
                let names: Vec<_> = wholes
                    .iter()
                    .take(MOST_LISTED + 1)
                    .map(|&it| self.named_instance(it))
                    .collect();
                Found {
                    specific: format!(
                        "it is {is} {}",
                        listed_of(&names, Some(wholes.len()), "and", MOST_LISTED)
                    ),
                    generic: format!("it is {is} an {}", self.entity_of(first)),
                    ..Found::default()
                }
            }
        };
        for whole in wholes.iter().take(MOST_LISTED).filter_map(|&whole| self.subject(whole)) {
            if self.is_of_subtype(facet, &whole) {
                found.push(", and IDS matches no subtypes");
                return found;
            }
            if let Some(predefined_type) = wanted.and_then(|it| it.predefined_type.as_ref())
                && self.is_named(&facet.targets, &whole).is_met()
            {
                let of_whole = self.found_predefined_type(predefined_type, &whole);
                found.push(" of another predefined type");
                found.specific += &format!(": {}", of_whole.specific);
                found.is_near = of_whole.is_near;
                return found;
            }
        }
        if relation.is_some() {
            self.add_other_way(&mut found, facet, part, wholes.is_empty());
        }
        found
    }

    /// A viewer's tree shows every relation alike, and the facet follows only one.
    fn add_other_way(
        &self,
        found: &mut Found,
        facet: &FacetPlan<'_>,
        part: Instance,
        has_no_whole: bool,
    ) {
        let Some(goal) = self.reach(facet, None, part).whole else { return };
        if has_no_whole && let Some((relation, whole)) = self.first_step(facet, part, goal) {
            found.push(&format!(" itself, but is {} ", preposition(Some(relation))));
            found.specific += &self.named_instance(whole);
            found.generic += &format!("an {}", self.entity_of(whole));
            if whole == goal {
                return found.push(", which is another relation");
            }
        }
        found.specific += &format!(", which lies in {}", self.named_instance(goal));
        found.push("; IDS follows only the relation that is named");
    }

    fn first_step(
        &self,
        facet: &FacetPlan<'_>,
        part: Instance,
        goal: Instance,
    ) -> Option<(Relation, Instance)> {
        for bond in &BONDS {
            for whole in self.shared.wholes.of(part, Some(bond.relation)).found {
                if whole == goal || self.reach(facet, None, whole).whole == Some(goal) {
                    return Some((bond.relation, whole));
                }
            }
        }
        None
    }
}
