//! Reads a finding in one way, whether it is packed or not.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::{Finding, Gate, Outcome, PackedFinding, Severity, Stage};

/// A finding wherever it is held. Small, for lists.
#[derive(Clone, Copy)]
pub(crate) enum FindingRef<'r> {
    Whole(&'r Finding),
    Packed(&'r PackedFinding),
}

/// The fields of a [`Finding`], borrowed. It serializes as that does.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct FindingFacts<'r> {
    pub severity: Severity,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage: Option<Stage>,
    pub code: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attribute: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub found_type: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    pub facets: &'r [String],
    pub instance: Option<u64>,
    pub label: Option<&'r str>,
    pub entity: Option<&'r str>,
    pub global_id: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub owner_global_id: Option<&'r str>,
    pub name: Option<&'r str>,
    pub type_name: Option<&'r str>,
    pub tag: Option<&'r str>,
    pub line: Option<u64>,
    pub storey: Option<&'r str>,
    pub position: Option<[f64; 3]>,
    pub concept: Option<&'r str>,
    pub concept_name: Option<&'r str>,
    pub concept_index: Option<usize>,
    pub exchanges: &'r [String],
    pub message: Message<'r>,
    pub found: &'r str,
    pub cause: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause_key: Option<&'r str>,
    pub advice: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waiver: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_new: Option<bool>,
}

/// A finding's sentence, which is joined only where it is written.
#[derive(Clone, Copy)]
pub(crate) enum Message<'r> {
    Whole(&'r str),
    InParts { expected: &'r str, found: &'r str },
}

impl<'r> FindingRef<'r> {
    #[inline(always)]
    pub fn facts(self) -> FindingFacts<'r> {
        match self {
            Self::Whole(finding) => finding.facts(),
            Self::Packed(finding) => finding.facts(),
        }
    }

    pub fn severity(self) -> Severity {
        match self {
            Self::Whole(finding) => finding.severity,
            Self::Packed(finding) => finding.cause.severity,
        }
    }

    /// How many findings it stands for.
    pub fn count(self) -> usize {
        let count = match self {
            Self::Whole(finding) => finding.count,
            Self::Packed(finding) => finding.cause.count,
        };
        count.unwrap_or(1)
    }

    /// `None` unless it was compared with a baseline, which unpacks it.
    pub fn is_new(self) -> Option<bool> {
        match self {
            Self::Whole(finding) => finding.is_new,
            Self::Packed(_) => None,
        }
    }

    /// Whether it fails the run.
    pub fn fails(self, gate: Gate) -> bool {
        self.severity() <= gate.fail_on && self.is_new() != Some(false)
    }

    /// What its message says beyond its cause.
    pub fn detail(self) -> &'r str {
        match self {
            Self::Packed(PackedFinding { message: None, cause, found, .. }) => {
                Message::InParts { expected: &cause.expected, found }.beyond(&cause.text, found)
            }
            _ => self.facts().detail(),
        }
    }

    /// Findings with the same number have the same element; those with different ones still may.
    /// It spares a look at the element, which on a large model is a miss of the processor's cache.
    pub fn element_address(self) -> usize {
        match self {
            Self::Whole(finding) => std::ptr::from_ref(finding).addr(),
            Self::Packed(finding) => Arc::as_ptr(&finding.element).addr(),
        }
    }

    /// Likewise, for all that is said of its cause, its concept included.
    pub fn cause_address(self) -> usize {
        match self {
            Self::Whole(finding) => std::ptr::from_ref(finding).addr(),
            Self::Packed(finding) => Arc::as_ptr(&finding.cause).addr(),
        }
    }
}

impl Finding {
    #[inline(always)]
    pub(crate) fn facts(&self) -> FindingFacts<'_> {
        FindingFacts {
            severity: self.severity,
            stage: self.stage,
            code: &self.code,
            attribute: self.attribute.as_deref(),
            found_type: self.found_type.as_deref(),
            count: self.count,
            facets: &self.facets,
            instance: self.instance,
            label: self.label.as_deref(),
            entity: self.entity.as_deref(),
            global_id: self.global_id.as_deref(),
            owner_global_id: self.owner_global_id.as_deref(),
            name: self.name.as_deref(),
            type_name: self.type_name.as_deref(),
            tag: self.tag.as_deref(),
            line: self.line,
            storey: self.storey.as_deref(),
            position: self.position,
            concept: self.concept.as_deref(),
            concept_name: self.concept_name.as_deref(),
            concept_index: self.concept_index,
            exchanges: &self.exchanges,
            message: Message::of(&self.message, &self.found),
            found: &self.found,
            cause: &self.cause,
            cause_key: self.cause_key.as_deref(),
            advice: self.advice.as_deref(),
            waiver: self.waiver.as_deref(),
            is_new: self.is_new,
        }
    }
}

