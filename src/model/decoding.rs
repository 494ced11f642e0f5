//! How the text of a model was read, where its file does not settle that.

use crate::encoding::legacy::LegacyText;

pub(crate) struct Decoding {
    pub(crate) text: LegacyText,
    /// The first with such text.
    pub(crate) line: u64,
    pub(crate) note: String,
}

impl Decoding {
    /// `note` says what is read as what.
    pub(super) fn new(text: LegacyText, line: u64, mut note: String) -> Self {
        if text.has_misfits {
            note += "; not all of the text fits that encoding";
        }
        if text.is_guessed {
            note += "; the encoding is a guess, which --encoding overrules";
        }
        Self { text, line, note }
    }
}
