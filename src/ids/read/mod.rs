//! Reads IDS 1.0 and its drafts, in any namespace. All that is not read is recorded as a fault.

mod facets;
mod occurs;
mod suspects;
mod unread;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::document::{Document, Facet, FacetKind, Occurs, Specification, Usage, VERSIONS};
use super::fault::{Effect, Fault};
use super::pattern::Patterns;
use crate::document::xml::{self, Attribute, Element};
use crate::document::{Code, Purpose, SourceFile};
use crate::near_miss::did_you_mean;
use crate::schema::Schema;
use crate::words::{file_name, quoted};
use crate::{ErrorKind, Result};

const NAMESPACE: &str = "http://standards.buildingsmart.org/IDS";
const DETAILS: [&str; 6] = ["version", "date", "author", "copyright", "purpose", "milestone"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Applicability,
    Requirements,
}

#[derive(Default)]
struct Reader {
    title: Option<String>,
    description: Option<String>,
    details: Vec<(&'static str, String)>,
    specifications: Vec<Specification>,
    /// Of the specification that is being read, or else of the file.
    faults: Vec<Fault>,
    patterns: Patterns,
    declares_standard: bool,
    has_unsure_text: bool,
    identifiers: FxHashSet<String>,
    /// How many specifications have had each name.
    names: FxHashMap<String, usize>,
}

impl Document {
    pub fn read(file: SourceFile, purpose: Purpose) -> Result<Self> {
        let mut reader = Reader { has_unsure_text: file.has_unsure_text, ..Reader::default() };
        match xml::parse(&file.text) {
            Ok(root) => reader.file(&root),
            Err(error) if purpose == Purpose::Lint => {
                reader.add(Fault::new(Code::XmlSyntax, &file.place_of(&error), error.cause));
            }
            Err(error) => {
                return Err(file.error_at(error.offset, error.cause).of_kind(ErrorKind::View));
            }
        }
        let is_standard = reader.declares_standard && !reader.has_seen_draft();
        for fault in reader.specifications.iter_mut().flat_map(|one| &mut one.faults) {
            if fault.effect == Effect::LetterCase {
                fault.effect = if is_standard {
                    Effect::Doubt
                } else {
                    Effect::Draft("entities in mixed case")
                };
            }
        }
        Ok(Self {
            title: reader.title.unwrap_or_else(|| file_name(&file.name).to_owned()),
            description: reader.description,
            details: reader.details,
            specifications: reader.specifications,
            faults: reader.faults,
            is_standard,
            file,
        })
    }
}

impl Reader {
    fn add(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    fn has_seen_draft(&self) -> bool {
        let mut faults = self.specifications.iter().flat_map(|one| &one.faults);
        faults.any(|fault| matches!(fault.effect, Effect::Draft(_)))
    }

    fn file(&mut self, root: &Element<'_>) {
        let location = root.value("schemaLocation").and_then(|it| it.split_whitespace().last());
        self.declares_standard = location.is_some_and(|it| it.ends_with("/1.0/ids.xsd"));
        let is_namespace = |attribute: &Attribute<'_>| {
            attribute.local_name.is_empty() && attribute.value == NAMESPACE
        };
        if !root.attributes.iter().any(is_namespace) {
            let fault = Fault::new(
                Code::NonstandardXml,
                &root.name_at,
                format!("the namespace of IDS is {NAMESPACE}"),
            );
            self.add(
                fault.with_effect(Effect::Noted("another namespace than that of IDS, or none")),
            );
        }
        for info in root.children("info") {
            self.info(info);
        }
        for specification in root.list("specifications", "specification") {
            let of_file = std::mem::take(&mut self.faults);
            let specification = self.specification(specification);
            self.specifications.push(specification);
            self.faults = of_file;
        }
        self.report_unread(root);
        if self.specifications.is_empty() {
            let message = "the file has no specification, so it requires nothing";
            self.add(Fault::new(Code::MissingContent, &root.name_at, message));
        }
    }

    fn info(&mut self, info: &Element<'_>) {
        self.title = self.title.take().or(text_in(info, "title"));
        self.description = self.description.take().or(text_in(info, "description"));
        for name in DETAILS {
            self.details.extend(text_in(info, name).map(|text| (name, text)));
        }
    }

