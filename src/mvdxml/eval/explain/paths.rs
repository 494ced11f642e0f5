//! Finds the ways down a cut to a RuleID.

use super::place::Hop;
use crate::mvdxml::plan::{Branch, Cut, Slot};

/// A RuleID may stand in many places; the first few tell enough.
const MOST_PATHS: usize = 8;
const MOST_STEPS_SEARCHED: usize = 10_000;

/// The paths from the top of a cut to a RuleID, in template order.
pub(super) fn paths_to(cut: &Cut, slot: Slot) -> Vec<Vec<Hop>> {
    let mut search = PathSearch { cut, slot, path: Vec::new(), found: Vec::new(), steps: 0 };
    search.under(&cut.top);
    search.found
}

struct PathSearch<'c> {
    cut: &'c Cut,
    slot: Slot,
    path: Vec<Hop>,
    found: Vec<Vec<Hop>>,
    steps: usize,
}

impl<'c> PathSearch<'c> {
    fn under(&mut self, branch: &'c Branch) {
        for step in self.cut.steps_under(branch) {
            self.steps += 1;
            let is_circling =
                self.path.iter().filter(|hop| hop.attribute == step.attribute).count() > 1;
            if self.found.len() >= MOST_PATHS || self.steps > MOST_STEPS_SEARCHED || is_circling {
                return;
            }
            if step.slot == Some(self.slot) {
                self.found.push(
                    [&self.path[..], &[Hop { attribute: step.attribute, rule: None }]].concat(),
                );
            }
            for (rule, branch) in &step.branches {
                self.path.push(Hop { attribute: step.attribute, rule: Some(*rule) });
                if branch.slot == Some(self.slot) {
                    self.found.push(self.path.clone());
                }
                self.under(branch);
                self.path.pop();
            }
        }
    }
}
