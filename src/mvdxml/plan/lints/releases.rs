//! Which roots and templates are linted in which schemas, and `unknown-schema`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::mvdxml::plan::Options;
use crate::mvdxml::plan::select::choose_views;
use crate::mvdxml::view::{Code, Diagnostic, Identity, RootId, TemplateId, ViewSet, did_you_mean};
use crate::schema::Schema;

/// What is tried where nothing is declared.
pub(super) const RELEASES: [&str; 5] = ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3"];

pub(super) struct Release {
    pub schema: Arc<Schema>,
    pub roots: Vec<RootId>,
    pub templates: Vec<TemplateId>,
}

/// Oldest first. A template is linted in its own releases and in those of the views that use it.
pub(super) fn to_lint(
    views: &ViewSet,
    only: Option<&Arc<Schema>>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Release> {
    let named_views = || views.views.iter().filter(|view| views.is_named(view.identity.span.file));
    let named_templates =
        || views.written_templates().filter(|(_, t)| views.is_named(t.identity.span.file));
    if let Some(schema) = only {
        let checked = choose_views(views, schema, &Options::default()).checked;
        let roots: Vec<_> =
            checked.into_iter().flat_map(|view| &views[view].roots).copied().collect();
        let used = views.templates_reached([], roots.iter().copied());
        let used_by_any = views.templates_reached([], (0..views.roots.len()).map(RootId::new));
        let is_for_others = |id: &TemplateId| {
            used_by_any.binary_search(id).is_ok() && used.binary_search(id).is_err()
        };
        let templates =
            named_templates().map(|(id, _)| id).filter(|id| !is_for_others(id)).collect();
        return vec![Release { schema: schema.clone(), roots, templates }];
    }
    let every = || RELEASES.into_iter().flat_map(editions).collect::<Vec<_>>();
    let mut releases = BTreeMap::new();
    for view in named_views() {
        for schema in declared(&view.schemas, &view.identity, found).unwrap_or_else(every) {
            entry(&mut releases, schema).roots.extend(&view.roots);
        }
    }
    let uses: Vec<_> = releases
        .values()
        .map(|r| {
            (
                r.schema.clone(),
                BTreeSet::from_iter(views.templates_reached([], r.roots.iter().copied())),
            )
        })
        .collect();
    for (id, template) in named_templates() {
        let mut schemas =
            declared(&template.schemas, &template.identity, found).unwrap_or_default();
        let of_users = uses.iter().filter(|(_, used)| used.contains(&id));
        schemas.extend(of_users.map(|(schema, _)| schema.clone()));
        for schema in if schemas.is_empty() { every() } else { schemas } {
            let templates = &mut entry(&mut releases, schema).templates;
            templates.extend(Some(id).filter(|id| templates.last() != Some(id)));
        }
    }
    releases.into_values().collect()
}

fn entry(releases: &mut BTreeMap<String, Release>, schema: Arc<Schema>) -> &mut Release {
    let name = schema.name().to_owned();
    releases.entry(name).or_insert(Release { schema, roots: Vec::new(), templates: Vec::new() })
}

/// `IFC4X3` names a release as well as its first edition, so the latest is tried too.
fn editions(name: &str) -> Vec<Arc<Schema>> {
    let latest = name.eq_ignore_ascii_case("IFC4X3").then_some("IFC4X3_ADD2");
    std::iter::once(name).chain(latest).filter_map(Schema::built_in).collect()
}

/// `None` if no known release is declared.
fn declared(
    names: &[String],
    owner: &Identity,
    found: &mut Vec<Diagnostic>,
) -> Option<Vec<Arc<Schema>>> {
    for name in names.iter().filter(|name| Schema::built_in(name).is_none()) {
        let help = did_you_mean(name, Schema::built_in_names())
            .unwrap_or_else(|| "give its EXPRESS file with --schema".to_owned());
        let message = format!("applicableSchema names `{name}`, which is no known release");
        found.push(Diagnostic::new(Code::UnknownSchema, owner.span, message).with_help(Some(help)));
    }
    let mut schemas: Vec<_> = names.iter().flat_map(|name| editions(name)).collect();
    schemas.sort_by(|a, b| a.name().cmp(b.name()));
    schemas.dedup_by(|a, b| Arc::ptr_eq(a, b));
    (!schemas.is_empty()).then_some(schemas)
}
