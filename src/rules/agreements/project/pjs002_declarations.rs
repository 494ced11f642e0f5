use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "PJS002",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "What the project declares",
    demand: "The project declares only types, property set templates, project libraries, actors, \
        controls, groups, processes and resources. Products, such as walls, belong to it \
        through the spatial structure. IFC2X3 has no declarations.",
    mend: "Take it out of the IfcRelDeclares. Contain an element in a spatial element, and \
        aggregate a site or a facility into the project.",
    check,
};

const DECLARABLE: [&str; 8] = [
    "IfcActor",
    "IfcControl",
    "IfcGroup",
    "IfcProcess",
    "IfcProjectLibrary",
    "IfcPropertySetTemplate",
    "IfcResource",
    "IfcTypeObject",
];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcRelDeclares", check_declaration);
}

fn check_declaration(declaration: Node, breaches: &mut Breaches) {
    let Some(project) = declaration.node("RelatingContext").filter(|it| it.is("IfcProject")) else {
        return;
    };
    for declared in declaration.nodes("RelatedDefinitions") {
        if !declared.is_any(&DECLARABLE) {
            let cause = "the project must declare only types, property set templates, libraries, \
                actors, controls, groups, processes and resources";
            breaches.add(declared, cause, &format!("{project} declares it, by {declaration}"));
        }
    }
}
