//! Lists rows with their values, for people to read. Deciding never does this.

use smallvec::SmallVec;

use super::facts::Row;
use super::rows::Pass;
use super::{Binding, Evaluator};
use crate::model::Instance;
use crate::mvdxml::plan::{Compare, CutId, WalkId};

pub(crate) struct ListedRow<'m> {
    pub(super) row: Row,
    /// In template order, `SELF` first. An attribute that was reached and has no value is `Unset`.
    pub bindings: SmallVec<[Binding<'m>; 4]>,
}

/// Rows enough to word a finding as all of them would.
pub(super) struct Sample<'m> {
    pub rows: Vec<ListedRow<'m>>,
    pub has_left_out: bool,
}

impl<'a> Evaluator<'a> {
    /// As `list_walk`, but only a sample of the rows beneath an instance that has very many.
    pub(super) fn sample_walk(
        &mut self,
        walk: WalkId,
        subject: Instance,
        max_rows: usize,
    ) -> Option<Sample<'a>> {
        self.store.samples.is_on = true;
        let rows = self.list_walk(walk, subject, max_rows);
        self.store.samples.is_on = false;
        let has_left_out = std::mem::take(&mut self.store.samples.has_left_out);
        Some(Sample { rows: rows?, has_left_out })
    }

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
        self.is_listing = true;
        let rows = self.within_limits(|this| this.rows(&pass, subject));
        self.is_listing = false;
        let listed = rows.map(|rows| self.listed(&rows));
        self.store.forget_bindings();
        listed
    }

    pub(super) fn listed(&self, rows: &[Row]) -> Vec<ListedRow<'a>> {
        rows.iter().map(|&row| ListedRow { row, bindings: self.store.bindings(row) }).collect()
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
