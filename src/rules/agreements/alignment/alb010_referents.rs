use super::layouts::nested;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB010",
    kind: Kind::Practice,
    releases: IFC4X3,
    title: "Alignments have a referent",
    demand: "An alignment with a horizontal layout should also nest an IfcReferent, which gives \
        it its stationing.",
    mend: "Add an IfcReferent for the first station, and nest it in the alignment with an \
        IfcRelNests.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_alignment);
}

fn check_alignment(alignment: Node, breaches: &mut Breaches) {
    if let Some(layout) = nested(alignment).find(|member| member.is("IfcAlignmentHorizontal"))
        && !nested(alignment).any(|member| member.is("IfcReferent"))
    {
        let cause = "an alignment with a horizontal layout should nest a referent";
        breaches.add(alignment, cause, &format!("it nests {layout}, but no IfcReferent"));
    }
}
