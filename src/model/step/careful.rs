//! Reads one statement token by token, whatever its spacing or damage.

use super::string;
use super::token::{self, Word};
use crate::model::{FaultKind, limits};

/// Why a statement cannot be read.
pub(super) enum Damage {
    /// At this offset.
    Syntax(usize),
    TooDeep,
}

pub(super) struct Careful<'t> {
    text: &'t [u8],
    pub(super) at: usize,
    /// The first fault of each kind, with its offset.
    pub(super) faults: Vec<(FaultKind, usize)>,
}

impl<'t> Careful<'t> {
    pub(super) fn new(text: &'t [u8], at: usize) -> Self {
        Self { text, at, faults: Vec::new() }
    }

    pub(super) fn note(&mut self, kind: FaultKind, at: usize) {
        if !self.has(kind) {
            self.faults.push((kind, at));
        }
    }

    pub(super) fn has(&self, kind: FaultKind) -> bool {
        self.faults.iter().any(|fault| fault.0 == kind)
    }

    /// Moves to the next token, and gives its first byte.
    pub(super) fn peek(&mut self) -> Option<u8> {
        self.at = token::skip_blank(self.text, self.at);
        self.text.get(self.at).copied()
    }

    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The next word and its spelling, which is empty before punctuation.
    pub(super) fn word(&mut self) -> (Word<'t>, &'t [u8]) {
        self.peek();
        let start = self.at;
        self.at = token::word_end(self.text, start);
        let spelling = &self.text[start..self.at];
        let word = Word::of(spelling);
        if let Some(kind) = word.fault(spelling) {
            self.note(kind, start);
        }
        (word, spelling)
    }

    /// Ends a statement. Its semicolon may be missing if another statement plainly follows.
    pub(super) fn end(&mut self) -> Result<(), Damage> {
        let end = self.at;
        if self.eat(b';') {
            return Ok(());
        }
        let is_keyword = self.peek().is_none_or(|byte| byte.is_ascii_alphabetic());
        if !is_keyword && !token::is_record_start(self.text, self.at) {
            return Err(Damage::Syntax(self.at));
        }
        self.note(FaultKind::MissingSemicolon, end);
        Ok(())
    }

    /// Reads a list in parentheses and counts its members. Each string or word in it is given to
    /// `visit`, with its place.
    pub(super) fn list(&mut self, mut visit: impl FnMut(Place, Leaf<'t>)) -> Result<usize, Damage> {
        if !self.eat(b'(') {
            return Err(Damage::Syntax(self.at));
        }
        if self.eat(b')') {
            return Ok(0);
        }
        let (mut depth, mut position) = (1, 0);
        loop {
            if self.eat(b'(') {
                depth += 1;
                if depth > limits::LIST_DEPTH {
                    return Err(Damage::TooDeep);
                }
                if self.peek() != Some(b')') {
                    continue;
                }
            } else {
                match self.leaf()? {
                    Some(leaf) => visit(Place { position, depth: depth - 1 }, leaf),
                    None => continue,
                }
            }
            while self.eat(b')') {
                depth -= 1;
                if depth == 0 {
                    return Ok(position + 1);
                }
            }
            if !self.eat(b',') {
                return Err(Damage::Syntax(self.at));
            }
            position += usize::from(depth == 1);
        }
    }

    /// `None` for the name of a typed value.
    fn leaf(&mut self) -> Result<Option<Leaf<'t>>, Damage> {
        let start = self.at;
        match self.text.get(start) {
            Some(b'\'') => {
                let close = string::closing_quote(self.text, start).ok_or(Damage::Syntax(start))?;
                let raw = &self.text[start + 1..close];
                string::check(raw, &mut |kind| self.note(kind, start));
                self.at = close + 1;
                return Ok(Some(Leaf::Text(raw)));
            }
            Some(b',' | b')') => {
                self.note(FaultKind::MissingValue, start);
                return Ok(Some(Leaf::Word(Word::Unset)));
            }
            _ => {}
        }
        match self.word() {
            (_, []) => Err(Damage::Syntax(start)),
            (Word::Name, _) if self.peek() == Some(b'(') => Ok(None),
            (Word::Name | Word::Junk, _) => {
                self.faults.retain(|fault| fault.1 != start);
                self.note(FaultKind::UnreadableValue, start);
                Ok(Some(Leaf::Word(Word::Junk)))
            }
            (word, _) => Ok(Some(Leaf::Word(word))),
        }
    }
}

/// Where a string or a word lies in a list.
pub(super) struct Place {
    /// Of the member that it is, or lies in.
    pub(super) position: usize,
    /// How many further parentheses are around it.
    pub(super) depth: usize,
}

pub(super) enum Leaf<'t> {
    /// Between its quotes.
    Text(&'t [u8]),
    Word(Word<'t>),
}
