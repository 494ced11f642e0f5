//! Which parts of IFC a suite uses, and whether validly.
//!
//! A marker says whether a file uses a part. The use is invalid if the file has an error of one of the
//! part's agreements, or an error against the schema in an instance of one of the part's entities.
//! Waivers do not count here: they excuse a fault, and do not mend it.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::certificate::File;
use crate::Severity;
use crate::model::Model;
use crate::rules::Checked;
use crate::rules::agreements;
use crate::rules::markers::{MARKERS, Marker};
use crate::rules::release::Release;
use crate::schema::EntityId;
use crate::validate::Violation;
use crate::words::{counted, grouped, listed};

/// What belongs to a part, besides the agreements that begin with its three letters.
struct Belongings {
    letters: &'static str,
    agreements: &'static [&'static str],
    /// Each stands for the entities whose names begin with its words, and for their subtypes.
    entities: &'static [&'static str],
}

const fn part(
    letters: &'static str,
    agreements: &'static [&'static str],
    entities: &'static [&'static str],
) -> Belongings {
    Belongings { letters, agreements, entities }
}

const BELONGINGS: [Belongings; 24] = [
    part("ALB", &[], &["IfcAlignment", "IfcReferent"]),
    part("ALS", &[], &["IfcCurveSegment", "IfcGradientCurve", "IfcSegmentedReferenceCurve"]),
    part("ANN", &[], &["IfcAnnotation", "IfcTextLiteral"]),
    part(
        "ASM",
        &["OJP001", "SPS003", "aggregation-circle"],
        &["IfcElementAssembly", "IfcRelAggregates"],
    ),
    part("AXG", &[], &[]),
    part("BBX", &[], &["IfcBoundingBox"]),
    part("BLT", &[], &["IfcBuildingElement", "IfcBuiltElement"]),
    part("CLS", &[], &["IfcClassification", "IfcRelAssociatesClassification"]),
    part(
        "CTX",
        &[],
        &[
            "IfcColour",
            "IfcCurveStyle",
            "IfcFillAreaStyle",
            "IfcIndexedColourMap",
            "IfcStyled",
            "IfcSurfaceStyle",
            "IfcSurfaceTexture",
            "IfcTexture",
        ],
    ),
    part("DOC", &[], &["IfcDocument", "IfcRelAssociatesDocument"]),
    part("GDP", &[], &["IfcGrid", "IfcVirtualGridIntersection"]),
    part("GRF", &[], &["IfcCoordinateOperation", "IfcCoordinateReferenceSystem"]),
    part("GRP", &[], &["IfcGroup", "IfcRelAssignsToGroup"]),
    part("LAY", &[], &["IfcPresentationLayer"]),
    part(
        "LIP",
        &[],
        &["IfcAxis2PlacementLinear", "IfcLinearPlacement", "IfcPointByDistanceExpression"],
    ),
    part("LOP", &["placement-circle"], &["IfcLocalPlacement"]),
    part("MAT", &[], &["IfcMaterial", "IfcRelAssociatesMaterial"]),
    part("OJP", &["placement-circle"], &["IfcObjectPlacement"]),
    part(
        "PJS",
        &["project-without-units"],
        &["IfcProject", "IfcNamedUnit", "IfcDerivedUnit", "IfcUnitAssignment"],
    ),
    part("POR", &[], &["IfcPort", "IfcRelConnectsPorts", "IfcRelConnectsPortToElement"]),
    part("QTY", &[], &["IfcElementQuantity", "IfcPhysicalQuantity"]),
    part("SPA", &["GEM002"], &["IfcSpace", "IfcSpatialZone", "IfcRelSpaceBoundary"]),
    part("VER", &[], &["IfcOwnerHistory"]),
    part("VRT", &[], &["IfcVirtualElement"]),
];

/// One part that one file uses.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct PartUse {
    /// The code of its marker.
    pub code: String,
    /// The codes of the file's errors in that part, waived or not.
    pub faults: Vec<String>,
    /// Whether all the agreements of that part were decided.
    pub is_checked: bool,
}

