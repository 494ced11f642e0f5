//! Text in a legacy encoding that its file does not name: which one it is, and what a wrong guess
//! could hide.
//!
//! The guess goes by the distinct words of the file that have a byte beyond ASCII. `chardetng` makes
//! it, but it was tuned on whole pages and takes `Tür` for Chinese. So words that look Western are
//! kept from it, unless several of them speak for another Latin alphabet.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::*;
use rustc_hash::FxHashSet;

/// How many bytes of words the detector is given. It is slow, and sure long before.
const SAMPLE: usize = 128 << 10;

/// With fewer bytes beyond ASCII in its distinct words, a text may fit an encoding by chance.
const AMPLE: usize = 48;

/// How many words another Latin encoding must change, to be taken in place of Windows-1252.
const TELLING_WORDS: usize = 3;

/// Every encoding in which ASCII stands for itself.
#[rustfmt::skip]
static ALL: [&Encoding; 34] = [
    UTF_8, SHIFT_JIS, EUC_JP, GBK, GB18030, BIG5, EUC_KR, WINDOWS_874, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
    ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8, ISO_8859_10,
    ISO_8859_13, ISO_8859_14, ISO_8859_15, ISO_8859_16, KOI8_R, KOI8_U, IBM866, MACINTOSH,
    X_MAC_CYRILLIC,
];

/// An encoding in one byte, which a value has room for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CodePage(u8);

impl CodePage {
    pub(crate) fn of(encoding: &'static Encoding) -> Option<Self> {
        ALL.iter().position(|&known| known == encoding).map(|index| Self(index as u8))
    }

    /// By any of its usual names, such as `shift_jis`, `sjis` or `cp932`.
    pub(crate) fn named(label: &str) -> Option<Self> {
        let label = label.trim().to_ascii_lowercase();
        let mut number = label.as_str();
        for prefix in ["windows", "win", "cp", "-", "_"] {
            number = number.strip_prefix(prefix).unwrap_or(number);
        }
        Self::of(match number {
            "932" | "shiftjis" => SHIFT_JIS,
            "936" => GBK,
            "949" | "euckr" | "euc_kr" => EUC_KR,
            "950" => BIG5,
            "eucjp" | "euc_jp" => EUC_JP,
            "latin-1" | "latin_1" => WINDOWS_1252,
            "65001" | "utf_8" => UTF_8,
            _ => Encoding::for_label(label.as_bytes())
                .or_else(|| Encoding::for_label(format!("windows-{number}").as_bytes()))?,
        })
    }

    pub(crate) fn encoding(self) -> &'static Encoding {
        ALL[usize::from(self.0)]
    }
}

/// As people write it: `Windows-1252`, `Shift_JIS`.
pub(crate) fn title(encoding: &'static Encoding) -> String {
    encoding.name().replacen("windows", "Windows", 1)
}

/// The distinct words of a text that have a byte beyond ASCII, each with a space after it.
#[derive(Default)]
pub(crate) struct Words {
    seen: FxHashSet<Box<[u8]>>,
    bytes: Vec<u8>,
}

