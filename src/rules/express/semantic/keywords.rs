//! Texts that must be one of a few words, in lower case.

use crate::model::Value;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::EVERY_RELEASE;
use crate::words::quoted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcBoxAlignment.WR1", EVERY_RELEASE)],
        demand: "a box alignment must be 'center', 'middle-left', 'middle-right', or 'top-' or 'bottom-' with 'left', 'middle' or 'right'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| other_word(value, &BOX_ALIGNMENTS)),
    },
    WhereRule {
        codes: &[("IfcFontStyle.WR1", EVERY_RELEASE)],
        demand: "a font style must be 'normal', 'italic' or 'oblique'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| other_word(value, &["normal", "italic", "oblique"])),
    },
    WhereRule {
        codes: &[("IfcFontVariant.WR1", EVERY_RELEASE)],
        demand: "a font variant must be 'normal' or 'small-caps'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| other_word(value, &["normal", "small-caps"])),
    },
    WhereRule {
        codes: &[("IfcFontWeight.WR1", EVERY_RELEASE)],
        demand: "a font weight must be 'normal', 'bold', or a hundred from '100' to '900'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| other_word(value, &FONT_WEIGHTS)),
    },
    WhereRule {
        codes: &[("IfcTextAlignment.WR1", EVERY_RELEASE)],
        demand: "a text alignment must be 'left', 'right', 'center' or 'justify'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| other_word(value, &["left", "right", "center", "justify"])),
    },
    WhereRule {
        codes: &[("IfcTextDecoration.WR1", EVERY_RELEASE)],
        demand: "a text decoration must be 'none', 'underline', 'overline', 'line-through' or 'blink'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| {
            other_word(value, &["none", "underline", "overline", "line-through", "blink"])
        }),
    },
    WhereRule {
        codes: &[("IfcTextTransformation.WR1", EVERY_RELEASE)],
        demand: "a text transformation must be 'none', 'capitalize', 'uppercase' or 'lowercase'",
        mend: USE_A_KEYWORD,
        check: Check::Type(|value| {
            other_word(value, &["none", "capitalize", "uppercase", "lowercase"])
        }),
    },
];

const USE_A_KEYWORD: &str = "Use one of these words, in lower case.";

const BOX_ALIGNMENTS: [&str; 9] = [
    "top-left",
    "top-middle",
    "top-right",
    "middle-left",
    "center",
    "middle-right",
    "bottom-left",
    "bottom-middle",
    "bottom-right",
];

/// The schemas list `small-caps` where they mean `bold`. A file that follows them is not at fault, so
/// both pass.
const FONT_WEIGHTS: [&str; 12] =
    ["normal", "bold", "small-caps", "100", "200", "300", "400", "500", "600", "700", "800", "900"];

fn other_word(value: Value, words: &[&str]) -> Option<String> {
    let text = value.text()?;
    if words.contains(&&*text) { None } else { Some(quoted(&text)) }
}
