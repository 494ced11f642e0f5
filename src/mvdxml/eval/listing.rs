//! Lists rows with their values, for people to read. Deciding never does this.

use smallvec::SmallVec;

use super::facts::Row;
use super::rows::Pass;
use super::{Binding, Evaluator};
use crate::model::Instance;
use crate::mvdxml::plan::{Compare, CutId, WalkId};

pub(crate) struct ListedRow<'m> {
    row: Row,
    /// In template order, `SELF` first. An attribute that was reached and has no value is `Unset`.
    pub bindings: SmallVec<[Binding<'m>; 4]>,
}

impl<'a> Evaluator<'a> {
    /// The rows that a walk's rules see, under the pins that are set. `None` past `max_rows`.
    pub fn list_walk(
        &mut self,
        walk: WalkId,
        subject: Instance,
        max_rows: usize,
    ) -> Option<Vec<ListedRow<'a>>> {
        self.list(
            Pass { keeps_values: true, max_rows, ..self.pass(walk, !self.pins.is_empty()) },
            subject,
        )
    }

    /// The rows of a cut. `None` past `max_rows`.
    pub fn list_cut(
        &mut self,
        cut: CutId,
        subject: Instance,
        max_rows: usize,
    ) -> Option<Vec<ListedRow<'a>>> {
        self.list(
            Pass {
                cut: &self.plan[cut],
                walk: None,
                keeps_values: true,
                max_rows,
                follows_pins: false,
            },
            subject,
        )
    }

    fn list(&mut self, pass: Pass<'a>, subject: Instance) -> Option<Vec<ListedRow<'a>>> {
        let rows = self.within_limits(|this| this.rows(&pass, subject));
        let listed = rows.map(|rows| {
            rows.iter().map(|&row| ListedRow { row, bindings: self.store.bindings(row) }).collect()
        });
        self.store.forget_bindings();
        listed
    }

    /// Decides a comparison of the walk that the row was listed from.
    pub fn holds_in_listed(
        &self,
        compare: &Compare<'_>,
        listed: &ListedRow<'a>,
        subject: Instance,
    ) -> bool {
        self.truth_in(compare, listed.row, &listed.bindings, subject) == Some(true)
    }
}
