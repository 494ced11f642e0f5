//! Says what a concept expected of an instance.

use super::Evaluator;
use crate::model::Instance;
use crate::plan::{ConceptPlan, display_name};
use crate::view::wording;

pub(crate) struct Explanation {
    pub message: String,
    pub found: String,
    pub cause: String,
    pub advice: Option<String>,
}

pub(crate) struct Explainer<'x> {
    language: Option<&'x str>,
}

impl<'x> Explainer<'x> {
    pub fn new(_: &mut Evaluator<'_>, language: Option<&'x str>) -> Self {
        Self { language }
    }

    pub fn explain(&mut self, concept: &ConceptPlan<'_>, _: Instance, is_met: bool) -> Explanation {
        let identity = &concept.source.identity;
        let cause = format!(
            "{} '{}'",
            if is_met { "meets the excluded concept" } else { "does not meet" },
            display_name(identity)
        );
        Explanation {
            message: cause.clone(),
            found: String::new(),
            cause,
            advice: wording::definition(identity, self.language),
        }
    }
}
