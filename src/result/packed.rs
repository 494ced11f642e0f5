//! Findings as the sources make them. A large model has many findings and few causes, and most of
//! its failing elements fail several times, so each cause and each element is held once.

use std::sync::{Arc, OnceLock};

use super::{Finding, Severity, Stage};
use crate::model::{Instance, Model};

/// A [`Finding`], whose fields describe those here.
#[derive(Debug, Clone)]
pub(crate) struct PackedFinding {
    pub cause: Arc<CauseFacts>,
    pub element: Arc<ElementFacts>,
    pub found: Arc<str>,
    /// `None` if it is what the cause expects, and then what was found.
    pub message: Option<Arc<str>>,
    pub stage: Option<Stage>,
    pub concept_index: Option<usize>,
}

/// What all the findings of one cause say.
#[derive(Debug, Clone)]
pub(crate) struct CauseFacts {
    pub severity: Severity,
    pub code: String,
    pub attribute: Option<String>,
    pub found_type: Option<String>,
    pub count: Option<usize>,
    pub facets: Vec<String>,
    /// The view, of a finding that belongs to one but to none of its concepts.
    pub view: Option<String>,
    pub concept: Option<String>,
    pub concept_name: Option<String>,
    pub exchanges: Vec<String>,
    pub expected: Arc<str>,
    pub text: Arc<str>,
    pub key: Option<Arc<str>>,
    pub advice: Option<Arc<str>>,
    pub waiver: Option<Arc<str>>,
}

/// What all the findings of one instance say. The default is the model as a whole.
#[derive(Debug, Default)]
pub(crate) struct ElementFacts {
    pub instance: Option<u64>,
    pub label: Option<Box<str>>,
    pub entity: Option<Box<str>>,
    pub global_id: Option<Box<str>>,
    pub name: Option<Box<str>>,
    pub tag: Option<Box<str>>,
    pub line: Option<u64>,
    pub owner: Option<Arc<Owner>>,
    /// Set by `locate`, if the report is to tell it.
    pub place: OnceLock<PlaceFacts>,
}

/// The element that an instance is a part of the shape, the placement or the properties of.
#[derive(Debug)]
pub(crate) struct Owner {
    pub number: u64,
    pub global_id: Option<Box<str>>,
}

/// What takes a search of the model to find out.
#[derive(Debug)]
pub(crate) struct PlaceFacts {
    pub storey: Option<Arc<str>>,
    pub position: Option<[f64; 3]>,
    pub type_name: Option<Arc<str>>,
}

impl PackedFinding {
    /// A finding of no concept, with a message of its own.
    pub fn new(cause: CauseFacts, element: ElementFacts, message: &str) -> Self {
        Self { message: Some(message.into()), ..Self::with_found(cause, element, "") }
    }

    /// A finding of no concept, whose message is its cause and then what was found.
    pub fn with_found(cause: CauseFacts, element: ElementFacts, found: &str) -> Self {
        Self {
            cause: Arc::new(cause),
            element: Arc::new(element),
            found: found.into(),
            message: None,
            stage: None,
            concept_index: None,
        }
    }

    pub fn unpacked(&self) -> Finding {
        self.facts().to_finding()
    }
}

impl CauseFacts {
    pub fn new(severity: Severity, code: &str, text: &str) -> Self {
        let text: Arc<str> = text.into();
        Self {
            severity,
            code: code.to_owned(),
            attribute: None,
            found_type: None,
            count: None,
            facets: Vec::new(),
            view: None,
            concept: None,
            concept_name: None,
            exchanges: Vec::new(),
            expected: text.clone(),
            text,
            key: None,
            advice: None,
            waiver: None,
        }
    }
}

impl ElementFacts {
    pub fn of(model: &Model, instance: Instance) -> Self {
        let entity = model.entity(instance).map(|entity| model.schema().entity(entity));
        Self {
            instance: Some(model.number(instance)),
            label: Some(model.label(instance).into()),
            entity: entity.map(|entity| entity.name.as_str().into()),
            global_id: model.text(instance, "GlobalId").map(Into::into),
            name: model.text(instance, "Name").map(Into::into),
            tag: model.text(instance, "Tag").map(Into::into),
            line: Some(model.line(instance)),
            owner: None,
            place: OnceLock::new(),
        }
    }

    /// A line of the file, and no instance.
    pub fn at_line(line: u64) -> Self {
        Self { line: Some(line), ..Self::default() }
    }
}
