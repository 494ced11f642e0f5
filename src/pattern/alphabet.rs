//! The kinds of character that one pattern tells apart. The lowest of each kind stands for it.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// Merging the runs into kinds takes up to their number times that of the sets. It only saves memory.
const MAX_MERGING_WORK: usize = 50_000_000;

/// Ranges of characters, with both ends included.
type Set = Vec<(char, char)>;

pub(super) struct Alphabet {
    /// The first character of each run of one kind, in order, with the one that stands for it.
    runs: Box<[(char, char)]>,
    /// The same for each ASCII character, whose stand-in is one too.
    ascii: [u8; 128],
    /// In order.
    stand_ins: Box<[char]>,
}

impl Alphabet {
    pub fn of(hir: &Hir) -> Self {
        let mut sets = FxHashSet::default();
        add_sets(hir, &mut sets);
        add_sets_of_assertions(hir, &mut sets);
        let mut starts = vec!['\0'];
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.extend((last..=char::MAX).nth(1));
        }
        // A stable sort profits from the order within each set.
        starts.sort();
        starts.dedup();

        let mut stand_in_of_kind = FxHashMap::default();
        let (mut runs, mut stand_ins) = (Vec::with_capacity(starts.len()), Vec::new());
        for (&start, kind) in starts.iter().zip(kinds(&starts, &sets)) {
            let stand_in = *stand_in_of_kind.entry(kind).or_insert(start);
            if stand_in == start {
                stand_ins.push(start);
            }
            runs.push((start, stand_in));
        }
        let ascii = std::array::from_fn(|code| stand_in(&runs, char::from(code as u8)) as u8);
        Self { runs: runs.into(), ascii, stand_ins: stand_ins.into() }
    }

    /// The text in stand-ins, as UTF-8.
    pub fn rewrite(&self, text: &str) -> SmallVec<[u8; 128]> {
        let mut rewritten = SmallVec::with_capacity(text.len());
        for character in text.chars() {
            match self.ascii.get(character as usize) {
                Some(&byte) => rewritten.push(byte),
                None => rewritten.extend_from_slice(
                    stand_in(&self.runs, character).encode_utf8(&mut [0; 4]).as_bytes(),
                ),
            }
        }
        rewritten
    }

    /// The pattern for rewritten texts. A literal character is a kind of its own, and so stays.
    pub fn narrow(&self, hir: &Hir) -> Hir {
        match hir.kind() {
            HirKind::Empty | HirKind::Literal(_) | HirKind::Look(_) => hir.clone(),
            HirKind::Class(class) => Hir::class(Class::Unicode(self.narrow_set(&set_of(class)))),
            HirKind::Capture(capture) => self.narrow(&capture.sub),
            HirKind::Repetition(repetition) => Hir::repetition(Repetition {
                sub: Box::new(self.narrow(&repetition.sub)),
                ..*repetition
            }),
            HirKind::Concat(parts) => Hir::concat(self.narrow_each(parts)),
            HirKind::Alternation(parts) => Hir::alternation(self.narrow_each(parts)),
        }
    }

    fn narrow_each(&self, parts: &[Hir]) -> Vec<Hir> {
        parts.iter().map(|part| self.narrow(part)).collect()
    }

    fn narrow_set(&self, set: &Set) -> ClassUnicode {
        let mut ranges = Vec::new();
        for &(first, last) in set {
            let from = self.stand_ins.partition_point(|&stand_in| stand_in < first);
            let to = self.stand_ins.partition_point(|&stand_in| stand_in <= last);
            if from < to {
                ranges.push(ClassUnicodeRange::new(self.stand_ins[from], self.stand_ins[to - 1]));
            }
        }
        ClassUnicode::new(ranges)
    }
}

fn stand_in(runs: &[(char, char)], character: char) -> char {
    runs[runs.partition_point(|&(start, _)| start <= character) - 1].1
}

/// A number for each run, which two share only if they are in the same sets.
fn kinds(starts: &[char], sets: &FxHashSet<Set>) -> Vec<usize> {
    let is_one_character = |set: &&Set| matches!(set[..], [(first, last)] if first == last);
    let classes = sets.len() - sets.iter().filter(is_one_character).count();
    if classes.saturating_mul(starts.len()) > MAX_MERGING_WORK {
        return (0..starts.len()).collect();
    }
    let (mut kinds, mut count) = (vec![0; starts.len()], 1);
    for set in sets {
        let mut split_off = FxHashMap::default();
        for &(first, last) in set {
            let from = starts.partition_point(|&start| start < first);
            let to = starts.partition_point(|&start| start <= last);
            for kind in &mut kinds[from..to] {
                let next = count + split_off.len();
                *kind = *split_off.entry(*kind).or_insert(next);
            }
        }
        count += split_off.len();
    }
    kinds
}

fn set_of(class: &Class) -> Set {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    }
}

fn add_sets(hir: &Hir, sets: &mut FxHashSet<Set>) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            sets.extend(String::from_utf8_lossy(&literal.0).chars().map(|c| vec![(c, c)]));
        }
        HirKind::Class(class) => {
            sets.insert(set_of(class));
        }
        kind => {
            for part in kind.subs() {
                add_sets(part, sets);
            }
        }
    }
}

/// `\b` and `(?m)$` look at the characters beside them, so a stand-in must look the same.
fn add_sets_of_assertions(hir: &Hir, sets: &mut FxHashSet<Set>) {
    let looks = hir.properties().look_set();
    for (is_used, pattern) in [
        (looks.contains_word_unicode(), r"\w"),
        (looks.contains_word_ascii(), r"(?-u:\w)"),
        (looks.contains_anchor_line(), "\r\n"),
    ] {
        if is_used {
            add_sets(&regex_syntax::parse(pattern).expect("it is a valid pattern"), sets);
        }
    }
}
