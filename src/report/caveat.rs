//! What a reader must know besides the findings, so that a report with none is not taken for a pass.

use super::{ConceptResult, Doubt, ModelReport, Report, Unreadable, Verdict};
use crate::words::counted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unreadable,
    Inconclusive,
    Doubt,
    Unrated,
    Undetermined,
    ModelFault,
    ViewFault,
    GuessedEncoding,
    UnusedWaiver,
}

impl Kind {
    pub fn leaves_verdict_open(self) -> bool {
        matches!(self, Self::Unreadable | Self::Inconclusive | Self::Doubt)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::Inconclusive => "inconclusive",
            Self::Doubt => "doubt",
            Self::Unrated => "unrated",
            Self::Undetermined => "undetermined",
            Self::ModelFault => "model-fault",
            Self::ViewFault => "view-fault",
            Self::GuessedEncoding => "guessed-encoding",
            Self::UnusedWaiver => "unused-waiver",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Unreadable => "The model could not be read",
            Self::Inconclusive => "The check is incomplete",
            Self::Doubt => "Doubts: what may not have been checked",
            Self::Unrated => "Nothing was required of the model",
            Self::Undetermined => "Concepts that could not be decided",
            Self::ModelFault => "Faults of the model's file",
            Self::ViewFault => "Faults of the view, for its author to mend",
            Self::GuessedEncoding => "The encoding of the model's text was guessed",
            Self::UnusedWaiver => "Waivers that match nothing",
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

impl Doubt {
    fn caveat(&self, concepts: &[ConceptResult]) -> Caveat<'_> {
        let mut message = format!("{}: {}; {}", self.location(), self.message, self.help);
        if let Some(names) = self.concept_names(concepts) {
            message += &format!(" (in doubt: {names})");
        }
        Caveat { code: &self.code, ..Caveat::new(Kind::Doubt, message) }
    }
}

impl Report {
    /// Those of no one model, in the order of their kinds, each with the file that it is about.
    pub(super) fn caveats(&self) -> Vec<(&str, Caveat<'_>)> {
        let mut caveats: Vec<_> =
            self.doubts.iter().map(|doubt| (&*doubt.file, doubt.caveat(&[]))).collect();
        for waiver in self.unused_waivers() {
            let caveat = Caveat::new(Kind::UnusedWaiver, waiver.unused_sentence());
            let code = waiver.code.as_deref().unwrap_or("");
            caveats.push((waiver.file.as_deref().unwrap_or(""), Caveat { code, ..caveat }));
        }
        caveats
    }

    pub(super) fn caveats_of_kind(&self, kind: Kind) -> Vec<Caveat<'_>> {
        let all = self.caveats().into_iter().map(|(_, caveat)| caveat);
        all.filter(|caveat| caveat.kind == kind).collect()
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
        let of_view = self.view_faults.iter().filter(|fault| fault.affects_result);
        let of_view = of_view.map(|fault| Caveat {
            code: &fault.code,
            ..Caveat::new(Kind::ViewFault, fault.to_string())
        });
        let guess = self.note_on_encoding().map(|note| Caveat::new(Kind::GuessedEncoding, note));
        let doubts = self.counted_doubts().map(|doubt| doubt.caveat(&self.concepts));
        verdict
            .into_iter()
            .chain(doubts)
            .chain(undetermined)
            .chain(of_model)
            .chain(of_view)
            .chain(guess)
            .collect()
    }
}

impl ConceptResult {
    pub(super) fn undetermined_sentence(&self) -> String {
        let instances = counted(self.undetermined.len(), "instance");
        format!("could not be decided for {instances} of {}", self.entity)
    }
}
