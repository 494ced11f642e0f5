//! An explanation for a terminal.

use std::io::{Result, Write};

use super::{ConceptExplanation, Explanation, RuleTrace};
use crate::terminal::{BOLD, DIM, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, printable, shortened};
use crate::{Outcome, WriteOptions};

/// A group with more parts that do not apply than this names only their number.
const MOST_IDLE_PARTS: usize = 3;
const MOST_DOUBTS: usize = 5;
const MAX_ADVICE: usize = 600;

impl Explanation {
    /// Writes it as text, with the result of each rule and the values that it saw.
    ///
    /// # Errors
    /// Those of `out`, and if the format is not text.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> Result<()> {
        options.write_text(out, |out| self.write_text(out))
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        let mut title =
            format!("{} {}", self.label, self.entity.as_deref().unwrap_or("(unreadable)"));
        if let Some(id) = &self.global_id {
            title += &format!(" {id}");
        }
        if let Some(name) = &self.name {
            title += &format!(" '{name}'");
        }
        let place = format!("{}:{}", self.model, self.line);
        writeln!(out, "{}  {}", printable(&title).painted(BOLD), printable(&place).painted(DIM))?;
        if let Some(note) = &self.note_on_encoding {
            writeln!(out, "  {} {}", "note:".painted(YELLOW), printable(note))?;
        }
        for fault in &self.faults {
            writeln!(out, "  {} {}", "fault:".painted(YELLOW), printable(fault))?;
        }
        for concept in &self.concepts {
            write_concept(out, concept)?;
        }
        for doubt in self.doubts.iter().take(MOST_DOUBTS) {
            let text = format!("{}: {}", doubt.location(), doubt.message);
            writeln!(out, "\n{} {}", "doubt:".painted(YELLOW), printable(&text))?;
        }
        if self.doubts.len() > MOST_DOUBTS {
            writeln!(out, "… and {} more; `check` lists them", self.doubts.len() - MOST_DOUBTS)?;
        }
        if self.other_concepts > 0 {
            let others = format!(
                "Not shown: {} for other entities.",
                counted(self.other_concepts, "concept")
            );
            writeln!(out, "\n{}", others.painted(DIM))?;
        }
        Ok(())
    }
}

fn write_concept(out: &mut dyn Write, concept: &ConceptExplanation) -> Result<()> {
    let style = match concept.outcome {
        _ if concept.severity.is_some() => RED,
        Some(Outcome::Met) => GREEN,
        Some(Outcome::Unmet) => BOLD,
        Some(Outcome::Undetermined) => YELLOW,
        None => DIM,
    };
    let outcome = concept.outcome.map_or("does not apply", Outcome::word);
    let about = format!("({}; {})  {}", concept.entity, concept.levels, concept.location);
    writeln!(
        out,
        "\n{}: {} {}",
        outcome.painted(style),
        printable(&concept.name).painted(BOLD),
        printable(&about).painted(DIM)
    )?;
    for sentence in concept.exemption.iter().chain(&concept.message) {
        writeln!(out, "  {}", printable(sentence))?;
    }
    if let Some(advice) = &concept.advice {
        writeln!(
            out,
            "  {} {}",
            "The view says:".painted(DIM),
            printable(&shortened(advice, MAX_ADVICE))
        )?;
    }
    for rule in &concept.rules {
        write_rule(out, rule, 1)?;
    }
    Ok(())
}

fn write_rule(out: &mut dyn Write, rule: &RuleTrace, depth: usize) -> Result<()> {
    let (result, style) = match rule.outcome {
        Some(Outcome::Met) => ("true", GREEN),
        Some(Outcome::Unmet) => ("false", RED),
        Some(Outcome::Undetermined) => ("?", YELLOW),
        None => ("n/a", DIM),
    };
    let indent = "  ".repeat(depth);
    write!(out, "{indent}{:5} {}", result.painted(style), printable(&rule.text))?;
    if let Some(line) = rule.line {
        write!(out, "  {}", format!("view line {line}").painted(DIM))?;
    }
    writeln!(out)?;
    for values in &rule.seen {
        writeln!(out, "{indent}        {}", printable(values).painted(DIM))?;
    }
    let idle = rule.parts.iter().filter(|part| part.outcome.is_none()).count();
    for part in rule.parts.iter().filter(|part| idle <= MOST_IDLE_PARTS || part.outcome.is_some()) {
        write_rule(out, part, depth + 1)?;
    }
    if idle > MOST_IDLE_PARTS {
        writeln!(
            out,
            "{indent}  {}",
            format!("n/a   {idle} parts that do not apply").painted(DIM)
        )?;
    }
    Ok(())
}
