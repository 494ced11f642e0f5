use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "IFC101",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Official schema",
    demand: "The file names one of the three official schemas: IFC2X3, IFC4 or IFC4X3_ADD2. With \
        any other name, the Validation Service checks neither the schema nor the rules.",
    mend: "Export the model again to one of those. To change only the name in the header is \
        safe only if the content fits that schema.",
    check,
};

const OFFICIAL: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// The header of an ifcXML model holds the schema that its namespace or the like stands for.
fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let header = model.header();
    if OFFICIAL.iter().any(|official| official.eq_ignore_ascii_case(&header.schema)) {
        return;
    }
    let found = match header.schema.as_str() {
        "" => "the file names none".to_owned(),
        name => format!("the file names {}", quoted(name)),
    };
    let cause = "the schema must be IFC2X3, IFC4 or IFC4X3_ADD2";
    breaches.add(Place::Line(header.schema_line), cause, &found);
}
