//! Facets that are valid, and are unlikely to do what their author meant.

use super::{Clause, Reader};
use crate::document::Code;
use crate::ids::constraint::Constraint;
use crate::ids::document::{Facet, FacetKind, Place, Usage};
use crate::ids::fault::{Effect, Fault};
use crate::words::quoted;

const PLACEHOLDERS: Effect = Effect::Noted("{{placeholders}} that were never filled in");

/// What is seldom as large as `FEW_METRES`, and often as many millimetres.
const SMALL_LENGTHS: [&str; 5] = ["width", "height", "thickness", "depth", "diameter"];
const FEW_METRES: f64 = 100.0;

impl Reader {
    /// Its faults so far begin at `first_fault`.
    pub(super) fn check_facet(&mut self, facet: &Facet, clause: Clause, first_fault: usize) {
        // Elsewhere a value that matches nothing gives findings, which show the slip.
        let hides_misses = clause == Clause::Applicability || facet.usage == Usage::Prohibited;
        for fault in &mut self.faults[first_fault..] {
            if hides_misses && fault.effect == PLACEHOLDERS {
                fault.effect = Effect::Doubt;
            }
        }
        if self.has_unsure_text && (hides_misses || facet.usage == Usage::Optional) {
            self.check_encoding(facet);
        }
        self.check_use(facet);
        if let Some(value) = facet.kind.value() {
            self.check_comparisons(value);
            self.check_millimetres(facet, value);
        }
    }

    pub(super) fn note_placeholder(&mut self, text: &str, at: &Place) {
        if text.split_once("{{").is_some_and(|(_, rest)| rest.contains("}}")) {
            let message =
                format!("{} looks like a placeholder that was never filled in", quoted(text));
            let fault = Fault::new(Code::SuspectValue, at, message).with_effect(PLACEHOLDERS);
            self.add(fault.with_help("put the project's own value in its place"));
        }
    }

    fn check_encoding(&mut self, facet: &Facet) {
        let mut constraints = facet.kind.names().into_iter().chain(facet.kind.value());
        if let Some(foreign) = constraints.find(|it| it.texts().any(|text| !text.is_ascii())) {
            let message =
                "the file's encoding is not sure, and this text matches nothing if it is misread";
            let fault = Fault::new(Code::SuspectValue, &foreign.at, message);
            self.add(fault.with_help("save the file as UTF-8").with_effect(Effect::Doubt));
        }
    }

    fn check_comparisons(&mut self, value: &Constraint) {
        for literal in value.literals.iter().filter(|literal| literal.looks_like_comparison()) {
            let message = format!("{} is a text, and compares no number", quoted(&literal.text));
            let fault = Fault::new(Code::SuspectValue, &literal.at, message);
            let help = "for a range, use a restriction with minInclusive or maxInclusive";
            self.add(
                fault
                    .with_help(help)
                    .with_effect(Effect::Noted("values such as '>1', which are text")),
            );
        }
    }

    fn check_millimetres(&mut self, facet: &Facet, value: &Constraint) {
        let name = match &facet.kind {
            FacetKind::Attribute { name, .. } => name,
            FacetKind::Property(it)
                if it.data_type.as_ref().is_none_or(|it| it.name.contains("LENGTH")) =>
            {
                &it.name
            }
            _ => return,
        };
        let name = name.only_text().unwrap_or_default().to_ascii_lowercase();
        let literals = value.literals.iter().filter_map(|literal| literal.real);
        let mut numbers = literals.chain(value.bounds.iter().map(|bound| bound.limit));
        if SMALL_LENGTHS.iter().any(|word| name.ends_with(word))
            && let Some(number) = numbers.find(|&number| number >= FEW_METRES && number.is_finite())
        {
            let message =
                format!("the numbers of an IDS are in SI units, so as a length this is {number} m");
            let fault = Fault::new(Code::SuspectValue, &value.at, message);
            let effect = Effect::Noted(
                "lengths that look like millimetres, although IDS compares a length in metres",
            );
            self.add(
                fault
                    .with_help(format!("for millimetres, write {}", number / 1000.0))
                    .with_effect(effect),
            );
        }
    }

    fn check_use(&mut self, facet: &Facet) {
        let asks_more_than_presence = match &facet.kind {
            FacetKind::Property(property) if property.data_type.is_some() => true,
            FacetKind::PartOf { whole, .. } => whole.is_some(),
            kind => kind.value().is_some(),
        };
        if facet.usage == Usage::Optional && !asks_more_than_presence {
            let message = "this facet is optional and has no value, so it asks for next to nothing";
            let fault = Fault::new(Code::IdleRequirement, &facet.at, message);
            self.add(fault.with_help("give it a value, or make it required"));
        }
    }
}