/// One part in all files, which go by their positions in the certificate.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Score {
    /// The code of its marker.
    pub code: String,
    pub part: String,
    pub valid: Vec<usize>,
    pub invalid: Vec<usize>,
    /// The files that use it without a known error, where not all of its agreements were decided.
    pub unchecked: Vec<usize>,
    /// The codes of the errors.
    pub faults: Vec<String>,
}

/// The errors of one file, before waivers and limits.
pub(super) struct Evidence<'m> {
    model: &'m Model,
    of_entities: BTreeSet<(EntityId, &'static str)>,
    /// The entities on which a WHERE rule was not decided.
    undecided: BTreeSet<EntityId>,
    broken: Vec<&'static str>,
    decided: Vec<&'static str>,
}

impl<'m> Evidence<'m> {
    pub fn new(model: &'m Model, violations: &[Violation], where_rules: &Checked) -> Self {
        let mut of_entities = BTreeSet::new();
        let mut add = |instance: Option<_>, code| {
            of_entities
                .extend(instance.and_then(|it| model.entity(it)).map(|entity| (entity, code)));
        };
        for violation in violations {
            add(violation.instance, violation.code);
        }
        let mut undecided = BTreeSet::new();
        for result in &where_rules.results {
            for unchecked in &result.breaches.unchecked {
                undecided.extend(unchecked.place.instance().and_then(|it| model.entity(it)));
            }
            for breach in &result.breaches.found {
                add(breach.place.instance(), result.code);
            }
        }
        Self { model, of_entities, undecided, broken: Vec::new(), decided: Vec::new() }
    }

    pub fn add_agreements(&mut self, agreements: &Checked) {
        for result in agreements.results.iter().filter(|result| result.severity == Severity::Error)
        {
            if !result.breaches.found.is_empty() {
                self.broken.push(result.code);
            }
            if result.breaches.unchecked.is_empty() && !agreements.is_in_doubt() {
                self.decided.push(result.code);
            }
        }
    }

    pub fn parts_in_use(&self) -> Vec<PartUse> {
        let Some(release) = Release::of(self.model.schema()) else { return Vec::new() };
        let in_use = MARKERS
            .par_iter()
            .filter(|marker| marker.releases.contains(&release) && self.uses(marker));
        in_use.map(|marker| self.use_of(marker, release)).collect()
    }

    /// A use can be too faulty for its marker to see.
    fn uses(&self, marker: &Marker) -> bool {
        let letters = marker.code.trim_end_matches('0');
        self.broken.iter().any(|code| code.starts_with(letters)) || (marker.is_used)(self.model)
    }

    fn use_of(&self, marker: &Marker, release: Release) -> PartUse {
        let mut faults = BTreeSet::new();
        let mut is_checked = self.model.unsound_records().next().is_none();
        for belongings in BELONGINGS.iter().filter(|part| marker.code.starts_with(part.letters)) {
            for rule in agreements::all() {
                if belongings.has_agreement(rule.code)
                    && rule.kind.severity() == Severity::Error
                    && rule.releases.contains(&release)
                {
                    is_checked &= self.decided.contains(&rule.code);
                }
            }
            is_checked &= !self.undecided.iter().any(|&it| belongings.has_entity(self.model, it));
            faults.extend(self.broken.iter().filter(|code| belongings.has_agreement(code)));
            for (entity, code) in &self.of_entities {
                if belongings.has_entity(self.model, *entity) {
                    faults.insert(code);
                }
            }
        }
        let faults = faults.into_iter().map(|&code| code.to_owned()).collect();
        PartUse { code: marker.code.to_owned(), faults, is_checked }
    }
}

impl Belongings {
    fn has_agreement(&self, code: &str) -> bool {
        code.starts_with(self.letters) || self.agreements.contains(&code)
    }

