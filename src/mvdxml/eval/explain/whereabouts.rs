//! A viewer's tree shows containment and aggregation alike. So where an element lacks one, a finding
//! says that it has the other.

use super::Explainer;
use super::phrase::phrase;
use super::place::Place;
use super::shortfall::Found;
use crate::model::Instance;
use crate::mvdxml::plan::AttributeId;

impl Explainer<'_, '_> {
    /// Whether the wording of a lack of this attribute depends on `whereabouts`.
    pub(super) fn is_way_up(&self, attribute: AttributeId) -> bool {
        let name = &self.plan[attribute].source.attribute.text;
        name.eq_ignore_ascii_case("Decomposes") || name.eq_ignore_ascii_case("ContainedInStructure")
    }

    /// The subject's container, and the whole that it is a part of.
    pub(super) fn whereabouts(&self) -> [Option<Instance>; 2] {
        let objects = &self.evaluator.shared.objects;
        [objects.container_of(self.subject), objects.whole_of(self.subject)]
    }

    /// Adds to `lacks`, which says that the subject has nothing at `place`.
    pub(super) fn with_whereabouts(&self, mut lacks: Found, place: &Place) -> Found {
        if !place.path.first().is_some_and(|hop| self.is_way_up(hop.attribute)) {
            return lacks;
        }
        match (&*place.noun, self.whereabouts()) {
            ("parent", [Some(container), None]) => {
                let container = self.instance(container);
                lacks.specific = phrase!["it is contained in ", container, ", but not aggregated"];
            }
            ("container", [None, Some(whole)]) => {
                if let Some(container) = self.evaluator.shared.objects.container_of(whole) {
                    let (whole, container) = (self.instance(whole), self.instance(container));
                    lacks.specific.push(&phrase![" itself, but is a part of ", whole]);
                    lacks.specific.push(&phrase![", which is contained in ", container]);
                }
            }
            _ => {}
        }
        lacks
    }
}
