//! Parses an XSD pattern straight into a syntax tree, so that no character of it can take on a
//! meaning that it has only in Rust's syntax.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use super::classes;
use crate::words::{grouped, shortened};

const MAX_CHARACTERS: usize = 100_000;

/// Of groups, and of classes taken from classes.
const MAX_DEPTH: usize = 50;

/// The ranges of characters in all the classes of one pattern. `\w` has 800.
const MAX_RANGES: usize = 500_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Xsd,
    /// A `^` at the start of a branch and a `$` at its end match nothing, and `\w` has `_`.
    Common,
}

/// What a pattern has that its author may have meant otherwise.
#[derive(Debug, Clone, Default)]
pub(crate) struct Features {
    pub has_anchors: bool,
    pub has_word_class: bool,
    /// The first thing in it that XSD lacks, and whose meaning is plain: `\/` or `(?:`.
    pub foreign_syntax: Option<String>,
}

type Parsed<T> = Result<T, String>;

/// The work that its classes took is added to `ranges`, even if it fails.
pub(super) fn parse(text: &str, dialect: Dialect, ranges: &mut usize) -> Parsed<(Hir, Features)> {
    if text.chars().nth(MAX_CHARACTERS).is_some() {
        return Err(format!(
            "it is longer than the limit of {} characters",
            grouped(MAX_CHARACTERS)
        ));
    }
    let mut parser = Parser { rest: text, dialect, features: Features::default(), ranges: 0 };
    let hir = parser.alternatives(0);
    *ranges += parser.ranges;
    match (hir?, parser.rest) {
        (hir, "") => Ok((hir, parser.features)),
        _ => Err("a `)` closes no group".to_owned()),
    }
}

struct Parser<'t> {
    rest: &'t str,
    dialect: Dialect,
    features: Features,
    ranges: usize,
}

enum Escape {
    Character(char),
    Class(ClassUnicode),
}

