//! One slip in a view that a model fails must not let the model pass.

mod tree;
mod views;

use mvdcheck::authoring::{LintOptions, lint};
use mvdcheck::{Gate, Input, Model, Options, Status, Views};
use rayon::prelude::*;
use tree::Element;

use crate::support::{Random, model};

/// The slips that may give a sound view with another meaning, and that meaning.
const EXCEPTIONS: [(&str, &str); 8] = [
    (
        "drop Views, drop ModelView, drop BaseView, drop BaseView@ref, drop Roots, drop ConceptRoot, drop Concepts, drop Concept",
        "the view has fewer concepts",
    ),
    ("drop Requirements, drop Requirement", "the concept documents a usage, and demands nothing"),
    ("drop TemplateRules, drop TemplateRule, drop References", "the concept has fewer rules"),
    ("drop TemplateRule@Parameters", "a rule with no expression asks for the template alone"),
    (
        "drop TemplateRule@negation, drop ConceptRoot@minOccurrence, drop AttributeRule@Cardinality",
        "the default holds",
    ),
    (
        "lift TemplateRule, sink TemplateRule, misspell in TemplateRules@operator",
        "the rules are grouped otherwise, or `nor` has become `or` or `xor`",
    ),
    (
        "drop Rules, drop AttributeRule, drop EntityRules, drop EntityRule, drop Constraints, drop Constraint, drop Constraint@Expression",
        "the template has fewer constraints",
    ),
    (
        "drop DefaultSettings, drop Units, drop IfcSIUnit, drop IfcSIUnit@Prefix",
        "numbers are in other units",
    ),
];

struct Slip {
    /// As [`EXCEPTIONS`] names it.
    name: String,
    view: Element,
}

/// With a letter lost, doubled, replaced, or swapped with the next.
fn misspelt(word: &str, random: &mut Random) -> String {
    loop {
        let mut letters: Vec<char> = word.chars().collect();
        let at = random.below(letters.len());
        match random.below(4) {
            0 => _ = letters.remove(at),
            1 => letters.insert(at, letters[at]),
            2 => letters[at] = char::from(b'a' + random.below(26) as u8),
            _ => letters.swap(at, at.saturating_sub(1)),
        }
        let changed: String = letters.into_iter().collect();
        if !changed.eq_ignore_ascii_case(word) && changed.starts_with(char::is_alphabetic) {
            return changed;
        }
    }
}

/// Where the names and ids in a value are. What a model's author chose, such as a property's name, is
/// neither: no checker can know its spelling.
fn names_in(value: &str) -> Vec<std::ops::Range<usize>> {
    const FREE_TEXT: [&str; 8] =
        ["Project", "Front", "Common", "Other", "FireRating", "EI30", "lt", "gt"];
    let words = regex::Regex::new("[A-Za-z][A-Za-z0-9]+").unwrap();
    let names = words.find_iter(value).filter(|word| !FREE_TEXT.contains(&word.as_str()));
    names.map(|word| word.range()).collect()
}

fn slips_of_element(view: &Element, path: &[usize], random: &mut Random) -> Vec<Slip> {
    let (&index, above) = path.split_last().unwrap();
    let element = view.clone().at(path).clone();
    let mut slips = Vec::new();
    let mut add = |what: &str, change: &mut dyn FnMut(&mut Element)| {
        let mut view = view.clone();
        change(&mut view);
        slips.push(Slip { name: format!("{what} {}", element.name), view });
    };
    add("misspell", &mut |view| view.at(path).name = misspelt(&element.name, random));
    add("drop", &mut |view| _ = view.at(above).children.remove(index));
    if !element.children.is_empty() {
        add("unwrap", &mut |view| {
            _ = view.at(above).children.splice(index..=index, element.children.clone())
        });
    }
    if let Some((_, two_above)) = above.split_last() {
        add("lift", &mut |view| {
            view.at(above).children.remove(index);
            view.at(two_above).children.push(element.clone());
        });
    }
    if index > 0 {
        add("sink", &mut |view| {
            view.at(above).children.remove(index);
            view.at(above).children[index - 1].children.push(element.clone());
        });
    }
    slips
}

