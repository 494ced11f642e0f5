//! Deviations that a user accepts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Finding, Outcome, Report};
use crate::words::{listed, quoted};

/// The accepted deviations of a run. A finding that one of them matches stays in the report, and
/// fails nothing.
///
/// ```
/// use mvdcheck::{Input, Options};
///
/// let mut options = Options::default();
/// options.waivers.add_code("IFC106")?;
/// let file = "Code,Entity,Reason\nSPS008,IfcSite,The client wants the terrain on the site\n";
/// options.waivers.add_file(Input::from_bytes("waivers.csv", file.into()))?;
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Waivers {
    pub(crate) list: Arc<Vec<Waiver>>,
    /// The name and the bytes of each file, for a certificate to record.
    pub(crate) files: Vec<(String, Arc<[u8]>)>,
}

/// One accepted deviation. It matches the findings of which all that it names is true.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Waiver {
    /// The code of the findings.
    pub code: Option<String>,
    /// The name or the id of their concept.
    pub concept: Option<String>,
    /// The entity of their instances, or a supertype. With a `global_id`, also that of that element.
    pub entity: Option<String>,
    /// The `GlobalId` of their instance, or of the element that uses it.
    pub global_id: Option<String>,
    /// Why they are accepted.
    pub reason: String,
    /// The file that it stands in; `None` for `--skip`.
    pub file: Option<String>,
    /// Its line there, counted from 1.
    pub line: Option<u64>,
    /// How many findings it matched, in all models.
    pub findings: usize,
    /// What may keep it from matching, such as a misspelt code or a rule that was not asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

/// The waivers of a run, and how many findings of one model some of them matched.
#[derive(Debug, Clone, Default)]
pub(crate) struct WaiverUses {
    pub waivers: Arc<Vec<Waiver>>,
    /// By their positions.
    pub counts: Vec<(usize, usize)>,
}

impl Waivers {
    /// Whether one may match the finding of a concept.
    pub(crate) fn bear_on_concepts(&self) -> bool {
        self.list.iter().any(|waiver| waiver.concept.is_some() || waiver.has_code_of_concepts())
    }
}

impl Waiver {
    fn is_same_as(&self, other: &Self) -> bool {
        (&self.file, self.line, &self.code) == (&other.file, other.line, &other.code)
    }

    pub(crate) fn has_code_of_concepts(&self) -> bool {
        let Some(code) = &self.code else { return false };
        let codes = [Finding::code_of(Outcome::Unmet), Finding::code_of(Outcome::Met)];
        codes.into_iter().chain([Finding::OF_COUNT]).any(|own| own.eq_ignore_ascii_case(code))
    }

    /// `waivers.csv:3: the waiver of SPS007 for IfcDoor matches no finding`
    pub(crate) fn unused_sentence(&self) -> String {
        let concept = self.concept.as_deref().map(quoted);
        let what: Vec<_> = self.code.iter().chain(&concept).collect();
        let mut sentence = match (&self.file, self.line) {
            (Some(file), Some(line)) => {
                format!("{file}:{line}: the waiver of {}", listed(&what, "in", 2))
            }
            _ => format!("--skip {}", listed(&what, "in", 2)),
        };
        let element: Vec<_> = self.entity.iter().chain(&self.global_id).cloned().collect();
        if !element.is_empty() {
            sentence += &format!(" for {}", element.join(" "));
        }
        sentence += " matches no finding";
        match &self.hint {
            Some(hint) => format!("{sentence}; {hint}"),
            None => sentence,
        }
    }
}

impl Report {
    /// The waivers that match no finding of any model.
    pub fn unused_waivers(&self) -> Vec<&Waiver> {
        self.waivers.iter().filter(|waiver| waiver.findings == 0).collect()
    }

    pub(super) fn count_waivers(&mut self, uses: &WaiverUses) {
        let mut waivers = uses.waivers.to_vec();
        for &(index, count) in &uses.counts {
            waivers[index].findings = count;
        }
        self.add_waivers(waivers);
    }

    /// Adds to the counts of those that it has in the same places.
    pub(crate) fn add_waivers(&mut self, waivers: Vec<Waiver>) {
        for (index, waiver) in waivers.into_iter().enumerate() {
            match self.waivers.get_mut(index).filter(|known| known.is_same_as(&waiver)) {
                Some(known) => known.findings = known.findings.saturating_add(waiver.findings),
                None => self.waivers.push(waiver),
            }
        }
    }
}
