//! The difference between two snapshots, in an author's words.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::io::{self, Write};

use super::{Concept, Entry, Outcome, Snapshot, Summary};
use crate::pairing::Pairing;
use crate::terminal::{BOLD, DIM, Painted};
use crate::words::{counted, grouped, listed, printable};

const SHOWN_INSTANCES: usize = 5;
const SHOWN_CHANGES: usize = 40;

struct Change<'s> {
    subject: String,
    what: String,
    instances: Vec<&'s Entry>,
}

/// With no `old`, it says what the new snapshot holds.
pub(crate) fn write(
    out: &mut dyn Write,
    old: Option<&Snapshot>,
    new: &Snapshot,
    shows_all: bool,
) -> io::Result<()> {
    let changes = old.map_or_else(|| contents(new), |old| changes(old, new));
    let at_most = |most| if shows_all { usize::MAX } else { most };
    for change in changes.iter().take(at_most(SHOWN_CHANGES)) {
        writeln!(
            out,
            "  {}: {}",
            printable(&change.subject).painted(BOLD),
            printable(&change.what)
        )?;
        let shown = change.instances.len().min(at_most(SHOWN_INSTANCES));
        for entry in &change.instances[..shown] {
            let name = entry.name.as_ref().map(|name| format!(" '{name}'")).unwrap_or_default();
            let line = format!("{} {}{name}", entry.key, entry.entity);
            writeln!(out, "      {}", printable(&line).painted(DIM))?;
        }
        if shown < change.instances.len() {
            writeln!(
                out,
                "      {}",
                format!("and {} more", grouped(change.instances.len() - shown)).painted(DIM)
            )?;
        }
    }
    match changes.len().saturating_sub(at_most(SHOWN_CHANGES)) {
        0 => Ok(()),
        rest => writeln!(out, "  and {}; --all shows them", counted(rest, "more line")),
    }
}

fn change<'s>(subject: impl Into<String>, what: String) -> Change<'s> {
    Change { subject: subject.into(), what, instances: Vec::new() }
}

fn contents(snapshot: &Snapshot) -> Vec<Change<'_>> {
    let mut changes = vec![change("verdict", snapshot.summary.in_words())];
    let mut concepts: Vec<_> = snapshot.concepts.iter().collect();
    concepts.sort_by_key(|concept| concept.not_met().is_empty());
    changes.extend(
        concepts
            .into_iter()
            .map(|c| Change { instances: c.not_met(), ..change(&c.name, c.tally()) }),
    );
    changes
}

fn changes<'s>(old: &'s Snapshot, new: &'s Snapshot) -> Vec<Change<'s>> {
    let mut changes = Vec::new();
    for (subject, before, after) in [
        ("view", &old.view, &new.view),
        ("model", &old.model, &new.model),
        ("schema", &old.schema, &new.schema),
    ] {
        changes.extend(
            (before != after).then(|| change(subject, format!("went from {before} to {after}"))),
        );
    }
    changes.extend(old.summary.change_to(&new.summary).map(|what| change("verdict", what)));
    for (before, after) in paired(&old.exchanges, &new.exchanges, &[|(name, _)| [name, "", ""]]) {
        let what = match (before, after) {
            // The only exchange says what the verdict has said.
            (Some((_, a)), Some((_, b)))
                if (a, b) == (&old.summary, &new.summary) && new.exchanges.len() == 1 =>
            {
                None
            }
            (Some((_, before)), Some((_, after))) => before.change_to(after),
            (None, Some((_, after))) => Some(format!("is new, and {}", after.in_words())),
            (_, None) => Some("is gone".to_owned()),
        };
        let name = after.or(before).map_or("", |(name, _)| name);
        changes.extend(what.map(|what| change(format!("exchange '{name}'"), what)));
    }
    let keys: [Key<Concept>; 4] = [
        |c| [&c.uuid, &c.entity, &c.name],
        |c| [&c.uuid, &c.entity, ""],
        |c| ["", &c.entity, &c.name],
        |c| [&c.uuid, "", &c.name],
    ];
    for pair in paired(&old.concepts, &new.concepts, &keys) {
        match pair {
            (Some(before), Some(after)) => concept_changes(before, after, &mut changes),
            (None, Some(after)) => {
                let what =
                    format!("newly applies ({}): {}", after.levels_in_words(), after.tally());
                changes.push(Change { instances: after.not_met(), ..change(&after.name, what) });
            }
            (Some(before), None) => {
                changes.push(change(
                    &before.name,
                    format!("is gone or applies to nothing; it had {}", before.tally()),
                ));
            }
            (None, None) => {}
        }
    }
    changes
}

