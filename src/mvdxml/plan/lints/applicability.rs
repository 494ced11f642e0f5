//! `inapplicable-template`

use super::kinds::Kinds;
use super::{Linter, Question};
use crate::mvdxml::view::{Code, Diagnostic, TemplateId, TemplateRef};

impl Linter<'_, '_> {
    /// The entities that a template says it is for.
    pub(super) fn applicable_kinds(&self, template: TemplateId) -> Kinds {
        match &self.compiler.plan[template].applies_to {
            Some(named) => Kinds::of_named(self.schema, named.iter().copied()),
            None => Kinds::of_entity(self.schema, None),
        }
    }

    /// A template that fits only some subtypes of `subjects` is sound: it finds nothing on the others.
    pub(super) fn applicability(&mut self, reference: &TemplateRef, subjects: &Kinds) {
        let Some(template) = reference.link.target else { return };
        let applicable = self.applicable_kinds(template);
        if subjects.entities.is_empty()
            || applicable.entities.is_empty()
            || reference.attach_at.is_some()
        {
            return;
        }
        let span = reference.link.id.span;
        let fault = (!self.fits_some(template, subjects)).then(|| {
            let name = &self.compiler.plan.views[template].identity.name;
            let (own, other) = (applicable.describe(self.schema), subjects.describe(self.schema));
            let message =
                format!("the template '{name}' is for {own}, and does not apply to {other}");
            Diagnostic::new(Code::InapplicableTemplate, span, message)
        });
        self.judge(Question::Fit, span, fault);
    }

    fn fits_some(&self, template: TemplateId, subjects: &Kinds) -> bool {
        let plan = &self.compiler.plan;
        subjects.entities.iter().any(|&entity| plan[template].fits(self.schema, entity))
            || plan.views[template].sub_templates.iter().any(|&sub| self.fits_some(sub, subjects))
    }
}