impl Words {
    pub(crate) fn add(&mut self, text: &[u8]) {
        for word in text.split(|&byte| !may_continue_character(byte)) {
            if !word.is_ascii() && !self.seen.contains(word) {
                self.seen.insert(word.into());
                self.bytes.extend(word);
                self.bytes.push(b' ');
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

/// The second byte of a character may be that of a letter, a digit or a backslash.
fn may_continue_character(byte: u8) -> bool {
    byte >= b'@' || byte.is_ascii_digit()
}

/// The words of a file, and the encoding that they are read in.
pub(crate) struct LegacyText {
    pub(crate) encoding: &'static Encoding,
    /// False if the user or the file has named it.
    pub(crate) is_guessed: bool,
    /// Whether some of the text may be in another encoding, even if this one is given.
    pub(crate) is_unsure: bool,
    /// Whether some of it is garbled, as by bytes that stand for no character.
    pub(crate) has_misfits: bool,
    words: Vec<u8>,
    /// What the parts that can be read in two ways say in the way that was not taken.
    other_readings: String,
}

impl LegacyText {
    /// Guesses the encoding, unless one is `given`.
    pub(crate) fn new(Words { bytes: words, .. }: Words, given: Option<&'static Encoding>) -> Self {
        let encoding = given.unwrap_or_else(|| guess(&words));
        let has_misfits = decoded_cleanly(&words, encoding).is_none();
        Self {
            encoding,
            is_guessed: given.is_none(),
            is_unsure: has_misfits,
            has_misfits,
            words,
            other_readings: String::new(),
        }
    }

    pub(crate) fn mark_garbled(&mut self) {
        (self.is_unsure, self.has_misfits) = (true, true);
    }

    /// Puts in doubt a rule that names a word of `text`.
    pub(crate) fn add_other_reading(&mut self, text: &str) {
        self.is_unsure = true;
        self.other_readings.push_str(text);
        self.other_readings.push(' ');
    }

    /// Allows for its words that are valid UTF-8 being just that.
    pub(crate) fn add_utf8_readings(&mut self) {
        let valid = each(&self.words).filter_map(|word| std::str::from_utf8(word).ok());
        let valid = valid.collect::<Vec<_>>().join(" ");
        if self.encoding != UTF_8 && !valid.is_empty() {
            self.add_other_reading(&valid);
        }
    }

    /// Takes in more text of the same file. Two encodings in one file are not to be relied on.
    pub(crate) fn absorb(&mut self, other: Self) {
        if other.has_misfits || other.encoding != self.encoding {
            self.mark_garbled();
        }
        self.is_unsure |= other.is_unsure;
        self.words.extend(other.words);
        self.other_readings += &other.other_readings;
    }

    pub(crate) fn each_word(&self) -> impl Iterator<Item = &[u8]> {
        each(&self.words)
    }

    pub(crate) fn words(&self) -> &[u8] {
        &self.words
    }

    /// Whether any of it may be in another encoding than it is read in.
    pub(crate) fn may_be_misread(&self) -> bool {
        self.is_guessed || self.is_unsure
    }

    /// Whether the file may hold this text of a rule, although it does not seem to.
    pub(crate) fn may_hide(&self, text: &str) -> bool {
        for word in foreign_words(text) {
            if self.has_misfits || self.other_readings.contains(word) {
                return true;
            }
            if !self.is_guessed || self.holds(word, self.encoding) {
                continue;
            }
            let is_out_of_reach = encoded(word, self.encoding).is_none();
            if is_out_of_reach || ALL.iter().any(|other| self.holds(word, other)) {
                return true;
            }
        }
        false
    }

    /// Whether even the number and the script of its characters are uncertain. A rule's `texts` that
    /// are found in it settle that: no wrong guess would give them.
    pub(crate) fn is_uncertain<'t>(&self, texts: impl IntoIterator<Item = &'t String>) -> bool {
        let evidence = self.words.iter().filter(|byte| !byte.is_ascii()).take(AMPLE).count();
        let is_thin = self.is_guessed && evidence < AMPLE && !self.looks_western();
        let mut words = texts.into_iter().flat_map(|text| foreign_words(text));
        self.has_misfits
            || is_thin && !words.any(|word| word.len() > 2 && self.holds(word, self.encoding))
    }

    pub(crate) fn looks_western(&self) -> bool {
        looks_western(&self.words)
    }

    fn holds(&self, word: &str, encoding: &'static Encoding) -> bool {
        encoded(word, encoding)
            .is_some_and(|word| memchr::memmem::find(&self.words, &word).is_some())
    }
}

/// `None` if some bytes stand for no character.
pub(crate) fn decoded_cleanly<'b>(
    bytes: &'b [u8],
    encoding: &'static Encoding,
) -> Option<Cow<'b, str>> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    // The Windows code pages give control characters for the bytes that they leave undefined.
    let has_controls =
        encoding.is_single_byte() && text.contains(|c| ('\u{80}'..'\u{a0}').contains(&c));
    if has_controls { None } else { Some(text) }
}

fn foreign_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic()).filter(|word| !word.is_ascii())
}

fn encoded<'t>(text: &'t str, encoding: &'static Encoding) -> Option<Cow<'t, [u8]>> {
    let (bytes, _, has_other_characters) = encoding.encode(text);
    if has_other_characters { None } else { Some(bytes) }
}

fn each(words: &[u8]) -> impl Iterator<Item = &[u8]> {
    words.split(|&byte| byte == b' ').filter(|word| !word.is_empty())
}

