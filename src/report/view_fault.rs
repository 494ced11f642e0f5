//! Prints a fault of a view under its line of source.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::ViewFault;
use super::WriteOptions;
use crate::result::Excerpt;
use crate::terminal::{DIM, Painted};
use crate::terminal::{RED, with_colour};
use crate::words::printable;

impl ViewFault {
    /// Writes its line of source with the place marked, and the help under it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_source(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        with_colour(out, options.colour, |out| self.write_excerpt(out, "  ", RED))
    }

    /// `file:line:column`
    pub(crate) fn location(&self) -> String {
        format!("{}:{}:{}", printable(&self.file), self.line, self.column)
    }

    pub(crate) fn has_excerpt(&self) -> bool {
        let Excerpt { before, marked, after } = &self.excerpt;
        !(before.is_empty() && marked.is_empty() && after.is_empty())
    }

    /// As `write_source`, in any colour.
    pub(crate) fn write_excerpt(
        &self,
        out: &mut dyn Write,
        indent: &str,
        mark: anstyle::Style,
    ) -> io::Result<()> {
        self.write_marked_line(out, indent, mark)?;
        let Some(help) = &self.help else { return Ok(()) };
        let margin = " ".repeat(self.line.to_string().len());
        writeln!(out, "{indent}{margin} {} help: {}", "=".painted(DIM), printable(help))
    }

    pub(super) fn write_marked_line(
        &self,
        out: &mut dyn Write,
        indent: &str,
        mark: anstyle::Style,
    ) -> io::Result<()> {
        let Excerpt { before, marked, after } = &self.excerpt;
        let number = self.line.to_string();
        let margin = " ".repeat(number.len());
        let carets = "^".repeat(marked.width().max(1));
        writeln!(out, "{indent}{} {before}{marked}{after}", format!("{number} |").painted(DIM))?;
        writeln!(
            out,
            "{indent}{margin} {} {}{}",
            "|".painted(DIM),
            " ".repeat(before.width()),
            carets.painted(mark)
        )
    }
}
