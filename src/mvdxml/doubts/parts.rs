//! Which part of a view a place in a file belongs to.

use crate::mvdxml::plan::{AttributeId, ConstraintShape, EntityRuleId, Plan};
use crate::mvdxml::view::{ConceptId, RootId, Span, TemplateId, ViewId, ViewSet};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    File,
    View(ViewId),
    Root(RootId),
    Concept(ConceptId),
    /// As it is written, and no copy.
    Template(TemplateId),
}

/// An attribute or entity rule of the plan.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Attribute(AttributeId),
    Entity(EntityRuleId),
}

pub(super) struct Parts {
    /// By their starts, so an element comes before those inside it.
    extents: Vec<(Span, Part)>,
    /// The names, references and constraints of the plan's shapes, by their starts.
    shapes: Vec<(Span, Shape)>,
}

impl Parts {
    pub fn of(plan: &Plan<'_>) -> Self {
        let views = plan.views;
        let mut extents = Vec::new();
        for (index, view) in views.views.iter().enumerate() {
            extents.push((view.identity.extent, Part::View(ViewId::new(index))));
        }
        for (index, root) in views.roots.iter().enumerate() {
            extents.push((root.identity.extent, Part::Root(RootId::new(index))));
        }
        for (index, concept) in views.concepts.iter().enumerate() {
            extents.push((concept.identity.extent, Part::Concept(ConceptId::new(index))));
        }
        for (id, template) in views.written_templates() {
            extents.push((template.identity.extent, Part::Template(id)));
        }
        extents.sort_by_key(|&(extent, part)| (extent.file, extent.start, part));

        let mut shapes = Vec::new();
        for (index, rule) in plan.attributes.iter().enumerate() {
            let places = expressions(&rule.constraints).chain([rule.source.attribute.span]);
            shapes.extend(places.map(|span| (span, Shape::Attribute(AttributeId::new(index)))));
        }
        for (index, rule) in plan.entity_rules.iter().enumerate() {
            let references = rule.source.references.iter().map(|reference| reference.link.id.span);
            let places =
                expressions(&rule.constraints).chain(references).chain([rule.source.entity.span]);
            shapes.extend(places.map(|span| (span, Shape::Entity(EntityRuleId::new(index)))));
        }
        shapes.sort_by_key(|(span, _)| *span);
        Self { extents, shapes }
    }

    /// The innermost.
    pub fn at(&self, place: Span) -> Part {
        let mut around = starting_up_to(&self.extents, place).iter().rev();
        around.find(|(extent, _)| extent.contains(place)).map_or(Part::File, |&(_, part)| part)
    }

    /// Several, where a template has been copied; none, for a place of the template as a whole.
    pub fn shapes_at(&self, place: Span) -> Vec<Shape> {
        let before = starting_up_to(&self.shapes, place).iter().rev();
        before.take_while(|(span, _)| span.contains(place)).map(|&(_, shape)| shape).collect()
    }
}

impl Part {
    pub fn view(self, views: &ViewSet) -> Option<ViewId> {
        match self {
            Self::View(view) => Some(view),
            Self::Root(root) => Some(views[root].view),
            Self::Concept(concept) => Some(views[views[concept].root].view),
            Self::File | Self::Template(_) => None,
        }
    }
}

fn expressions(constraints: &[ConstraintShape<'_>]) -> impl Iterator<Item = Span> {
    constraints.iter().map(|constraint| constraint.source.expression.span)
}

fn starting_up_to<T>(sorted: &[(Span, T)], place: Span) -> &[(Span, T)] {
    &sorted
        [..sorted.partition_point(|(span, _)| (span.file, span.start) <= (place.file, place.start))]
}
