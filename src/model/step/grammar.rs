//! Checks the syntax of plain records, 64 bytes at a time and without branches.
//!
//! Each class of byte in a window becomes a word of bits. The grammar is checked for all values at
//! once, by moving a marker from the start of each to its end. A window begins at the last
//! separator of the one before, so no token is split and windows can be checked side by side.

use super::window::{Window, running_parity};

/// How many windows are checked together.
pub(super) const GROUP: usize = 8;

/// One word for each window of a group, laid out so that the compiler makes vector code.
type Words = [u64; GROUP];

/// The bytes of a group of windows by class. Punctuation within strings is left out.
#[derive(Default)]
pub(super) struct Classes {
    /// From the window's first byte to its last separator.
    pub(super) span: Words,
    /// With their quotes.
    pub(super) string: Words,
    pub(super) backslash: Words,
    pub(super) semicolon: Words,
    /// Of parentheses, before the window's first byte.
    depth: Words,
    comma: Words,
    open: Words,
    close: Words,
    hash: Words,
    blank: Words,
    digit: Words,
    letter: Words,
    letter_e: Words,
    letter_f: Words,
    point: Words,
    sign: Words,
    /// `$` and `*`.
    mark: Words,
    printable: Words,
}

/// What the check finds in the span of each window.
#[derive(Default)]
pub(super) struct Checked {
    pub(super) wrong: Words,
    /// Between attributes. One at the end of the span is left to the next window.
    pub(super) commas: Words,
    /// The `#` of each reference.
    pub(super) references: Words,
}

impl Classes {
    /// Classifies window `w`. Gives the distance to the next window and updates `depth` for it,
    /// unless there is no separator to begin it at.
    #[inline(always)]
    pub(super) fn set(&mut self, w: usize, window: impl Window, depth: &mut u64) -> Option<usize> {
        let quote = window.equal(b'\'');
        let string = window.running_parity(quote) | quote;
        let [comma, open, close, semicolon] =
            [window.equal(b','), window.equal(b'('), window.equal(b')'), window.equal(b';')];
        let stop = ((comma | open | semicolon) & !string & !1).checked_ilog2()?;
        self.span[w] = u64::MAX >> (63 - stop);
        (self.string[w], self.depth[w]) = (string, *depth);
        (self.comma[w], self.semicolon[w]) = (comma & !string, semicolon & !string);
        (self.open[w], self.close[w]) = (open & !string, close & !string);
        let count = |bits: u64| u64::from((bits & self.span[w] >> 1).count_ones());
        *depth = depth.wrapping_add(count(self.open[w])).wrapping_sub(count(self.close[w]));

        self.backslash[w] = window.equal(b'\\');
        self.hash[w] = window.equal(b'#');
        self.blank[w] = window.equal(b' ') | window.within(b'\t', b'\r');
        self.digit[w] = window.within(b'0', b'9');
        self.letter[w] = window.within(b'A', b'Z') | window.equal(b'_');
        self.letter_e[w] = window.equal(b'E');
        self.letter_f[w] = window.equal(b'F');
        self.point[w] = window.equal(b'.');
        self.sign[w] = window.equal(b'-') | window.equal(b'+');
        self.mark[w] = window.equal(b'$') | window.equal(b'*');
        self.printable[w] = window.within(b' ', b'~');
        Some(stop as usize)
    }

    /// What stands between a semicolon and the next parenthesis is not checked.
    #[inline(always)]
    pub(super) fn check(&self, checked: &mut Checked) {
        for w in 0..GROUP {
            let (open, close) = (self.open[w], self.close[w]);
            // A binary counter at all 64 places: each bit flips where the one below it carries.
            let mut carry = open | close;
            let mut count = |bit: u32| {
                let digit = running_parity(carry) ^ (self.depth[w] >> bit & 1).wrapping_neg();
                carry &= open ^ digit;
                digit
            };
            let (ones, deeper) = (count(0), count(1) | count(2));
            let (in_record, outermost) = (ones | deeper, ones & !deeper);

            let unended = self.semicolon[w] ^ (close & !in_record) << 1;
            let wrong = (self.misplaced(w, outermost) | unended) & !1 | carry | self.unusual(w);
            checked.wrong[w] = wrong & self.span[w];
            checked.commas[w] = self.comma[w] & outermost & self.span[w] >> 1;
            checked.references[w] = self.hash[w] & !self.string[w] & in_record;
        }
    }

    /// Punctuation that no well-formed value leads up to.
    #[inline(always)]
    fn misplaced(&self, w: usize, outermost: u64) -> u64 {
        let (comma, open, close) = (self.comma[w], self.open[w], self.close[w]);
        let (digit, point, sign) = (self.digit[w], self.point[w], self.sign[w]);
        let name = self.letter[w] | digit;

        let start = past((open | comma) << 1, self.blank[w]);
        let mark = (start & self.mark[w]) << 1;
        let text = past(start & self.string[w], self.string[w]);
        let item = (past((start & point) << 1 & self.letter[w], name) & point) << 1;
        let reference = past((start & self.hash[w]) << 1 & digit, digit);
        let whole = past((start | (start & sign) << 1) & digit, digit);
        let fraction = past((whole & point) << 1, digit);
        let power = (fraction & self.letter_e[w]) << 1;
        let real = past((power | (power & sign) << 1) & digit, digit);
        let value = mark | text | item | reference | whole | fraction | real | close << 1;
        let end = past(value, self.blank[w]);
        // The second letter of every IFC type is F, which that of `NAN(IND)` is not.
        let typed = past((start & self.letter[w]) << 1 & self.letter_f[w], name);
        // A record with no attributes is not plain, as its commas would count one.
        let empty = (open & !outermost) << 1;

        comma & !end | open & !(start | typed | outermost) | close & !(end | empty)
    }

    /// Characters that a string may not hold, and references that might not fit 64 bits.
    #[inline(always)]
    fn unusual(&self, w: usize) -> u64 {
        let sixteen =
            [1, 2, 4, 8].into_iter().fold(self.digit[w], |run, length| run & run >> length);
        self.string[w] & !self.printable[w] | sixteen & self.hash[w] << 1
    }
}

/// Moves each marker past the run of `class` that it stands on, if it stands on one.
#[inline(always)]
fn past(markers: u64, class: u64) -> u64 {
    ((markers & class).wrapping_add(class) | markers) & !class
}
