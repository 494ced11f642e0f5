use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const PIECES: [&str; 30] = [
    "a",
    "K",
    "ß",
    "ä",
    "水",
    "😀",
    "_",
    " ",
    "\\n",
    ".",
    "(?s:.)",
    r"\w",
    r"\W",
    r"\d",
    r"\s",
    r"\p{L}",
    r"\p{Lu}",
    r"\P{Han}",
    "[a-zä-ü]",
    "[^a水]",
    r"[\w&&[^\d]]",
    "[a&&b]",
    r"(?-u:\w)",
    r"[\x{D7FF}-\x{10FFFF}]",
    r"\b",
    r"\B",
    r"(?-u:\b)",
    "(?m:^)",
    "(?Rm:$)",
    "$",
];

const CHARACTERS: [char; 20] = [
    'a',
    'b',
    'k',
    'K',
    '\u{212a}',
    'ß',
    'ẞ',
    'ä',
    'Ä',
    '水',
    '火',
    '😀',
    '_',
    ' ',
    '\n',
    '\r',
    '7',
    '٣',
    '\u{e000}',
    '\u{10ffff}',
];

fn compiled(written: &str) -> Result<Pattern, PatternError> {
    Pattern::new(&regex_syntax::parse(written).unwrap(), &mut Budget::default())
}

fn pattern() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(&PIECES[..]).prop_map(str::to_owned);
    piece.prop_recursive(4, 10, 2, |inner| {
        let counts = prop::sample::select(&["*", "+", "?", "{2}", "{0,3}", "{1,2}?"][..]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| a + &b),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
            (inner.clone(), counts).prop_map(|(a, count)| format!("(?:{a}){count}")),
            inner.prop_map(|a| format!("(?i:{a})")),
        ]
    })
}

fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&CHARACTERS[..]), 0..4).prop_map(String::from_iter)
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn it_agrees_with_the_regex_crate(written in pattern(), texts in prop::collection::vec(text(), 150)) {
        let reference = regex::Regex::new(&format!(r"\A(?:{written})\z")).unwrap();
        let pattern = compiled(&written).unwrap();
        for text in texts {
            prop_assert_eq!(pattern.covers(&text), reference.is_match(&text), "{:?}", text);
        }
    }
}

#[test]
fn a_counted_class_is_small_and_counts_characters() {
    for (written, most) in [(r"\w{1,255}", 255), (r"\p{L}{1,64}", 64), (".{0,1000}", 1000)] {
        let pattern = compiled(written).unwrap();
        assert!(pattern.quick.get_nfa().memory_usage() < 100 * most, "{written}");
        assert!(pattern.covers(&"水".repeat(most)) && !pattern.covers(&"ä".repeat(most + 1)));
        assert!(!pattern.covers("a\n"));
    }
}

#[test]
fn thousands_of_different_characters_stay_apart() {
    let words: Vec<_> = ('一'..).step_by(2).take(3000).map(|c| format!("{c}[^{c}]")).collect();
    let pattern = compiled(&words.join("|")).unwrap();
    assert_eq!(
        ["一丁", "一一", "丁一", "丂一"].map(|text| pattern.covers(text)),
        [true, false, false, true]
    );
}

#[test]
fn patterns_past_a_limit_are_refused() {
    for written in [r"(\w{1000}){1000}", "((a{4000000000}){4000000000}){4000000000}"] {
        assert_eq!(compiled(written).err(), Some(PatternError::TooLarge));
    }
    let mut budget = Budget { spent: MAX_TOTAL_SIZE - 100 };
    let hir = regex_syntax::parse("a{60}").unwrap();
    assert!(Pattern::new(&hir, &mut budget).is_ok());
    assert_eq!(Pattern::new(&hir, &mut budget).err(), Some(PatternError::TooLargeTogether));
}

#[test]
fn choices_count_towards_the_limit() {
    for (open, close) in [("(?:", ")*"), ("(?:(?:", ")+?)*"), ("(", ")?"), ("(", "|)")] {
        let written = format!("({}a{}){{100000}}", open.repeat(20), close.repeat(20));
        assert_eq!(compiled(&written).err(), Some(PatternError::TooLarge), "{written}");
    }
}

#[test]
fn a_budget_is_charged_with_the_memory_of_the_automaton() {
    for written in ["a", "(a*b?){500}", r"(\b|[ac]|[bd]x){500}"] {
        let mut budget = Budget::default();
        let pattern = Pattern::new(&regex_syntax::parse(written).unwrap(), &mut budget).unwrap();
        assert!(budget.spent >= pattern.quick.get_nfa().memory_usage() / BYTES_OF_STATE);
    }
}
