//! Says which RuleID a rule may have meant.

use rustc_hash::FxHashMap;

use crate::mvdxml::view::{TemplateId, TemplateRef, ViewSet, did_you_mean};

const LISTED: usize = 12;

/// Each wrong name is held against every RuleID, and a view may have thousands of both. Past this
/// many comparisons, the help only lists the first RuleIDs.
const MAX_COMPARISONS: usize = 50_000;

#[derive(Default)]
pub(super) struct RuleIdHelp {
    /// By the templates with their prefixes.
    known: FxHashMap<Vec<(Option<TemplateId>, String)>, Known>,
    comparisons: usize,
}

struct Known {
    rule_ids: Vec<String>,
    suggestions: FxHashMap<String, Option<String>>,
}

impl RuleIdHelp {
    pub fn get(
        &mut self,
        views: &ViewSet,
        templates: &[TemplateRef],
        name: &str,
    ) -> Option<String> {
        let key = templates.iter().map(|each| (each.link.target, each.prefix.clone())).collect();
        let Known { rule_ids, suggestions } = self.known.entry(key).or_insert_with(|| Known {
            rule_ids: views.rule_ids(templates),
            suggestions: FxHashMap::default(),
        });
        let is_affordable = self.comparisons < MAX_COMPARISONS || rule_ids.len() <= LISTED;
        if is_affordable && !suggestions.contains_key(name) {
            self.comparisons += rule_ids.len();
            let suggestion = did_you_mean(name, rule_ids.iter().map(String::as_str));
            suggestions.insert(name.to_owned(), suggestion);
        }
        if let Some(Some(suggestion)) = suggestions.get(name) {
            return Some(suggestion.clone());
        }
        let more = if rule_ids.len() > LISTED { ", …" } else { "" };
        match &rule_ids[..rule_ids.len().min(LISTED)] {
            [] => None,
            first => Some(format!("its RuleIDs are {}{more}", first.join(", "))),
        }
    }
}
