use super::epsg::System;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "GRF007",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "A vertical datum gives heights",
    demand: "An EPSG code in the VerticalDatum of a projected system names a vertical system, or a \
        compound one.",
    mend: "Give the code of the height system, such as EPSG:5701 for heights above Newlyn. The code \
        of the datum itself will not do: the same number may name an unrelated system.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcProjectedCRS", check_system);
}

/// An unknown or deprecated code is a matter for GRF004.
fn check_system(system: Node, breaches: &mut Breaches) {
    if let Some(datum) = system.text("VerticalDatum")
        && let Some(named) = System::named(&datum)
        && !named.is_deprecated
        && !named.has_heights()
    {
        let cause = "an EPSG code in VerticalDatum must name a vertical or compound system";
        breaches.add(system, cause, &format!("{} names a {} one", quoted(&datum), named.kind));
    }
}
