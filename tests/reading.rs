//! The ways in which a model reaches the reader: files, archives, standard input, other schemas.

mod common;

use std::io::{Cursor, Write};

use common::{Ran, command};
use mvdcheck::{Model, OpenOptions};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const STEP: &str = include_str!("../examples/house.ifc");
const XML: &str = include_str!("fixtures/reading/nested.ifcxml");

fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn count(bytes: impl Into<Vec<u8>>) -> Result<usize, String> {
    let model = Model::from_bytes("m", bytes.into()).map_err(|error| error.to_string())?;
    Ok(model.instance_count())
}

#[test]
fn the_model_is_found_among_other_entries() {
    let others = [("docs/a.pdf", "%PDF"), ("__MACOSX/._a.ifc", "\0"), ("notes.xml", "<notes/>")];
    for (name, content) in [("dir/a.IFC", STEP), ("a.xml", XML), ("a.ifc", XML), ("model", STEP)] {
        let packed = archive(&[&others[..], &[(name, content)]].concat());
        assert_eq!(count(packed), Ok(count(content).unwrap()), "{name}");
    }
    assert_eq!(count(archive(&others)).unwrap_err(), "m: the zip archive holds no IFC model");
}

#[test]
fn an_archive_of_several_models_is_not_one_model() {
    let error = count(archive(&[("a.ifc", STEP), ("b.ifcxml", XML)])).unwrap_err();
    assert!(error.contains("holds 2 models (a.ifc, b.ifcxml)"), "{error}");
}

#[test]
fn an_archive_is_held_to_its_size_and_checksum() {
    let packed = archive(&[("a.ifc", STEP)]);
    let directory = packed.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    let (checksum, size) = (directory + 16, directory + 24);
    for (field, value, cause) in [
        (size, 3_000_000_000u32, "past the limit of 268435456"),
        (size, 100, "cannot unpack a.ifc"),
        (size, 1_000_000, "cannot unpack a.ifc"),
        (checksum, 1, "cannot unpack a.ifc"),
    ] {
        let mut lying = packed.clone();
        lying[field..field + 4].copy_from_slice(&value.to_le_bytes());
        let error = count(lying).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_large_file_is_read_in_parts() {
    let padding = format!("DATA;{}", "/* padding */\n".repeat(400_000));
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(STEP.replacen("DATA;", &padding, 1).as_bytes()).unwrap();
    assert_eq!(Ok(Model::open(file.path()).unwrap().instance_count()), count(STEP));
}

#[test]
fn standard_input_takes_any_format() {
    let check = command(&["check", "-", "--mvd", "examples/handover.mvdxml", "--format", "json"]);
    let report = Ran::with_input(check, archive(&[("a.ifcxml", XML)])).json();
    assert_eq!(report["models"][0]["instances"], 17);
}

#[test]
fn an_express_file_admits_any_schema() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shop.exp");
    std::fs::write(&path, "SCHEMA shop; ENTITY item; name : STRING; END_ENTITY; END_SCHEMA;")
        .unwrap();
    let text = "ISO-10303-21; HEADER; FILE_SCHEMA(('SHOP')); ENDSEC;
        DATA; #1=ITEM('nail'); ENDSEC; END-ISO-10303-21;";
    assert!(count(text).unwrap_err().contains("SHOP, which is not built in; give --schema"));
    let options = OpenOptions::default().schema(path.to_str().unwrap()).unwrap();
    let model = options.read("m", text.into()).unwrap();
    assert_eq!((model.schema_name(), model.instance_count()), ("SHOP", 1));
}