fn concept_changes<'s>(old: &'s Concept, new: &'s Concept, changes: &mut Vec<Change<'s>>) {
    let facts = [
        ("name", format!("'{}'", old.name), format!("'{}'", new.name)),
        ("uuid", old.uuid.clone(), new.uuid.clone()),
        ("entity", old.entity.clone(), new.entity.clone()),
        ("level", old.levels_in_words(), new.levels_in_words()),
        ("count", old.count_in_words().to_owned(), new.count_in_words().to_owned()),
    ];
    for (fact, before, after) in facts.into_iter().filter(|(_, before, after)| before != after) {
        changes.push(change(&new.name, format!("its {fact} went from {before} to {after}")));
    }
    let keys: [Key<Entry>; 2] = [
        |e| [&e.key, "", ""],
        |e| [&e.entity, e.name.as_deref().unwrap_or(""), digestless(&e.key)],
    ];
    let mut moves: BTreeMap<_, Vec<&Entry>> = BTreeMap::new();
    for (before, after) in paired(&old.instances, &new.instances, &keys) {
        let outcome = |entry: Option<&Entry>| entry.map(|entry| entry.outcome);
        moves.entry((outcome(before), outcome(after))).or_default().extend(after.or(before));
    }
    for (outcomes, instances) in moves {
        let (subjects, is_one) = (count_of(&instances), instances.len() == 1);
        let (is, was) = if is_one { ("is", "was") } else { ("are", "were") };
        let what = match outcomes {
            (Some(before), Some(after)) if before == after => {
                format!("{subjects} changed in the model, and {is} still {}", after.word())
            }
            (Some(before), Some(after)) => {
                format!("{subjects} went from {} to {}", before.word(), after.word())
            }
            (None, Some(after)) => format!("{subjects} {is} newly checked, and {}", after.word()),
            (Some(before), None) => {
                format!("{subjects} that {was} {} {is} no longer checked", before.word())
            }
            (None, None) => continue,
        };
        changes.push(Change { instances, ..change(&new.name, what) });
    }
}

/// A key without the digest of the content, which changes when the instance is edited.
fn digestless(key: &str) -> &str {
    key.rsplit_once('~').map_or(key, |(global_id, _)| global_id)
}

type Key<T> = fn(&T) -> [&str; 3];

/// Pairs what differs between two sorted lists, by each key in turn. What is in both is left out.
fn paired<'s, T: Eq + Hash>(
    old: &'s [T],
    new: &'s [T],
    keys: &[Key<T>],
) -> Vec<(Option<&'s T>, Option<&'s T>)> {
    let mut pairing = Pairing::new(old, new);
    pairing.in_order(|item| item);
    let mut pairs = Vec::new();
    for key in keys {
        let before = pairing.earlier_of.clone();
        pairing.in_order(key);
        for (index, item) in new.iter().enumerate() {
            if let (None, Some(earlier)) = (before[index], pairing.earlier_of[index]) {
                pairs.push((Some(&old[earlier]), Some(item)));
            }
        }
    }
    for (added, _) in new.iter().zip(&pairing.earlier_of).filter(|(_, earlier)| earlier.is_none()) {
        pairs.push((None, Some(added)));
    }
    for (removed, _) in old.iter().zip(&pairing.current_of).filter(|(_, current)| current.is_none())
    {
        pairs.push((Some(removed), None));
    }
    pairs
}

/// `3 doors` for `IfcDoor`, and `3 instances` for a mix.
fn count_of(instances: &[&Entry]) -> String {
    let entity = instances
        .first()
        .map(|first| &first.entity)
        .filter(|&e| instances.iter().all(|i| i.entity == *e));
    let entity = entity
        .and_then(|entity| entity.strip_prefix("Ifc"))
        .filter(|name| !name.starts_with("Rel"));
    let mut noun = String::new();
    for c in entity.map_or("instance", |name| name.trim_end_matches("StandardCase")).chars() {
        noun.extend((c.is_uppercase() && !noun.is_empty()).then_some(' '));
        noun.push(c.to_ascii_lowercase());
    }
    counted(instances.len(), &noun)
}

impl Summary {
    pub(crate) fn in_words(&self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning")];
        let counts: Vec<_> =
            counts.into_iter().filter(|(n, _)| *n > 0).map(|(n, noun)| counted(n, noun)).collect();
        if counts.is_empty() {
            self.verdict.clone()
        } else {
            format!("{} ({})", self.verdict, counts.join(", "))
        }
    }

    fn change_to(&self, new: &Self) -> Option<String> {
        (self != new).then(|| format!("went from {} to {}", self.in_words(), new.in_words()))
    }
}

impl Concept {
    fn not_met(&self) -> Vec<&Entry> {
        self.instances.iter().filter(|entry| entry.outcome != Outcome::Met).collect()
    }

    /// `2 doors met, 1 door unmet`
    fn tally(&self) -> String {
        let parts = Outcome::ALL.into_iter().filter_map(|outcome| {
            let instances: Vec<_> =
                self.instances.iter().filter(|entry| entry.outcome == outcome).collect();
            (!instances.is_empty()).then(|| format!("{} {}", count_of(&instances), outcome.word()))
        });
        let mut parts: Vec<_> = parts.collect();
        if parts.is_empty() {
            parts.push("it selects nothing".to_owned());
        }
        if self.is_count_met == Some(false) {
            parts.push("which is the wrong count".to_owned());
        }
        parts.join(", ")
    }

    fn count_in_words(&self) -> &'static str {
        if self.is_count_met == Some(false) { "wrong" } else { "no error" }
    }

    fn levels_in_words(&self) -> String {
        let levels = self.levels.iter().map(|(exchange, level)| match exchange {
            Some(exchange) => format!("{level} in '{exchange}'"),
            None => level.to_string(),
        });
        if self.levels.is_empty() {
            "unrated".to_owned()
        } else {
            listed(&levels.collect::<Vec<_>>(), "and", self.levels.len())
        }
    }
}
