//! Which of a concept's requirements counts in which exchange.

use super::ViewId;
use super::graph::{Edge, Node};
use super::{Concept, ExchangeId, Identity, Level, Requirement, ViewSet};

/// The exchange that a requirement holds for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum RatedIn<'v> {
    /// The view declares none.
    View,
    Declared(ExchangeId),
    /// No exchange has this id.
    Missing(&'v str),
}

impl Identity {
    pub(crate) fn display_name(&self) -> &str {
        if self.name.is_empty() { &self.uuid } else { &self.name }
    }
}

impl Requirement {
    /// A level that cannot be read must not make a concept optional.
    pub(crate) fn level_or_mandatory(&self) -> Level {
        *self.level.as_ref().unwrap_or(&Level::Mandatory)
    }
}

impl ViewSet {
    /// Exchanges of one name are one.
    pub(crate) fn name_of<'v>(&'v self, exchange: RatedIn<'v>) -> Option<&'v str> {
        match exchange {
            RatedIn::View => None,
            RatedIn::Declared(id) => Some(self[id].identity.display_name()),
            RatedIn::Missing(id) => Some(id),
        }
    }

    /// Those of the concept's own view, which a requirement that names none holds for.
    pub(crate) fn exchanges_of(&self, concept: &Concept) -> Vec<RatedIn<'_>> {
        let own = self[concept.root].view;
        let mut declared = self[own].exchanges.clone();
        if declared.is_empty() {
            // A base view that declares none serves the exchanges of the views built on it.
            for (index, view) in
                self.views.iter().enumerate().filter(|(_, view)| !view.exchanges.is_empty())
            {
                if self
                    .graph
                    .reach([Node::View(ViewId::new(index))], &[Edge::Includes])
                    .contains(&Node::View(own))
                {
                    declared.extend(&view.exchanges);
                }
            }
        }
        if declared.is_empty() {
            vec![RatedIn::View]
        } else {
            declared.into_iter().map(RatedIn::Declared).collect()
        }
    }

    /// Export counts over import, and a requirement for one exchange over one for all.
    pub(crate) fn requirements_in_force<'v>(
        &'v self,
        concept: &'v Concept,
    ) -> Vec<(RatedIn<'v>, &'v Requirement)> {
        let mut all = Vec::new();
        for requirement in &concept.requirements {
            let exchanges = match &requirement.exchange {
                Some(link) => {
                    vec![link.target.map_or(RatedIn::Missing(&link.id.text), RatedIn::Declared)]
                }
                None => self.exchanges_of(concept),
            };
            all.extend(exchanges.into_iter().map(|exchange| (exchange, requirement)));
        }
        let mut in_force = all.clone();
        in_force.retain(|&(exchange, requirement)| {
            !all.iter().any(|&(other, rival)| {
                rank(rival) < rank(requirement) && self.name_of(other) == self.name_of(exchange)
            })
        });
        in_force
    }
}

fn rank(requirement: &Requirement) -> (bool, bool) {
    (requirement.is_import_only, requirement.exchange.is_none())
}
