//! The result for one model. Its JSON form is these types, field for field.

use std::fmt;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::waiver::WaiverUses;
use super::{
    ConceptResult, Doubt, ElementIds, Finding, FindingRef, ModelFault, PackedFinding, StageResult,
    ViewFault,
};

/// The result of checking one model. It serializes as one entry of the JSON report's `models`.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ModelReport {
    /// The path or name that the model was opened with.
    pub path: String,
    /// The schema that it was read with.
    pub schema: String,
    /// How many records it has.
    pub instances: usize,
    /// The time stamp in its header, as written.
    #[serde(default)]
    pub time_stamp: String,
    /// The encoding that its text was read in, if that was a guess.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guessed_encoding: Option<String>,
    /// The `GlobalId` of its `IfcProject`.
    pub project: Option<String>,
    /// The entity that the check was limited to, with its subtypes.
    pub only_entity: Option<String>,
    /// The verdict over all the exchanges that were checked.
    pub verdict: Verdict,
    /// The reason for the verdict, in a few words.
    #[serde(default)]
    pub reason: String,
    /// How many findings are errors.
    #[serde(default)]
    pub errors: usize,
    /// How many findings are warnings.
    #[serde(default)]
    pub warnings: usize,
    /// How many more findings are waived.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub waived: usize,
    /// The names of the model views that were checked.
    #[serde(default)]
    pub views: Vec<String>,
    /// The result for each of them.
    #[serde(default)]
    pub view_results: Vec<ViewResult>,
    /// A verdict for each exchange.
    #[serde(default)]
    pub exchanges: Vec<ExchangeResult>,
    /// The result of each stage, in a certificate or with validation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<StageResult>,
    /// The codes of the agreements that were checked, with `--rules`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<String>,
    /// Every concept that was checked, in the order of the view, even if it applied to nothing.
    pub concepts: Vec<ConceptResult>,
    /// What to fix: those of the whole model, then by concept, then in the order of the model.
    pub findings: Vec<Finding>,
    /// The findings that a waiver excuses. They count in no verdict.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waived_findings: Vec<Finding>,
    /// The required concepts that applied to no instance, by their positions in `concepts`.
    #[serde(default)]
    pub idle_concepts: Vec<usize>,
    /// All that may have hidden a finding.
    #[serde(default)]
    pub doubts: Vec<Doubt>,
    /// Whether a doubt affects the verdict. A model that fails may then have more errors than were found.
    #[serde(default)]
    pub is_incomplete: bool,
    /// What was wrong with the file as it was read.
    #[serde(default)]
    pub model_faults: Vec<ModelFault>,
    /// What is wrong with the view. None of it is the model's fault.
    #[serde(default)]
    pub view_faults: Vec<ViewFault>,
    /// How the files were read, where that was not to the letter.
    #[serde(default)]
    pub notes: Vec<String>,
    /// What has changed since the baseline, if it was compared with one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Changes>,
    #[serde(skip)]
    pub(crate) element_ids: Option<ElementIds>,
    /// Those that `findings` does not hold yet.
    #[serde(skip)]
    pub(crate) packed: Vec<PackedFinding>,
    #[serde(skip)]
    pub(crate) packed_waived: Vec<PackedFinding>,
    #[serde(skip)]
    pub(crate) waiver_uses: WaiverUses,
}

pub(super) fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// What has changed in one model since an earlier report.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
#[non_exhaustive]
pub struct Changes {
    /// The model's path in that report; `None` if it is not there.
    pub path: Option<String>,
    /// How many errors it lacks.
    pub new_errors: usize,
    /// How many warnings it lacks.
    pub new_warnings: usize,
    /// How many findings are in both reports.
    pub known: usize,
    /// The earlier findings that were mended, as they were reported then.
    pub fixed: Vec<Finding>,
    /// The earlier findings whose element is no longer in the model.
    pub removed: Vec<Finding>,
    /// How many earlier findings this run can neither confirm nor clear.
    pub not_rechecked: usize,
}

