//! IDS files as a part of a page for people.

use std::io::{Result, Write};

use super::document::{Document, Occurs, Usage};
use super::plan::{FacetPlan, Plan, SpecificationPlan};
use super::wording::Mood;
use crate::report::markup::escaped;

/// A page is for looking things up, so it lists a whole classification system.
const ALL: usize = 100_000;

impl Plan<'_> {
    /// The title, if it has exactly one file.
    pub fn only_title(&self) -> Option<&str> {
        match self.documents[..] {
            [only] => Some(&only.title),
            _ => None,
        }
    }

    pub fn write_links(&self, out: &mut dyn Write) -> Result<()> {
        if !self.specifications.is_empty() {
            writeln!(out, "<b>Specifications</b>")?;
        }
        for (index, specification) in self.specifications.iter().enumerate() {
            writeln!(
                out,
                "<a href=\"#specification-{}\">{}</a>",
                index + 1,
                escaped(&specification.source.name)
            )?;
        }
        Ok(())
    }

    /// `page_title` is not repeated as a heading.
    pub fn write_sections(&self, out: &mut dyn Write, page_title: &str) -> Result<()> {
        for &document in &self.documents {
            if document.title != page_title {
                writeln!(out, "<h2>{}</h2>", escaped(&document.title))?;
            }
            write_info(out, document)?;
            for (index, specification) in self.specifications.iter().enumerate() {
                if std::ptr::eq(specification.document, document) {
                    write_specification(out, specification, index + 1)?;
                }
            }
        }
        Ok(())
    }
}

fn write_info(out: &mut dyn Write, document: &Document) -> Result<()> {
    write_prose(out, document.description.as_deref())?;
    if !document.details.is_empty() {
        writeln!(out, "<table>")?;
        for (name, text) in &document.details {
            writeln!(out, "<tr><th>{name}</th><td>{}</td></tr>", escaped(text))?;
        }
        writeln!(out, "</table>")?;
    }
    for fault in document.faults.iter().filter(|fault| fault.is_doubt()) {
        writeln!(out, "<p class=\"fault\">{}</p>", escaped(&fault.shown_in(document).to_string()))?;
    }
    Ok(())
}

fn write_prose(out: &mut dyn Write, text: Option<&str>) -> Result<()> {
    match text {
        Some(text) => writeln!(out, "<p>{}</p>", escaped(text)),
        None => Ok(()),
    }
}

fn write_specification(
    out: &mut dyn Write,
    specification: &SpecificationPlan<'_>,
    number: usize,
) -> Result<()> {
    let source = specification.source;
    let class = if source.occurs.usage() == Usage::Optional { "" } else { " mandatory" };
    writeln!(
        out,
        "<section id=\"specification-{number}\">\n<h3>{} <span class=\"level{class}\">{}</span></h3>",
        escaped(&source.name),
        source.cardinality()
    )?;
    let mut facts = source.versions.clone();
    facts.push(specification.location());
    writeln!(out, "<p class=\"muted\">{}</p>", escaped(&facts.join(" · ")))?;
    write_prose(out, source.description.as_deref())?;
    if let Some(instructions) = &source.instructions {
        writeln!(out, "<blockquote>{}</blockquote>", escaped(instructions))?;
    }
    for fault in specification.faults.iter().filter(|fault| fault.is_doubt()) {
        let fault = fault.shown_in(specification.document);
        writeln!(out, "<p class=\"fault\">Line {}: {}</p>", fault.line, escaped(&fault.message))?;
    }
    writeln!(out, "<h4>Applies where</h4>")?;
    write_facets(out, &specification.applicability, Mood::Condition)?;
    let count = match source.occurs {
        Occurs::OPTIONAL => None,
        Occurs::REQUIRED => Some("The model must have at least one.".to_owned()),
        _ if specification.is_prohibited() => Some("The model must have none.".to_owned()),
        _ => Some(format!("Besides, {}.", specification.demand_of_count(ALL))),
    };
    write_prose(out, count.as_deref())?;
    if !specification.requirements.is_empty() {
        writeln!(out, "<h4>Requirements</h4>")?;
        write_prose(out, source.description_of_requirements.as_deref())?;
        write_facets(out, &specification.requirements, Mood::Demand)?;
    }
    writeln!(out, "</section>")
}

fn write_facets(out: &mut dyn Write, facets: &[FacetPlan<'_>], mood: Mood) -> Result<()> {
    writeln!(out, "<ul class=\"facets\">")?;
    for facet in facets {
        write!(out, "<li>{}", escaped(&facet.sentence(mood, ALL)))?;
        if let Some(uri) = &facet.source.uri {
            write!(out, " <code class=\"muted\">{}</code>", escaped(uri))?;
        }
        if let Some(instructions) = &facet.source.instructions {
            write!(out, "<blockquote>{}</blockquote>", escaped(instructions))?;
        }
        writeln!(out, "</li>")?;
    }
    writeln!(out, "</ul>")
}