impl PackedFinding {
    /// Inlined, so that a caller pays only for the fields that it reads.
    #[inline(always)]
    pub fn facts(&self) -> FindingFacts<'_> {
        let (cause, element) = (&*self.cause, &*self.element);
        let place = element.place.get();
        FindingFacts {
            severity: cause.severity,
            stage: self.stage,
            code: &cause.code,
            attribute: cause.attribute.as_deref(),
            found_type: cause.found_type.as_deref(),
            count: cause.count,
            facets: &cause.facets,
            instance: element.instance,
            label: element.label.as_deref(),
            entity: element.entity.as_deref(),
            global_id: element.global_id.as_deref(),
            owner_global_id: element.owner.as_ref().and_then(|owner| owner.global_id.as_deref()),
            name: element.name.as_deref(),
            type_name: place.and_then(|place| place.type_name.as_deref()),
            tag: element.tag.as_deref(),
            line: element.line,
            storey: place.and_then(|place| place.storey.as_deref()),
            position: place.and_then(|place| place.position),
            concept: cause.concept.as_deref(),
            concept_name: cause.concept_name.as_deref(),
            concept_index: self.concept_index,
            exchanges: &cause.exchanges,
            message: match &self.message {
                Some(message) => Message::of(message, &self.found),
                None => Message::InParts { expected: &cause.expected, found: &self.found },
            },
            found: &self.found,
            cause: &cause.text,
            cause_key: cause.key.as_deref(),
            advice: cause.advice.as_deref(),
            waiver: cause.waiver.as_deref(),
            is_new: None,
        }
    }
}

impl<'r> FindingFacts<'r> {
    /// The outcome of its concept, if it has one.
    pub fn outcome(&self) -> Outcome {
        if self.code == Finding::code_of(Outcome::Met) { Outcome::Met } else { Outcome::Unmet }
    }

    /// The GlobalId by which a viewer or an authoring tool finds what is to be mended.
    pub fn element_id(&self) -> Option<&'r str> {
        self.owner_global_id.or(self.global_id)
    }

    /// What the message says beyond the cause.
    pub fn detail(&self) -> &'r str {
        self.message.beyond(self.cause, self.found)
    }

    /// What a baseline and a BCF topic know its cause by.
    pub fn lasting_cause(&self) -> &'r str {
        self.cause_key.unwrap_or(self.cause)
    }

    pub fn to_finding(self) -> Finding {
        Finding {
            severity: self.severity,
            stage: self.stage,
            code: self.code.to_owned(),
            attribute: self.attribute.map(str::to_owned),
            found_type: self.found_type.map(str::to_owned),
            count: self.count,
            facets: self.facets.to_vec(),
            instance: self.instance,
            label: self.label.map(str::to_owned),
            entity: self.entity.map(str::to_owned),
            global_id: self.global_id.map(str::to_owned),
            owner_global_id: self.owner_global_id.map(str::to_owned),
            name: self.name.map(str::to_owned),
            type_name: self.type_name.map(str::to_owned),
            tag: self.tag.map(str::to_owned),
            line: self.line,
            storey: self.storey.map(str::to_owned),
            position: self.position,
            concept: self.concept.map(str::to_owned),
            concept_name: self.concept_name.map(str::to_owned),
            concept_index: self.concept_index,
            exchanges: self.exchanges.to_vec(),
            message: self.message.text().into_owned(),
            found: self.found.to_owned(),
            cause: self.cause.to_owned(),
            cause_key: self.cause_key.map(str::to_owned),
            advice: self.advice.map(str::to_owned),
            waiver: self.waiver.map(str::to_owned),
            is_new: self.is_new,
        }
    }
}

impl<'r> Message<'r> {
    pub const SEPARATOR: &'static str = "; ";

    /// The parts that a joined message was made of, so that it is written as a packed one is.
    #[inline]
    fn of(message: &'r str, found: &'r str) -> Self {
        match message.strip_suffix(found).and_then(|start| start.strip_suffix(Self::SEPARATOR)) {
            Some(expected) => Self::InParts { expected, found },
            None => Self::Whole(message),
        }
    }

    pub fn text(self) -> Cow<'r, str> {
        match self {
            Self::Whole(message) => message.into(),
            Self::InParts { expected, found } => [expected, Self::SEPARATOR, found].concat().into(),
        }
    }

    fn beyond(self, cause: &str, found: &'r str) -> &'r str {
        match self {
            Self::Whole(message) if message == cause => "",
            Self::Whole(message) if found.is_empty() => message,
            Self::InParts { .. } if self.rest_of(cause) == Some(found) => "",
            _ => found,
        }
    }

    /// What `text` says after the expectation that it shares with this message.
    pub fn rest_of(self, text: &str) -> Option<&str> {
        let Self::InParts { expected, .. } = self else { return None };
        text.strip_prefix(expected)?.strip_prefix(Self::SEPARATOR)
    }
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

impl Serialize for Message<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text())
    }
}