    fn specification(&mut self, element: &Element<'_>) -> Specification {
        let name = self.name(element);
        let id = self.id(element, &name);
        let versions = self.versions(element);
        let clause = self.only_child(element, &["applicability"]);
        let occurs = self.occurs_of_specification(element, clause);
        let mut applicability = Vec::new();
        if let Some(clause) = clause {
            applicability = self.facets(clause, Clause::Applicability);
        }
        if clause.is_none_or(|clause| clause.children.is_empty()) {
            let at = &clause.unwrap_or(element).name_at;
            let fault = Fault::new(Code::MissingContent, at, "nothing says what this applies to");
            self.add(
                fault.with_help("put at least one facet, such as <entity>, in <applicability>"),
            );
        }
        // The entity is the quickest to test, and it tells which instances to try.
        applicability.sort_by_key(|facet| !matches!(facet.kind, FacetKind::Entity(_)));
        let mut requirements = Vec::new();
        let mut description_of_requirements = None;
        for clause in element.children("requirements") {
            description_of_requirements = prose(clause, "description");
            let facets = self.facets(clause, Clause::Requirements);
            requirements.reserve_exact(facets.len());
            requirements.extend(facets);
        }
        self.check_purpose(element, occurs, &requirements);
        let (description, instructions) =
            (prose(element, "description"), prose(element, "instructions"));
        self.report_unread(element);
        element.pass_over();
        Specification {
            name,
            id,
            at: element.name_at.clone(),
            versions,
            description,
            instructions,
            description_of_requirements,
            occurs,
            applicability,
            requirements,
            faults: std::mem::take(&mut self.faults),
        }
    }

    fn name(&mut self, element: &Element<'_>) -> String {
        if let Some(name) = element.value("name") {
            return name.to_owned();
        }
        self.add(Fault::new(
            Code::NonstandardXml,
            &element.name_at,
            "this specification has no name",
        ));
        format!("Specification {}", self.specifications.len() + 1)
    }

    /// One that is made up does not change when other specifications are added or moved.
    fn id(&mut self, element: &Element<'_>, name: &str) -> String {
        if let Some(identifier) = element.value("identifier") {
            if !self.identifiers.insert(identifier.to_owned()) {
                let message =
                    format!("another specification has the identifier {} too", quoted(identifier));
                self.add(Fault::new(Code::RepeatedUuid, &element.name_at, message));
            }
            return identifier.to_owned();
        }
        let repeat = self.names.entry(name.to_owned()).or_default();
        *repeat += 1;
        Uuid::new_v5(&Uuid::NAMESPACE_URL, format!("ids:{repeat}:{name}").as_bytes()).to_string()
    }

    fn versions(&mut self, element: &Element<'_>) -> Vec<String> {
        let Some(attribute) = element.attribute("ifcVersion") else {
            let message = "this specification has no ifcVersion";
            self.add(Fault::new(Code::NonstandardXml, &element.name_at, message));
            return Vec::new();
        };
        let mut versions = Vec::new();
        for written in attribute.value.split([' ', ',']).filter(|word| !word.is_empty()) {
            let version = written.to_ascii_uppercase();
            if version == "IFC4X3" {
                let fault =
                    Fault::new(Code::DraftIds, &attribute.value_at, "`IFC4X3` is of the drafts");
                self.add(
                    fault
                        .with_help("write IFC4X3_ADD2")
                        .with_effect(Effect::Noted("IFC4X3, as the drafts name IFC4X3_ADD2")),
                );
            } else if !VERSIONS.contains(&written) {
                let lack = match Schema::release_named(written) {
                    Some(_) => "none of IFC2X3, IFC4 and IFC4X3_ADD2",
                    None => "no known release",
                };
                let message = format!("ifcVersion names {}, which is {lack}", quoted(written));
                let fault = Fault::new(Code::UnknownSchema, &attribute.value_at, message);
                self.add(fault.with_hint(did_you_mean(written, VERSIONS)));
            }
            versions.push(version);
        }
        versions
    }

    fn check_purpose(&mut self, element: &Element<'_>, occurs: Occurs, requirements: &[Facet]) {
        match requirements.first() {
            Some(first) if occurs.usage() == Usage::Prohibited => {
                let message = "a prohibited specification cannot have requirements";
                let fault = Fault::new(Code::Contradiction, &first.at, message);
                self.add(
                    fault.with_help("move them into the applicability, or prohibit the facets"),
                );
            }
            None if occurs == Occurs::OPTIONAL => {
                let message =
                    "this specification is optional and requires nothing, so it cannot fail";
                self.add(Fault::new(Code::IdleRequirement, &element.name_at, message));
            }
            _ => {}
        }
    }

    /// The first child with one of these names. A second one is a fault.
    fn only_child<'e, 't>(
        &mut self,
        parent: &'e Element<'t>,
        names: &'e [&str],
    ) -> Option<&'e Element<'t>> {
        let mut children = parent.children_among(names);
        let first = children.next();
        for repeat in children {
            repeat.pass_over();
            let message = format!("<{}> takes only one <{}>", parent.name, names.join("> or <"));
            self.add(Fault::new(Code::SkippedContent, &repeat.name_at, message));
        }
        first
    }
}

fn prose(element: &Element<'_>, attribute: &str) -> Option<String> {
    element.value(attribute).map(str::to_owned)
}

fn text_in(parent: &Element<'_>, name: &str) -> Option<String> {
    let texts: Vec<_> = parent.children(name).map(|child| child.read_text().to_owned()).collect();
    texts.into_iter().find(|text| !text.is_empty())
}
