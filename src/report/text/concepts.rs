//! The table of concepts.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use super::{MAX_CONCEPT_NAME, padded};
use crate::report::ConceptResult;
use crate::terminal::{BOLD, DIM, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable, shortened};

pub(super) fn write_concepts(out: &mut dyn Write, concepts: &[ConceptResult]) -> Result<()> {
    let applied: Vec<_> = concepts.iter().filter(|concept| concept.applied() > 0).collect();
    let name_of = |concept: &ConceptResult| {
        printable(&shortened(&concept.name, MAX_CONCEPT_NAME)).into_owned()
    };
    let level_of = |concept: &ConceptResult| concept.level.map_or("unrated", |level| level.word());
    let width_of = |title: &str, cell: &dyn Fn(&ConceptResult) -> usize| {
        applied.iter().map(|c| cell(c)).fold(title.len(), usize::max)
    };
    let names = width_of("Concept", &|concept| name_of(concept).width());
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
    for &concept in &applied {
        let (mark, style) = match concept.level {
            _ if concept.errors > 0 => ("error", RED),
            _ if concept.warnings > 0 => ("warning", YELLOW),
            _ if !concept.undetermined.is_empty() => ("unknown", YELLOW),
            Some(crate::mvdxml::view::Level::NotRelevant) | None => ("", DIM),
            Some(_) => ("ok", GREEN),
        };
        let (name, entity, level) =
            (padded(&name_of(concept), names), printable(&concept.entity), level_of(concept));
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
    match concepts.len() - applied.len() {
        0 => Ok(()),
        idle => writeln!(
            out,
            "         {}",
            format!("{} with no instance to apply to", counted(idle, "concept")).painted(DIM)
        ),
    }
}
