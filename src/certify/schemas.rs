//! Generates the JSON schemas in docs/ from the types. `UPDATE_SCHEMAS=1 cargo test` writes them.

use std::path::Path;

use schemars::{JsonSchema, schema_for};

use crate::{Certificate, Report};

/// As for reading, so that a field which a later release added is optional and old files stay valid.
fn assert_is_current<T: JsonSchema>(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name);
    let generated = serde_json::to_string_pretty(&schema_for!(T)).unwrap() + "\n";
    if std::env::var_os("UPDATE_SCHEMAS").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap();
    assert!(stored == generated, "{name} is out of date; run `UPDATE_SCHEMAS=1 cargo test --lib`");
}

#[test]
fn the_schema_of_the_report_is_that_of_its_types() {
    assert_is_current::<Report>("report.schema.json");
}

#[test]
fn the_schema_of_the_certificate_is_that_of_its_types() {
    assert_is_current::<Certificate>("certificate.schema.json");
}
