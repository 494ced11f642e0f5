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
    pub(crate) list: Vec<Waiver>,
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
    /// The entity of their instances, or a supertype.
    pub entity: Option<String>,
    /// The `GlobalId` of their instance.
    pub global_id: Option<String>,
    /// Why they are accepted.
    pub reason: String,
    /// The file that it stands in; `None` for `--skip`.
    pub file: Option<String>,
    /// Its line there, counted from 1.
    pub line: Option<u64>,
    /// How many findings it matched.
    pub findings: usize,
    /// Set if it names something that mvdcheck does not know, and so may hold a slip.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

impl Waivers {
    /// Whether one may match the finding of a concept.
    pub(crate) fn bear_on_concepts(&self) -> bool {
        self.list.iter().any(|waiver| waiver.concept.is_some() || waiver.has_code_of_concepts())
    }
}

impl Waiver {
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
        let Some(first) = self.models.first() else { return Vec::new() };
        let mut unused = Vec::new();
        for (index, waiver) in first.waivers.iter().enumerate() {
            let mut uses = self.models.iter().filter_map(|model| model.waivers.get(index));
            if uses.all(|same| same.findings == 0) {
                unused.push(waiver);
            }
        }
        unused
    }
}