fn slips_of_attribute(
    view: &Element,
    path: &[usize],
    index: usize,
    random: &mut Random,
) -> Vec<Slip> {
    let element = view.clone().at(path).clone();
    let (name, value) = &element.attributes[index];
    let mut slips = Vec::new();
    let mut add = |what: &str, change: &mut dyn FnMut(&mut Element)| {
        let mut view = view.clone();
        change(&mut view);
        slips.push(Slip { name: format!("{what} {}@{name}", element.name), view });
    };
    add("misspell", &mut |view| view.at(path).attributes[index].0 = misspelt(name, random));
    add("drop", &mut |view| _ = view.at(path).attributes.remove(index));
    for word in names_in(value) {
        add("misspell in", &mut |view| {
            let changed = misspelt(&value[word.clone()], random);
            view.at(path).attributes[index].1.replace_range(word.clone(), &changed);
        });
    }
    let mut neighbours = vec![("lift", path[..path.len() - 1].to_vec())];
    if !element.children.is_empty() {
        neighbours.push(("sink", [path, &[0]].concat()));
    }
    for (what, neighbour) in neighbours {
        if !view.clone().at(&neighbour).has(name) {
            add(what, &mut |view| {
                let moved = view.at(path).attributes.remove(index);
                view.at(&neighbour).attributes.push(moved);
            });
        }
    }
    slips
}

fn slips_of(view: &Element, random: &mut Random) -> Vec<Slip> {
    let mut slips = Vec::new();
    for path in view.paths() {
        slips.extend(slips_of_element(view, &path, random));
        for index in 0..view.clone().at(&path).attributes.len() {
            slips.extend(slips_of_attribute(view, &path, index, random));
        }
    }
    slips
}

fn status(model: &Model, xml: &str) -> Status {
    let checked = Views::from_bytes("view.mvdxml", xml.into())
        .and_then(|views| mvdcheck::check(model, &views, &Options::default()));
    checked.map_or(Status::Unusable, |report| report.status(Gate::default()))
}

fn is_sound(xml: &str) -> bool {
    lint([Input::from_bytes("view.mvdxml", xml.into())], &LintOptions::default()).unwrap().errors
        == 0
}

/// The slips that let the model pass with no excuse, among one in `sample` of them.
fn escapes(seed: u64, sample: usize) -> Vec<String> {
    let model = model(views::MODEL);
    let mut random = Random(seed);
    let mut escapes = Vec::new();
    for (reason, xml) in views::all() {
        assert!(status(&model, &xml) == Status::Failed && is_sound(&xml), "{reason}");
        let mut slips = slips_of(&Element::parse(&xml), &mut random);
        slips.retain(|_| random.one_in(sample));
        slips = slips
            .into_par_iter()
            .filter(|slip| status(&model, &slip.view.xml()) == Status::Passed)
            .collect();
        for Slip { name, view } in slips {
            if !is_excepted(&name) || !is_sound(&view.xml()) {
                escapes.push(format!("{name} in {reason}"));
            }
        }
    }
    escapes
}

fn is_excepted(slip: &str) -> bool {
    EXCEPTIONS.iter().flat_map(|(names, _)| names.split(", ")).any(|name| name == slip)
}

/// It tries one slip in 25. With `SLIP_SEED` set, it tries all with the misspellings of that seed.
#[test]
fn no_slip_lets_a_failing_model_pass() {
    let seed = std::env::var("SLIP_SEED").ok().map(|seed| seed.parse().unwrap());
    let escapes = escapes(seed.unwrap_or(0), if seed.is_some() { 1 } else { 25 });
    assert!(escapes.is_empty(), "{escapes:#?}");
}
