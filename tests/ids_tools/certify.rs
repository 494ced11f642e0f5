//! `certify` and `merge` against an IDS file.

use serde_json::json;

use crate::common::{Folder, Ran};
use crate::support::*;

/// Three models, which exercise two of three specifications and conform.
fn suite() -> Folder {
    let folder = Folder::empty();
    for name in ["a", "b", "c"] {
        folder.write(&format!("suite/{name}.ifc"), YARD_IFC.replace("Yard", name));
    }
    let specifications = [
        walls_with("Walls", &attribute("Tag")),
        specification("Slabs", OPTIONAL, "IFCSLAB", &attribute("Name")),
        specification("Doors", OPTIONAL, "IFCDOOR", &attribute("Name")),
    ];
    folder.write("rules.ids", ids("Rules", &specifications));
    folder
}

fn certify(folder: &Folder, arguments: &[&str]) -> Ran {
    folder.run(&[&["certify", "suite", "--ids", "rules.ids"], arguments].concat())
}

#[test]
fn coverage_counts_the_specifications_that_select_something() {
    let folder = suite();
    certify(&folder, &["--min-coverage", "60"])
        .expect(0, &["2 of 3 rated concepts exercised", "an IDS file has no scope"]);
    certify(&folder, &["--min-coverage", "70"]).expect(1, &[]);
}

#[test]
fn coverage_names_the_files_that_meet_and_fail_each_specification() {
    let folder = suite();
    folder.replace("suite/b.ifc", "'W2'", "$");
    folder.write("suite/c.ifc", YARD_IFC.replace("IFCWALL(", "IFCBEAM("));
    let json = certify(&folder, &["--format", "json"]).expect(1, &[]).json();
    let concepts = &json["certificate"]["coverage"]["concepts"];
    assert_eq!(each(concepts, "name"), json!(["Walls", "Slabs", "Doors"]));
    assert_eq!(each(concepts, "met"), json!([[0], [0, 1, 2], []]));
    assert_eq!(each(concepts, "failed"), json!([[1, 2], [], []]));
}

#[test]
fn an_invalid_specification_earns_no_certificate() {
    let folder = suite();
    folder.replace("rules.ids", ">Tag<", ">Colour<");
    certify(&folder, &[]).expect(3, &["inconclusive", "IfcWall has no attribute 'Colour'"]);
}

#[test]
fn merged_shards_give_the_certificate_of_one_run() {
    let folder = suite();
    folder.write("rules.ids", YARD_IDS);
    certify(&folder, &["--shard", "1/2", "-o", "1.json"]).expect(1, &[]);
    certify(&folder, &["--shard", "2/2", "-o", "2.json"]).expect(1, &[]);
    for format in ["json", "text"] {
        let whole = certify(&folder, &["--format", format]).expect(1, &["There is a door"]);
        let merged = folder.run(&["merge", "2.json", "1.json", "--format", format]).expect(1, &[]);
        assert_eq!(merged.out, whole.out);
    }
}

#[test]
fn shards_of_different_terms_are_not_merged() {
    let folder = suite();
    let second = ["--shard", "2/2", "-o", "2.json"];
    let merge = || folder.run(&["merge", "1.json", "2.json"]);
    certify(&folder, &["--shard", "1/2", "-o", "1.json"]).expect(0, &[]);
    certify(&folder, &[&second[..], &["--filter-ifc-version"]].concat()).expect(0, &[]);
    merge().assert_refused("2.json");
    folder.replace("rules.ids", ">Tag<", ">Name<");
    certify(&folder, &second).expect(0, &[]);
    merge().assert_refused("2.json");
}
