//! Gathers the diagnostics of `view` and `plan`, and rates them.

mod text;

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

pub(crate) use text::write_text;

use crate::mvdxml::plan;
use crate::mvdxml::view::{self, Code, Purpose, Views};
use crate::schema::Schema;
use crate::{Result, Severity, ViewFault};

/// The version of the JSON. Fields may be added within one version, never changed.
const FORMAT: u32 = 1;

/// What `--allow` and `--deny` name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Selector {
    Code(Code),
    Warnings,
}

#[derive(Default)]
pub(crate) struct Levels {
    pub allowed: Vec<Selector>,
    pub denied: Vec<Selector>,
}

impl Levels {
    /// A code counts over `warnings`, and denying over allowing.
    fn severity(&self, code: Code) -> Option<Severity> {
        let chosen = |selector| {
            let denied = self.denied.contains(&selector).then_some(Some(Severity::Error));
            denied.or(self.allowed.contains(&selector).then_some(None))
        };
        chosen(Selector::Code(code)).unwrap_or_else(|| match code.is_error() {
            true => Some(Severity::Error),
            false => chosen(Selector::Warnings).unwrap_or(Some(Severity::Warning)),
        })
    }
}

#[derive(Serialize)]
pub(crate) struct LintReport {
    format: u32,
    version: &'static str,
    files: Vec<String>,
    pub errors: usize,
    pub warnings: usize,
    /// By file and place.
    diagnostics: Vec<Lint>,
    notes: Vec<String>,
}

struct Lint {
    severity: Severity,
    fault: ViewFault,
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

/// Lints files as one set, in `schema` or else in the releases that they declare.
pub(crate) fn lint(
    paths: &[PathBuf],
    schema: Option<&Arc<Schema>>,
    levels: &Levels,
) -> Result<LintReport> {
    let views = Views::load_for(Purpose::Lint, paths)?;
    let mut found = view::lints::all(&views);
    found.extend(plan::lints::all(&views, schema)?);
    found.retain(|diagnostic| views.is_named(diagnostic.span.file));
    // Stable, so that of two alike the first stays, which may have the better help.
    found.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    found.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
    let diagnostics: Vec<_> = found
        .iter()
        .filter_map(|d| {
            Some(Lint {
                severity: levels.severity(d.code)?,
                fault: ViewFault::new(&views, d, true),
            })
        })
        .collect();
    let errors = diagnostics.iter().filter(|lint| lint.severity == Severity::Error).count();
    let named = views
        .sources
        .iter()
        .enumerate()
        .filter(|(index, _)| views.is_named(view::FileId::new(*index)));
    Ok(LintReport {
        format: FORMAT,
        version: env!("CARGO_PKG_VERSION"),
        files: named.map(|(_, source)| source.name.clone()).collect(),
        errors,
        warnings: diagnostics.len() - errors,
        diagnostics,
        notes: views.notes.clone(),
    })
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
