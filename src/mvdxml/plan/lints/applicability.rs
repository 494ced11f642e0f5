//! `inapplicable-template`

use super::kinds::Kinds;
use super::{Linter, Question};
use crate::mvdxml::view::Reach;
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
            let reach =
                if self.is_readable_on(template, subjects) { Reach::Nothing } else { Reach::Place };
            Diagnostic::new(Code::InapplicableTemplate, span, message).reaching(reach)
        });
        self.judge(Question::Fit, span, fault);
    }

    /// `applicableEntity` alone changes no result, where each of a template's rules finds its attribute.
    fn is_readable_on(&self, template: TemplateId, subjects: &Kinds) -> bool {
        let plan = &self.compiler.plan;
        plan.views[template].sub_templates.is_empty()
            && plan[template].rules.iter().all(|&rule| !self.values_of(rule, subjects).is_empty())
    }

    fn fits_some(&self, template: TemplateId, subjects: &Kinds) -> bool {
        let plan = &self.compiler.plan;
        subjects.entities.iter().any(|&entity| plan[template].fits(self.schema, entity))
            || plan.views[template].sub_templates.iter().any(|&sub| self.fits_some(sub, subjects))
    }
}
