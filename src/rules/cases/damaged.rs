//! The cases again, each with a few values damaged, under all the rules at once.

use std::fs;

use rayon::prelude::*;

use super::{case_files, parse, text_of};
use crate::model::Model;
use crate::rules::markers::MARKERS;
use crate::rules::release::Release;
use crate::rules::{agreements, express};

const NUMBERS: [&str; 10] = [
    "0",
    "0.",
    "-1",
    "1.E308",
    "-1.E308",
    "1.E-308",
    "9223372036854775807",
    "-9223372036854775808",
    "1.#IND",
    "4294967296",
];
const OTHERS: [&str; 6] = ["$", "()", "(())", "'é'", "''", "#999999"];

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// A reference mostly turns to another record, which makes circles and wrong entities.
fn damaged(text: &str, dice: &mut Dice) -> String {
    let ids: Vec<_> = text.lines().filter_map(|line| Some(line.split_once('=')?.0)).collect();
    let mut pieces: Vec<_> = text.split_inclusive(['(', ',', ')']).map(str::to_owned).collect();
    let is_value = |piece: &str| {
        piece.len() > 1 && piece.ends_with([',', ')']) && piece.matches('\'').count() != 1
    };
    let values: Vec<_> = (0..pieces.len()).filter(|&index| is_value(&pieces[index])).collect();
    for _ in 0..=dice.below(3) {
        let piece = &mut pieces[values[dice.below(values.len())]];
        let replacement = match piece.as_bytes()[0] {
            _ if dice.below(4) == 0 => OTHERS[dice.below(OTHERS.len())],
            b'#' | b'$' if !ids.is_empty() => ids[dice.below(ids.len())],
            _ => NUMBERS[dice.below(NUMBERS.len())],
        };
        piece.replace_range(..piece.len() - 1, replacement);
    }
    pieces.concat()
}

/// How many breaches there are, or `None` if the model cannot be read at all.
fn run_all(text: String) -> Option<usize> {
    let model = Model::from_bytes("damaged.ifc", text.into()).ok()?;
    let release = Release::of(model.schema())?;
    for marker in MARKERS.iter().filter(|marker| marker.releases.contains(&release)) {
        (marker.is_used)(&model);
    }
    let mut count = express::check(&model).iter().map(|(_, breaches)| breaches.found.len()).sum();
    for rule in agreements::all() {
        count += rule.run(&model, release).found.len();
    }
    Some(count)
}

/// `DAMAGE_ROUNDS` sets how often each case is damaged. `CASE_MODELS` names a folder to write the
/// whole ones to, as seeds for the fuzzer.
#[test]
fn damage_makes_no_rule_panic_or_hang() {
    let rounds: u64 = std::env::var("DAMAGE_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut texts = Vec::new();
    for path in case_files() {
        for case in parse(&fs::read_to_string(path).unwrap()) {
            texts.extend(case.schemas.last().map(|schema| text_of(&case, schema)));
        }
    }
    if let Some(folder) = std::env::var_os("CASE_MODELS") {
        for (index, text) in texts.iter().enumerate() {
            fs::write(std::path::Path::new(&folder).join(format!("case-{index}.ifc")), text)
                .unwrap();
        }
    }
    let checked = texts.par_iter().enumerate().map(|(index, text)| {
        let mut dice = Dice(index as u64);
        let mut count = 0;
        for _ in 0..rounds {
            let text = damaged(text, &mut dice);
            match std::panic::catch_unwind(|| run_all(text.clone())) {
                Ok(breaches) => count += u64::from(breaches.is_some()),
                Err(_) => panic!("a rule panics on:\n{text}"),
            }
        }
        count
    });
    assert!(checked.sum::<u64>() > texts.len() as u64 * rounds * 9 / 10, "too few could be read");
}
