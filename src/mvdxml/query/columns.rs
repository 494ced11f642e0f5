//! Which RuleIDs a query lists, and which of them share rows.

use crate::mvdxml::view::{Demand, ViewSet, did_you_mean, same_name};
use crate::words::listed;
use crate::{Error, Result};

/// Prefixed references can give a template tens of thousands of RuleIDs.
const MAX_COLUMNS: usize = 500;

pub(super) struct Layout {
    pub columns: Vec<String>,
    /// The RuleIDs whose rows are listed together. With a filter or chosen columns, there is one.
    pub branches: Vec<Vec<String>>,
}

impl Layout {
    /// `demand` holds one template, and the filter as its rule.
    pub fn new(views: &ViewSet, demand: &Demand, chosen: &[String]) -> Result<Self> {
        let template = demand.templates[0].link.target.expect("a query has its template");
        let all = views.rule_ids(&demand.templates);
        let spelt = |name: &str| all.iter().find(|id| same_name(id, name.trim())).cloned();
        let parsed = demand.rule.iter().filter_map(|rule| rule.expression()?.parsed.as_ref().ok());
        let filtered: Vec<_> = parsed
            .flat_map(|parsed| parsed.expr.operands())
            .filter_map(|o| spelt(&o.name))
            .collect();
        let mut branches = views.rule_ids_by_branch(template);
        if !chosen.is_empty() {
            let unknown = |name: &str| {
                let hint = did_you_mean(name, all.iter().map(String::as_str));
                let hint = hint.unwrap_or_else(|| format!("it has {}", listed(&all, "and", 40)));
                Error::usage(format!(
                    "the template '{}' has no RuleID `{name}`; {hint}",
                    views[template].identity.display_name()
                ))
            };
            let columns = distinct(
                chosen
                    .iter()
                    .map(|name| spelt(name).ok_or_else(|| unknown(name)))
                    .collect::<Result<_>>()?,
            );
            return Ok(Self { branches: vec![[&columns[..], &filtered].concat()], columns });
        }
        if branches.iter().map(Vec::len).sum::<usize>() > MAX_COLUMNS {
            return Err(Error::usage(format!(
                "the template has more than {MAX_COLUMNS} RuleIDs; choose some with --columns"
            )));
        }
        if demand.rule.is_none() {
            return Ok(Self { columns: branches.concat(), branches });
        }
        // The other branches would only multiply the rows that the filter picks.
        branches
            .retain(|branch| filtered.is_empty() || branch.iter().any(|id| filtered.contains(id)));
        let columns = distinct([branches.concat(), filtered].concat());
        Ok(Self { branches: vec![columns.clone()], columns })
    }
}

fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    names
}
