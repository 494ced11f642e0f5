//! An index of the RuleIDs in long lists of attribute rules. A view that has thousands of RuleIDs
//! has as many rules that name one, and each would go through them all.

use rustc_hash::FxHashMap;

use super::AttributeRule;

const MIN_INDEXED: usize = 32;

/// By the address of each list's first rule.
#[derive(Default)]
pub(crate) struct WideLists(FxHashMap<usize, Index>);

/// Holds positions in the list.
#[derive(Default)]
struct Index {
    /// In lower case.
    by_rule_id: FxHashMap<String, Vec<usize>>,
    with_references: Vec<usize>,
}

impl WideLists {
    pub fn add(&mut self, rules: &[AttributeRule]) {
        if rules.len() >= MIN_INDEXED {
            let mut index = Index::default();
            for (position, rule) in rules.iter().enumerate() {
                index.add(rule, position);
            }
            self.0.insert(rules.as_ptr().addr(), index);
        }
    }

    /// The positions of the rules that may lead to one of the names; `None` if that may be any.
    pub fn leading_to<'n>(
        &self,
        first: &AttributeRule,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Option<Vec<usize>> {
        let index = self.0.get(&std::ptr::from_ref(first).addr())?;
        let mut positions = index.with_references.clone();
        for name in names {
            positions.extend(index.by_rule_id.get(&name.to_lowercase()).into_iter().flatten());
        }
        positions.sort_unstable();
        positions.dedup();
        Some(positions)
    }
}

impl Index {
    fn add(&mut self, rule: &AttributeRule, position: usize) {
        let of_entity_rules = rule.entity_rules.iter().flat_map(|rule| &rule.rule_id);
        for rule_id in rule.rule_id.iter().chain(of_entity_rules) {
            self.by_rule_id.entry(rule_id.to_lowercase()).or_default().push(position);
        }
        for entity_rule in &rule.entity_rules {
            if !entity_rule.references.is_empty() {
                self.with_references.push(position);
            }
            for beneath in &entity_rule.rules {
                self.add(beneath, position);
            }
        }
    }
}
