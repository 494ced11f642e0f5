//! A snapshot as text: one fact a line, as words and JSON strings. Every later release must read it.

use std::fmt::{self, Display};

use super::{Concept, Entry, Outcome, Snapshot, Summary};
use crate::{Error, Result};

const VERSION: u32 = 1;
pub(super) const HEADER: &str = "mvdcheck snapshot ";

fn quoted(text: &str) -> impl Display {
    serde_json::Value::from(text)
}

/// Bare where it can be.
fn word(text: &str) -> String {
    let is_bare =
        !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'"');
    if is_bare { text.to_owned() } else { quoted(text).to_string() }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} errors {} warnings {}", self.verdict, self.errors, self.warnings)
    }
}

impl Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}{VERSION}")?;
        writeln!(
            f,
            "view {}\nmodel {}\nschema {}",
            word(&self.view),
            word(&self.model),
            word(&self.schema)
        )?;
        writeln!(f, "verdict {}", self.summary)?;
        for (name, summary) in &self.exchanges {
            writeln!(f, "exchange {} {summary}", quoted(name))?;
        }
        for concept in &self.concepts {
            writeln!(
                f,
                "\nconcept {} {} {}",
                word(&concept.entity),
                quoted(&concept.name),
                word(&concept.uuid)
            )?;
            for (exchange, level) in &concept.levels {
                write!(f, "  level {level}")?;
                exchange.iter().try_for_each(|name| write!(f, " {}", quoted(name)))?;
                writeln!(f)?;
            }
            if let Some(is_met) = concept.is_count_met {
                writeln!(f, "  count {}", if is_met { "met" } else { "unmet" })?;
            }
            for entry in &concept.instances {
                write!(
                    f,
                    "  {:5} {} {}",
                    entry.outcome.word(),
                    word(&entry.key),
                    word(&entry.entity)
                )?;
                entry.name.iter().try_for_each(|name| write!(f, " {}", quoted(name)))?;
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

impl Snapshot {
    /// `file` stands for the text in messages.
    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let version = lines
            .next()
            .and_then(|(line, _)| line.strip_prefix(HEADER)?.trim().parse::<u32>().ok());
        match version {
            Some(VERSION) => {}
            Some(newer) if newer > VERSION => {
                let cause = format!(
                    "this snapshot has format {newer}, and this mvdcheck reads up to {VERSION}; use a newer mvdcheck"
                );
                return Err(Error::at_line(file, 1, cause));
            }
            _ => {
                return Err(Error::at_line(
                    file,
                    1,
                    format!("is not a snapshot: it does not begin with `{HEADER}{VERSION}`"),
                ));
            }
        }
        let damaged = |number, cause: &str| {
            Error::at_line(
                file,
                number,
                format!("{cause}; restore the snapshot, or delete it and test again"),
            )
        };
        let mut snapshot = Self::default();
        for (line, number) in lines {
            let words = words(line);
            let words =
                words.as_ref().map(|words| words.iter().map(String::as_str).collect::<Vec<_>>());
            words
                .and_then(|words| snapshot.read_line(&words))
                .ok_or_else(|| damaged(number, "this line cannot be read"))?;
        }
        if snapshot.model.is_empty() || snapshot.summary.verdict.is_empty() {
            return Err(damaged(1, "the model or the verdict is missing"));
        }
        Ok(snapshot.sorted())
    }

    fn read_line(&mut self, words: &[&str]) -> Option<()> {
        let last = |rest: &[&str]| rest.first().map(|&text| text.to_owned());
        match *words {
            [] => {}
            ["view", view] => self.view = view.into(),
            ["model", model] => self.model = model.into(),
            ["schema", schema] => self.schema = schema.into(),
            ["verdict", ref rest @ ..] => self.summary = summary(rest)?,
            ["exchange", name, ref rest @ ..] => self.exchanges.push((name.into(), summary(rest)?)),
            ["concept", entity, name, uuid] => {
                let (entity, name, uuid) = (entity.into(), name.into(), uuid.into());
                self.concepts.push(Concept { entity, name, uuid, ..Concept::default() });
            }
            ["level", level, ref rest @ ..] if rest.len() < 2 => {
                self.concepts.last_mut()?.levels.push((last(rest), level.parse().ok()?));
            }
            ["count", word @ ("met" | "unmet")] => {
                self.concepts.last_mut()?.is_count_met = Some(word == "met")
            }
            [outcome, key, entity, ref rest @ ..] if rest.len() < 2 => {
                let outcome = Outcome::ALL.into_iter().find(|known| known.word() == outcome)?;
                let entry =
                    Entry { key: key.into(), entity: entity.into(), name: last(rest), outcome };
                self.concepts.last_mut()?.instances.push(entry);
            }
            _ => return None,
        }
        Some(())
    }
}

fn summary(words: &[&str]) -> Option<Summary> {
    let [verdict, "errors", errors, "warnings", warnings] = *words else { return None };
    Some(Summary {
        verdict: verdict.into(),
        errors: errors.parse().ok()?,
        warnings: warnings.parse().ok()?,
    })
}

fn words(line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut rest = line.trim_ascii();
    while !rest.is_empty() {
        let length = if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            words.push(strings.next()?.ok()?);
            strings.byte_offset()
        } else {
            let word = rest.split_ascii_whitespace().next()?;
            words.push(word.to_owned());
            word.len()
        };
        rest = rest[length..].trim_ascii_start();
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Level;

    proptest! {
        #[test]
        fn any_text_survives_writing_and_reading(text in "(?s).{0,12}|[ \"\\\\\n\r~]{1,4}") {
            let entry = Entry { key: text.clone(), entity: text.clone(), name: Some(text.clone()), outcome: Outcome::Unmet };
            let levels = vec![(None, Level::Excluded), (Some(text.clone()), Level::Mandatory)];
            let concept = Concept { entity: text.clone(), name: text.clone(), uuid: text.clone(), levels, is_count_met: Some(false), instances: vec![entry] };
            let summary = Summary { verdict: "fails".into(), errors: 1, warnings: 2 };
            let snapshot = Snapshot {
                view: text.clone(),
                model: format!("{text}.ifc"),
                schema: "IFC4".into(),
                exchanges: vec![(text, summary.clone())],
                summary,
                concepts: vec![concept],
            };
            prop_assert_eq!(Snapshot::parse("a.snap", &snapshot.to_string()), Ok(snapshot));
        }
    }
}
