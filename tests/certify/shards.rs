//! `--shard` and `merge`.

use serde_json::{Value, json};

use crate::support::*;

const RUN: &str = "certify exports --mvd mesh.mvdxml";

fn write_shards(folder: &Folder, count: usize, flags: &str) -> Vec<String> {
    let write = |index| {
        let name = format!("{index}-of-{count}.json");
        folder.run(&format!("{RUN} --shard {index}/{count} -o {name}{flags}"));
        name
    };
    (1..=count).map(write).collect()
}

#[test]
fn merged_shards_are_the_certificate_of_one_run() {
    let folder = Folder::with_suite();
    let far = ("1234.5678", "1.2345678901234567E57");
    folder.write("exports/wall.ifc", edited(WALL, &[far, ("'North'", "$")]));
    let whole = folder.run(&format!("{RUN} --min-coverage 80 -o whole.json -o whole.html"));
    // Of six shards one is empty. The threshold may be given to the shards or to the merge.
    for (count, to_shards, to_merge) in [
        (1, "", " --min-coverage 80"),
        (2, " --min-coverage 80", ""),
        (6, "", " --min-coverage 80"),
    ] {
        let mut shards = write_shards(&folder, count, to_shards);
        for _ in 0..2 {
            let merged =
                folder.run(&format!("merge {} -o m.json -o m.html{to_merge}", shards.join(" ")));
            assert_eq!((merged.code, &merged.out), (whole.code, &whole.out));
            assert!(folder.read("m.json") == folder.read("whole.json"), "{shards:?}");
            assert!(folder.read("m.html") == folder.read("whole.html"), "{shards:?}");
            shards.reverse();
        }
    }
}

#[test]
fn a_shard_has_no_verdict_and_no_coverage() {
    let folder = Folder::new();
    folder.write("exports/a.ifc", WALL);
    for shard in ["1/2", "2/2"] {
        let ran = folder
            .run(&format!("{RUN} --shard {shard} --min-coverage 100 -o s.html --format json"));
        let certificate = &ran.json()["certificate"];
        assert_eq!(
            (ran.code, &certificate["verdict"], &certificate["coverage"]),
            (0, &Value::Null, &Value::Null)
        );
        assert!(folder.read("s.html").contains("<h1>Part of a certificate</h1>"));
    }
    for wrong in ["0/2", "3/2", "1", "1/0"] {
        folder.run(&format!("{RUN} --shard {wrong}")).assert_refused("K/N");
    }
}

#[test]
fn missing_repeated_and_foreign_shards_are_refused() {
    let folder = Folder::with_suite();
    write_shards(&folder, 2, "");
    let mut errors = String::new();
    let mut refuse = |others: &str| {
        let ran = folder.run(&format!("merge 1-of-2.json {others}-o out.json"));
        assert!(ran.code == 2 && !folder.path("out.json").exists(), "{others}");
        errors += &ran.err.replace(env!("CARGO_PKG_VERSION"), "VERSION");
    };
    refuse("");
    refuse("2-of-2.json 1-of-2.json ");
    for other in [
        "--shard 2/3",
        "--shard 2/2 --exchange Design",
        "--shard 2/2 --fail-on warning",
        "--shard 2/2 exports/more.ifc",
        "--strict",
    ] {
        folder.run(&format!("{RUN} {other} -o other.json"));
        refuse("other.json ");
    }
    folder.run("check exports/wall.ifc -o other.json");
    refuse("other.json ");
    let second: Value = serde_json::from_str(&folder.read("2-of-2.json")).unwrap();
    for (pointer, value) in [
        ("/format", json!(2)),
        ("/certificate/format", json!(2)),
        ("/certificate/shard/index", json!(0)),
        ("/certificate/files/1/basic_concepts", json!(1_000)),
        ("/models", json!([])),
    ] {
        let mut changed = second.clone();
        *changed.pointer_mut(pointer).unwrap() = value;
        folder.write("other.json", changed.to_string());
        refuse("other.json ");
    }
    folder.write("mesh.mvdxml", format!("{MESH}\n"));
    folder.run(&format!("{RUN} --shard 2/2 -o other.json"));
    refuse("other.json ");
    snapshot("refusals", &errors);
}

#[test]
fn shards_of_another_version_merge_and_the_certificate_names_it() {
    let folder = Folder::with_suite();
    write_shards(&folder, 2, "");
    let mut second: Value = serde_json::from_str(&folder.read("2-of-2.json")).unwrap();
    second["version"] = json!("0.0.1");
    folder.write("2-of-2.json", second.to_string());
    let merged = folder.run("merge 1-of-2.json 2-of-2.json");
    assert_eq!(merged.code, folder.run(RUN).code);
    assert!(merged.out.contains("0.0.1"), "{}", merged.out);
}

/// A shard as the first release wrote it. Fields may be added to it, but none may change.
#[test]
fn a_stored_shard_is_read_back_whole() {
    fn assert_kept(stored: &Value, merged: &Value, path: &str) {
        match stored {
            Value::Object(members) => {
                members
                    .iter()
                    .for_each(|(key, v)| assert_kept(v, &merged[key], &format!("{path}/{key}")));
            }
            Value::Array(items) => {
                items.iter().enumerate().for_each(|(i, v)| assert_kept(v, &merged[i], path))
            }
            _ => assert_eq!(stored, merged, "{path}"),
        }
    }
    let folder = Folder::new();
    let mut stored: Value = serde_json::from_str(include_str!("format-1.json")).unwrap();
    stored["version"] = json!("0.0.1");
    folder.write("stored.json", stored.to_string());
    let merged = folder.run("merge stored.json --format json").json();
    assert_eq!(merged["certificate"]["verdict"], "fails");
    assert_eq!(merged["certificate"]["coverage"]["exercised"], 3);
    for of_the_whole in ["shard", "verdict", "reason", "coverage"] {
        stored["certificate"].as_object_mut().unwrap().remove(of_the_whole);
    }
    assert_eq!(merged["certificate"]["checked_with"], json!([stored["version"].take()]));
    stored["version"] = json!(env!("CARGO_PKG_VERSION"));
    assert_kept(&stored, &merged, "");
}
