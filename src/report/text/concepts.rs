//! The table of concepts.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use super::{Length, SEE_ALL, padded, short_name};
use crate::report::describe::{Numbering, WAIVED};
use crate::report::{ConceptResult, ModelReport};
use crate::terminal::{BOLD, DIM, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable, shortened};

const IDLE_CONCEPTS: usize = 5;

pub(super) fn write_concepts(
    out: &mut dyn Write,
    model: &ModelReport,
    length: Length,
) -> Result<()> {
    let concepts = &model.concepts;
    let applied: Vec<_> = concepts.iter().filter(|concept| concept.has_result()).collect();
    let mut numbering = Numbering::default();
    let mut titles = Vec::new();
    for concept in &applied {
        titles.push(numbering.distinct(&short_name(&concept.name), &concept.entity));
    }
    let level_of = |concept: &ConceptResult| concept.level.map_or("unrated", |level| level.word());
    let width_of = |title: &str, cell: &dyn Fn(&ConceptResult) -> usize| {
        applied.iter().map(|c| cell(c)).fold(title.len(), usize::max)
    };
    let names = titles.iter().map(|title| title.width()).fold("Concept".len(), usize::max);
    let entities = width_of("Entity", &|concept| concept.entity.len());
    let levels = width_of("Level", &|concept| level_of(concept).len());
    let counts = width_of("Unmet", &|concept| grouped(concept.applied()).len());
    let has_undetermined = applied.iter().any(|concept| !concept.undetermined.is_empty());
    if !applied.is_empty() {
        let last = if has_undetermined { "  Undetermined" } else { "" };
        let header = format!(
            "{:names$}  {:entities$}  {:levels$}  {:>counts$}  {:>counts$}{last}",
            "Concept", "Entity", "Level", "Met", "Unmet"
        );
        writeln!(out, "\n         {}", header.painted(BOLD))?;
    }
    let indexed = concepts.iter().enumerate().filter(|(_, concept)| concept.has_result());
    for ((index, concept), title) in indexed.zip(&titles) {
        let is_in_doubt =
            model.counted_doubts().any(|doubt| doubt.concept_indexes.contains(&index));
        let (mark, style) = if concept.errors > 0 {
            ("error", RED)
        } else if concept.warnings > 0 {
            ("warning", YELLOW)
        } else if is_in_doubt || !concept.undetermined.is_empty() {
            ("unknown", YELLOW)
        } else if concept.waived_count() > 0 {
            (WAIVED, DIM)
        } else if concept.is_rated() {
            ("ok", GREEN)
        } else {
            ("", DIM)
        };
        let (name, entity, level) =
            (padded(title, names), printable(&concept.entity), level_of(concept));
        let (met, unmet) = (grouped(concept.met.len()), grouped(concept.unmet.len()));
        write!(
            out,
            "{:7}  {name}  {entity:entities$}  {level:levels$}  {met:>counts$}  {unmet:>counts$}",
            mark.painted(style)
        )?;
        if has_undetermined {
            write!(out, "  {:>12}", grouped(concept.undetermined.len()))?;
        }
        writeln!(out)?;
        for row in concept.rows.iter().filter(|row| row.instances > 0) {
            let width = names + entities + levels + 2;
            let label = padded(&printable(&shortened(&row.label, width)), width);
            writeln!(
                out,
                "           {}",
                format!("{label}  {:>counts$}", grouped(row.instances)).painted(DIM)
            )?;
        }
    }
    write_idle(out, model, concepts.len() - applied.len(), length)
}

/// Counts the concepts that applied to nothing, and names the required ones.
fn write_idle(out: &mut dyn Write, model: &ModelReport, idle: usize, length: Length) -> Result<()> {
    if idle == 0 {
        return Ok(());
    }
    let mut line = format!("{} with no instance to apply to", counted(idle, "concept"));
    let required: Vec<_> =
        model.idle_concepts.iter().filter_map(|&index| model.concepts.get(index)).collect();
    if !required.is_empty() {
        line += &format!(", {} of which could fail a run:", grouped(required.len()));
    }
    writeln!(out, "         {}", line.painted(DIM))?;
    let shown = required.len().min(length.most(IDLE_CONCEPTS));
    let mut numbering = Numbering::default();
    for concept in &required[..shown] {
        let title = numbering.distinct(&short_name(&concept.name), &concept.entity);
        let line = format!("{title} ({})", concept.entity);
        writeln!(out, "           {}", printable(&line).painted(DIM))?;
    }
    if shown < required.len() {
        let more = format!("… and {} more; {SEE_ALL}", grouped(required.len() - shown));
        writeln!(out, "           {}", more.painted(DIM))?;
    }
    Ok(())
}
