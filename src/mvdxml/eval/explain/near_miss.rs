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
