//! What a certification was asked to do.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{CertifyOptions, sha256};
use crate::document::Origin;
use crate::{Input, Level, ModelFiles, Options, ScopeMode, Severity, Views};

/// What was asked. All the shards of a run have the same.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Terms {
    /// The view files, with `ifc-basics` last.
    pub views: Vec<Document>,
    /// The EXPRESS file that `--schema` named.
    pub schema_file: Option<Document>,
    /// The files that `--waivers` named.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waiver_files: Vec<Document>,
    pub options: Settings,
    pub suite: Suite,
}

/// A file, with the SHA-256 of its bytes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Document {
    pub path: String,
    pub sha256: String,
}

/// The options that can change a result, each named as its flag.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Settings {
    pub mvd: Vec<String>,
    pub view: Option<String>,
    pub exchange: Option<String>,
    pub concept: Option<String>,
    pub unrated: Option<Level>,
    pub strict: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub filter_ifc_version: bool,
    pub lang: Option<String>,
    pub schema: Option<String>,
    /// The encoding that was given, by its standard name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// The sets and codes of the agreements that were checked, with commas; `None` if none was.
    #[serde(default)]
    pub rules: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skip: Vec<String>,
    pub scope: ScopeMode,
    pub min_coverage: Option<f64>,
    /// `warning` with `--fail-on warning`, under which a doubt of any rated concept counts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fail_on: Option<Severity>,
}

/// The list of all files, of whichever shard.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Suite {
    pub files: usize,
    /// Of the paths, each with a line feed after it.
    pub sha256: String,
}

impl Terms {
    pub fn new(
        suite: &ModelFiles,
        mvd: &[Input],
        views: &[&Views],
        options: &CertifyOptions,
    ) -> Self {
        let mut documents = Vec::new();
        for source in views.iter().flat_map(|views| views.files()) {
            let bytes = match source.origin {
                Origin::BuiltIn if source.is_library() => continue,
                Origin::BuiltIn => None,
                Origin::Path => bytes_of_file(&source.name),
                Origin::Memory => mvd
                    .iter()
                    .find(|input| input.name() == source.name)
                    .and_then(|input| input.bytes.clone()),
            };
            // A pipe cannot be read again, and gives the digest of its text in UTF-8.
            let sha256 = sha256(bytes.as_deref().unwrap_or(source.text.as_bytes()));
            documents.push(Document { path: source.name.clone(), sha256 });
        }
        let schema = options.reading.schema_name.clone();
        let schema_file = schema.as_ref().and_then(|path| {
            Some(Document { path: path.clone(), sha256: sha256(&bytes_of_file(path)?) })
        });
        let Options {
            view,
            exchange,
            concept,
            unrated,
            strict,
            language,
            fail_on,
            rules,
            waivers,
            ..
        } = options.check.clone();
        let mut waiver_files = Vec::new();
        for (path, bytes) in &waivers.files {
            waiver_files.push(Document { path: path.clone(), sha256: sha256(bytes) });
        }
        let skipped = waivers.list.iter().filter(|waiver| waiver.file.is_none());
        let options = Settings {
            mvd: mvd.iter().map(Input::name).collect(),
            view,
            exchange,
            concept,
            unrated,
            strict,
            filter_ifc_version: options.check.filter_ifc_version,
            lang: language,
            schema,
            encoding: options.reading.encoding.map(|page| page.encoding().name().to_owned()),
            rules: if rules.is_empty() { None } else { Some(rules.to_string()) },
            skip: skipped.filter_map(|waiver| waiver.code.clone()).collect(),
            scope: options.scope,
            min_coverage: options.min_coverage,
            fail_on: Some(fail_on).filter(|&severity| severity != Severity::Error),
        };
        Self {
            views: documents,
            schema_file,
            waiver_files,
            options,
            suite: Suite::of(suite.names()),
        }
    }
}

fn bytes_of_file(path: &str) -> Option<Vec<u8>> {
    if Path::new(path).is_file() { std::fs::read(path).ok() } else { None }
}

impl Suite {
    pub fn of(paths: impl ExactSizeIterator<Item = impl std::fmt::Display>) -> Self {
        let files = paths.len();
        let lines: String = paths.map(|path| format!("{path}\n")).collect();
        Self { files, sha256: sha256(lines.as_bytes()) }
    }
}

impl Settings {
    /// As on the command line, without the views and the defaults.
    pub(super) fn flags(&self) -> Vec<String> {
        let scope = match self.scope {
            ScopeMode::Auto => None,
            ScopeMode::On => Some("on".to_owned()),
            ScopeMode::Off => Some("off".to_owned()),
        };
        let quoted = |text: &Option<String>| text.as_ref().map(|text| format!("'{text}'"));
        let valued = [
            ("view", quoted(&self.view)),
            ("exchange", quoted(&self.exchange)),
            ("concept", quoted(&self.concept)),
            ("unrated", self.unrated.map(|level| level.to_string())),
            ("lang", self.lang.clone()),
            ("schema", self.schema.clone()),
            ("encoding", self.encoding.clone()),
            ("rules", self.rules.clone()),
            ("skip", Some(self.skip.join(",")).filter(|codes| !codes.is_empty())),
            ("scope", scope),
            ("min-coverage", self.min_coverage.map(|percent| percent.to_string())),
            ("fail-on", self.fail_on.map(|severity| severity.to_string())),
        ];
        let valued =
            valued.into_iter().filter_map(|(flag, value)| Some(format!("--{flag} {}", value?)));
        let switches =
            [("--strict", self.strict), ("--filter-ifc-version", self.filter_ifc_version)];
        valued
            .chain(
                switches.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.to_owned()),
            )
            .collect()
    }
}
