//! Patterns are those of XML Schema.

use crate::support::*;

/// Both lists of texts are separated by spaces.
#[track_caller]
fn assert_matches(written: &str, matching: &str, others: &str) {
    let mut records = String::new();
    let mut expected = [Vec::new(), Vec::new(), Vec::new()];
    let mut number = 0;
    for (texts, numbers) in [matching, others].into_iter().zip(&mut expected) {
        for text in texts.split(' ') {
            number += 1;
            records += &format!("{number} Wall Name='{text}'\n");
            numbers.push(number.to_string());
        }
    }
    let found = walls(&records, &attribute("Name", &pattern(written)));
    assert_eq!(found, expected.map(|numbers| numbers.join(" ")).join("|"), "{written}");
}

#[test]
fn a_pattern_is_anchored_and_minds_letter_case() {
    assert_matches("ab", "ab", r"abc cab AB ab\X\0A");
    assert_matches("a|b", "a b", "ab ax xb");
}

#[test]
fn several_patterns_are_alternatives() {
    let either = restriction("string", "pattern=a+ pattern=b+");
    assert_eq!(compared("IFCLABEL", "'aa' 'bb' 'ab'", &either), "1 2|3|");
}

#[test]
fn a_pattern_matches_no_number() {
    let records = walls_with(&["IFCLABEL('42')", "IFCINTEGER(42)", "IFCREAL(42.)"]);
    let report = check(&records, &of_walls(&p("", &pattern("42.*"))));
    assert_eq!(outcomes(&report), "1|2 3|");
}

#[test]
fn caret_and_dollar_are_ordinary_characters() {
    assert_matches("^a$", "^a$", "a ^a a$");
    assert_matches("[^a][b^]", "b^ ^b", "ab");
}

#[test]
fn quantifiers_count() {
    assert_matches("a{2}b{1,2}c{2,}d?", "aabcc aabbcccd", "abcc aabbbcc aabc aabccdd");
}

#[test]
fn a_class_can_be_subtracted() {
    assert_matches("[A-Z-[AEIOU]]+", "BCD Z", "BAD E - b");
    assert_matches("[a-z-[a-f-[c]]]", "c g", "a f");
    assert_matches("[^a-c-[x]]", "d y", "a x");
}

#[test]
fn the_characters_of_xml_names_have_escapes() {
    assert_matches(r"\i\c*", "a1 _a-b.c :x é", "1a -a a/b");
    assert_matches(r"\I\C", "1/", "a/ 1a");
    assert_matches(r"[\i-[:]]+", "a_", "a:");
}

#[test]
fn blocks_and_categories_are_known() {
    assert_matches(r"\p{IsBasicLatin}+", "abc ~", "é");
    assert_matches(r"\p{IsLatin-1Supplement}", "é", "e");
    assert_matches(r"\p{IsCyrillic}\p{IsGreek}", "Жλ", "λЖ ab");
    assert_matches(r"\P{IsBasicLatin}", "é", "e");
    assert_matches(r"\p{Lu}\p{Ll}\p{Nd}", "Éa1", "éa1");
}

#[test]
fn doubled_signs_in_a_class_stay_literal() {
    assert_matches("[a&&b]", "a & b", "c");
    assert_matches("[a~~a]", "a ~", "b");
    assert_matches("a&&b~~#", "a&&b~~#", "ab");
}

#[test]
fn a_hyphen_at_the_edge_of_a_class_is_literal() {
    assert_matches("[-a][b-]", "-- ab", "bb");
}

#[test]
fn an_escaped_slash_and_a_group_without_capture_are_accepted() {
    assert_matches(r"a\/b", "a/b", "ab");
    assert_matches("(?:ab)+", "ab abab", "a :ab");
}

#[test]
fn a_word_character_is_no_underscore_but_may_be_a_symbol() {
    assert_matches(r"\w+", "a1 é a+b", "a_b a-b a.b");
    assert_matches(r"[\w]+", "a1", "a_b");
    assert_matches(r"\W", "_ -", "a");
}

#[test]
fn digits_are_of_any_script_but_spaces_are_only_those_of_xml() {
    assert_matches(r"\d", "7 ٣", "a");
    assert_matches(r"a\sb", r"a\X\20b a\X\09b", r"a\X\A0b");
}

#[test]
fn a_dot_matches_no_line_break() {
    assert_matches("a.b", "a.b aéb", r"a\X\0Ab a\X\0Db");
}