/// Whether a model meets a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// There is an error.
    Fails,
    /// No error, but there is a doubt.
    Inconclusive,
    /// No rated concept applied to any instance, so nothing was required.
    Unrated,
    /// Rated concepts applied, and there is neither an error nor a doubt.
    Conforms,
}

/// The verdict for one exchange requirement.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ExchangeResult {
    /// Its name in the view.
    pub name: String,
    /// Its id, as written.
    pub uuid: String,
    /// The verdict from the concepts that it rates.
    pub verdict: Verdict,
    /// How many errors its levels make.
    pub errors: usize,
    /// How many warnings its levels make.
    pub warnings: usize,
}

/// The result for one model view. A *check* is one rated concept on one instance, and the view's pass
/// rate is `passed` over the sum of the four counts.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ViewResult {
    /// Its name.
    pub name: String,
    /// The verdict from its concepts.
    pub verdict: Verdict,
    /// How many of its checks gave no finding.
    pub passed: usize,
    /// How many gave an error.
    pub errors: usize,
    /// How many gave a warning.
    pub warnings: usize,
    /// How many could not be decided.
    pub undetermined: usize,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fails => "fails",
            Self::Inconclusive => "inconclusive",
            Self::Unrated => "unrated",
            Self::Conforms => "conforms",
        })
    }
}

impl ModelReport {
    /// Moves the findings that [`Detail::packed`](crate::Detail::packed) held back into `findings` and
    /// `waived_findings`.
    pub fn unpack(&mut self) {
        let packed = std::mem::take(&mut self.packed);
        self.findings.par_extend(packed.par_iter().map(PackedFinding::unpacked));
        let waived = std::mem::take(&mut self.packed_waived);
        self.waived_findings.par_extend(waived.par_iter().map(PackedFinding::unpacked));
    }

    /// Packed or not.
    pub(crate) fn all_waived(&self) -> impl Iterator<Item = FindingRef<'_>> {
        let packed = self.packed_waived.iter().map(FindingRef::Packed);
        self.waived_findings.iter().map(FindingRef::Whole).chain(packed)
    }

    /// Packed or not.
    pub(crate) fn all_findings(&self) -> impl Iterator<Item = FindingRef<'_>> {
        self.findings
            .iter()
            .map(FindingRef::Whole)
            .chain(self.packed.iter().map(FindingRef::Packed))
    }

    pub(crate) fn has_checked_where_rules(&self) -> bool {
        self.stages.iter().any(|stage| stage.has_where_rules)
    }

    pub(crate) fn has_findings(&self) -> bool {
        self.all_findings().next().is_some()
    }

    /// Keeps enough to tell that each concept was exercised. A suite's lists would not fit in memory.
    pub(crate) fn forget_instances_without_findings(&mut self) {
        // A concept with findings is shown with the number of all its instances.
        for concept in self.concepts.iter_mut().filter(|concept| !concept.has_findings()) {
            for instances in [&mut concept.met, &mut concept.unmet] {
                instances.truncate(1);
                instances.shrink_to_fit();
            }
        }
    }

    /// Whether there may be errors that the check could not find.
    pub(crate) fn is_undecided(&self) -> bool {
        self.is_incomplete || self.verdict == Verdict::Inconclusive
    }

    pub(crate) fn counted_doubts(&self) -> impl Iterator<Item = &Doubt> {
        self.doubts.iter().filter(|doubt| doubt.affects_verdict)
    }

    /// The first doubt that names this concept.
    pub(crate) fn doubt_of(&self, concept: usize) -> Option<&Doubt> {
        self.doubts.iter().find(|doubt| doubt.concept_indexes.contains(&concept))
    }

    pub(crate) fn fixed(&self) -> &[Finding] {
        self.baseline.as_ref().map_or(&[], |changes| &changes.fixed)
    }

    pub(crate) fn removed(&self) -> &[Finding] {
        self.baseline.as_ref().map_or(&[], |changes| &changes.removed)
    }

    pub(crate) fn file_name(&self) -> &str {
        crate::words::file_name(&self.path)
    }
}
