//! The regular expressions of a run's rules. Each is compiled once, however many rules and schemas use it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use regex_syntax::ParserBuilder;
use rustc_hash::FxHashMap;

use crate::pattern::{Budget, Pattern};

/// A `reg'…'`.
pub(crate) struct RulePattern {
    pub written: String,
    exact: Pattern,
    any_case: OnceLock<Option<Pattern>>,
}

#[derive(Default)]
pub(crate) struct Patterns(Mutex<Compiled>);

#[derive(Default)]
struct Compiled {
    by_text: FxHashMap<String, Result<Arc<RulePattern>, String>>,
    budget: Budget,
}

impl Patterns {
    /// The pattern, or why it cannot be used.
    pub fn get(&self, written: &str) -> Result<Arc<RulePattern>, String> {
        let mut compiled = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = compiled.by_text.get(written) {
            return known.clone();
        }
        let pattern = compile(written, false, &mut compiled.budget).map(|exact| {
            Arc::new(RulePattern { written: written.to_owned(), exact, any_case: OnceLock::new() })
        });
        compiled.by_text.insert(written.to_owned(), pattern.clone());
        pattern
    }
}

fn compile(written: &str, any_case: bool, budget: &mut Budget) -> Result<Pattern, String> {
    let mut parser =
        ParserBuilder::new().case_insensitive(any_case).dot_matches_new_line(true).build();
    let hir = parser.parse(written).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })?;
    Pattern::new(&hir, budget).map_err(|error| error.to_string())
}

impl RulePattern {
    /// Whether it names characters beyond Western European ones: as they are, by number or by script.
    pub fn asks_for_foreign_text(&self) -> bool {
        !crate::encoding::can_be_guessed(&self.written)
            || [r"\x{", r"\u", r"\U", r"\p{", r"\P{"]
                .iter()
                .any(|escape| self.written.contains(escape))
    }

    pub fn covers(&self, text: &str) -> bool {
        self.exact.covers(text)
    }

    pub fn covers_in_any_case(&self, word: &str) -> bool {
        // It is about as large as the exact one, which has been held to the budget.
        let any_case =
            self.any_case.get_or_init(|| compile(&self.written, true, &mut Budget::default()).ok());
        any_case.as_ref().unwrap_or(&self.exact).covers(word)
    }
}
