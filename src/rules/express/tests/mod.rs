//! Tests of the table and the engine. Those of single rules are in `tests/rules/cases/where/`.

mod patterns;
mod published;
mod table;

use std::collections::{BTreeMap, BTreeSet};

use super::binding::{self, owner_and_name, release_of};
use super::{Check, all, check};
use crate::model::Model;
use crate::schema::{Named, Schema};

/// The schemas that the rules are written for, each with its letter in the table.
const MAIN_SCHEMAS: [(&str, char); 3] = [("IFC2X3", '2'), ("IFC4", '4'), ("IFC4X3_ADD2", '3')];

fn model_of(schema: &str, records: &str) -> Model {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    );
    Model::from_bytes("test.ifc", text.into()).unwrap()
}

#[test]
fn each_known_code_is_bound_to_a_rule_that_suits_its_owner() {
    for (column, name) in Schema::built_in_names().enumerate() {
        let schema = Schema::built_in(name).unwrap();
        let bound = binding::of_schema(&schema);
        let known = binding::rows().filter(|row| release_of(row.letters[column]).is_some());
        let mut unbound: BTreeSet<_> = known.map(|row| row.code).collect();
        for bound in bound {
            unbound.remove(bound.code);
            let suits = match (&bound.rule.check, schema.lookup(bound.owner())) {
                (Check::Entity(_), owner) => matches!(owner, Some(Named::Entity(_))),
                (Check::Type(_), owner) => matches!(owner, Some(Named::Type(_))),
                (Check::Model(_), _) => true,
            };
            assert!(suits, "{} in {name}", bound.code);
        }
        assert!(unbound.is_empty(), "{name} has no rule for {unbound:?}");
    }
}

#[test]
fn each_code_of_a_rule_is_in_the_table_and_in_no_other_rule() {
    let mut in_table = BTreeSet::new();
    for row in binding::rows().filter(|row| row.known_as.is_none()) {
        let (owner, name) = owner_and_name(row.code);
        for release in row.letters.iter().filter_map(|&letter| release_of(letter)) {
            in_table.extend([((owner, name), release), (("*", name), release)]);
        }
    }
    let mut named = BTreeMap::new();
    for rule in all() {
        for &(code, releases) in rule.codes {
            for &release in releases {
                let key = (owner_and_name(code), release);
                assert!(in_table.contains(&key), "{} has no {code}", release.name());
                let rival = named.insert(key, rule.demand);
                assert_eq!(rival, None, "two rules name {code} in {}", release.name());
            }
        }
    }
}

#[test]
fn values_that_do_not_fit_their_type_break_no_rule() {
    let nested = format!("{}-1.{}", "IFCVALUE(".repeat(20), ")".repeat(20));
    let records = format!(
        "#1=IFCCIRCLEPROFILEDEF(.AREA.,$,$,'-1');
         #2=IFCCIRCLEPROFILEDEF(.AREA.,$,$,(-1.));
         #3=IFCPROPERTYSINGLEVALUE('A',$,-1.,$);
         #4=IFCPROPERTYSINGLEVALUE('A',$,IFCNOSUCHMEASURE(-1.),$);
         #5=IFCPROPERTYSINGLEVALUE('A',$,{nested},$);
         #6=IFCCIRCLEPROFILEDEF(.AREA.,$,$,-1.,$);"
    );
    let broken = check(&model_of("IFC4", &records));
    assert_eq!(broken.iter().map(|(bound, _)| bound.code).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn several_long_lists_of_property_sets_are_left_unchecked() {
    let mut records = "#1=IFCGROUP($,$,$,$,$);".to_owned();
    for (relation, numbers) in [(2, 1000..2001), (3, 3000..4001)] {
        let mut sets = Vec::new();
        for number in numbers {
            records += &format!("#{number}=IFCPROPERTYSET($,$,'{number}',$,$);");
            sets.push(format!("#{number}"));
        }
        let list = format!("IFCPROPERTYSETDEFINITIONSET(({}))", sets.join(","));
        records += &format!("#{relation}=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),{list});");
    }
    let broken = check(&model_of("IFC4", &records));
    let [(bound, breaches)] = &broken[..] else { panic!("{} rules", broken.len()) };
    assert_eq!(bound.code, "IfcObject.UniquePropertySetNames");
    assert_eq!((breaches.found.len(), breaches.unchecked.len()), (0, 1));
}
