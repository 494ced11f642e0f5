use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{listed, quoted};

pub(super) const RULE: Rule = Rule {
    code: "header-description",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header names an approved view",
    demand: "FILE_DESCRIPTION names at least one model view, and only views that buildingSMART has \
        approved for the release. In IFC2X3, any view whose name ends in AddOnView may stand beside \
        CoordinationView_V2.0. This does not hold for ifcXML.",
    mend: "Export to an approved view, and name it exactly, as in \
        FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1') for IFC4.",
    check,
};

const COORDINATION_VIEW: &str = "CoordinationView_V2.0";

fn approved_views(release: Release) -> &'static [&'static str] {
    match release {
        Release::Ifc2x3 => &[
            COORDINATION_VIEW,
            "SpaceBoundaryAddonView",
            "BasicFMHandoverView",
            "StructuralAnalysisView",
        ],
        Release::Ifc4 => &["ReferenceView_V1.2", "IFC4Precast"],
        Release::Ifc4x3 => &["ReferenceView", "Alignment-basedView"],
    }
}

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    let header = model.header();
    if header.is_xml {
        return;
    }
    let (views, approved) = (header.view_definitions(), approved_views(release));
    let allows_add_ons =
        release == Release::Ifc2x3 && views.iter().any(|view| view == COORDINATION_VIEW);
    let mut others = Vec::new();
    for view in &views {
        let is_add_on = allows_add_ons && view.ends_with("AddOnView");
        if !is_add_on && !approved.contains(&view.as_str()) {
            others.push(quoted(view));
        }
    }
    let found = if views.is_empty() {
        "it names none".to_owned()
    } else if others.is_empty() {
        return;
    } else {
        format!("it names {}", listed(&others, "and", 4))
    };
    let cause = format!(
        "the header's ViewDefinition must name approved views of {}, which are {}",
        release.name(),
        listed(approved, "and", approved.len())
    );
    breaches.add(Place::Line(header.description_line), &cause, &found);
}
