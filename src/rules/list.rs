//! What `mvdcheck rules` says of the rules. The table in docs/rules.md is made from the same.

use std::io::{self, Write};

use serde::Serialize;

use super::agreements::{self, Rule};
use super::express::binding;
use super::markers::{MARKERS, Marker};
use super::names::why_unknown;
use super::release::{EVERY_RELEASE, Release, Releases};
use super::selection::{ALL, known_names};
use crate::schema::Schema;
use crate::terminal::{BOLD, DIM, Painted};
use crate::{Error, Result, Severity, WriteOptions};

const WHERE: &str = "where";
const OF_MARKERS: &str = "markers";
const LINE_WIDTH: usize = 100;

/// Some rules, described. It serializes as the JSON of `mvdcheck rules`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RuleList {
    /// By set, and then by code. A WHERE rule that differs between releases has an entry for each form.
    pub rules: Vec<RuleDescription>,
}

/// What one rule asks.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RuleDescription {
    /// The code of its findings.
    pub code: &'static str,
    /// `agreements`, `practices`, `header-policy`, `where` or `markers`.
    pub set: &'static str,
    /// That of its findings; `None` for a marker, which gives none.
    pub severity: Option<Severity>,
    /// The releases that it holds in: `IFC2X3`, `IFC4` or `IFC4X3`.
    pub releases: Vec<&'static str>,
    /// A few words.
    pub title: &'static str,
    /// What it asks.
    pub demand: &'static str,
    /// How to mend a finding; `None` for a marker.
    pub mend: Option<&'static str>,
}

impl RuleList {
    /// The rules that `--rules all` turns on.
    pub fn all() -> Self {
        let mut rules: Vec<_> =
            agreements::all().into_iter().map(RuleDescription::of_agreement).collect();
        rules.sort_by_key(|rule| known_names().position(|set| set == rule.set));
        Self { rules }
    }

    /// The rule with this code, the rules of this set, or the WHERE rules of this entity, with those
    /// that it inherits, or of this type. Case does not count.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<Self> {
        let name = name.trim();
        if name.eq_ignore_ascii_case(ALL) {
            return Ok(Self::all());
        }
        let mut known = Self::all().rules;
        known.extend(MARKERS.iter().map(RuleDescription::of_marker));
        let mut rules = known.clone();
        rules.retain(|rule| [rule.code, rule.set].iter().any(|own| own.eq_ignore_ascii_case(name)));
        if rules.is_empty() {
            rules = where_rules_named(name);
        }
        if !rules.is_empty() {
            return Ok(Self { rules });
        }
        if official_schemas().any(|(_, schema)| schema.lookup(name).is_some()) {
            return Err(Error::usage(format!("{name} has no WHERE rule")));
        }
        let codes = known.iter().map(|rule| rule.code).chain(binding::codes());
        Err(Error::usage(why_unknown(name, known_names().chain([WHERE, OF_MARKERS]).chain(codes))))
    }

    /// Writes it as JSON, or as text: a line for each rule, and all that is known if there is one code.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text_or_json(out, self, |out| {
            if self.rules.iter().all(|rule| rule.code == self.rules[0].code) {
                self.write_in_full(out)
            } else {
                self.write_lines(out)
            }
        })
    }

    fn write_in_full(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, rule) in self.rules.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            if rule.set == WHERE {
                writeln!(out, "{}", rule.code.painted(BOLD))?;
            } else {
                writeln!(out, "{}: {}", rule.code.painted(BOLD), rule.title.painted(BOLD))?;
            }
            writeln!(out, "  {}\n", rule.facts().painted(DIM))?;
            write_wrapped(out, &format!("It asks: {}", rule.demand))?;
            if let Some(mend) = rule.mend {
                write_wrapped(out, &format!("To mend: {mend}"))?;
            }
        }
        Ok(())
    }

    fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, set) in self.rules.chunk_by(|a, b| a.set == b.set).enumerate() {
            let gap = if index > 0 { "\n" } else { "" };
            let findings = set[0].severity.map_or("no findings".to_owned(), |it| format!("{it}s"));
            writeln!(out, "{gap}{} ({findings})", set[0].set.painted(BOLD))?;
            let width = set.iter().map(|rule| rule.code.len()).max().unwrap_or(0);
            for rule in set {
                write!(out, "  {:width$}  {}", rule.code, rule.title)?;
                if rule.releases.len() < EVERY_RELEASE.len() {
                    write!(out, " {}", format!("({})", rule.releases.join(", ")).painted(DIM))?;
                }
                writeln!(out)?;
            }
        }
        Ok(())
    }
}

impl RuleDescription {
    fn of_agreement(rule: &Rule) -> Self {
        Self {
            code: rule.code,
            set: rule.kind.set(),
            severity: Some(rule.kind.severity()),
            releases: names_of(rule.releases),
            title: rule.title,
            demand: rule.demand,
            mend: Some(rule.mend),
        }
    }

    fn of_marker(marker: &Marker) -> Self {
        Self {
            code: marker.code,
            set: OF_MARKERS,
            severity: None,
            releases: names_of(marker.releases),
            title: marker.part,
            demand: marker.demand,
            mend: None,
        }
    }

    /// `an error in IFC4, IFC4X3; checked with --rules agreements`
    fn facts(&self) -> String {
        let releases = self.releases.join(", ");
        let finding =
            if self.severity == Some(Severity::Warning) { "a warning" } else { "an error" };
        match self.set {
            OF_MARKERS => format!("a marker in {releases}; shown in the scorecard of `certify`"),
            WHERE => {
                format!("{finding} in {releases}; checked by `certify` and `check --validate`")
            }
            set => format!("{finding} in {releases}; checked with --rules {set}"),
        }
    }
}

fn names_of(releases: Releases) -> Vec<&'static str> {
    releases.iter().map(|release| release.name()).collect()
}

fn official_schemas() -> impl Iterator<Item = (Release, std::sync::Arc<Schema>)> {
    let schemas = ["IFC2X3", "IFC4", "IFC4X3_ADD2"].into_iter().filter_map(Schema::built_in);
    EVERY_RELEASE.iter().copied().zip(schemas)
}

fn where_rules_named(name: &str) -> Vec<RuleDescription> {
    let mut rules: Vec<RuleDescription> = Vec::new();
    for (release, schema) in official_schemas() {
        for bound in binding::of_schema(&schema).iter() {
            let is_inherited = match (schema.entity_named(name), schema.entity_named(bound.owner()))
            {
                (Some(entity), Some(owner)) => schema.is_subtype(entity, owner),
                _ => false,
            };
            if !is_inherited
                && ![WHERE, bound.code, bound.owner()]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(name))
            {
                continue;
            }
            let (code, demand) = (bound.code, bound.rule.demand);
            match rules.iter_mut().find(|known| (known.code, known.demand) == (code, demand)) {
                Some(known) => known.releases.push(release.name()),
                None => rules.push(RuleDescription {
                    code,
                    set: WHERE,
                    severity: Some(Severity::Error),
                    releases: vec![release.name()],
                    title: demand,
                    demand,
                    mend: Some(bound.rule.mend),
                }),
            }
        }
    }
    rules.sort_by_key(|rule| rule.code);
    rules
}

fn write_wrapped(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let mut line = " ".to_owned();
    for word in text.split_whitespace() {
        if line.chars().count() + 1 + word.chars().count() > LINE_WIDTH {
            writeln!(out, "{line}")?;
            line = "   ".to_owned();
        }
        line = format!("{line} {word}");
    }
    writeln!(out, "{line}")
}
