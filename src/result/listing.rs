//! Which findings a source explains where it may not list all, and the order that it gives them in.

use std::collections::BTreeMap;

use super::waiving::{Target, Waiving};
use super::{CauseFacts, ElementFacts, PackedFinding, Section, Severity};
use crate::words::grouped;

/// How many of each list to take, for about `most` in all. A short list is taken whole.
pub(crate) fn fair_shares(lengths: &[usize], most: Option<usize>) -> Vec<usize> {
    let mut by_length: Vec<_> = (0..lengths.len()).collect();
    by_length.sort_by_key(|&index| lengths[index]);
    let mut shares = vec![0; lengths.len()];
    let mut left = most.unwrap_or(usize::MAX);
    for (done, &index) in by_length.iter().enumerate() {
        shares[index] = lengths[index].min(left.div_ceil(lengths.len() - done));
        left -= shares[index];
    }
    shares
}

/// Appends chunks that are each sorted by concept, so that all of one concept stand together.
pub(crate) fn by_concept(findings: &mut Vec<PackedFinding>, chunks: Vec<Vec<PackedFinding>>) {
    findings.reserve_exact(chunks.iter().map(Vec::len).sum());
    let mut chunks: Vec<_> = chunks.into_iter().map(Vec::into_iter).collect();
    while let Some(next) =
        chunks.iter().filter_map(|chunk| Some(chunk.as_slice().first()?.concept_index)).min()
    {
        for chunk in &mut chunks {
            let count = chunk.as_slice().iter().take_while(|it| it.concept_index == next).count();
            findings.extend(chunk.take(count));
        }
    }
}

/// Keeps about `most` of the findings of concepts, and all the others.
pub(super) fn keep_fair_shares(
    findings: &mut Vec<PackedFinding>,
    concepts: usize,
    most: Option<usize>,
) {
    let mut lengths = vec![0; concepts];
    for index in findings.iter().filter_map(|finding| finding.concept_index) {
        lengths[index] += 1;
    }
    let mut shares = fair_shares(&lengths, most);
    findings.retain(|finding| {
        let Some(index) = finding.concept_index else { return true };
        let is_kept = shares[index] > 0;
        shares[index] -= usize::from(is_kept);
        is_kept
    });
}

/// Lists the first findings of each code. One more finding then counts the rest of that code.
///
/// What is waived is told apart first, so that it cannot crowd out a finding that fails the run.
pub(crate) struct ListByCode<'l, 'm> {
    section: &'l mut Section,
    waiving: &'l mut Waiving<'m>,
    most_of_a_code: usize,
    /// By code and waiver.
    tallies: BTreeMap<(&'static str, Option<usize>), Tally>,
}

struct Tally {
    listed: usize,
    unlisted: usize,
    /// Of the finding that counts the unlisted.
    severity: Severity,
    title: Option<String>,
}

impl<'l, 'm> ListByCode<'l, 'm> {
    /// About `most` findings are shared among so many codes.
    pub fn new(
        section: &'l mut Section,
        waiving: &'l mut Waiving<'m>,
        most: Option<usize>,
        codes: usize,
    ) -> Self {
        let most_of_a_code = most.map_or(usize::MAX, |most| most.div_ceil(codes.max(1)));
        Self { section, waiving, most_of_a_code, tallies: BTreeMap::new() }
    }

    /// `describe` is only called for a finding that is listed, and for the first of its code.
    pub fn add(&mut self, target: Target<'static>, describe: impl FnOnce() -> PackedFinding) {
        let waiver = self.waiving.credit(target, 1);
        let key = (target.code, waiver);
        if let Some(tally) = self.tallies.get_mut(&key)
            && tally.listed == self.most_of_a_code
        {
            tally.unlisted += 1;
            return;
        }
        let finding = describe();
        let tally = self.tallies.entry(key).or_insert_with(|| Tally::like(&finding.cause));
        if tally.listed == self.most_of_a_code {
            tally.unlisted += 1;
        } else {
            tally.listed += 1;
            self.push(finding, waiver);
        }
    }

    /// For errors of which only the number is known.
    pub fn add_unlisted(&mut self, code: &'static str, count: usize) {
        let waiver = self.waiving.credit(Target::of_code(code, None), count);
        let empty = Tally { listed: 0, unlisted: 0, severity: Severity::Error, title: None };
        self.tallies.entry((code, waiver)).or_insert(empty).unlisted += count;
    }

    pub fn is_waived(&self, target: Target) -> bool {
        self.waiving.matches(target)
    }

    pub fn finish(mut self) {
        for ((code, waiver), tally) in std::mem::take(&mut self.tallies) {
            if tally.unlisted > 0 {
                let cause =
                    CauseFacts::new(tally.severity, code, "more of this kind are not listed");
                let message = format!("{} {}", grouped(tally.unlisted), cause.text);
                let cause =
                    CauseFacts { count: Some(tally.unlisted), concept_name: tally.title, ..cause };
                self.push(PackedFinding::new(cause, ElementFacts::default(), &message), waiver);
            }
        }
    }

    fn push(&mut self, finding: PackedFinding, waiver: Option<usize>) {
        match waiver {
            Some(waiver) => self.section.waived.push(self.waiving.marked(finding, waiver)),
            None => self.section.findings.push(finding),
        }
    }
}

impl Tally {
    fn like(cause: &CauseFacts) -> Self {
        Self { listed: 0, unlisted: 0, severity: cause.severity, title: cause.concept_name.clone() }
    }
}
