//! The units that the numbers on the page are in.

use std::io::{Result, Write};

use super::Page;
use crate::ifc::units::UnitScale;
use crate::mvdxml::plan::lints::Measured;
use crate::mvdxml::rule::Comparison;
use crate::mvdxml::view::{FileId, kind_in_words};
use crate::report::markup::escaped;
use crate::words::{file_name, listed};

const OF_MODEL: &str = "in the model’s unit";

impl Page<'_> {
    pub(super) fn write_units(&self, out: &mut dyn Write) -> Result<()> {
        let views = self.plan.views;
        let mut files = Vec::from_iter((0..views.sources.len()).map(FileId::new));
        files.retain(|&file| views.is_named(file));
        let has_units = files.iter().any(|&file| !views.settings_of(file).units.is_empty());
        if !has_units && self.measures.is_empty() {
            return Ok(());
        }
        writeln!(out, "<h2>Units</h2>\n<section>")?;
        for &file in &files {
            if files.len() > 1 {
                writeln!(out, "<h4>{}</h4>", escaped(file_name(&views[file].name)))?;
            }
            let mut units = Vec::new();
            for (kind, scale) in &views.settings_of(file).units {
                let symbol = symbol(*scale, kind);
                units.push(format!("{} in <b>{}</b>", kind_in_words(kind), escaped(&symbol)));
            }
            if units.is_empty() {
                writeln!(
                    out,
                    "<p>The view names no units. A measure is compared in the unit that the model gives it.</p>"
                )?;
            } else {
                writeln!(
                    out,
                    "<p>Whichever units a model uses, the view compares {}. Any other measure is compared in the unit that the model gives it.</p>",
                    listed(&units, "and", units.len())
                )?;
            }
        }
        writeln!(out, "</section>")
    }

    /// What to put after the number of a comparison, if that is one with a measure.
    pub(super) fn unit_of(&self, comparison: &Comparison) -> Option<String> {
        let (file, measured) = self.measures.get(&std::ptr::from_ref(comparison).addr())?;
        let settings = self.plan.views.settings_of(*file);
        let unit = |kind: &str| match settings.unit_of(kind) {
            Some(scale) => symbol(scale, kind),
            None => OF_MODEL.to_owned(),
        };
        Some(match measured {
            Measured::Surely(kinds) if let [only] = &kinds[..] => unit(only),
            Measured::Surely(_) if settings.units.is_empty() => OF_MODEL.to_owned(),
            Measured::Likely(kind) => {
                let words = kind_in_words(kind);
                let article = if words.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
                format!("{}, if it is {article} {words}", unit(kind))
            }
            Measured::Perhaps => return None,
            Measured::Surely(_) => {
                let mut units = Vec::new();
                for (kind, scale) in &settings.units {
                    units.push(format!("{} as {}", symbol(*scale, kind), kind_in_words(kind)));
                }
                format!("({})", listed(&units, "or", 3))
            }
        })
    }
}

/// As findings have it. A unit without a dimension is a plain factor.
fn symbol(scale: UnitScale, kind: &str) -> String {
    scale.symbol(kind).unwrap_or_else(|| format!("× {}", scale.factor))
}
