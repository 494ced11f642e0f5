//! One thing to fix in a model.

use serde::{Deserialize, Serialize};

use super::{Outcome, Severity, Stage};

/// One thing to fix in the model.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Finding {
    /// The worst over the exchanges that were checked.
    pub severity: Severity,
    /// The stage that found it, in a certificate or with validation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stage: Option<Stage>,
    /// Its kind: `unmet`, `excluded` for a concept that is met and should not be, or
    /// `occurrences` for too few or too many instances; or the code of a fault of syntax, schema
    /// or scope; or that of a rule. Only a WHERE rule's code, such as `IfcShapeModel.WR11`, has a dot.
    #[serde(default)]
    pub code: String,
    /// The attribute at fault, in a finding of the schema.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attribute: Option<String>,
    /// What stands in that attribute, if its type is wrong: `integer`, `real`, `string`, `binary`,
    /// `enumeration`, `list`, or the name of an entity or type.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub found_type: Option<String>,
    /// Set on the finding that stands for all those of its code that are not listed: their number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    /// The facets of an IDS specification that the instance fails, each as its kind and what it names,
    /// such as `property Pset_WallCommon.FireRating`. For a wrong count, `minOccurs` or `maxOccurs`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub facets: Vec<String>,
    /// The STEP instance number; `None` for a finding of the model as a whole.
    pub instance: Option<u64>,
    /// What the file calls the instance: `#12`, or its XML id.
    pub label: Option<String>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The instance's `GlobalId`.
    pub global_id: Option<String>,
    /// In a finding of a rule on a face, a placement, a property or the like: the `GlobalId` of the first
    /// element that uses it. The type's name, the storey and the position are then that element's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub owner_global_id: Option<String>,
    /// The instance's `Name`.
    pub name: Option<String>,
    /// The `Name` of the instance's type; its own, if it is a type.
    #[serde(default)]
    pub type_name: Option<String>,
    /// The instance's `Tag`, where most authoring tools put their own id for it.
    #[serde(default)]
    pub tag: Option<String>,
    /// The line in the model, counted from 1.
    pub line: Option<u64>,
    /// The name of the storey that the instance is on.
    pub storey: Option<String>,
    /// The origin of the instance's placement, in metres in the project's coordinates.
    pub position: Option<[f64; 3]>,
    /// The id of the concept, or of the root whose bounds are broken.
    pub concept: Option<String>,
    /// Its name.
    pub concept_name: Option<String>,
    /// The concept's position in [`ModelReport::concepts`](crate::ModelReport::concepts).
    pub concept_index: Option<usize>,
    /// The exchanges in which this is a finding.
    #[serde(default)]
    pub exchanges: Vec<String>,
    /// What was expected and what was found, as one sentence.
    pub message: String,
    /// What was found in this instance.
    #[serde(default)]
    pub found: String,
    /// The message without the details of this instance: the same for findings with one cause.
    #[serde(default)]
    pub cause: String,
    /// What baselines and BCF topics know the cause by, if that is not `cause`: a wording that does
    /// not change with the severity or the units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause_key: Option<String>,
    /// The view's own `RuleMessage` or `Definition`, or an IDS file's `instructions`, as plain text.
    /// For a rule, how to mend the finding.
    pub advice: Option<String>,
    /// The reason for which it is waived, in a model's `waived_findings`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiver: Option<String>,
    /// Whether the baseline lacks it; `None` without a baseline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub is_new: Option<bool>,
}

impl Finding {
    /// Stands between the sentences for two facets.
    pub(crate) const ALSO: &str = ". Also, ";

    /// The code for too few or too many instances.
    pub(crate) const OF_COUNT: &str = "occurrences";

    pub(crate) fn is_of_where_rule(&self) -> bool {
        self.code.contains('.')
    }

    /// The code of a concept's finding.
    pub(crate) fn code_of(outcome: Outcome) -> &'static str {
        if outcome == Outcome::Met { "excluded" } else { "unmet" }
    }
}
