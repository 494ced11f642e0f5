//! Joins the shards of a run into its certificate.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::Shard;
use super::certificate::{Certificate, Entry, FORMAT, Statement};
use super::terms::{Suite, Terms};
use crate::result::{VERSION, migrate, read_json};
use crate::words::{counted, listed};
use crate::{Doubt, Error, ErrorKind, Input, ModelReport, Report, Result, Unreadable, Waiver};

struct Part {
    path: String,
    version: String,
    shard: Shard,
    terms: Terms,
    entries: Vec<Entry>,
    doubts: Vec<Doubt>,
    waivers: Vec<Waiver>,
}

impl Certificate {
    /// Joins the JSON of every shard of a run, in any order and of any release, into the certificate
    /// of the whole run. `min_coverage` replaces that of the shards.
    ///
    /// # Errors
    /// If a shard cannot be read, is missing, is given twice or belongs to another run.
    pub fn merge(
        shards: impl IntoIterator<Item = impl Into<Input>>,
        min_coverage: Option<f64>,
    ) -> Result<Self> {
        let shards: Vec<Input> = shards.into_iter().map(Into::into).collect();
        merge(&shards, min_coverage).map_err(|error| error.of_kind(ErrorKind::Stored))
    }
}

fn merge(shards: &[Input], min_coverage: Option<f64>) -> Result<Certificate> {
    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    for input in shards {
        let part = Part::read(input)?;
        if let Some((_, known)) = parts.first_key_value()
            && let Some(difference) = part.difference_from(known)
        {
            let cause = format!("is not of the same run as {}: {difference}", known.path);
            return Err(Error::in_file(input.name(), cause));
        }
        if let Some(twin) = parts.insert(part.shard.index, part) {
            let cause = format!("is {}, as {} is", twin.shard, twin.path);
            return Err(Error::in_file(input.name(), cause));
        }
    }
    let (_, first) = parts.first_key_value().ok_or_else(|| Error::usage("there is no shard"))?;
    let (count, mut terms) = (first.shard.count, first.terms.clone());
    if parts.len() < count {
        let missing: Vec<_> = (1..=count).filter(|i| !parts.contains_key(i)).take(8).collect();
        let such =
            if missing.len() < count - parts.len() { "the first are" } else { "there is no shard" };
        let (given, missing) = (counted(parts.len(), "shard"), listed(&missing, "or", 8));
        return Err(Error::usage(format!(
            "only {given} of {count} can be merged: {such} {missing}"
        )));
    }
    let (mut entries, mut report, mut versions) = (Vec::new(), Report::new(), BTreeSet::new());
    for part in parts.into_values() {
        versions.insert(part.version);
        for doubt in part.doubts {
            if !report.doubts.contains(&doubt) {
                report.doubts.push(doubt);
            }
        }
        report.add_waivers(part.waivers);
        entries.extend(part.shard.positions(terms.suite.files).zip(part.entries));
    }
    entries.sort_by_key(|(position, _)| *position);
    if Suite::of(entries.iter().map(|(_, entry)| &entry.file.path)) != terms.suite {
        return Err(Error::usage(
            "the shards do not hold the files of their suite; one was edited",
        ));
    }
    terms.options.min_coverage = min_coverage.or(terms.options.min_coverage);
    if versions.iter().all(|version| version == VERSION) {
        versions.clear();
    }
    let entries = entries.into_iter().map(|(_, entry)| entry).collect();
    Ok(Certificate::new(terms, None, entries, report, Vec::from_iter(versions)))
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
    #[serde(default)]
    doubts: Vec<Doubt>,
    #[serde(default)]
    waivers: Vec<Waiver>,
}

impl Part {
    fn read(input: &Input) -> Result<Self> {
        let refused = |cause: &str| Error::in_file(input.name(), cause);
        let mut stored: Stored = read_json(input)?;
        migrate(&mut stored.models);
        let statement = stored.certificate.ok_or_else(|| {
            refused("is a report of `check`; shards are written by `certify --shard K/N`")
        })?;
        if statement["format"] != FORMAT {
            let format = &statement["format"];
            return Err(refused(&format!(
                "is a certificate of format {format}; this mvdcheck reads format {FORMAT}"
            )));
        }
        let Statement { shard, terms, files, .. } = serde_json::from_value(statement)
            .map_err(|error| refused(&format!("is a damaged certificate: {error}")))?;
        let shard = shard.ok_or_else(|| refused("is a whole certificate, not a shard"))?;

        let (mut models, mut unreadable) =
            (stored.models.into_iter(), stored.unreadable.into_iter());
        let entries = files.into_iter().map(|mut file| {
            let mut report = match file.model {
                Some(_) => Ok(models.next().filter(|model| {
                    model.path == file.path && model.concepts.len() >= file.basic_concepts
                })?),
                None => Err(unreadable.next().filter(|model| model.path == file.path)?),
            };
            if let Ok(model) = &mut report {
                model.element_ids = file.element_ids.take();
            }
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
        Ok(Self {
            path: input.name(),
            version: stored.version,
            shard,
            terms,
            entries,
            doubts: stored.doubts,
            waivers: stored.waivers,
        })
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
        } else if own.waiver_files != others.waiver_files {
            "its files of waivers have other paths or another SHA-256".to_owned()
        } else if own.suite != others.suite {
            let (own, others) = (counted(own.suite.files, "file"), others.suite.files);
            format!("its suite is another list of paths ({own} against {others})")
        } else {
            return None;
        })
    }
}
