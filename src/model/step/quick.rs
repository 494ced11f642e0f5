//! Short cuts for decoding a record that indexing has found sound. Each gives up on anything
//! unusual, and leaves it to `token` and `string`.

use super::window::{Baseline, Window};

/// The string that opens at `open`, if it is short and needs no decoding.
#[inline(always)]
pub(in crate::model) fn plain_string(text: &[u8], open: usize) -> Option<&str> {
    let bytes = text.get(open + 1..)?.first_chunk()?;
    let window = Baseline::load((), bytes);
    let special = window.equal(b'\'') | window.equal(b'\\') | !window.within(b' ', b'~');
    let (plain, rest) = bytes.split_at(special.trailing_zeros() as usize);
    // SAFETY: `plain` ends before the first byte that is not printable ASCII. Only a mapped file can
    // change under it, and whoever asks for a mapping answers for that.
    matches!(rest, [b'\'', b',' | b')', ..])
        .then(|| unsafe { std::str::from_utf8_unchecked(plain) })
}

/// The comma before the member at `position`, which is not 0, of the list that opens at `open`.
#[inline]
pub(in crate::model) fn comma_before(
    text: &[u8],
    open: usize,
    mut position: usize,
) -> Option<usize> {
    // Whether a string is open and the two bits of the depth, each spread over a word.
    let (mut at, mut state) = (open, [0u64; 3]);
    loop {
        let window = Baseline::load((), text.get(at..)?.first_chunk()?);
        let (quote, comma) = (window.equal(b'\''), window.equal(b','));
        let (opening, closing) = (window.equal(b'('), window.equal(b')'));
        let inside = window.running_parity(quote) ^ state[0];
        // The same counter as in `grammar`, as far as depth 3.
        let mut carry = (opening | closing) & !inside;
        let [ones, twos] = [state[1], state[2]].map(|initial| {
            let digit = window.running_parity(carry) ^ initial;
            carry &= opening ^ digit;
            digit
        });
        let lone_quote = quote & !inside & !((quote | comma | closing) >> 1);
        // The one escape that matters here is `\S\'`, which `\X0\'` is not.
        let mut escapes = window.equal(b'\\');
        if escapes != 0 {
            escapes &= (quote | window.within(b'\n', b'\r')) >> 1 & !(window.equal(b'0') << 1);
        }
        let unusual = lone_quote | escapes | window.equal(b'/') & !inside | carry;
        // The last byte is only looked ahead to, and begins the next window.
        let stop = (unusual | !(ones | twos) | 1 << 63).trailing_zeros();
        let mut commas = comma & !inside & ones & !twos & !(u64::MAX << stop);
        while commas != 0 {
            position -= 1;
            if position == 0 {
                return Some(at + commas.trailing_zeros() as usize);
            }
            commas &= commas - 1;
        }
        if stop < 63 {
            return None;
        }
        (at, state) = (at + 63, [inside, ones, twos].map(|bits| (bits >> 62 & 1).wrapping_neg()));
    }
}
