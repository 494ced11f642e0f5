//! The parts of IFC, each as a tile.

use std::io::{Result, Write};

use crate::certify::scorecard::{Score, sentence};
use crate::report::markup::escaped;

const NAMED_FILES: usize = 5;

pub(super) fn write(out: &mut dyn Write, scores: &[Score], anchors: &[String]) -> Result<()> {
    writeln!(out, r#"<section class="card scorecard"><h2>Scorecard</h2>"#)?;
    writeln!(out, r#"<p class="muted">{}.</p><ul>"#, sentence(scores))?;
    for score in scores {
        let class = match score.word() {
            "invalid" => "error",
            "valid" => "passed",
            "used" => "undetermined",
            _ => "unused",
        };
        let (part, code) = (escaped(&score.part), escaped(&score.code));
        write!(out, r#"<li class="{class}"><b title="{code}">{part}</b><small>"#)?;
        write!(out, "{}", score.word())?;
        if score.is_used() {
            write!(out, " in {}", escaped(&score.by_files()))?;
        }
        write_links(out, &score.invalid, anchors)?;
        writeln!(out, "</small></li>")?;
    }
    writeln!(out, "</ul></section>")
}

/// Files are numbered as in the table of stages.
fn write_links(out: &mut dyn Write, files: &[usize], anchors: &[String]) -> Result<()> {
    for (index, &position) in files.iter().take(NAMED_FILES).enumerate() {
        let before = if index == 0 { "; see file" } else { "," };
        write!(out, r##"{before} <a href="#{}">{}</a>"##, anchors[position], position + 1)?;
    }
    if files.len() > NAMED_FILES { write!(out, ", …") } else { Ok(()) }
}
