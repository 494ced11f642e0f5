//! Which concepts and rules the test models show to be true, and which to be false.

use std::io::{self, Write};

use crate::result::{Exercised, Exercises};
use crate::terminal::{BOLD, DIM, Painted};
use crate::views::Compiled;
use crate::words::{counted, grouped, printable};
use crate::{Model, ModelReport, Views, ids, mvdxml};

const SHOWN_GAPS: usize = 10;

#[derive(Default)]
pub(super) struct Coverage {
    mvdxml: mvdxml::coverage::Coverage,
    ids: ids::coverage::Coverage,
}

impl Coverage {
    /// `report` is the result of `compiled` on `model`.
    pub fn add(&mut self, compiled: &Compiled<'_>, model: &Model, report: &ModelReport) {
        let plan = &compiled.mvdxml.plan;
        let (of_mvdxml, of_ids) = report.concepts.split_at(plan.concepts.len());
        self.mvdxml.add(plan, model, of_mvdxml);
        self.ids.add(&compiled.ids, model, of_ids);
    }

    pub fn write(&self, out: &mut dyn Write, views: &Views, shows_all: bool) -> io::Result<()> {
        let mut exercises = Exercises::default();
        self.mvdxml.list(&views.mvdxml, &mut exercises);
        self.ids.list(&mut exercises);
        write_kind(out, &exercises.concepts, "concept", "", shows_all)?;
        if !exercises.rules.is_empty() {
            write_kind(out, &exercises.rules, "rule", " in groups", shows_all)?;
        }
        Ok(())
    }
}

fn write_kind(
    out: &mut dyn Write,
    all: &[Exercised],
    noun: &str,
    which: &str,
    shows_all: bool,
) -> io::Result<()> {
    let gaps: Vec<_> = all.iter().filter_map(|one| Some((one.seen.lack()?, one))).collect();
    let share = format!("{} of {}", grouped(all.len() - gaps.len()), counted(all.len(), noun));
    writeln!(out, "{} {share}{which} both met and unmet", "coverage:".painted(BOLD))?;
    let shown = if shows_all || gaps.len() <= SHOWN_GAPS + 1 { gaps.len() } else { SHOWN_GAPS };
    for (gap, one) in &gaps[..shown] {
        let (subject, location) = (printable(&one.subject), printable(&one.location));
        writeln!(out, "  {gap:13}  {subject}  {}", location.painted(DIM))?;
    }
    match gaps.len() - shown {
        0 => Ok(()),
        rest => writeln!(out, "  and {} more; --all shows them", grouped(rest)),
    }
}
