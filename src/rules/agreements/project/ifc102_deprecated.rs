use super::deprecations::{ATTRIBUTES, ENTITIES, ITEMS, Successor, TEXTS};
use crate::model::{Model, Node, Value};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{MOST_CHARACTERS, counted, quoted, real_in_words, shortened};

pub(super) const RULE: Rule = Rule {
    code: "IFC102",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Nothing deprecated",
    demand: "The model uses no entity, attribute, enumeration item, representation type or \
        property set that its release has deprecated. Programs still read these, but must no \
        longer write them.",
    mend: "Write what the finding names as the successor. Where it names none, leave the \
        deprecated thing out.",
    check,
};

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    check_entities(model, release, breaches);
    check_attributes(model, release, breaches);
    check_items(model, release, breaches);
    check_texts(model, release, breaches);
}

fn check_entities(model: &Model, release: Release, breaches: &mut Breaches) {
    for &(releases, entity, successor) in ENTITIES {
        if releases.contains(&release) {
            let cause = format!("the deprecated entity {entity} must not be used");
            let found = status_in_words(release, successor);
            breaches.check_each(model, entity, |node, breaches| {
                if node.entity_name() == entity {
                    breaches.add(node, &cause, &found);
                }
            });
        }
    }
}

fn check_attributes(model: &Model, release: Release, breaches: &mut Breaches) {
    for &(releases, entity, attribute, successor) in ATTRIBUTES {
        if releases.contains(&release) {
            let cause = format!("the deprecated attribute {attribute} of {entity} must be unset");
            let advice = status_in_words(release, successor);
            breaches.check_each(model, entity, |node, breaches| {
                if let Some(value) = value_in_words(node, node.value(attribute)) {
                    breaches.add(node, &cause, &format!("it holds {value}, but {advice}"));
                }
            });
        }
    }
}

fn check_items(model: &Model, release: Release, breaches: &mut Breaches) {
    for &(releases, entities, attribute, item, successor) in ITEMS {
        if releases.contains(&release) {
            let cause = format!("the deprecated {attribute} {item} must not be used");
            let found = status_in_words(release, successor);
            for entity in entities {
                breaches.check_each(model, entity, |node, breaches| {
                    if node.has_word(attribute, item) {
                        breaches.add(node, &cause, &found);
                    }
                });
            }
        }
    }
}

fn check_texts(model: &Model, release: Release, breaches: &mut Breaches) {
    for &(releases, entity, attribute, text, successor) in TEXTS {
        if releases.contains(&release) {
            let cause = format!("an {entity} must not have the deprecated {attribute} '{text}'");
            let found = status_in_words(release, successor);
            breaches.check_each(model, entity, |node, breaches| {
                if node.text(attribute).is_some_and(|own| own == text) {
                    breaches.add(node, &cause, &found);
                }
            });
        }
    }
}

fn status_in_words(release: Release, successor: Successor) -> String {
    match successor {
        Some(successor) => format!("{} has {successor} in its place", release.name()),
        None => format!("{} keeps it only so that older files can be read", release.name()),
    }
}

/// `None` if it is unset or an empty list.
fn value_in_words(owner: Node, value: Value) -> Option<String> {
    let words = match value.untyped() {
        Value::Unset | Value::Derived => return None,
        Value::List(list) => match list.iter().count() {
            0 => return None,
            count => format!("a list of {}", counted(count, "value")),
        },
        Value::Text(text) => quoted(&text.decode()),
        Value::Integer(whole) => whole.to_string(),
        Value::Real(real) => real_in_words(real),
        Value::Enumeration(item) => shortened(item, MOST_CHARACTERS).into_owned(),
        other => owner.follow(other).map_or("a value".to_owned(), |node| node.to_string()),
    };
    Some(words)
}
