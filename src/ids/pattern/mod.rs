//! The regular expressions of XML Schema. They cover the whole text, and have no anchors.

mod classes;
mod parse;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::pattern::{Budget, Pattern};
use crate::words::grouped;
use parse::{Dialect, Features};

/// The different patterns of one file. The largest real one known has 550.
const MAX_PATTERNS: usize = 10_000;

/// The ranges of characters in the classes of one file's patterns, which take the time to compile.
const MAX_RANGES: usize = 10_000_000;

pub(super) struct XsdPattern {
    pub written: String,
    pub features: Features,
    compiled: Pattern,
    in_other_dialects: OnceLock<Option<Pattern>>,
}

/// Compiles the patterns of one file, each once.
#[derive(Default)]
pub(super) struct Patterns {
    by_text: FxHashMap<String, Result<Arc<XsdPattern>, String>>,
    budget: Budget,
    ranges: usize,
}

impl Patterns {
    /// The pattern, or why it cannot be used.
    pub fn get(&mut self, written: &str) -> Result<Arc<XsdPattern>, String> {
        if let Some(known) = self.by_text.get(written) {
            return known.clone();
        }
        if self.by_text.len() == MAX_PATTERNS {
            return Err(format!("the file passes the limit of {} patterns", grouped(MAX_PATTERNS)));
        }
        if self.ranges > MAX_RANGES {
            let limit = grouped(MAX_RANGES);
            return Err(format!(
                "the file's patterns pass the limit of {limit} ranges of characters"
            ));
        }
        let pattern = self.compile(written);
        self.by_text.insert(written.to_owned(), pattern.clone());
        pattern
    }

    fn compile(&mut self, written: &str) -> Result<Arc<XsdPattern>, String> {
        let (hir, features) = parse::parse(written, Dialect::Xsd, &mut self.ranges)?;
        let compiled = Pattern::new(&hir, &mut self.budget).map_err(|error| error.to_string())?;
        let written = written.to_owned();
        Ok(Arc::new(XsdPattern { written, features, compiled, in_other_dialects: OnceLock::new() }))
    }
}

impl XsdPattern {
    pub fn covers(&self, text: &str) -> bool {
        self.compiled.covers(text)
    }

    /// Whether the patterns of most programming languages would read it otherwise.
    pub fn has_other_reading(&self) -> bool {
        self.features.has_anchors || self.features.has_word_class
    }

    /// As those would read it: `^` and `$` are anchors, and `\w` has `_`.
    pub fn covers_in_other_dialects(&self, text: &str) -> bool {
        let may_differ =
            self.features.has_anchors || (self.features.has_word_class && text.contains('_'));
        if !may_differ {
            return false;
        }
        // It is no larger than the one that has been held to the budget.
        let other = self.in_other_dialects.get_or_init(|| {
            let (hir, _) = parse::parse(&self.written, Dialect::Common, &mut 0).ok()?;
            Pattern::new(&hir, &mut Budget::default()).ok()
        });
        other.as_ref().is_some_and(|other| other.covers(text))
    }
}
