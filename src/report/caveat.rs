//! What a reader must know besides the findings, so that a report with none is not taken for a pass.

use super::{ConceptResult, ModelReport, Unreadable, Verdict};
use crate::mvdxml::view::Level;
use crate::words::counted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unreadable,
    Inconclusive,
    Unrated,
    Undetermined,
    ModelFault,
    ViewFault,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::Inconclusive => "inconclusive",
            Self::Unrated => "unrated",
            Self::Undetermined => "undetermined",
            Self::ModelFault => "model-fault",
            Self::ViewFault => "view-fault",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Unreadable => "The model could not be read",
            Self::Inconclusive => "The check is incomplete",
            Self::Unrated => "Nothing was required of the model",
            Self::Undetermined => "Concepts that could not be decided",
            Self::ModelFault => "Faults of the model's file",
            Self::ViewFault => "Faults of the view, for its author to mend",
        }
    }
}

pub(super) struct Caveat<'r> {
    pub kind: Kind,
    pub code: &'r str,
    pub concept: Option<&'r str>,
    pub label: Option<&'r str>,
    /// In the model.
    pub line: Option<u64>,
    pub message: String,
}

impl Caveat<'_> {
    fn new(kind: Kind, message: String) -> Self {
        Self { kind, code: "", concept: None, label: None, line: None, message }
    }

    /// The message after its place, for formats that have no columns.
    pub fn sentence(&self) -> String {
        let line = self.line.map(|line| format!("line {line}"));
        let place: Vec<_> =
            [self.concept, line.as_deref(), self.label].into_iter().flatten().collect();
        if place.is_empty() {
            self.message.clone()
        } else {
            format!("{}: {}", place.join(", "), self.message)
        }
    }
}

impl Unreadable {
    pub(crate) fn sentence(&self) -> String {
        self.caveat().sentence()
    }

    pub(super) fn caveat(&self) -> Caveat<'_> {
        Caveat { line: self.line, ..Caveat::new(Kind::Unreadable, self.message.clone()) }
    }
}

impl ModelReport {
    /// In the order of their kinds. Faults of the view that do not touch this model are left out.
    pub(super) fn caveats(&self) -> Vec<Caveat<'_>> {
        let verdict = match self.verdict {
            Verdict::Unrated => Some(Kind::Unrated),
            _ => self.is_undecided().then_some(Kind::Inconclusive),
        };
        let verdict = verdict.map(|kind| Caveat::new(kind, self.reason.clone()));
        let undetermined =
            self.concepts.iter().filter(|c| c.is_rated() && !c.undetermined.is_empty());
        let undetermined = undetermined.map(|concept| Caveat {
            concept: Some(&concept.name),
            ..Caveat::new(Kind::Undetermined, concept.undetermined_sentence())
        });
        let of_model = self.model_faults.iter().map(|fault| Caveat {
            code: &fault.code,
            label: fault.label.as_deref(),
            line: Some(fault.line),
            ..Caveat::new(Kind::ModelFault, fault.message.clone())
        });
        let of_view = self.view_faults.iter().filter(|fault| fault.affects_result).map(|fault| {
            let help = fault.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            let message = format!("{}: {}{help}", fault.location(), fault.message);
            Caveat { code: &fault.code, ..Caveat::new(Kind::ViewFault, message) }
        });
        verdict.into_iter().chain(undetermined).chain(of_model).chain(of_view).collect()
    }

    /// Whether there may be errors that the check could not find.
    pub(crate) fn is_undecided(&self) -> bool {
        self.is_incomplete || self.verdict == Verdict::Inconclusive
    }
}

impl ConceptResult {
    pub(crate) fn is_rated(&self) -> bool {
        self.requirements.iter().any(|requirement| requirement.level != Level::NotRelevant)
    }

    pub(super) fn undetermined_sentence(&self) -> String {
        let instances = counted(self.undetermined.len(), "instance");
        format!("could not be decided for {instances} of {}", self.entity)
    }
}
