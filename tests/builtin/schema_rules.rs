//! Holds the tables in ifc-basics to the WHERE rules of the published schemas, class by class.

use std::collections::BTreeSet;
use std::fs;

use crate::express::Express;
use crate::run::{check, with_outcome};

const RELEASES: [&str; 5] =
    ["IFC2X3_TC1.exp", "IFC4_ADD2_TC1.exp", "IFC4X1.exp", "IFC4X2.exp", "IFC4X3_ADD2.exp"];

/// A model under construction, with the instances that the schema's rule rejects.
struct Trial<'a> {
    schema: &'a Express,
    records: Vec<String>,
    rejected: BTreeSet<u64>,
}

impl Trial<'_> {
    fn add(&mut self, entity: &str, values: &[(&str, &str)], rejected: bool) -> String {
        let value = |name| values.iter().find(|(key, _)| *key == name).map_or("$", |pair| pair.1);
        let values: Vec<_> = self.schema.attributes(entity).into_iter().map(value).collect();
        let id = self.records.len() as u64 + 1;
        self.records.push(format!("#{id}={entity}({});", values.join(",")));
        self.rejected.extend(rejected.then_some(id));
        format!("#{id}")
    }
}

/// In each release, the concepts that `counts` picks are unmet for just the rejected instances.
fn agrees(counts: impl Fn(&str) -> bool, fill: impl Fn(&Express, &mut Trial)) {
    let dir = tempfile::tempdir().unwrap();
    let mut rejections = 0;
    for release in RELEASES {
        let schema = Express::read(release);
        let mut trial = Trial { schema: &schema, records: Vec::new(), rejected: BTreeSet::new() };
        fill(&schema, &mut trial);
        let model = dir.path().join("trial.ifc");
        let header = format!("HEADER;\nFILE_SCHEMA(('{}'));\nENDSEC;", schema.name);
        let data = format!("DATA;\n{}\nENDSEC;", trial.records.join("\n"));
        fs::write(&model, format!("ISO-10303-21;\n{header}\n{data}\nEND-ISO-10303-21;\n")).unwrap();

        let unmet = with_outcome(&check(&model, &[]), "unmet");
        let unmet =
            unmet.iter().filter(|(_, concept)| counts(concept)).map(|(id, _)| *id).collect();
        let wrong = trial.rejected.symmetric_difference(&unmet);
        let wrong: Vec<_> = wrong.map(|&id| &trial.records[id as usize - 1]).collect();
        assert!(wrong.is_empty(), "{release}: {wrong:#?}");
        rejections += trial.rejected.len();
    }
    assert!(rejections > 0);
}

#[test]
#[ignore = "needs ../shared"]
fn types_are_checked_for_the_classes_with_a_rule() {
    agrees(
        |concept| concept.starts_with("Object Typing"),
        |schema, trial| {
            for entity in schema.concrete("IFCOBJECT") {
                let rule = schema.rules(entity).find(|rule| rule.contains("RELATINGTYPE"));
                let named = rule.map(|rule| rule.split(['\'', '.']).nth(2).unwrap());
                // The schemas before IFC4X3 misspell this one.
                let right = named.map(|name| name.replace("TRANFORMER", "TRANSFORMER"));
                for kind in right.iter().map(String::as_str).chain(["IFCTYPEOBJECT"]) {
                    let rejected = rule.is_some() && kind == "IFCTYPEOBJECT";
                    let objects = format!("({})", trial.add(entity, &[], rejected));
                    let kind = trial.add(kind, &[], false);
                    let ends = [("RELATEDOBJECTS", &*objects), ("RELATINGTYPE", &kind)];
                    trial.add("IFCRELDEFINESBYTYPE", &ends, false);
                }
            }
        },
    );
}

#[test]
#[ignore = "needs ../shared"]
fn userdefined_is_an_error_for_the_classes_with_a_rule() {
    agrees(
        |concept| concept.starts_with("Predefined Type") && !concept.contains("(advised)"),
        |schema, trial| {
            let is_the_rule =
                |rule: &str| rule.contains("PREDEFINEDTYPE") && rule.contains("USERDEFINED");
            let unnamed = [("PREDEFINEDTYPE", ".USERDEFINED.")];
            let names = ["OBJECTTYPE", "ELEMENTTYPE", "PROCESSTYPE", "RESOURCETYPE"];
            let named = [&unnamed[..], &names.map(|name| (name, "'Kind'"))].concat();
            for entity in schema.concrete("IFCOBJECTDEFINITION") {
                trial.add(entity, &unnamed, schema.rules(entity).any(is_the_rule));
                trial.add(entity, &named, false);
            }
        },
    );
}

#[test]
#[ignore = "needs ../shared"]
fn items_suit_a_representation_type_as_the_schema_has_it() {
    let kinds = "BoundingBox Point Annotation2D GeometricCurveSet SurfaceModel SurfaceOrSolidModel \
                 Tessellation Brep AdvancedBrep CSG Clipping SolidModel SweptSolid \
                 AdvancedSweptSolid MappedRepresentation";
    agrees(
        |concept| concept.starts_with("Geometry"),
        |schema, trial| {
            for entity in schema.concrete("IFCREPRESENTATIONITEM") {
                let items = format!("({})", trial.add(entity, &[], false));
                for kind in kinds.split(' ') {
                    // The function names tapered solids only to rule them out.
                    let rejected = schema.items_named_for(kind).is_some_and(|named| {
                        !named.iter().any(|name| schema.is_a(entity, name))
                            || entity.ends_with("TAPERED") && named.contains(&entity)
                    });
                    let values = [("REPRESENTATIONTYPE", &*format!("'{kind}'")), ("ITEMS", &items)];
                    let own = trial.add("IFCSHAPEREPRESENTATION", &values, false);
                    let own = [("REPRESENTATIONS", &*format!("({own})"))];
                    let shape = trial.add("IFCPRODUCTDEFINITIONSHAPE", &own, false);
                    trial.add("IFCWALL", &[("REPRESENTATION", &shape)], rejected);
                    trial.add("IFCSHAPEREPRESENTATION", &values, rejected);
                }
            }
        },
    );
}
