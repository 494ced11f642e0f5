//! Whether a specification or a facet is required, optional or prohibited.

use super::{Clause, Reader};
use crate::document::Code;
use crate::document::xml::{Attribute, Element};
use crate::ids::document::{Occurs, Usage};
use crate::ids::fault::{Effect, Fault};
use crate::words::quoted;

impl Reader {
    pub(super) fn occurs_of_specification(
        &mut self,
        specification: &Element<'_>,
        applicability: Option<&Element<'_>>,
    ) -> Occurs {
        let standard = applicability.and_then(|clause| self.occurs(clause));
        let of_draft = self.occurs(specification);
        let at = &specification.name_at;
        if of_draft.is_some() {
            let fault = Fault::new(Code::DraftIds, at, "only the drafts have occurrences here");
            let effect = Effect::Draft("occurrences on <specification>");
            self.add(fault.with_help("move them to <applicability>").with_effect(effect));
        }
        let is_optional =
            |occurs: Option<Occurs>| occurs.is_some_and(|it| it.usage() == Usage::Optional);
        let agree =
            standard == of_draft || (standard == Some(Occurs::OPTIONAL) && is_optional(of_draft));
        if standard.is_some() && of_draft.is_some() && !agree {
            let message = "the specification and its applicability have different occurrences";
            self.add(Fault::new(Code::Contradiction, at, message));
        }
        let occurs = match of_draft {
            // In the drafts, any count from 0 upwards only says that it is optional.
            Some(occurs) if occurs.usage() == Usage::Optional => Occurs::OPTIONAL,
            _ => standard.or(of_draft).unwrap_or(Occurs::REQUIRED),
        };
        if occurs.min > 1 || occurs.max.is_some_and(|max| max > 0) {
            let at = &applicability.filter(|_| standard.is_some()).unwrap_or(specification).name_at;
            let message = "IDS knows only 1 or more, 0 or more, and none; this count is checked as it is written";
            let effect = Effect::Noted("occurrences that are counted");
            self.add(Fault::new(Code::NonstandardXml, at, message).with_effect(effect));
        }
        occurs
    }

    /// `None` if the element has neither attribute. XSD would make a missing `maxOccurs` 1, which no
    /// author means.
    fn occurs(&mut self, element: &Element<'_>) -> Option<Occurs> {
        let (min, max) = (element.attribute("minOccurs"), element.attribute("maxOccurs"));
        let at = &max.or(min)?.value_at;
        let is_unbounded =
            |max: &&Attribute<'_>| max.value.trim().eq_ignore_ascii_case("unbounded");
        let occurs = Occurs {
            min: min.and_then(|min| self.count(min)).unwrap_or(1),
            max: max.filter(|max| !is_unbounded(max)).and_then(|max| self.count(max)),
        };
        if occurs.max.is_some_and(|max| max < occurs.min) {
            let default = if min.is_none() { ", which is 1 unless it is given" } else { "" };
            let message = format!("maxOccurs is less than minOccurs{default}");
            self.add(Fault::new(Code::InvalidValue, at, message));
        }
        Some(occurs)
    }

    pub(super) fn count(&mut self, attribute: &Attribute<'_>) -> Option<usize> {
        let count = attribute.value.trim().parse().ok();
        if count.is_none() {
            let message = format!("{} is no count", quoted(&attribute.value));
            self.add(Fault::new(Code::InvalidValue, &attribute.value_at, message));
        }
        count
    }

    pub(super) fn usage_of_facet(&mut self, facet: &Element<'_>, clause: Clause) -> Usage {
        let standard = facet.attribute("cardinality").and_then(|it| self.cardinality(it));
        let occurs = self.occurs(facet);
        if occurs.is_some_and(|occurs| occurs.min > 1) {
            let message = "a facet is not counted, so minOccurs is checked as if it were 1";
            self.add(
                Fault::new(Code::InvalidValue, &facet.name_at, message).with_effect(Effect::Doubt),
            );
        }
        let of_draft = occurs.map(Occurs::usage);
        if of_draft.is_some() {
            let fault =
                Fault::new(Code::DraftIds, &facet.name_at, "only the drafts have occurrences here");
            let help = r#"write cardinality="required", "optional" or "prohibited""#;
            self.add(fault.with_help(help).with_effect(Effect::Draft("occurrences on facets")));
        }
        let usage = standard.or(of_draft).unwrap_or(Usage::Required);
        let word = usage.word();
        let refusal = if of_draft.is_some_and(|of_draft| of_draft != usage) {
            "the cardinality and the occurrences of this facet differ".to_owned()
        } else if usage == Usage::Required {
            return usage;
        } else if clause == Clause::Applicability {
            format!("a facet of an applicability cannot be {word}")
        } else if facet.is("entity") || (facet.is("partOf") && standard == Some(Usage::Optional)) {
            format!("<{}> cannot be {word}", facet.name)
        } else {
            return usage;
        };
        self.add(Fault::new(Code::InvalidValue, &facet.name_at, refusal));
        Usage::Required
    }

    fn cardinality(&mut self, attribute: &Attribute<'_>) -> Option<Usage> {
        let (written, at) = (&*attribute.value, &attribute.value_at);
        let usage =
            Usage::ALL.into_iter().find(|it| it.word().eq_ignore_ascii_case(written.trim()));
        match usage {
            None => {
                let message = format!("{} is no cardinality", quoted(written));
                let fault = Fault::new(Code::InvalidValue, at, message);
                self.add(fault.with_help("write required, optional or prohibited"));
            }
            Some(usage) => self.note_spelling(written, usage.word(), at),
        }
        usage
    }
}
