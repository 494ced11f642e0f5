//! The words that identify representations and name their types.

use crate::near_miss::did_you_mean;
use crate::rules::release::Release;
use crate::words::{listed, quoted};

/// Groups of words, each with the release that brought it. None has been withdrawn.
pub(super) struct Vocabulary(&'static [(Release, &'static [&'static str])]);

/// IFC2X3 has no list of them.
pub(super) const IDENTIFIERS: Vocabulary = Vocabulary(&[
    (
        Release::Ifc4,
        &[
            "Annotation",
            "Axis",
            "Body",
            "Box",
            "Clearance",
            "CoG",
            "FootPrint",
            "Lighting",
            "Profile",
            "Reference",
            "Surface",
        ],
    ),
    (Release::Ifc4x3, &["Body-Fallback"]),
]);

pub(super) const SHAPE_TYPES: Vocabulary = Vocabulary(&[
    (
        Release::Ifc2x3,
        &[
            "AdvancedSweptSolid",
            "Annotation2D",
            "BoundingBox",
            "Brep",
            "CSG",
            "Clipping",
            "Curve2D",
            "GeometricCurveSet",
            "GeometricSet",
            "MappedRepresentation",
            "SectionedSpine",
            "SolidModel",
            "SurfaceModel",
            "SweptSolid",
        ],
    ),
    (
        Release::Ifc4,
        &[
            "AdvancedBrep",
            "AdvancedSurface",
            "Curve",
            "Curve3D",
            "FillArea",
            "LightSource",
            "Point",
            "PointCloud",
            "Surface",
            "Surface2D",
            "Surface3D",
            "Tessellation",
            "Text",
        ],
    ),
    (Release::Ifc4x3, &["SectionedSurface", "Segment"]),
]);

pub(super) const TOPOLOGY_TYPES: Vocabulary =
    Vocabulary(&[(Release::Ifc2x3, &["Edge", "Face", "Path", "Shell", "Undefined", "Vertex"])]);

impl Vocabulary {
    pub fn has(&self, word: &str, release: Release) -> bool {
        self.words(release).any(|known| known == word)
    }

    /// A word that it lacks, in quotes, with what may be meant or else with all that it has.
    pub fn describe_unknown(&self, word: &str, release: Release) -> String {
        let advice = if self.has(word, Release::Ifc4x3) {
            format!("that is not yet in {}", release.name())
        } else if let Some(question) = did_you_mean(word, self.words(release)) {
            question
        } else {
            let mut words: Vec<_> = self.words(release).collect();
            words.sort_unstable();
            format!("{} has {}", release.name(), listed(&words, "and", words.len()))
        };
        format!("{} ({advice})", quoted(word))
    }

    fn words(&self, release: Release) -> impl Iterator<Item = &'static str> {
        let groups = self.0.iter().filter(move |(since, _)| *since <= release);
        groups.flat_map(|(_, words)| words.iter().copied())
    }
}