    fn has_entity(&self, model: &Model, entity: EntityId) -> bool {
        let schema = model.schema();
        let mut lineage = std::iter::successors(Some(entity), |&own| schema.entity(own).supertype);
        lineage.any(|own| {
            self.entities.iter().any(|start| begins_with_words(&schema.entity(own).name, start))
        })
    }
}

/// `IfcProjectLibrary` begins with `IfcProject`, and `IfcProjectedCRS` does not.
fn begins_with_words(name: &str, start: &str) -> bool {
    // A space heater is no space.
    let rest = name.strip_prefix(start).filter(|rest| !rest.starts_with("Heater"));
    rest.is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

/// A row for each marker. `None` unless all the files that could be read were scored.
pub(super) fn of_suite(files: &[File]) -> Option<Vec<Score>> {
    let mut read = files.iter().filter(|file| file.model.is_some()).peekable();
    if read.peek().is_none() || read.any(|file| file.parts.is_none()) {
        return None;
    }
    let mut scores: Vec<_> = MARKERS.iter().map(Score::new).collect();
    for (position, file) in files.iter().enumerate() {
        for used in file.parts.iter().flatten() {
            if let Some(score) = scores.iter_mut().find(|score| score.code == used.code) {
                score.add(position, used);
            }
        }
    }
    Some(scores)
}

impl Score {
    fn new(marker: &Marker) -> Self {
        Self {
            code: marker.code.to_owned(),
            part: marker.part.to_owned(),
            valid: Vec::new(),
            invalid: Vec::new(),
            unchecked: Vec::new(),
            faults: Vec::new(),
        }
    }

    fn add(&mut self, position: usize, used: &PartUse) {
        if !used.faults.is_empty() {
            self.invalid.push(position);
        } else if used.is_checked {
            self.valid.push(position);
        } else {
            self.unchecked.push(position);
        }
        for fault in &used.faults {
            if let Err(place) = self.faults.binary_search(fault) {
                self.faults.insert(place, fault.clone());
            }
        }
    }

    fn users(&self) -> usize {
        self.valid.len() + self.invalid.len() + self.unchecked.len()
    }

    pub fn is_used(&self) -> bool {
        self.users() > 0
    }

    /// The worst of its files.
    pub fn word(&self) -> &'static str {
        match (self.invalid.len(), self.unchecked.len()) {
            _ if !self.is_used() => "not used",
            (1.., _) => "invalid",
            (0, 1..) => "used",
            (0, 0) => "valid",
        }
    }

    /// Why it has its word: `1 of 3 files: GRF004`.
    pub fn by_files(&self) -> String {
        let files = counted(self.users(), "file");
        match (self.invalid.len(), self.unchecked.len()) {
            (0, 0) => files,
            (0, _) => format!("{files}; not all of its rules were checked"),
            (invalid, _) => {
                format!("{} of {files}: {}", grouped(invalid), listed(&self.faults, "and", 3))
            }
        }
    }
}

/// `14 of 24 parts of IFC used, 2 of them with errors`
pub(super) fn sentence(scores: &[Score]) -> String {
    let used = scores.iter().filter(|score| score.is_used()).count();
    let mut sentence = format!("{used} of {} parts of IFC used", scores.len());
    for (word, words) in [("invalid", "with errors"), ("used", "not fully checked")] {
        if let count @ 1.. = scores.iter().filter(|score| score.word() == word).count() {
            sentence += &format!(", {count} {words}");
        }
    }
    sentence
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::Schema;

    #[test]
    fn each_marker_has_belongings_that_exist() {
        let schemas = Schema::MOST_USED.map(|name| Schema::built_in(name).unwrap());
        for (marker, part) in MARKERS.iter().zip(&BELONGINGS) {
            assert_eq!(marker.code, format!("{}000", part.letters));
            for code in part.agreements {
                assert!(agreements::all().iter().any(|rule| rule.code == *code), "{code}");
            }
            for start in part.entities {
                let mut names =
                    schemas.iter().flat_map(|it| it.entities().map(|id| &it.entity(id).name));
                assert!(names.any(|name| begins_with_words(name, start)), "{start}");
            }
        }
    }
}
