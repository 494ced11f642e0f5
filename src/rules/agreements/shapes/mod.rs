//! Shape representations and their contexts.

mod bbx001_boxes;
mod gem002_spaces;
mod gem003_unique_identifiers;
mod gem004_known_words;
mod gem051_contexts;
mod gem052_subcontexts;
mod mpd001_mapped_shapes;
mod products;
mod vocabulary;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    bbx001_boxes::RULE,
    gem002_spaces::RULE,
    gem003_unique_identifiers::RULE,
    gem004_known_words::RULE,
    gem051_contexts::RULE,
    gem052_subcontexts::RULE,
    mpd001_mapped_shapes::RULE,
];
