//! Builds IDS files from short strings, and checks models against them.
//!
//! A parameter of a facet is left out if it is `""`, taken as XML if it starts with `<`, and is
//! otherwise a simple value.

use mvdcheck::{Gate, Model, ModelReport, Options, Status, Verdict, Views};

pub use crate::records::step;

pub const REQUIRED: &str = r#"minOccurs="1" maxOccurs="unbounded""#;
pub const OPTIONAL: &str = r#"minOccurs="0" maxOccurs="unbounded""#;
pub const PROHIBITED: &str = r#"minOccurs="0" maxOccurs="0""#;

pub const CONTAINED: &str = "IFCRELCONTAINEDINSPATIALSTRUCTURE";
pub const AGGREGATED: &str = "IFCRELAGGREGATES";

pub const MILLIMETRES: &str = "
    90 SIUnit UnitType=.LENGTHUNIT. Prefix=.MILLI. Name=.METRE.
    units #90
";

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

pub fn parameter(element: &str, value: &str) -> String {
    if value.is_empty() {
        String::new()
    } else if value.starts_with('<') {
        format!("<{element}>{value}</{element}>")
    } else {
        format!("<{element}><simpleValue>{}</simpleValue></{element}>", escaped(value))
    }
}

/// `facets` is like `minInclusive=1 maxExclusive=2`.
pub fn restriction(base: &str, facets: &str) -> String {
    let mut xml = String::new();
    for facet in facets.split_whitespace() {
        let (name, value) = facet.split_once('=').unwrap();
        xml += &format!(r#"<xs:{name} value="{}"/>"#, escaped(value));
    }
    format!(r#"<xs:restriction base="xs:{base}">{xml}</xs:restriction>"#)
}

pub fn pattern(pattern: &str) -> String {
    restriction("string", &format!("pattern={pattern}"))
}

pub fn entity(name: &str) -> String {
    predefined(name, "")
}

pub fn predefined(name: &str, predefined_type: &str) -> String {
    let predefined_type = parameter("predefinedType", predefined_type);
    format!("<entity>{}{predefined_type}</entity>", parameter("name", name))
}

pub fn attribute(name: &str, value: &str) -> String {
    format!("<attribute>{}{}</attribute>", parameter("name", name), parameter("value", value))
}

pub fn property(set: &str, name: &str, data_type: &str, value: &str) -> String {
    let inside =
        [parameter("propertySet", set), parameter("baseName", name), parameter("value", value)];
    with("dataType", data_type, &format!("<property>{}</property>", inside.concat()))
}

/// The property `Set.P`.
pub fn p(data_type: &str, value: &str) -> String {
    property("Set", "P", data_type, value)
}

pub fn classification(system: &str, value: &str) -> String {
    let (system, value) = (parameter("system", system), parameter("value", value));
    format!("<classification>{value}{system}</classification>")
}

pub fn material(value: &str) -> String {
    format!("<material>{}</material>", parameter("value", value))
}

pub fn part_of(relation: &str, whole: &str) -> String {
    with("relation", relation, &format!("<partOf>{}</partOf>", entity(whole)))
}

/// Gives the outermost element an attribute, unless the value is empty.
pub fn with(name: &str, value: &str, xml: &str) -> String {
    if value.is_empty() {
        return xml.to_owned();
    }
    xml.replacen('>', &format!(r#" {name}="{value}">"#), 1)
}

pub fn optional(facet: &str) -> String {
    with("cardinality", "optional", facet)
}

pub fn prohibited(facet: &str) -> String {
    with("cardinality", "prohibited", facet)
}

pub fn specification(occurs: &str, applicability: &str, requirements: &str) -> String {
    let requirements = match requirements {
        "" => String::new(),
        _ => format!("<requirements>{requirements}</requirements>"),
    };
    format!(
        r#"<specification name="S" ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2"><applicability {occurs}>{applicability}</applicability>{requirements}</specification>"#
    )
}

/// A required specification of `IFCWALL`.
pub fn of_walls(requirements: &str) -> String {
    specification(REQUIRED, &entity("IFCWALL"), requirements)
}

pub const NAMESPACE: &str = r#"xmlns="http://standards.buildingsmart.org/IDS""#;

/// A file that does not say which version of IDS it is in.
pub fn undeclared_ids(specifications: &str) -> String {
    format!(
        r#"<ids {NAMESPACE} xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<info><title>T</title></info><specifications>{specifications}</specifications></ids>"#
    )
}

pub fn ids(specifications: &str) -> String {
    let home = "http://standards.buildingsmart.org/IDS";
    let location = format!("{home} {home}/1.0/ids.xsd");
    with("xsi:schemaLocation", &location, &undeclared_ids(specifications))
}

pub fn check_files(model: impl Into<Vec<u8>>, ids: &str, options: &Options) -> ModelReport {
    let model = Model::from_bytes("model.ifc", model.into()).unwrap();
    let views = Views::from_bytes("rules.ids", ids.into()).unwrap();
    mvdcheck::check(&model, &views, options).unwrap()
}

pub fn check_in(schema: &str, records: &str, specifications: &str) -> ModelReport {
    check_files(step(schema, records), &ids(specifications), &Options::default())
}

pub fn check(records: &str, specifications: &str) -> ModelReport {
    check_in("IFC4", records, specifications)
}

/// Each specification as `met|unmet|undetermined`.
pub fn outcomes(report: &ModelReport) -> String {
    let mut all = Vec::new();
    for concept in &report.concepts {
        all.push(
            [&concept.met, &concept.unmet, &concept.undetermined].map(|it| spaced(it)).join("|"),
        );
    }
    all.join(", ")
}

fn spaced(numbers: &[u64]) -> String {
    numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn assert_result(report: &ModelReport, expected: &str, verdict: Verdict) {
    let found = (outcomes(report), report.verdict);
    assert_eq!(found, (expected.to_owned(), verdict), "{:#?}", report.doubts);
}

/// A run in which nothing was required passes, though its verdict is `unrated`.
#[track_caller]
pub fn assert_passes_unchecked(report: &ModelReport) {
    assert_result(report, "||", Verdict::Unrated);
    assert_eq!(report.status(Gate::default()), Status::Passed);
}

/// The outcomes of a check that must have no doubt.
#[track_caller]
pub fn sure(report: &ModelReport) -> String {
    assert!(report.doubts.is_empty(), "{}: {:#?}", outcomes(report), report.doubts);
    outcomes(report)
}

/// How the instances of an entity fare under some requirements.
#[track_caller]
pub fn each(name: &str, records: &str, requirements: &str) -> String {
    sure(&check(records, &specification(REQUIRED, &entity(name), requirements)))
}

#[track_caller]
pub fn walls(records: &str, requirements: &str) -> String {
    each("IFCWALL", records, requirements)
}

#[track_caller]
pub fn selected_in(schema: &str, records: &str, applicability: &str) -> String {
    let report = check_in(schema, records, &specification(REQUIRED, applicability, ""));
    sure(&report).trim_end_matches('|').to_owned()
}

#[track_caller]
pub fn selected(records: &str, applicability: &str) -> String {
    selected_in("IFC4", records, applicability)
}

/// Walls from #1, each with one of these values or properties as `Set.P`.
pub fn walls_with(values: &[&str]) -> String {
    let mut records = String::new();
    for (number, value) in (1..).zip(values) {
        records += &format!("{number} Wall\n{number} has Set P={value}\n");
    }
    records
}

/// As `walls_with`, for literals of one type that are separated by spaces.
pub fn walls_of(data_type: &str, literals: &str) -> String {
    let values: Vec<_> = literals.split(' ').map(|it| format!("{data_type}({it})")).collect();
    walls_with(&values.iter().map(String::as_str).collect::<Vec<_>>())
}

/// How such walls fare when `Set.P` must have this type and value.
#[track_caller]
pub fn compared(data_type: &str, literals: &str, value: &str) -> String {
    walls(&walls_of(data_type, literals), &p(data_type, value))
}

#[track_caller]
pub fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in {text:?}");
    }
}

#[track_caller]
pub fn assert_notes(report: &ModelReport, phrases: &[&str]) {
    assert_says(&report.notes.join("\n"), phrases);
}
