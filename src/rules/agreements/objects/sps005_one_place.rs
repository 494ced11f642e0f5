use super::relations::end_in_words;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "SPS005",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "One place for each element",
    demand: "An element hangs in the model in one way and no more: it is contained in a spatial \
        element, is a part of a whole, is nested in a host, adheres to an element, or voids \
        one.",
    mend: "Keep the one relationship that says where the element belongs, and take it out of \
        the others.",
    check,
};

/// A way for an element to hang in the model.
struct Tie {
    inverse: &'static str,
    other_end: &'static str,
    phrase: &'static str,
}

/// IFC2X3 has no `Nests`: its `Decomposes` covers nesting too.
const TIES: [Tie; 5] = [
    Tie {
        inverse: "ContainedInStructure",
        other_end: "RelatingStructure",
        phrase: "is contained in",
    },
    Tie { inverse: "Decomposes", other_end: "RelatingObject", phrase: "is a part of" },
    Tie { inverse: "Nests", other_end: "RelatingObject", phrase: "is nested in" },
    Tie { inverse: "AdheresToElement", other_end: "RelatingElement", phrase: "adheres to" },
    Tie { inverse: "VoidsElements", other_end: "RelatingBuildingElement", phrase: "voids" },
];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcElement", check_element);
}

fn check_element(element: Node, breaches: &mut Breaches) {
    match TIES.iter().filter(|tie| element.inverse(tie.inverse).next().is_some()).count() {
        0 => {
            let cause = "an element must have a place in the model";
            let found = "it has no spatial container, no whole and no host";
            let mend = "Contain it in a spatial element, or make it a part of another element. \
                Relate an opening to what it voids, and a surface feature to what it adheres to.";
            breaches.add_with_mend(element, cause, found, mend);
        }
        1 => {}
        _ => {
            let cause = "an element must not have more than one place in the model";
            breaches.add(element, cause, &ties_in_words(element));
        }
    }
}

fn ties_in_words(element: Node) -> String {
    let mut phrases = Vec::new();
    for tie in &TIES {
        if let Some(relation) = element.inverse(tie.inverse).next() {
            phrases.push(format!("{} {}", tie.phrase, end_in_words(relation, tie.other_end)));
        }
    }
    format!("it {}", listed(&phrases, "and", TIES.len()))
}
