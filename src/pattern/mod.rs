//! Regular expressions that must cover a whole text, whatever syntax they were written in.
//!
//! `\w` is 800 ranges of characters, and an automaton for `\w{1,255}` repeats them 255 times. But
//! that pattern tells only two kinds of character apart. So each kind gets one character that stands
//! for it (`alphabet`), the automaton is built for those alone, and a text is rewritten in them
//! before it is matched. Matching takes time in proportion to the text.

mod alphabet;
#[cfg(test)]
mod tests;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use regex_automata::hybrid::dfa::{self, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::words::grouped;
use alphabet::Alphabet;

/// The characters, classes and choices of one pattern, with its repetitions written out.
const MAX_SIZE: usize = 250_000;

/// The same for all patterns of one `Budget`.
const MAX_TOTAL_SIZE: usize = 5_000_000;

/// An automaton that takes more memory than this for each of its size is charged by its memory.
const BYTES_OF_STATE: usize = 32;

/// Stops the building of an automaton that `size` has underrated.
const MAX_BYTES: usize = 4 * BYTES_OF_STATE * MAX_SIZE;

type NewCache = Box<dyn Fn() -> dfa::Cache + Send + Sync + UnwindSafe + RefUnwindSafe>;

pub(crate) struct Pattern {
    alphabet: Alphabet,
    /// It gives up only at a Unicode word boundary beside a character beyond ASCII.
    quick: DFA,
    caches: Pool<dfa::Cache, NewCache>,
    thorough: PikeVM,
}

/// Bounds the memory that the patterns of one run take together.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    spent: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum PatternError {
    TooLarge,
    TooLargeTogether,
    /// It speaks of bytes that are no characters, or the automaton cannot be built.
    Unsupported(String),
}

impl Pattern {
    pub fn new(hir: &Hir, budget: &mut Budget) -> Result<Self, PatternError> {
        if !hir.properties().is_utf8() {
            return Err(PatternError::Unsupported("it can match what is no text".to_owned()));
        }
        let alphabet = Alphabet::of(hir);
        let narrowed = alphabet.narrow(hir);
        let size = size(&narrowed);
        if size > MAX_SIZE {
            return Err(PatternError::TooLarge);
        }
        budget.spend(size)?;

        let config =
            NFA::config().which_captures(WhichCaptures::Implicit).nfa_size_limit(Some(MAX_BYTES));
        let nfa = thompson::Compiler::new()
            .configure(config)
            .build_from_hir(&Hir::concat(vec![
                Hir::look(Look::Start),
                narrowed,
                Hir::look(Look::End),
            ]))
            .map_err(|error| match error.size_limit() {
                Some(_) => PatternError::TooLarge,
                None => unsupported(error),
            })?;
        budget.spend((nfa.memory_usage() / BYTES_OF_STATE).saturating_sub(size))?;
        let quick = DFA::builder()
            .configure(DFA::config().unicode_word_boundary(true).skip_cache_capacity_check(true))
            .build_from_nfa(nfa.clone())
            .map_err(unsupported)?;
        let for_caches = quick.clone();
        let caches = Pool::new(Box::new(move || for_caches.create_cache()) as NewCache);
        let thorough = PikeVM::new_from_nfa(nfa).map_err(unsupported)?;
        Ok(Self { alphabet, quick, caches, thorough })
    }

    /// Whether it matches the whole text.
    pub fn covers(&self, text: &str) -> bool {
        let text = self.alphabet.rewrite(text);
        let input = Input::new(&text[..]).anchored(Anchored::Yes).earliest(true);
        match self.quick.try_search_fwd(&mut self.caches.get(), &input) {
            Ok(found) => found.is_some(),
            Err(_) => self.thorough.is_match(&mut self.thorough.create_cache(), input),
        }
    }
}

impl Budget {
    fn spend(&mut self, size: usize) -> Result<(), PatternError> {
        if self.spent + size > MAX_TOTAL_SIZE {
            return Err(PatternError::TooLargeTogether);
        }
        self.spent += size;
        Ok(())
    }
}

fn unsupported(error: impl fmt::Display) -> PatternError {
    PatternError::Unsupported(error.to_string())
}

/// The automaton has about as many states.
fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => 1,
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().div_ceil(8).max(1),
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            // One for each copy that may be left out, or for the way back to repeat the last.
            let choices = repetition.max.map_or(1, |max| max.saturating_sub(repetition.min));
            size(&repetition.sub).saturating_mul(copies as usize).saturating_add(choices as usize)
        }
        HirKind::Concat(parts) => parts.iter().map(size).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => {
            parts.iter().map(size).fold(parts.len() - 1, usize::saturating_add)
        }
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, limit) = match self {
            Self::TooLarge => ("with its repetitions written out, it is", MAX_SIZE),
            Self::TooLargeTogether => {
                ("with their repetitions written out, all patterns together are", MAX_TOTAL_SIZE)
            }
            Self::Unsupported(cause) => return f.write_str(cause),
        };
        write!(f, "{subject} longer than the limit of {} characters", grouped(limit))
    }
}
