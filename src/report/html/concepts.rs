//! The matrix of concepts by exchange.

use std::io::{Result, Write};

use crate::Level;
use crate::report::describe::Numbering;
use crate::report::markup::escaped;
use crate::report::rate::Rate;
use crate::report::{ConceptResult, ModelReport};
use crate::words::{counted, grouped};

pub(super) fn write(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    if model.concepts.is_empty() {
        return Ok(());
    }
    let mut applied: Vec<_> = model.concepts.iter().filter(|c| c.has_result()).collect();
    applied.sort_by_key(|c| {
        (c.errors == 0, c.warnings == 0, c.undetermined.is_empty(), !c.is_rated())
    });
    // An exchange that rates none of them would be an empty column.
    let names = model.exchanges.iter().map(|exchange| exchange.name.as_str());
    let exchanges: Vec<_> =
        names.filter(|name| applied.iter().any(|c| c.levels_in(name).next().is_some())).collect();
    writeln!(out, r#"<section class="card concepts"><h2>Concepts</h2>"#)?;
    if !applied.is_empty() {
        write!(out, r#"<div class="scroll"><table><thead><tr><th>Concept</th><th>Entity</th>"#)?;
        write!(
            out,
            r#"<th class="number">Met</th><th class="number">Unmet</th><th colspan="2">Passed</th>"#
        )?;
        if exchanges.is_empty() {
            write!(out, "<th>Requirement</th>")?;
        }
        for exchange in &exchanges {
            write!(out, r#"<th>{}</th>"#, escaped(exchange))?;
        }
        writeln!(out, "</tr></thead><tbody>")?;
        let mut numbering = Numbering::default();
        for concept in &applied {
            write_row(
                out,
                &exchanges,
                concept,
                &numbering.distinct(&concept.name, &concept.entity),
            )?;
        }
        writeln!(out, "</tbody></table></div>")?;
    }
    let required: Vec<_> =
        model.idle_concepts.iter().filter_map(|&index| model.concepts.get(index)).collect();
    write_idle(out, "required concept", &required)?;
    let others = model.concepts.iter().enumerate();
    let others = others.filter(|(index, concept)| {
        !concept.has_result() && model.idle_concepts.binary_search(index).is_err()
    });
    write_idle(out, "concept", &others.map(|(_, concept)| concept).collect::<Vec<_>>())?;
    writeln!(out, "</section>")
}

fn write_idle(out: &mut dyn Write, noun: &str, concepts: &[&ConceptResult]) -> Result<()> {
    if concepts.is_empty() {
        return Ok(());
    }
    let count = counted(concepts.len(), noun);
    writeln!(
        out,
        r#"<details class="idle"><summary>{count} with no instance to apply to</summary><ul>"#
    )?;
    let mut numbering = Numbering::default();
    for concept in concepts {
        let name = escaped(&numbering.distinct(&concept.name, &concept.entity));
        let entity = escaped(&concept.entity);
        writeln!(out, r#"<li>{name} <span class="muted">{entity}</span></li>"#)?;
    }
    writeln!(out, "</ul></details>")
}

fn write_row(
    out: &mut dyn Write,
    exchanges: &[&str],
    concept: &ConceptResult,
    title: &str,
) -> Result<()> {
    write!(out, r#"<tr><th scope="row">{}"#, escaped(title))?;
    if !concept.undetermined.is_empty() {
        write!(out, "<small>{}</small>", escaped(&concept.undetermined_sentence()))?;
    }
    for row in concept.rows.iter().filter(|row| row.instances > 0) {
        write!(out, "<small>{} × {}</small>", grouped(row.instances), escaped(&row.label))?;
    }
    let rate = Rate::of_concept(concept);
    write!(out, r#"</th><td class="muted">{}</td>"#, escaped(&concept.entity))?;
    for count in [concept.met.len(), concept.unmet.len()] {
        write!(out, r#"<td class="number">{}</td>"#, grouped(count))?;
    }
    write!(out, r#"<td>{}</td><td class="number">{}</td>"#, rate.bar(), rate.percent())?;
    if exchanges.is_empty() {
        write_cell(out, concept, concept.level)?;
    }
    for exchange in exchanges {
        write_cell(out, concept, concept.levels_in(exchange).next())?;
    }
    writeln!(out, "</tr>")
}

fn write_cell(out: &mut dyn Write, concept: &ConceptResult, level: Option<Level>) -> Result<()> {
    let Some(level) = level else { return write!(out, r#"<td class="cell muted">–</td>"#) };
    let rate = Rate::under(concept, concept.consequences_of([level]));
    let (class, result) = match rate {
        Rate { errors: 1.., .. } => ("error", rate.shortfall()),
        Rate { warnings: 1.., .. } => ("warning", rate.shortfall()),
        Rate { undetermined: 1.., .. } => ("undetermined", rate.shortfall()),
        Rate { passed: 1.., .. } => ("passed", "passed".to_owned()),
        _ => ("muted", String::new()),
    };
    write!(out, r#"<td class="cell {class}">{result}<small>{level}</small></td>"#)
}
