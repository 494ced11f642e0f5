//! The fixtures, and the pieces of which the tests write IDS files.

use mvdcheck::{Model, ModelReport, Options, Views};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

use crate::common::{Folder, Ran};

pub const YARD_IFC: &str = include_str!("yard.ifc");
pub const YARD_IDS: &str = include_str!("yard.ids");

pub const REQUIRED: &str = r#"minOccurs="1" maxOccurs="unbounded""#;
pub const OPTIONAL: &str = r#"minOccurs="0" maxOccurs="unbounded""#;
pub const PROHIBITED: &str = r#"minOccurs="0" maxOccurs="0""#;

impl Folder {
    /// On `yard.ifc`, `yard.ids` fails and `named.ids` conforms. `tags.mvdxml` conforms in the
    /// exchange Design, and fails in Handover.
    pub fn yard() -> Self {
        let folder = Self::empty();
        folder.write("yard.ifc", YARD_IFC);
        folder.write("yard.ids", YARD_IDS);
        folder.write("named.ids", ids("Names", &[walls_with("Named", &attribute("Name"))]));
        folder.write("tags.mvdxml", include_str!("../formats/tags.mvdxml"));
        folder
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Checks `yard.ifc`.
    pub fn check(&self, arguments: &[&str]) -> Ran {
        self.run(&[&["check", "yard.ifc"], arguments].concat())
    }

    /// The exit code, and the part of the JSON report that is about `yard.ifc`.
    #[track_caller]
    pub fn report(&self, arguments: &[&str]) -> (i32, Value) {
        let ran = self.check(&[arguments, &["--format", "json"]].concat());
        (ran.code, ran.json()["models"][0].take())
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "`{old}` is not in {name}");
        self.write(name, text.replace(old, new));
    }
}

/// Each specification has a line of its own, and the first is on line 2.
pub fn ids(title: &str, specifications: &[String]) -> String {
    let namespaces = r#"xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema""#;
    format!(
        "<ids {namespaces}><info><title>{title}</title></info><specifications>\n{}\n</specifications></ids>",
        specifications.join("\n")
    )
}

pub fn specification(name: &str, occurs: &str, entity: &str, requirements: &str) -> String {
    let entity = format!("<entity>{}</entity>", simple("name", entity));
    let mut clauses = format!("<applicability {occurs}>{entity}</applicability>");
    if !requirements.is_empty() {
        clauses += &format!("<requirements>{requirements}</requirements>");
    }
    format!(r#"<specification name="{name}" ifcVersion="IFC4">{clauses}</specification>"#)
}

pub fn walls_with(name: &str, requirements: &str) -> String {
    specification(name, REQUIRED, "IFCWALL", requirements)
}

pub fn simple(parameter: &str, text: &str) -> String {
    format!("<{parameter}><simpleValue>{text}</simpleValue></{parameter}>")
}

pub fn attribute(name: &str) -> String {
    format!("<attribute>{}</attribute>", simple("name", name))
}

pub fn restricted(base: &str, parts: &str) -> String {
    format!(r#"<value><xs:restriction base="xs:{base}">{parts}</xs:restriction></value>"#)
}

/// A facet that demands a `Name` that one of the patterns matches.
pub fn name_matching(patterns: &[impl AsRef<str>]) -> String {
    let mut parts = String::new();
    for pattern in patterns {
        parts += &format!(r#"<xs:pattern value="{}"/>"#, escaped(pattern.as_ref()));
    }
    format!("<attribute>{}{}</attribute>", simple("name", "Name"), restricted("string", &parts))
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// An IFC4 model of one wall for each name, numbered from 1. The names have no `'` and no `\`.
pub fn walls_named(names: &[impl AsRef<str>]) -> String {
    let (header, _) = YARD_IFC.split_once("#1=").unwrap();
    let mut text = header.to_owned();
    for (number, name) in (1..).zip(names) {
        let name = name.as_ref().replace('é', r"\X\E9");
        text += &format!("#{number}=IFCWALL('{number:022}',$,'{name}',$,$,$,$,$,$);\n");
    }
    text + "ENDSEC;\nEND-ISO-10303-21;\n"
}

/// Through the library.
pub fn checked(model: &str, ids: &str) -> mvdcheck::Result<ModelReport> {
    let model = Model::from_bytes("model.ifc", model.into()).unwrap();
    mvdcheck::check(&model, &Views::from_bytes("rules.ids", ids.into())?, &Options::default())
}

/// One field of each member of a JSON array.
#[track_caller]
pub fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|member| member[field].clone()).collect()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn assert_snapshot(folder: &str, name: &str, text: &str) {
    let path = format!("../../snapshots/{folder}");
    insta::with_settings!({snapshot_path => path, prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}
