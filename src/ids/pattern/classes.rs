//! The sets of characters that XML Schema has names for.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use rustc_hash::FxHashMap;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// What an XML name may begin with.
#[rustfmt::skip]
const NAME_START: [(char, char); 16] = [
    (':', ':'), ('A', 'Z'), ('_', '_'), ('a', 'z'), ('\u{C0}', '\u{D6}'), ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'), ('\u{370}', '\u{37D}'), ('\u{37F}', '\u{1FFF}'), ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'), ('\u{2C00}', '\u{2FEF}'), ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'), ('\u{FDF0}', '\u{FFFD}'), ('\u{10000}', '\u{EFFFF}'),
];

/// What it may go on with, besides.
const NAME_REST: [(char, char); 5] = [
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

/// Blocks that Unicode has renamed since XML Schema listed them.
const OLD_BLOCK_NAMES: [(&str, &str); 3] = [
    ("greek", "greekandcoptic"),
    ("combiningmarksforsymbols", "combiningdiacriticalmarksforsymbols"),
    ("privateuse", "privateusearea"),
];

static DIGITS: LazyLock<ClassUnicode> = LazyLock::new(|| in_rust_syntax(r"\p{Nd}"));
static WORD: LazyLock<ClassUnicode> = LazyLock::new(|| in_rust_syntax(r"[^\p{P}\p{Z}\p{C}]"));

static BLOCKS: LazyLock<FxHashMap<String, ClassUnicodeRange>> = LazyLock::new(|| {
    let mut blocks = FxHashMap::default();
    // Every block begins at a multiple of 16.
    let mut next = 0;
    while next <= u32::from(char::MAX) {
        let block = char::from_u32(next).and_then(unicode_blocks::find_unicode_block);
        next = block.map_or(next + 16, |block| block.end() + 1);
        if let Some(block) = block
            && let (Some(first), Some(last)) =
                (char::from_u32(block.start()), char::from_u32(block.end()))
        {
            blocks.insert(block_key(block.name()), ClassUnicodeRange::new(first, last));
        }
    }
    blocks
});

pub(super) fn of_ranges(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

/// What `.` matches.
pub(super) fn all_but_line_ends() -> ClassUnicode {
    let mut class = of_ranges(&[('\n', '\n'), ('\r', '\r')]);
    class.negate();
    class
}

/// Of `\s`, `\d`, `\w`, `\i` or `\c`, by its letter in lower case.
pub(super) fn of_escape(letter: char) -> Option<ClassUnicode> {
    Some(match letter {
        's' => of_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'd' => DIGITS.clone(),
        'w' => WORD.clone(),
        'i' => of_ranges(&NAME_START),
        'c' => of_ranges(&[&NAME_START[..], &NAME_REST].concat()),
        _ => return None,
    })
}

/// Of `\p{Lu}` or `\p{IsCyrillic}`.
pub(super) fn of_property(name: &str) -> Option<ClassUnicode> {
    if let Some(block) = name.strip_prefix("Is") {
        let key = block_key(block);
        let renamed = OLD_BLOCK_NAMES.iter().find(|(old, _)| *old == key);
        return Some(ClassUnicode::new([*BLOCKS.get(renamed.map_or(&*key, |(_, new)| new))?]));
    }
    let is_category = CATEGORIES.split_whitespace().any(|category| category == name);
    if is_category { Some(in_rust_syntax(&format!(r"\p{{{name}}}"))) } else { None }
}

fn block_key(name: &str) -> String {
    name.replace([' ', '-', '_'], "").to_ascii_lowercase()
}

fn in_rust_syntax(class: &str) -> ClassUnicode {
    match regex_syntax::parse(class).expect("a known category").into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        // A class of one character, such as the line separator, comes as that.
        HirKind::Literal(literal) => ClassUnicode::new(
            String::from_utf8_lossy(&literal.0).chars().map(|it| ClassUnicodeRange::new(it, it)),
        ),
        _ => ClassUnicode::empty(),
    }
}
