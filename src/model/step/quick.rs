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
    // SAFETY: `plain` ends before the first byte that is not printable ASCII.
    matches!(rest, [b'\'', b',' | b')', ..])
        .then(|| unsafe { std::str::from_utf8_unchecked(plain) })
}

/// The comma before the member at `position`, which is not 0, of the list that opens at `open`;
/// or the list's closing parenthesis, if that comes first.
#[inline]
pub(in crate::model) fn separator(text: &[u8], open: usize, mut position: usize) -> Option<usize> {
    let (mut at, mut depth, mut in_string) = (open, 0, 0);
    loop {
        let window = Baseline::load((), text.get(at..)?.first_chunk()?);
        let (quote, comma) = (window.equal(b'\''), window.equal(b','));
        let (opening, closing) = (window.equal(b'('), window.equal(b')'));
        let inside = window.running_parity(quote) ^ in_string;
        let lone_quote = quote & !inside & !((quote | comma | closing) >> 1);
        // The last byte is only looked ahead to, and begins the next window.
        let unusual = (lone_quote | window.equal(b'\\') | window.equal(b'/') & !inside) << 1 >> 1;
        let usual = unusual.wrapping_sub(1) & !unusual & u64::MAX >> 1;
        let mut events = (comma | opening | closing) & !inside & usual;
        while events != 0 {
            let bit = events.trailing_zeros();
            depth += (opening >> bit & 1) as i32 - (closing >> bit & 1) as i32;
            position -= usize::from(depth == 1) & (comma >> bit) as usize;
            if position == 0 || depth == 0 {
                return Some(at + bit as usize);
            }
            events &= events - 1;
        }
        if unusual != 0 {
            return None;
        }
        (at, in_string) = (at + 63, (inside >> 62 & 1).wrapping_neg());
    }
}
