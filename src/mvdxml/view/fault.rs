//! A diagnostic as a report holds it: with its file, its line and the text around it.

use super::{Diagnostic, Views};
use crate::result::{Excerpt, ViewFault};
use crate::words::printable;

/// How many characters are shown on each side of the place. A whole file may be one line.
const CONTEXT: usize = 48;
const MAX_MARKED: usize = 60;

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
}
