//! Joins the shards of a run into its certificate.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::Shard;
use super::certificate::{Certificate, Entry, FORMAT, Statement, Suite, Terms};
use crate::report::{ModelReport, Unreadable, json};
use crate::words::{counted, listed};
use crate::{Error, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");

struct Part<'p> {
    path: &'p Path,
    shard: Shard,
    terms: Terms,
    entries: Vec<Entry>,
}

/// `min_coverage` replaces that of the shards.
pub(crate) fn merge(paths: &[PathBuf], min_coverage: Option<f64>) -> Result<Certificate> {
    let mut parts: BTreeMap<usize, Part<'_>> = BTreeMap::new();
    for path in paths {
        let part = Part::read(path)?;
        if let Some((_, known)) = parts.first_key_value()
            && let Some(difference) = part.difference_from(known)
        {
            let cause = format!("is not of the same run as {}: {difference}", known.path.display());
            return Err(Error::in_file(path.display(), cause));
        }
        if let Some(twin) = parts.insert(part.shard.index, part) {
            let cause = format!("is {}, as {} is", twin.shard, twin.path.display());
            return Err(Error::in_file(path.display(), cause));
        }
    }
    let (_, first) = parts.first_key_value().ok_or_else(|| Error::new("there is no shard"))?;
    let (count, mut terms) = (first.shard.count, first.terms.clone());
    if parts.len() < count {
        let missing: Vec<_> = (1..=count).filter(|i| !parts.contains_key(i)).take(8).collect();
        let such =
            if missing.len() < count - parts.len() { "the first are" } else { "there is no shard" };
        let (given, missing) = (counted(parts.len(), "shard"), listed(&missing, "or", 8));
        return Err(Error::new(format!("only {given} of {count} can be merged: {such} {missing}")));
    }
    let mut entries = Vec::new();
    for part in parts.into_values() {
        entries.extend(part.shard.positions(terms.suite.files).zip(part.entries));
    }
    entries.sort_by_key(|(position, _)| *position);
    if Suite::of(entries.iter().map(|(_, entry)| &entry.file.path)) != terms.suite {
        return Err(Error::new("the shards do not hold the files of their suite; one was edited"));
    }
    terms.options.min_coverage = min_coverage.or(terms.options.min_coverage);
    Ok(Certificate::new(terms, None, entries.into_iter().map(|(_, entry)| entry).collect()))
}

#[derive(Deserialize)]
struct Stored {
    #[serde(default)]
    version: String,
    /// Read once its format is known.
    certificate: Option<serde_json::Value>,
    models: Vec<ModelReport>,
    #[serde(default)]
    unreadable: Vec<Unreadable>,
}

impl<'p> Part<'p> {
    fn read(path: &'p Path) -> Result<Self> {
        let refused = |cause: &str| Error::in_file(path.display(), cause);
        let stored: Stored = json::read_report(path)?;
        let statement = stored.certificate.ok_or_else(|| {
            refused("is a report of `check`; shards are written by `certify --shard K/N`")
        })?;
        if statement["format"] != FORMAT {
            let format = &statement["format"];
            return Err(refused(&format!(
                "is a certificate of format {format}; this mvdcheck reads format {FORMAT}"
            )));
        }
        // The certificate names one version, which vouches for every result in it.
        if stored.version != VERSION {
            let version = stored.version;
            return Err(refused(&format!(
                "was written by mvdcheck {version}, and this is {VERSION}"
            )));
        }
        let Statement { shard, terms, files, .. } = serde_json::from_value(statement)
            .map_err(|error| refused(&format!("is a damaged certificate: {error}")))?;
        let shard = shard.ok_or_else(|| refused("is a whole certificate, not a shard"))?;

        let (mut models, mut unreadable) =
            (stored.models.into_iter(), stored.unreadable.into_iter());
        let entries = files.into_iter().map(|file| {
            let report = match file.model {
                Some(_) => Ok(models.next().filter(|model| {
                    model.path == file.path && model.concepts.len() >= file.basic_concepts
                })?),
                None => Err(unreadable.next().filter(|model| model.path == file.path)?),
            };
            Some(Entry { file, report })
        });
        let entries = entries.collect::<Option<Vec<_>>>().filter(|entries| {
            shard.is_valid()
                && entries.len() == shard.positions(terms.suite.files).len()
                && models.len() + unreadable.len() == 0
        });
        let entries = entries.ok_or_else(|| {
            refused(&format!("is a damaged certificate: it does not hold the files of {shard}"))
        })?;
        Ok(Self { path, shard, terms, entries })
    }

    fn difference_from(&self, other: &Self) -> Option<String> {
        let (own, others) = (&self.terms, &other.terms);
        let flags = |terms: &Terms| match terms.options.flags() {
            flags if flags.is_empty() => "none".to_owned(),
            flags => flags.join(" "),
        };
        Some(if self.shard.count != other.shard.count {
            format!("it is one of {} shards, not of {}", self.shard.count, other.shard.count)
        } else if own.views != others.views {
            "its views have other paths or another SHA-256".to_owned()
        } else if own.options != others.options {
            format!("its options are {}, not {}", flags(own), flags(others))
        } else if own.schema_file != others.schema_file {
            "its schema file has another SHA-256".to_owned()
        } else if own.suite != others.suite {
            let (own, others) = (counted(own.suite.files, "file"), others.suite.files);
            format!("its suite is another list of paths ({own} against {others})")
        } else {
            return None;
        })
    }
}