impl Parser<'_> {
    fn take(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn skip(&mut self, start: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(start) else { return false };
        self.rest = rest;
        true
    }

    fn note_foreign(&mut self, syntax: &str) {
        self.features.foreign_syntax.get_or_insert_with(|| syntax.to_owned());
    }

    fn is_at_end_of_branch(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(['|', ')'])
    }

    fn alternatives(&mut self, depth: usize) -> Parsed<Hir> {
        if depth > MAX_DEPTH {
            return Err(format!("its groups nest deeper than the limit of {MAX_DEPTH}"));
        }
        let mut branches = vec![self.branch(depth)?];
        while self.skip("|") {
            branches.push(self.branch(depth)?);
        }
        Ok(Hir::alternation(branches))
    }

    fn branch(&mut self, depth: usize) -> Parsed<Hir> {
        let mut pieces = Vec::new();
        while !self.is_at_end_of_branch() {
            let atom = self.atom(depth, pieces.is_empty())?;
            pieces.push(match self.quantifier()? {
                Some((min, max)) => {
                    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(atom) })
                }
                None => atom,
            });
        }
        Ok(Hir::concat(pieces))
    }

    fn atom(&mut self, depth: usize, is_first: bool) -> Parsed<Hir> {
        if self.rest.starts_with('{') && self.has_count_ahead() {
            return Err("`{` has nothing before it to repeat".to_owned());
        }
        let Some(next) = self.take() else { return Ok(Hir::empty()) };
        let class = match next {
            '(' => return self.group(depth),
            '[' => self.class(depth)?,
            '.' => classes::all_but_line_ends(),
            '\\' => match self.escape()? {
                Escape::Character(plain) => return Ok(literal(plain)),
                Escape::Class(class) => class,
            },
            '*' | '+' | '?' => {
                let hint = if next == '*' { "; any text is `.*`" } else { "" };
                return Err(format!("`{next}` has nothing before it to repeat{hint}"));
            }
            '^' if is_first => return Ok(self.anchor(next)),
            '$' if self.is_at_end_of_branch() => return Ok(self.anchor(next)),
            '{' | '}' | ']' => {
                self.note_foreign(&next.to_string());
                return Ok(literal(next));
            }
            plain => return Ok(literal(plain)),
        };
        Ok(Hir::class(Class::Unicode(class)))
    }

    fn anchor(&mut self, sign: char) -> Hir {
        self.features.has_anchors = true;
        if self.dialect == Dialect::Xsd { literal(sign) } else { Hir::empty() }
    }

    fn group(&mut self, depth: usize) -> Parsed<Hir> {
        if self.skip("?:") {
            self.note_foreign("(?:");
        } else if self.rest.starts_with('?') {
            return Err("XSD has no `(?`: no flags, and no looking ahead or behind".to_owned());
        }
        let inner = self.alternatives(depth + 1)?;
        if self.skip(")") { Ok(inner) } else { Err("a `(` is never closed".to_owned()) }
    }

    /// Any other `{` is an ordinary character.
    fn has_count_ahead(&self) -> bool {
        self.rest[1..].trim_start().starts_with(|next: char| next.is_ascii_digit() || next == ',')
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let counts = if self.skip("?") {
            (0, Some(1))
        } else if self.skip("*") {
            (0, None)
        } else if self.skip("+") {
            (1, None)
        } else if self.rest.starts_with('{') && self.has_count_ahead() {
            self.counts()?
        } else {
            return Ok(None);
        };
        // Whether a repetition is lazy does not matter to a match of the whole text.
        if self.skip("?") {
            self.note_foreign("a lazy repetition");
        }
        Ok(Some(counts))
    }

    fn counts(&mut self) -> Parsed<(u32, Option<u32>)> {
        let (inner, rest) = self.rest[1..].split_once('}').ok_or("a `{` is never closed")?;
        self.rest = rest;
        let counts = match inner.split_once(',') {
            None => count(inner).map(|exact| (exact, Some(exact))),
            Some((min, "")) => count(min).map(|min| (min, None)),
            Some((min, max)) => count(min).zip(count(max).map(Some)),
        };
        match counts {
            Some((min, Some(max))) if max < min => Err(format!("`{{{inner}}}` counts downwards")),
            Some(counts) => Ok(counts),
            None => Err(format!(
                "`{{{}}}` is no count; write it as {{2}}, {{2,}} or {{0,2}}",
                shortened(inner, 30)
            )),
        }
    }

    /// After the `[`.
    fn class(&mut self, depth: usize) -> Parsed<ClassUnicode> {
        if depth > MAX_DEPTH {
            return Err(format!("its classes nest deeper than the limit of {MAX_DEPTH}"));
        }
        let is_negated = self.skip("^");
        let mut ranges = Vec::new();
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            self.add_member(&mut ranges)?;
        }
        if ranges.is_empty() {
            return Err(r"a class is empty; a `]` in one is written `\]`".to_owned());
        }
        let mut class = ClassUnicode::new(ranges);
        if is_negated {
            class.negate();
        }
        if self.skip("-[") {
            class.difference(&self.class(depth + 1)?);
        }
        if self.skip("]") { Ok(class) } else { Err("a class must end after `-[…]`".to_owned()) }
    }

    fn add_member(&mut self, ranges: &mut Vec<ClassUnicodeRange>) -> Parsed<()> {
        let first = match self.member()? {
            Escape::Character(first) => first,
            Escape::Class(class) => {
                ranges.extend(class.ranges());
                return Ok(());
            }
        };
        let is_range = !self.rest.starts_with("-]")
            && !self.rest.starts_with("-[")
            && !self.rest.starts_with("--[")
            && self.skip("-");
        let last = match if is_range { self.member()? } else { Escape::Character(first) } {
            Escape::Character(last) if last >= first => last,
            Escape::Character(last) => {
                return Err(format!("the range {first}-{last} runs backwards"));
            }
            Escape::Class(_) => return Err(format!("the range from {first} ends in a class")),
        };
        ranges.push(ClassUnicodeRange::new(first, last));
        Ok(())
    }

    fn member(&mut self) -> Parsed<Escape> {
        match self.take() {
            None => Err("a `[` is never closed".to_owned()),
            Some('[') => Err(r"a `[` in a class is written `\[`".to_owned()),
            Some('\\') => self.escape(),
            Some(plain) => Ok(Escape::Character(plain)),
        }
    }

    /// After the `\`.
    fn escape(&mut self) -> Parsed<Escape> {
        let letter = self.take().ok_or(r"it ends in a lone `\`")?;
        let plain = match letter {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            _ if r"\|.?*+(){}-[]^".contains(letter) => letter,
            _ if letter.is_ascii_alphanumeric() => {
                return self.named_class(letter).map(Escape::Class);
            }
            _ => {
                self.note_foreign(&format!(r"\{letter}"));
                letter
            }
        };
        Ok(Escape::Character(plain))
    }

    fn named_class(&mut self, letter: char) -> Parsed<ClassUnicode> {
        let lower = letter.to_ascii_lowercase();
        let mut class = if lower == 'p' {
            let braced = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (name, rest) = braced.ok_or(r"`\p` takes a name in braces, as in `\p{Lu}`")?;
            self.rest = rest;
            classes::of_property(name).ok_or_else(|| {
                format!("`{}` is no Unicode category, and no block after `Is`", shortened(name, 40))
            })?
        } else {
            classes::of_escape(lower).ok_or_else(|| format!(r"XSD has no `\{letter}`"))?
        };
        if lower == 'w' {
            self.features.has_word_class = true;
            if self.dialect == Dialect::Common {
                class.push(ClassUnicodeRange::new('_', '_'));
            }
        }
        if letter != lower {
            class.negate();
        }
        self.ranges += class.ranges().len();
        if self.ranges > MAX_RANGES {
            let limit = grouped(MAX_RANGES);
            return Err(format!("its classes pass the limit of {limit} ranges of characters"));
        }
        Ok(class)
    }
}

fn literal(character: char) -> Hir {
    Hir::literal(character.to_string().into_bytes())
}

/// One that is too large for any pattern is refused later, with the limit.
fn count(digits: &str) -> Option<u32> {
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { Some(digits.parse().unwrap_or(u32::MAX)) } else { None }
}
