//! The places in a model that have a finding already, for later stages not to report again.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Violation;
use crate::model::{Instance, Model};

/// The faults of the schema that leave a value as it was meant.
const HARMLESS: [&str; 5] =
    ["string-width", "aggregate-size", "repeated-member", "inverse-cardinality", "not-unique"];

/// The places in a model that have a finding already.
pub(crate) struct Faulty<'m> {
    model: &'m Model,
    violations: FxHashMap<Instance, Vec<&'m Violation>>,
    /// The records whose values cannot be trusted.
    records: FxHashSet<Instance>,
    /// What those seem to refer to.
    mentioned: FxHashSet<Instance>,
    /// A repeat is reported on the later instance, and makes the first one fail as well.
    global_ids: FxHashSet<Cow<'m, str>>,
}

impl<'m> Faulty<'m> {
    pub fn new(model: &'m Model, of_schema: &'m [Violation]) -> Self {
        let records: FxHashSet<_> = model.unsound_records().collect();
        let mut violations: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for violation in of_schema {
            if let Some(instance) = violation.instance {
                violations.entry(instance).or_default().push(violation);
            }
        }
        let of_ids = of_schema.iter().filter(|v| v.attribute.as_deref() == Some("GlobalId"));
        let with_ids = of_ids.filter_map(|violation| violation.instance).chain(records.clone());
        Self {
            model,
            violations,
            mentioned: records.iter().flat_map(|&record| model.mentions(record)).collect(),
            global_ids: with_ids.filter_map(|instance| model.text(instance, "GlobalId")).collect(),
            records,
        }
    }

    /// Whether a record that could not be read seems to refer to it.
    pub fn is_mentioned(&self, instance: Instance) -> bool {
        self.mentioned.contains(&instance)
    }

    fn violation(&self, instance: Instance, attribute: &str) -> Option<&Violation> {
        self.violations.get(&instance)?.iter().copied().find(|violation| {
            violation.attribute.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(attribute))
        })
    }

    fn shares_global_id(&self, instance: Instance) -> bool {
        self.model.text(instance, "GlobalId").is_some_and(|id| self.global_ids.contains(&id))
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty() && self.violations.is_empty()
    }

    /// Whether a finding is about this very attribute.
    pub fn has_finding(&self, instance: Instance, attribute: &str) -> bool {
        self.violation(instance, attribute).is_some()
            || (attribute.eq_ignore_ascii_case("GlobalId") && self.shares_global_id(instance))
    }

    /// Whether the attribute may not hold what was meant.
    pub fn is_garbled(&self, instance: Instance, attribute: &str) -> bool {
        self.records.contains(&instance)
            || self
                .violation(instance, attribute)
                .is_some_and(|violation| !HARMLESS.contains(&violation.code))
    }
}
