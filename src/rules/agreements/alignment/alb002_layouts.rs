use super::layouts::{LAYOUTS, design_of, nested, parts};
use super::shapes::MOST_LISTED;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "ALB002",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "What alignments and layouts consist of",
    demand: "The parts of an alignment are alignments. A layout nests IfcAlignmentSegment alone, \
        with horizontal, vertical or cant design parameters as the layout is.",
    mend: "Nest each segment in the layout of its own kind, and take all else out of the \
        layout.",
    check,
};

const MEND_PARTS: &str = "Take them out of the IfcRelAggregates. Layouts and referents are \
    attached with IfcRelNests, and elements with IfcRelPositions.";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_parts);
    for (_, layout, design) in LAYOUTS {
        breaches
            .check_each(model, layout, |layout, breaches| check_layout(layout, design, breaches));
    }
}

fn check_parts(alignment: Node, breaches: &mut Breaches) {
    let others: Vec<_> = parts(alignment).filter(|part| !part.is("IfcAlignment")).collect();
    if !others.is_empty() {
        let found = format!("it aggregates {}", listed(&others, "and", MOST_LISTED));
        let cause = "an alignment must aggregate only alignments";
        breaches.add_with_mend(alignment, cause, &found, MEND_PARTS);
    }
}

fn check_layout(layout: Node, design_entity: &str, breaches: &mut Breaches) {
    let mut others = Vec::new();
    for member in nested(layout) {
        if !member.is("IfcAlignmentSegment") {
            others.push(member);
        } else if let Some(design) = design_of(member)
            && !design.is(design_entity)
        {
            let cause = format!(
                "a segment of an {} must have an {design_entity} as its design parameters",
                layout.entity_name()
            );
            breaches.add(member, &cause, &format!("it is in {layout}, and has {design}"));
        }
    }
    if !others.is_empty() {
        let found = format!("it nests {}", listed(&others, "and", MOST_LISTED));
        breaches.add(layout, "a layout must nest only IfcAlignmentSegment", &found);
    }
}
