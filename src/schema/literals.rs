//! Catches, in a debug build, a name in the source that no release has.
//!
//! A rule serves several releases, so a name that the model's schema lacks just finds nothing. A
//! misspelt one would do the same, and switch its rule off.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::Schema;

#[derive(Default)]
struct Vocabulary {
    declarations: FxHashSet<String>,
    attributes: FxHashSet<String>,
    inverses: FxHashSet<String>,
}

static OF_ALL_RELEASES: LazyLock<Vocabulary> = LazyLock::new(collect);

fn collect() -> Vocabulary {
    let mut all = Vocabulary::default();
    for schema in Schema::MOST_USED.into_iter().filter_map(Schema::built_in) {
        all.declarations.extend(schema.types.iter().map(|declared| declared.name.clone()));
        for entity in &schema.entities {
            all.declarations.insert(entity.name.clone());
            all.attributes.extend(entity.attributes.iter().map(|it| it.name.clone()));
            all.inverses.extend(entity.inverses.iter().map(|it| it.name.clone()));
        }
    }
    all
}

pub(super) fn is_declaration(name: &str) -> bool {
    OF_ALL_RELEASES.declarations.contains(name)
}

pub(super) fn is_attribute(name: &str) -> bool {
    OF_ALL_RELEASES.attributes.contains(name)
}

pub(super) fn is_inverse(name: &str) -> bool {
    OF_ALL_RELEASES.inverses.contains(name)
}
