//! Says what a reference that leads nowhere may have meant.

use rustc_hash::FxHashMap;

use super::{identities, kind_of};
use crate::mvdxml::view::{Code, Diagnostic, Identity, ViewSet, nearest, same_name};

/// Each search compares with every id, and a file may miss thousands.
const MAX_SEARCHES: usize = 64;

pub(super) fn add_help(views: &ViewSet, diagnostics: &mut [Diagnostic]) {
    let identities = identities(views);
    let mut searched = FxHashMap::default();
    for diagnostic in diagnostics {
        let kind = match diagnostic.code {
            Code::MissingTemplate => "template",
            Code::MissingExchange => "exchange",
            Code::MissingBaseConcept => "concept",
            Code::MissingRoot => "root",
            Code::MissingView => "view",
            _ => continue,
        };
        let span = diagnostic.span;
        let id = views[span.file].text[span.start..span.end].trim();
        if searched.len() < MAX_SEARCHES {
            searched.entry((kind, id)).or_insert_with(|| {
                let of_kind = identities.iter().filter(|(node, _)| kind_of(*node) == kind);
                meant(id, &of_kind.map(|(_, identity)| *identity).collect::<Vec<_>>())
            });
        }
        if let Some(Some(help)) = searched.get(&(kind, id)) {
            diagnostic.help = Some(help.clone());
        }
    }
}

/// The one that has `id` as its name, or nearly as its uuid.
fn meant(id: &str, known: &[&Identity]) -> Option<String> {
    let near = nearest(id, known.iter().map(|identity| identity.uuid.as_str()));
    let identity = known
        .iter()
        .find(|identity| same_name(&identity.name, id))
        .or_else(|| known.iter().find(|identity| Some(identity.uuid.as_str()) == near))?;
    Some(format!("did you mean `{}`, which is '{}'?", identity.uuid, identity.name))
}