fn guess(words: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(words).is_ok() {
        return UTF_8;
    }
    let sample = &words[..words.len().min(SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(b" ", false);
    detector.feed(sample, sample.len() == words.len());
    let detected = detector.guess(None, Utf8Detection::Deny);
    if !looks_western(sample) {
        return detected;
    }
    let is_latin =
        [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2].contains(&detected);
    let changed = each(sample).filter(|word| {
        detected.decode_without_bom_handling(word).0
            != WINDOWS_1252.decode_without_bom_handling(word).0
    });
    if is_latin && changed.count() >= TELLING_WORDS { detected } else { WINDOWS_1252 }
}

/// Whether most words do, in Windows-1252.
fn looks_western(words: &[u8]) -> bool {
    2 * each(words).filter(|word| is_western(word)).count() > each(words).count()
}

/// Western words have their accents singly or in a few kinds of pair. Other scripts have runs.
fn is_western(word: &[u8]) -> bool {
    let word = WINDOWS_1252.decode_without_bom_handling(word).0;
    let has_plain_letter = word.contains(|c: char| c.is_ascii_alphabetic());
    word.split(|c: char| c.is_ascii()).all(|run| match run.chars().collect::<Vec<_>>()[..] {
        [single] => !single.is_control() && !"ƒ†‡ˆ˜‹›¤¦¨¬¯¸".contains(single),
        ref run if run.iter().all(|&c| "äöüßÄÖÜåæøÅÆØ".contains(c)) => true,
        ['Ç', 'Ã' | 'Õ'] => true,
        [first, second] if has_plain_letter => {
            const MARKS: &str = "\u{a0}«»„“”’";
            first.is_alphabetic() && second.is_lowercase() && second >= 'ß' && first != 'ƒ'
                || MARKS.contains(first) && second.is_alphabetic()
                || first.is_alphabetic() && MARKS.contains(second)
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written_in(encoding: &'static Encoding, text: &str) -> LegacyText {
        let mut words = Words::default();
        words.add(&encoded(text, encoding).unwrap());
        LegacyText::new(words, None)
    }

    #[test]
    fn short_western_text_stays_western() {
        let texts = "Tür|Größe|ÄÖÜ äöüß|Ø|Ø100|m²|20°C|Aço|Fundação|FUNDAÇÃO|Béton armé|Fenêtre à créer|\
            Dør|Vægge på første sal|Baño|più però città così|€|Bob’s – “door”|Œuvre|Ääni|§ 3|Élévation|\
            ½|©|µm|Straße Süd Küche Büro|Pièce Règle Système Modèle|Año Señal Pequeño Diseño|Kjøkken Dør Søyle";
        for text in texts.split('|') {
            assert_eq!(written_in(WINDOWS_1252, text).encoding, WINDOWS_1252, "{text}");
        }
    }

    #[test]
    fn a_few_names_tell_other_encodings() {
        for (encoding, text) in [
            (SHIFT_JIS, "ドア"),
            (SHIFT_JIS, "防火扉 構造 コンクリート"),
            (EUC_JP, "防火扉 コンクリート"),
            (GBK, "防火门 混凝土墙"),
            (BIG5, "防火門 混凝土牆"),
            (EUC_KR, "방화문 콘크리트"),
            (WINDOWS_1251, "Дверь"),
            (WINDOWS_1251, "Временная стена"),
            (WINDOWS_1253, "Πόρτα εισόδου"),
            (WINDOWS_1250, "Dveře vnitřní stěna příčka"),
            (WINDOWS_1250, "Ściana zewnętrzna piętro słup"),
            (WINDOWS_1254, "Kapı dış döşeme kiriş"),
            (WINDOWS_1255, "דלת כניסה"),
            (WINDOWS_1256, "باب المدخل"),
        ] {
            assert_eq!(written_in(encoding, text).encoding, encoding, "{text}");
        }
    }

    #[test]
    fn a_guess_hides_what_another_encoding_would_show() {
        let mut words = Words::default();
        words.add(&encoded("Дверь", KOI8_R).unwrap());
        let wrong = LegacyText { is_guessed: true, ..LegacyText::new(words, Some(WINDOWS_1251)) };
        assert_eq!(
            ["Дверь", "Окно", "Door", "Tür"].map(|text| wrong.may_hide(text)),
            [true, false, false, true]
        );
    }

    #[test]
    fn encodings_have_several_names() {
        for (label, encoding) in
            [("CP932", SHIFT_JIS), ("sjis", SHIFT_JIS), ("1251", WINDOWS_1251), ("utf8", UTF_8)]
        {
            assert_eq!(CodePage::named(label).map(CodePage::encoding), Some(encoding));
        }
        assert_eq!(["utf-16", "klingon", ""].map(CodePage::named), [None; 3]);
    }
}
