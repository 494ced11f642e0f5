//! A view's diagnostic with its line of source, ready to print.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::ViewFault;
use crate::mvdxml::view::{Diagnostic, Views};
use crate::terminal::{DIM, Painted};
use crate::words::printable;

/// How many characters are shown on each side of the place. A whole file may be one line.
const CONTEXT: usize = 48;
const MAX_MARKED: usize = 60;

#[derive(Debug, Clone, Default)]
pub(crate) struct Excerpt {
    before: String,
    marked: String,
    after: String,
}

impl ViewFault {
    pub(crate) fn new(views: &Views, diagnostic: &Diagnostic, affects_result: bool) -> Self {
        let (span, source) = (diagnostic.span, &views[diagnostic.span.file]);
        let (line, range) = source.line_at(span.start);
        let (start, end) = (span.start.min(range.end), span.end.min(range.end));
        let before = &source.text[range.start..start];
        let marked: String = source.text[start..end].chars().take(MAX_MARKED).collect();
        let after = &source.text[start + marked.len()..range.end];
        let shown_before = match before.trim_start().char_indices().nth_back(CONTEXT) {
            Some((from, _)) => format!("…{}", &before.trim_start()[from..]),
            None => before.trim_start().to_owned(),
        };
        let shown = |text: &str| printable(&text.replace('\t', " ")).into_owned();
        Self {
            code: diagnostic.code.name().to_owned(),
            file: source.name.clone(),
            line,
            column: before.chars().count() + 1,
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            affects_result,
            excerpt: Excerpt {
                before: shown(&shown_before),
                marked: shown(&marked),
                after: shown(&crate::words::shortened(after.trim_end(), CONTEXT)),
            },
        }
    }

    /// `file:line:column`
    pub(crate) fn location(&self) -> String {
        format!("{}:{}:{}", printable(&self.file), self.line, self.column)
    }

    /// Writes the line of source with the place marked, and the help under it.
    pub(crate) fn write_excerpt(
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
        )?;
        self.help.iter().try_for_each(|help| {
            writeln!(out, "{indent}{margin} {} help: {}", "=".painted(DIM), printable(help))
        })
    }
}
