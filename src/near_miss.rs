//! Tells when a text is a slip for another.

/// Nearest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NearMiss {
    Spaces,
    Case,
    CaseAndSpaces,
    Spelling,
    /// One begins or ends with the other, as in `Pset_WallCommon_Test`.
    Extended,
}

impl NearMiss {
    pub fn between(found: &str, wanted: &str) -> Option<Self> {
        const LONGEST: usize = 128;
        if found == wanted || found.len().max(wanted.len()) > LONGEST {
            return None;
        }
        if is_far_apart(found, wanted) {
            return None;
        }
        let (short, long) =
            if found.len() < wanted.len() { (found, wanted) } else { (wanted, found) };
        let letters = |text| str::chars(text).filter(|c| !c.is_whitespace());
        let folded = |text| letters(text).flat_map(char::to_lowercase);
        if letters(found).eq(letters(wanted)) {
            return Some(Self::Spaces);
        }
        if folded(found).eq(folded(wanted)) {
            let is_only_case = found.to_lowercase() == wanted.to_lowercase();
            return Some(if is_only_case { Self::Case } else { Self::CaseAndSpaces });
        }
        // Short names differ by a letter on purpose, and numbered ones by their digits.
        let slips = match short.len() {
            0..=4 => 0,
            5..=11 => 1,
            _ => 2,
        };
        let is_number_of = |c: &char| !c.is_ascii_digit();
        if long.len() - short.len() <= slips
            && !folded(found).filter(is_number_of).eq(folded(wanted).filter(is_number_of))
            && strsim::osa_distance(&found.to_lowercase(), &wanted.to_lowercase()) <= slips
        {
            return Some(Self::Spelling);
        }
        let is_extended = short.len() >= 6
            && long
                .strip_prefix(short)
                .is_some_and(|rest| rest.starts_with(['_', ' ', '(', '-', '.']));
        (is_extended || (short.len() >= 12 && long.ends_with(short))).then_some(Self::Extended)
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Self::Spaces => "differs only in spaces",
            Self::Case => "differs only in letter case",
            Self::CaseAndSpaces => "differs in letter case and spaces",
            Self::Spelling => "looks like a misspelling",
            Self::Extended => "has a similar name",
        }
    }

    /// For where the slip may as well be in what is wanted.
    pub fn impartial_phrase(self) -> &'static str {
        match self {
            Self::Spelling => "differs as if by a misspelling",
            Self::Extended => "is similar",
            _ => self.phrase(),
        }
    }
}

/// A quick test that most pairs of names fail: each has several letters that the other lacks.
fn is_far_apart(a: &str, b: &str) -> bool {
    let (Some(a), Some(b)) = (letters_in(a), letters_in(b)) else { return false };
    let (only_a, only_b) = ((a & !b).count_ones(), (b & !a).count_ones());
    only_a.min(only_b) > 0 && only_a.max(only_b) > 2
}

/// The letters of an ASCII text as a set, whatever their case.
fn letters_in(text: &str) -> Option<u32> {
    let letters = text.bytes().filter(u8::is_ascii_alphabetic);
    if text.is_ascii() { Some(letters.fold(0, |set, byte| set | 1 << (byte % 32))) } else { None }
}

/// The candidate that `name` is most likely a slip for.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let name = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(4).clamp(1, 4);
    let letters = letters_of(&name);
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.len().abs_diff(name.len()) <= 2 * allowed && name.len() <= 256
        })
        .filter(|candidate| unshared_letters(&name, letters, candidate) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// How often each letter occurs. The low five bits are the same in both cases.
fn letters_of(name: &str) -> [u8; 32] {
    let mut counts = [0u8; 32];
    for byte in name.bytes() {
        let count = &mut counts[usize::from(byte % 32)];
        *count = count.saturating_add(1);
    }
    counts
}

/// A lower bound of the edit distance that is far quicker to find: a schema has a thousand names.
fn unshared_letters(a: &str, mut spare: [u8; 32], b: &str) -> usize {
    if !a.is_ascii() || !b.is_ascii() {
        return 0;
    }
    let mut shared = 0;
    for byte in b.bytes() {
        let count = &mut spare[usize::from(byte % 32)];
        if *count > 0 {
            *count -= 1;
            shared += 1;
        }
    }
    a.len().max(b.len()) - shared
}

pub(crate) fn did_you_mean<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(name, candidates).map(|meant| format!("did you mean `{meant}`?"))
}

#[cfg(test)]
mod tests {
    use super::NearMiss::{self, *};

    #[test]
    fn slips_are_told_from_other_names() {
        for (found, wanted, expected) in [
            ("FireRating ", "FireRating", Some(Spaces)),
            ("Fire\u{a0}Rating", "FireRating", Some(Spaces)),
            ("PSet_WallCommon", "Pset_WallCommon", Some(Case)),
            ("Fire rating", "FireRating", Some(CaseAndSpaces)),
            ("Pset_WallComon", "Pset_WallCommon", Some(Spelling)),
            ("FireRaitng", "FireRating", Some(Spelling)),
            ("Pset_WallCommon_Test", "Pset_WallCommon", Some(Extended)),
            ("Pset_SlabCommon", "Pset_WallCommon", None),
            ("BaseQuantities", "Qto_WallBaseQuantities", Some(Extended)),
            ("F30", "F90", None),
            ("Level 12", "Level 13", None),
            ("Width", "Width", None),
        ] {
            assert_eq!(NearMiss::between(found, wanted), expected, "{found}");
        }
    }
}
