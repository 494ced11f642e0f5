//! `unused-template`

use rustc_hash::FxHashSet;

use crate::mvdxml::view::{Code, Diagnostic, RootId, TemplateId, ViewSet};

/// A file with no roots is a library, whose templates are there for other files.
pub(super) fn check(views: &ViewSet, found: &mut Vec<Diagnostic>) {
    let files_with_roots: FxHashSet<_> =
        views.roots.iter().map(|root| root.identity.span.file).collect();
    let used: FxHashSet<_> =
        views.templates_reached([], (0..views.roots.len()).map(RootId::new)).into_iter().collect();
    let subs: FxHashSet<_> = views.templates.iter().flat_map(|t| &t.sub_templates).collect();
    let mut pending: Vec<_> = views
        .written_templates()
        .filter(|(id, template)| {
            !subs.contains(id) && files_with_roots.contains(&template.identity.span.file)
        })
        .map(|(id, _)| id)
        .collect();
    // Only the top of an unused branch is reported, and never the heading of a used template.
    while let Some(id) = pending.pop() {
        let template = &views[id];
        if has_used(views, id, &used) {
            pending.extend(&template.sub_templates);
        } else {
            let message = format!("no concept uses the template '{}'", template.identity.name);
            found.push(Diagnostic::new(Code::UnusedTemplate, template.identity.span, message));
        }
    }
}

fn has_used(views: &ViewSet, id: TemplateId, used: &FxHashSet<TemplateId>) -> bool {
    used.contains(&id) || views[id].sub_templates.iter().any(|&sub| has_used(views, sub, used))
}
