//! What a user chooses about a check.

use crate::{Level, Rules, Severity, Waivers};

/// Which concepts to check, and how to read them. The default checks everything, leniently.
///
/// ```
/// let mut options = mvdcheck::Options::default();
/// options.exchange = Some("Handover".to_owned());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Only the model view with this name, code or UUID, or the IDS file with this title.
    pub view: Option<String>,
    /// Only the concepts rated for the exchange with this name, code or UUID. An IDS file has no
    /// exchanges, and is checked in each.
    pub exchange: Option<String>,
    /// Only the concepts whose name contains this text, in any case, or that have it as UUID.
    pub concept: Option<String>,
    /// Only the instances of this entity and its subtypes.
    pub entity: Option<String>,
    /// The level for concepts that have no `Requirement`.
    pub unrated: Option<Level>,
    /// Takes no name from another IFC release, and reads no `and` as a table of alternatives.
    pub strict: bool,
    /// Leaves out the IDS specifications whose `ifcVersion` names only other releases than the model's.
    pub filter_ifc_version: bool,
    /// The language for a view's own messages, such as `de`, where it has several.
    pub language: Option<String>,
    /// Also checks every instance against the schema and its WHERE rules. A certification always does.
    pub validate: bool,
    /// The agreements to check as well. By default there are none.
    pub rules: Rules,
    /// The findings to accept.
    pub waivers: Waivers,
    /// With `Warning`, every rated concept counts as required: a doubt of it makes the verdict
    /// inconclusive.
    pub fail_on: Severity,
    /// How much the report tells.
    pub detail: Detail,
    pub(crate) is_certification: bool,
}

/// How much a report tells. None of it changes a verdict or a count. The default tells all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// Explains and lists only about this many findings of a model, shared among its concepts.
    pub max_findings: Option<usize>,
    /// Gives each finding its storey, its position and the name of its type.
    pub places: bool,
    /// Remembers the model's GlobalIds, by which a baseline tells what was removed from what was fixed.
    pub element_ids: bool,
    /// Keeps the findings in a fraction of the memory, for a report that is to be written or serialized.
    /// [`ModelReport::findings`](crate::ModelReport::findings) then stays empty until
    /// [`unpack`](crate::ModelReport::unpack) is called. Off by default.
    pub packed: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            view: None,
            exchange: None,
            concept: None,
            entity: None,
            unrated: None,
            strict: false,
            filter_ifc_version: false,
            language: None,
            validate: false,
            rules: Rules::default(),
            waivers: Waivers::default(),
            fail_on: Severity::Error,
            detail: Detail::default(),
            is_certification: false,
        }
    }
}

impl Default for Detail {
    fn default() -> Self {
        Self { max_findings: None, places: true, element_ids: true, packed: false }
    }
}

impl Detail {
    /// The counts alone.
    pub(crate) const NONE: Self =
        Self { max_findings: Some(0), places: false, element_ids: false, packed: false };
}
