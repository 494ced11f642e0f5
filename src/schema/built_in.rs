//! The embedded schemas, and the other names that files give them.

use std::sync::{Arc, OnceLock};

use super::{Schema, link, table};

pub(super) struct BuiltIn {
    pub(super) name: &'static str,
    /// The schema that the table holds its differences from.
    pub(super) base: Option<&'static str>,
    table: &'static str,
}

macro_rules! embed {
    ($name:literal, $base:expr) => {
        BuiltIn {
            name: $name,
            base: $base,
            table: include_str!(concat!("../../schemas/", $name, ".txt")),
        }
    };
}

pub(super) const ALL: [BuiltIn; 12] = [
    embed!("IFC2X3", None),
    embed!("IFC4", None),
    embed!("IFC4X1", Some("IFC4")),
    embed!("IFC4X2", Some("IFC4")),
    embed!("IFC4X3_RC1", Some("IFC4X2")),
    embed!("IFC4X3_RC2", Some("IFC4X3_RC1")),
    embed!("IFC4X3_RC3", Some("IFC4X3_RC4")),
    embed!("IFC4X3_RC4", Some("IFC4X3")),
    embed!("IFC4X3", Some("IFC4X3_ADD2")),
    embed!("IFC4X3_TC1", Some("IFC4X3_ADD2")),
    embed!("IFC4X3_ADD1", Some("IFC4X3_ADD2")),
    embed!("IFC4X3_ADD2", None),
];

/// Editions of a release that its embedded schema reads as they are.
const EDITIONS: [(&str, &[&str]); 4] = [
    ("IFC2X3", &["IFC2X3_FINAL", "IFC2X3_TC1"]),
    ("IFC4", &["IFC4_FINAL", "IFC4_ADD1", "IFC4_ADD2", "IFC4_ADD2_TC1", "IFC4ADD1", "IFC4ADD2"]),
    ("IFC4X1", &["IFC4X1_FINAL"]),
    ("IFC4X2", &["IFC4X2_FINAL"]),
];

/// Earlier releases and drafts, read with the nearest embedded schema.
const STAND_INS: [(&str, &[&str]); 3] = [
    ("IFC2X3", &["IFC2X", "IFC2X_FINAL", "IFC2X_PLATFORM", "IFC2X2", "IFC2X2_", "IFC2X3_"]),
    ("IFC4", &["IFC2X4", "IFC2X4_", "IFC4_RC4", "IFC4RC4"]),
    ("IFC4X1", &["IFC4X1_"]),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|built_in| built_in.name)
}

pub(super) fn schema(name: &str) -> Option<Arc<Schema>> {
    static LOADED: [OnceLock<Arc<Schema>>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
    let name = exact_name(name)?;
    let index = names().position(|known| known == name)?;
    let load =
        || Arc::new(link::link(name, &lines(name)).expect("a test links every embedded table"));
    Some(LOADED[index].get_or_init(load).clone())
}

pub(super) fn exact_name(name: &str) -> Option<&'static str> {
    let name = name.trim().to_ascii_uppercase();
    let alias = aliased(&EDITIONS, &name).or_else(|| aliased(&STAND_INS, &name));
    alias.or_else(|| names().find(|known| *known == name))
}

pub(super) fn is_stand_in(name: &str) -> bool {
    let name = name.trim().to_ascii_uppercase();
    aliased(&EDITIONS, &name).is_none() && aliased(&STAND_INS, &name).is_some()
}

/// An alias that ends in `_` takes any suffix.
fn aliased(aliases: &[(&'static str, &[&str])], name: &str) -> Option<&'static str> {
    let fits = |alias: &&str| name == *alias || alias.ends_with('_') && name.starts_with(alias);
    aliases.iter().find(|(_, aliases)| aliases.iter().any(fits)).map(|(schema, _)| *schema)
}

fn lines(name: &str) -> Vec<&'static str> {
    let built_in = ALL.iter().find(|built_in| built_in.name == name).expect("an embedded name");
    let base = built_in.base.map(lines).unwrap_or_default();
    table::apply(base, built_in.table).expect("embedded tables have the current format")
}
