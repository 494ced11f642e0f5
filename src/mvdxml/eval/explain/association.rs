//! An occurrence takes its material, classification and documents from its type, and viewers show
//! them as its own. So a finding must not say that it has none.

use super::Explainer;
use super::phrase::phrase;
use super::place::{Hop, Place};
use super::property::OUT_OF_SIGHT;
use super::shortfall::Found;
use crate::model::Instance;

impl Explainer<'_, '_> {
    /// Adds to `lacks`, which says that `owner` has nothing at `place`, what its type has there.
    pub(super) fn with_association_of_type(
        &self,
        lacks: Found,
        place: &Place,
        owner: Instance,
    ) -> Found {
        let Some((object_type, association)) = self.association_of_type(place, owner) else {
            return lacks;
        };
        let association = self.evaluator.shared.item_of(association, object_type);
        let what = self.value(&self.past_relationship(&association));
        let Found { mut specific, mut general, .. } = lacks;
        specific.push(&phrase![" of its own, but its type", object_type, " has ", what]);
        general.push(" of its own, but its type has one");
        if !self.looks_at_type {
            for phrase in [&mut specific, &mut general] {
                phrase.push(", ");
                phrase.push(OUT_OF_SIGHT);
            }
        }
        Found::new(specific, general)
    }

    /// The type of `owner`, and the relationship by which that has what `place` stands for.
    fn association_of_type(&self, place: &Place, owner: Instance) -> Option<(Instance, Instance)> {
        let shared = self.evaluator.shared;
        let hop = *place.path.iter().rev().take(2).find(|hop| {
            self.plan[hop.attribute].source.attribute.text.eq_ignore_ascii_case("HasAssociations")
        })?;
        let object_type = self.type_of(owner)?;
        let association = self.known.associations.get_or((object_type, hop), || {
            let mut found = None;
            shared.any_value(
                shared.access(hop.attribute, object_type)?,
                object_type,
                &mut |item| {
                    found = item.instance().filter(|_| self.leads_through(hop, &item));
                    found.is_some()
                },
            );
            found
        });
        Some((object_type, association?))
    }

    fn leads_through(&self, hop: Hop, item: &crate::mvdxml::eval::Item<'_>) -> bool {
        let rules = match &hop.rule {
            Some(rule) => std::slice::from_ref(rule),
            None => &self.plan[hop.attribute].entity_rules,
        };
        rules.is_empty() || rules.iter().any(|&rule| self.evaluator.shared.matches(rule, item))
    }
}
