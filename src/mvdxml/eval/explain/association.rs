//! An occurrence takes its material, classification and documents from its type, and viewers show
//! them as its own. So a finding must not say that it has none.

use super::Explainer;
use super::phrase::phrase;
use super::place::{Hop, Place};
use super::property::OUT_OF_SIGHT;
use super::reading::Term;
use super::shortfall::Found;
use super::values::literal_of;
use crate::model::Instance;
use crate::mvdxml::eval::Item;
use crate::mvdxml::plan::Slot;
use crate::mvdxml::rule::Operator;
use crate::schema::Named;

impl Explainer<'_, '_> {
    /// Adds to `lacks`, which says that `owner` has nothing at `place`, what its type has there.
    pub(super) fn with_association_of_type(
        &self,
        lacks: Found,
        place: &Place,
        owner: Instance,
    ) -> Found {
        let hop = place.path.iter().rev().take(2).find(|&&hop| self.is_association(hop));
        let Some((object_type, what)) = hop.and_then(|&hop| self.association_of_type(hop, owner))
        else {
            return lacks;
        };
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

    /// Adds what the subject's type has at `hop`, where `found` speaks of another kind.
    pub(super) fn with_other_association_of_type(&self, mut found: Found, hop: Hop) -> Found {
        if let Some((object_type, what)) = self.association_of_type(hop, self.subject) {
            found.specific.push(&phrase![", but its type", object_type, " has ", what]);
            if !self.looks_at_type {
                found = found.remarked(OUT_OF_SIGHT);
            }
        }
        found
    }

    /// A template is worded by the first kind of association that it takes, but any kind would do.
    pub(super) fn with_any_association_of_type(&self, found: Found, path: &[Hop]) -> Found {
        match *path {
            [hop]
                if self.is_association(hop)
                    && self.association_of_type(hop, self.subject).is_none() =>
            {
                self.with_other_association_of_type(found, Hop { rule: None, ..hop })
            }
            _ => found,
        }
    }

    /// The kind of relationship that a term asks for, where its RuleID stands on the associations.
    pub(super) fn association_named(
        &self,
        place: &Place,
        term: &Term<'_>,
        slot: Slot,
    ) -> Option<Named> {
        let ([compare], &hop) = (&term.compares[..], place.path.last()?) else { return None };
        let (predicate, literal) = literal_of(compare)?;
        let is_asked = matches!(predicate.operator, Operator::Equal | Operator::GreaterOrEqual);
        let (named, _) = literal.named?;
        (is_asked && compare.slot == slot && self.is_association(hop)).then_some(named)
    }

    fn is_association(&self, hop: Hop) -> bool {
        self.plan[hop.attribute].source.attribute.text.eq_ignore_ascii_case("HasAssociations")
    }

    /// The type of `owner`, and what that has at `hop`, in words.
    fn association_of_type(&self, hop: Hop, owner: Instance) -> Option<(Instance, String)> {
        let shared = self.evaluator.shared;
        let object_type = self.type_of(owner)?;
        let key = (object_type, hop, self.wanted_association);
        let association = self.known.associations.get_or(key, || {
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
        let association = shared.item_of(association?, object_type);
        Some((object_type, self.value(&self.past_relationship(&association))))
    }

    fn leads_through(&self, hop: Hop, item: &Item<'_>) -> bool {
        if let Some(wanted) = self.wanted_association
            && !item.kind.is_some_and(|kind| self.plan.schema.is_a(kind, wanted))
        {
            return false;
        }
        let rules = match &hop.rule {
            Some(rule) => std::slice::from_ref(rule),
            None => &self.plan[hop.attribute].entity_rules,
        };
        rules.is_empty() || rules.iter().any(|&rule| self.evaluator.shared.matches(rule, item))
    }
}
