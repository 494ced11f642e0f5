//! A slip in an IDS file that a model fails must not let the model pass.
//!
//! Each file has one specification, which fails for one reason. So a part that is skipped in silence
//! either decides nothing, or makes the run pass.

use std::ops::Range;

use mvdcheck::authoring::{LintOptions, lint};
use mvdcheck::{Gate, Input, Report, Status, Verdict};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

/// Too short to take out a whole attribute, element or value, which would leave a sound file.
const SHORT_CUT: usize = 12;

fn failing_files() -> Vec<String> {
    let (name, tag) = (simple("name", "Name"), simple("name", "Tag"));
    let other = simple("value", "Something else entirely");
    let rating = simple("propertySet", "Pset_WallCommon") + &simple("baseName", "FireRating");
    let one_of = restricted("string", r#"<xs:enumeration value="Something else entirely"/>"#);
    let long = restricted("string", r#"<xs:pattern value=".+"/><xs:minLength value="99"/>"#);
    let wall = simple("name", "IFCWALL") + &simple("predefinedType", "ELEMENTEDWALL");
    let storey = simple("name", "IFCBUILDINGSTOREY");
    let requirements = [
        format!("<entity>{wall}</entity>"),
        format!("<attribute>{name}{other}</attribute>"),
        format!("<attribute>{name}{long}</attribute>"),
        format!(r#"<attribute cardinality="optional">{name}{one_of}</attribute>"#),
        format!(r#"<attribute cardinality="prohibited">{tag}</attribute>"#),
        format!(r#"<property dataType="IFCIDENTIFIER">{rating}</property>"#),
        format!(r#"<property dataType="IFCLABEL">{rating}{other}</property>"#),
        format!("<classification>{}</classification>", simple("system", "The office's own codes")),
        format!("<material>{other}</material>"),
        format!(r#"<partOf relation="IFCRELAGGREGATES"><entity>{storey}</entity></partOf>"#),
    ];
    let mut specifications = vec![
        specification("Required", REQUIRED, "IFCDOOR", ""),
        specification("Prohibited", PROHIBITED, "IFCSLAB", ""),
    ];
    // Optional, so that to select nothing is a way to pass.
    for requirement in requirements {
        specifications.push(specification("Optional", OPTIONAL, "IFCWALL", &requirement));
    }
    specifications.into_iter().map(|one| ids("Rules", &[one])).collect()
}

/// A file that is refused does not pass. It is linted as well, for the panics.
fn passes(text: &str) -> bool {
    let _ = lint([Input::from_bytes("rules.ids", text.into())], &LintOptions::default());
    match checked(YARD_IFC, text) {
        Ok(report) => Report::from(report).status(Gate::default()) == Status::Passed,
        Err(_) => false,
    }
}

/// For each element and attribute, the places of its name: an element may have two.
fn names_in(text: &str) -> Vec<Vec<Range<usize>>> {
    let is_apart = |character: char| " />".contains(character);
    let name_from = |start: usize| start..start + text[start..].find(is_apart).unwrap();
    let (mut names, mut open) = (Vec::new(), Vec::new());
    for (at, _) in text.match_indices('<') {
        let tag = &text[at..at + text[at..].find('>').unwrap()];
        if tag.starts_with("</") {
            names.push(vec![open.pop().unwrap(), name_from(at + 2)]);
        } else if tag.ends_with('/') {
            names.push(vec![name_from(at + 1)]);
        } else {
            open.push(name_from(at + 1));
        }
    }
    for (end, _) in text.match_indices("=\"") {
        let name = text[..end].rfind(' ').unwrap() + 1..end;
        names.push(vec![name]);
    }
    names
}

#[derive(Debug, Clone, Copy)]
enum Slip {
    Drop,
    Double,
    Swap,
    Replace,
}

fn misspelt(name: &str, slip: Slip, place: Index) -> String {
    let mut letters: Vec<_> = name.chars().collect();
    let at = place.index(letters.len());
    match slip {
        Slip::Drop => drop(letters.remove(at)),
        Slip::Double => letters.insert(at, letters[at]),
        Slip::Swap => letters.swap(at, at.saturating_sub(1)),
        Slip::Replace => letters[at] = 'z',
    }
    String::from_iter(letters)
}

/// The text without a stretch of it, and that stretch.
fn cut(text: &str, place: Index, length: usize) -> (String, &str) {
    let start = place.index(text.len());
    let end = text.len().min(start + length);
    (format!("{}{}", &text[..start], &text[end..]), &text[start..end])
}

#[test]
fn each_file_fails_as_it_is() {
    for text in failing_files() {
        let report = checked(YARD_IFC, &text).unwrap();
        assert_eq!((report.verdict, report.doubts.len()), (Verdict::Fails, 0), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_misspelt_name_never_makes_the_run_pass(
        mut text in select(failing_files()),
        name: Index,
        slip in select(&[Slip::Drop, Slip::Double, Slip::Swap, Slip::Replace][..]),
        place: Index,
    ) {
        let places = name.get(&names_in(&text)).clone();
        let wrong = misspelt(&text[places[0].clone()], slip, place);
        for place in places.into_iter().rev() {
            text.replace_range(place, &wrong);
        }
        prop_assert!(!passes(&text), "with `{wrong}`: {text}");
    }

    #[test]
    fn a_short_cut_never_makes_the_run_pass(
        text in select(failing_files()),
        place: Index,
        length in 1..=SHORT_CUT,
    ) {
        let (rest, lost) = cut(&text, place, length);
        prop_assert!(!passes(&rest), "without `{lost}`: {rest}");
    }

    #[test]
    fn a_long_cut_that_leaves_half_a_tag_never_makes_the_run_pass(
        text in select(failing_files()),
        place: Index,
        length in SHORT_CUT..200,
    ) {
        let (rest, lost) = cut(&text, place, length);
        let leaves_half_a_tag = lost.matches('<').count() != lost.matches('>').count();
        prop_assert!(!(passes(&rest) && leaves_half_a_tag), "without `{lost}`: {rest}");
    }
}
