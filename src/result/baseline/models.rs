//! Pairs each model of a run with its earlier delivery.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::global_id;
use crate::pairing::Pairing;
use crate::result::{AbsentModel, Report};

/// Deliveries are renamed and moved, so the path is only the first thing to go by.
pub(super) fn pair_models(earlier: &Report, current: &Report) -> Vec<Option<usize>> {
    let mut pairing = Pairing::new(&earlier.models, &current.models);
    pairing.in_order(|model| &model.path);
    pairing.where_unique(|model| Some(model.file_name()));
    fn ids<'r>(report: &'r Report, partners: &[Option<usize>]) -> Vec<(usize, FxHashSet<&'r str>)> {
        let left = report.models.iter().enumerate().filter(|(index, _)| partners[*index].is_none());
        left.map(|(index, model)| (index, model.findings.iter().filter_map(global_id).collect()))
            .collect()
    }
    let current_ids = ids(current, &pairing.earlier_of);
    let mut overlaps = Vec::new();
    for (old, old_ids) in ids(earlier, &pairing.current_of) {
        let shared = current_ids
            .iter()
            .map(|(new, ids)| (Reverse(ids.intersection(&old_ids).count()), old, *new));
        overlaps.extend(shared.filter(|(Reverse(count), ..)| *count > 0));
    }
    overlaps.sort_unstable();
    overlaps.into_iter().for_each(|(_, old, new)| pairing.join(old, new));
    // With a model unreadable on either side, those that are left need not belong together.
    if earlier.unreadable.is_empty() && current.unreadable.is_empty() {
        pairing.where_unique(|model| model.project.as_ref());
        if earlier.models.len() == 1 && current.models.len() == 1 {
            pairing.join(0, 0);
        }
    }
    pairing.earlier_of
}

/// One that is unreadable now is not absent: the report names it anyway.
pub(super) fn absent_models(
    earlier: &Report,
    current: &Report,
    partners: &[Option<usize>],
) -> Vec<AbsentModel> {
    let paired: FxHashSet<_> = partners.iter().flatten().collect();
    let unreadable: FxHashSet<_> = current.unreadable.iter().map(|model| &model.path).collect();
    let models = earlier.models.iter().enumerate();
    models
        .filter(|(index, model)| !paired.contains(index) && !unreadable.contains(&model.path))
        .map(|(_, model)| AbsentModel {
            path: model.path.clone(),
            not_rechecked: model.findings.len(),
        })
        .collect()
}
