//! Gathers the faults of mvdXML and IDS files, and rates them.

mod text;

use std::io::{self, Write};
use std::str::FromStr;

use serde::Serialize;

use crate::document::{Code, Purpose};
use crate::mvdxml::plan;
use crate::mvdxml::view::{self, ViewSet};
use crate::near_miss::did_you_mean;
use crate::result::VERSION;
use crate::schema::Schema;
use crate::{Error, Input, Length, Result, Severity, Status, ViewFault, Views, WriteOptions};
use std::sync::Arc;

/// The version of the JSON. Fields may be added within one version, never changed.
const FORMAT: u32 = 1;

/// A lint's code, or `warnings` for all warnings. It parses from that word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LintCode(Option<Code>);

impl FromStr for LintCode {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        const WARNINGS: &str = "warnings";
        let code = Code::ALL.iter().copied().find(|code| code.name() == word);
        if code.is_some() || word == WARNINGS {
            return Ok(Self(code));
        }
        let names: Vec<_> = Code::ALL.iter().map(|code| code.name()).chain([WARNINGS]).collect();
        let hint = did_you_mean(word, names.iter().copied());
        let hint = hint.unwrap_or_else(|| format!("there are: {}", names.join(", ")));
        Err(Error::usage(format!("no such code; {hint}")))
    }
}

/// How to lint. A code counts over `warnings`, and denying over allowing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct LintOptions {
    /// A built-in schema or an EXPRESS file. The default is each release that the views declare.
    pub schema: Option<String>,
    /// These are not reported.
    pub allow: Vec<LintCode>,
    /// These are errors.
    pub deny: Vec<LintCode>,
}

impl LintOptions {
    fn severity(&self, code: Code) -> Option<Severity> {
        let of_warning = if code.is_error() { None } else { Some(LintCode(None)) };
        for named in [LintCode(Some(code))].into_iter().chain(of_warning) {
            if self.deny.contains(&named) {
                return Some(Severity::Error);
            }
            if self.allow.contains(&named) {
                return None;
            }
        }
        Some(if code.is_error() { Severity::Error } else { Severity::Warning })
    }
}

/// The mistakes in a set of views. It serializes as the JSON of `mvdcheck lint`.
#[derive(Debug, Clone, Serialize)]
pub struct LintReport {
    format: u32,
    version: &'static str,
    /// The files that were linted.
    pub files: Vec<String>,
    /// How many diagnostics are errors.
    pub errors: usize,
    /// How many are warnings.
    pub warnings: usize,
    /// By file and place.
    pub diagnostics: Vec<Lint>,
    /// How the files were read, where that was not to the letter.
    pub notes: Vec<String>,
}

/// One mistake in a view.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Lint {
    /// As the options have it.
    pub severity: Severity,
    /// What it is, and where.
    pub fault: ViewFault,
}

impl LintReport {
    /// Failed if there is an error.
    pub fn status(&self) -> Status {
        if self.errors > 0 { Status::Failed } else { Status::Passed }
    }

    /// Writes it as text or JSON.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text_or_json(out, self, |out| {
            text::write_text(out, self, options.length == Length::Full)
        })
    }
}

impl Serialize for Lint {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Lint", 7)?;
        fields.serialize_field("severity", &self.severity)?;
        fields.serialize_field("code", &self.fault.code)?;
        fields.serialize_field("file", &self.fault.file)?;
        fields.serialize_field("line", &self.fault.line)?;
        fields.serialize_field("column", &self.fault.column)?;
        fields.serialize_field("message", &self.fault.message)?;
        fields.serialize_field("help", &self.fault.help)?;
        fields.end()
    }
}

/// Finds the mistakes in mvdXML and IDS files, without a model. Views may use each other's templates.
///
/// ```
/// use mvdcheck::Input;
/// use mvdcheck::authoring::{LintOptions, lint};
///
/// let view = Input::from_bytes("root.mvdxml", br#"<ConceptRoot applicableRootEntity="IfcDoors"/>"#.into());
/// let report = lint([view], &LintOptions::default())?;
/// assert!(report.diagnostics.iter().any(|lint| lint.fault.code == "unknown-entity"));
/// # Ok::<(), mvdcheck::Error>(())
/// ```
///
/// # Errors
/// If a file cannot be read or is no view. Malformed XML is no error, but a diagnostic.
pub fn lint(
    views: impl IntoIterator<Item = impl Into<Input>>,
    options: &LintOptions,
) -> Result<LintReport> {
    let schema = options.schema.as_deref().map(Schema::named_or_file).transpose()?;
    let views = Views::load_for(Purpose::Lint, views)?;
    let mut faults = of_mvdxml(&views.mvdxml, schema.as_ref())?;
    for document in &views.ids {
        faults.append(&mut crate::ids::lint::faults(document, schema.as_ref()));
    }
    let mut diagnostics = Vec::new();
    for (code, fault) in faults {
        diagnostics.extend(options.severity(code).map(|severity| Lint { severity, fault }));
    }
    let errors = diagnostics.iter().filter(|lint| lint.severity == Severity::Error).count();
    let files = views.mvdxml.named_sources().iter().chain(views.ids.iter().map(|it| &it.file));
    Ok(LintReport {
        format: FORMAT,
        version: VERSION,
        files: files.map(|file| file.name.clone()).collect(),
        errors,
        warnings: diagnostics.len() - errors,
        diagnostics,
        notes: views.notes(),
    })
}

fn of_mvdxml(views: &ViewSet, schema: Option<&Arc<Schema>>) -> Result<Vec<(Code, ViewFault)>> {
    let mut found = view::lints::all(views);
    found.extend(plan::lints::all(views, schema)?);
    found.retain(|diagnostic| views.is_named(diagnostic.span.file));
    // Stable, so that of two alike the first stays, which may have the better help.
    found.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    found.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
    Ok(found.iter().map(|fault| (fault.code, ViewFault::new(views, fault, true))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_is_documented_under_its_severity() {
        let (errors, warnings) =
            include_str!("../../../docs/lint.md").split_once("## Warnings").unwrap();
        for code in Code::ALL {
            let section = if code.is_error() { errors } else { warnings };
            assert!(section.contains(&format!("| `{}` |", code.name())), "{}", code.name());
        }
    }

    #[test]
    fn every_code_is_shown_by_a_snapshot() {
        let folder =
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots/lint")).unwrap();
        let shown: String =
            folder.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
        for code in Code::ALL {
            assert!(shown.contains(&format!("[{}]", code.name())), "{}", code.name());
        }
    }
}
