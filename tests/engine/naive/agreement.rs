//! The test itself. `NAIVE_SEEDS=20000` runs it on more cases.

use std::collections::BTreeMap;

use mvdcheck::{ModelReport, OpenOptions, Options};

use super::case::Case;
use super::decide::{self, Outcome};
use super::{constructs, draw, write};
use crate::support::{check_with, project, step};

const USUAL_SEEDS: u64 = 350;

#[test]
fn the_evaluator_agrees_with_listing_every_row() {
    assert_all_is_exercised(&compare(draw::case, seeds()));
}

#[test]
fn it_agrees_where_a_template_references_itself_over_a_mesh() {
    compare(draw::mesh, seeds() / 2);
}

fn seeds() -> u64 {
    std::env::var("NAIVE_SEEDS").map_or(USUAL_SEEDS, |text| text.parse().unwrap())
}

/// How often each construct had each outcome.
fn compare(draw: fn(u64) -> Case, seeds: u64) -> BTreeMap<(&'static str, Outcome), usize> {
    let schema = project().join("tests/engine/graph.exp");
    let open = OpenOptions::default().schema(schema.to_str().unwrap()).unwrap();
    let mut counts = BTreeMap::new();
    for seed in 0..seeds {
        let case = draw(seed);
        let report = evaluate(&case, &open);
        assert_eq!(report.concepts.len(), case.concepts.len(), "seed {seed}");
        for (index, concept) in case.concepts.iter().enumerate() {
            let expected = decide::concept(&case, concept.as_ref());
            assert_eq!(
                reported(&case, &report, index),
                expected,
                "seed {seed}, concept {index}: the evaluator is on the left\n{}\n{}",
                write::view(&case, std::slice::from_ref(concept)),
                write::records(&case)
            );
            for construct in constructs::used_by(&case, concept.as_ref()) {
                for &outcome in &expected {
                    *counts.entry((construct, outcome)).or_default() += 1;
                }
            }
        }
    }
    counts
}

fn evaluate(case: &Case, open: &OpenOptions) -> ModelReport {
    let model = open.read("graph.stp", step("GRAPH", &write::records(case)).into()).unwrap();
    // No `and` is to be read as a table.
    let mut options = Options::default();
    options.strict = true;
    check_with(&model, &write::view(case, &case.concepts), &options)
}

/// The outcome of one concept for each node.
fn reported(case: &Case, report: &ModelReport, index: usize) -> Vec<Outcome> {
    let concept = &report.concepts[index];
    let mut outcomes = vec![Outcome::DoesNotApply; case.nodes.len()];
    for (numbers, outcome) in [
        (&concept.met, Outcome::Met),
        (&concept.unmet, Outcome::Unmet),
        (&concept.undetermined, Outcome::Undetermined),
    ] {
        for &number in numbers {
            let node = write::node_numbered(number);
            assert_eq!(outcomes[node], Outcome::DoesNotApply, "#{number} is listed twice");
            outcomes[node] = outcome;
        }
    }
    outcomes
}

/// Agreement says little about a construct that is seldom drawn, or always ends the same way.
fn assert_all_is_exercised(counts: &BTreeMap<(&str, Outcome), usize>) {
    for construct in constructs::ALL {
        for (outcome, least) in [
            (Outcome::Met, 50),
            (Outcome::Unmet, 50),
            (Outcome::DoesNotApply, 50),
            (Outcome::Undetermined, 1),
        ] {
            let count = counts.get(&(construct, outcome)).copied().unwrap_or(0);
            assert!(count >= least, "{construct} is {outcome:?} only {count} times");
        }
    }
}
