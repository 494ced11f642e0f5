//! `VIEW--MODEL.tsv` lists, for each concept, the instances that are met, unmet and undetermined.
//! The lists are model-labelled.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mvdcheck::{Model, Options, Views};

use crate::support::files_in;

type Lists = BTreeMap<String, [Vec<u64>; 3]>;

/// Concepts that share a uuid are pooled; those that apply to nothing are left out.
fn pooled(concepts: impl Iterator<Item = (String, [Vec<u64>; 3])>) -> Lists {
    let mut pools = Lists::new();
    for (uuid, lists) in concepts.filter(|(_, lists)| lists.iter().any(|list| !list.is_empty())) {
        for (pool, list) in pools.entry(uuid.to_lowercase()).or_default().iter_mut().zip(lists) {
            pool.extend(list);
            pool.sort_unstable();
        }
    }
    pools
}

fn expected(path: &Path) -> Lists {
    pooled(std::fs::read_to_string(path).unwrap().lines().skip(1).map(|line| {
        let cells: Vec<_> = line.split('\t').collect();
        let numbers =
            |cell: &str| cell.split_whitespace().map(|number| number.parse().unwrap()).collect();
        (cells[0].to_owned(), [2, 3, 4].map(|column| numbers(cells[column])))
    }))
}

/// Checks each expected file among `files`, and returns how many there were.
pub fn assert_expected_results(files: &[PathBuf]) -> usize {
    let find = |stem: &str, is_view: bool| {
        let fits = |path: &&PathBuf| {
            path.file_stem().unwrap() == stem && (path.extension().unwrap() == "mvdxml") == is_view
        };
        files.iter().find(fits).unwrap()
    };
    let tables: Vec<_> = files.iter().filter(|path| path.extension().unwrap() == "tsv").collect();
    for table in &tables {
        let (view, model) = table.file_stem().unwrap().to_str().unwrap().split_once("--").unwrap();
        let (model, views) =
            (Model::open(find(model, false)).unwrap(), Views::load([find(view, true)]).unwrap());
        let report = mvdcheck::check(&model, &views, &Options::default()).unwrap();
        let actual =
            pooled(report.concepts.into_iter().map(|c| (c.uuid, [c.met, c.unmet, c.undetermined])));
        let expected = expected(table);
        for uuid in actual.keys().chain(expected.keys()) {
            assert_eq!(actual.get(uuid), expected.get(uuid), "{uuid} in {}", table.display());
        }
    }
    tables.len()
}

#[test]
fn every_case_gives_its_expected_results() {
    assert_eq!(assert_expected_results(&files_in("tests/cases")), 20);
}
