//! Tells when a text is a slip for another.

/// Nearest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NearMiss {
    Spaces,
    Case,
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
        let (short, long) =
            if found.len() < wanted.len() { (found, wanted) } else { (wanted, found) };
        let letters = |text| str::chars(text).filter(|c| !c.is_whitespace());
        let folded = |text| letters(text).flat_map(char::to_lowercase);
        if letters(found).eq(letters(wanted)) {
            return Some(Self::Spaces);
        }
        if folded(found).eq(folded(wanted)) {
            return Some(Self::Case);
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
            Self::Spelling => "looks like a misspelling",
            Self::Extended => "has a similar name",
        }
    }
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
