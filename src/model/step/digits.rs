//! Quick reading of the numbers that most of a file consists of.

const ONES: u64 = 0x0101_0101_0101_0101;

/// The powers of ten that an `f64` holds exactly, as far as they are needed here.
const POWERS: [u64; 19] = {
    let mut powers = [1; 19];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The number that `bytes` begin with, and how many digits it has. `None` if there is no digit, or
/// the number does not fit.
#[inline(always)]
pub(in crate::model) fn leading(bytes: &[u8]) -> Option<(u64, usize)> {
    match up_to_eight(bytes) {
        Some((number, length @ 1..8)) => Some((number, length)),
        _ => leading_long(bytes),
    }
}

fn leading_long(bytes: &[u8]) -> Option<(u64, usize)> {
    let (mut number, mut length) = up_to_eight(bytes).unwrap_or_default();
    if length == 8
        && let Some((more, added)) = up_to_eight(&bytes[8..])
    {
        (number, length) = (number * POWERS[added] + more, 8 + added);
    }
    while let Some(digit) = bytes.get(length).filter(|byte| byte.is_ascii_digit()) {
        number = number.checked_mul(10)?.checked_add((digit - b'0').into())?;
        length += 1;
    }
    (length > 0).then_some((number, length))
}

/// The digits that the next eight bytes begin with. `None` if fewer bytes are left.
#[inline(always)]
fn up_to_eight(bytes: &[u8]) -> Option<(u64, usize)> {
    let values = u64::from_le_bytes(*bytes.first_chunk()?) ^ (ONES * 0x30);
    let others = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
    let length = others.trailing_zeros() / 8;
    // Joins neighbours into pairs, fours and then eight.
    let digits = values.unbounded_shl(64 - 8 * length);
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize))
}

/// The real such as `-12.5` that `bytes` begin with, and its length, if one division of exact
/// numbers gives it. That rounds as a full parse does.
#[inline]
pub(in crate::model) fn short_real(bytes: &[u8]) -> Option<(f64, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let (whole, length) = leading(&bytes[sign..])?;
    let decimals = bytes[sign + length..].strip_prefix(b".")?;
    let has_decimals = decimals.first().is_some_and(u8::is_ascii_digit);
    let (fraction, places) = if has_decimals { leading(decimals)? } else { (0, 0) };
    let scale = *POWERS.get(places)?;
    let digits = whole.checked_mul(scale)?.checked_add(fraction).filter(|&n| n < 1 << 53)?;
    let real = digits as f64 / scale as f64;
    Some((if sign == 1 { -real } else { real }, sign + length + 1 + places))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::tests::seeded;

    proptest::proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn digits_read_as_the_standard_library_reads_them(
            digits in "[0-9]{0,22}",
            rest in "[,.:/][ -~]{0,8}|",
        ) {
            let expected = digits.parse().ok().map(|number| (number, digits.len()));
            assert_eq!(leading(format!("{digits}{rest}").as_bytes()), expected);
        }

        #[test]
        fn a_short_real_is_exact(written in r"-?[0-9]{1,9}\.[0-9]{0,20}") {
            match short_real(format!("{written},0.,0.));").as_bytes()) {
                Some(found) => assert_eq!(found, (written.parse().unwrap(), written.len())),
                None => assert!(written.len() > 16),
            }
        }
    }
}
