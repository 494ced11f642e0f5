//! Puts the breaches of rules into findings and doubts.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::breaches::{Breach, Place, Unchecked};
use super::owners::{Owners, in_words, owners_of};
use super::run::{Checked, RuleResult};
use crate::Options;
use crate::model::{Instance, Model, Node};
use crate::result::{
    CauseFacts, Doubt, ElementFacts, ListByCode, Owner, PackedFinding, Section, Target, Waiving,
};
use crate::words::grouped;

impl Checked {
    pub fn into_section(self, model: &Model, waiving: &mut Waiving, options: &Options) -> Section {
        let Self { results, mut section } = self;
        let codes = results.iter().filter(|result| !result.breaches.found.is_empty()).count();
        // What IFC106 finds has no owner, and the search for one would never end early.
        let owned = results.iter().filter(|result| result.code != "IFC106");
        let owners = owners_of(model, owned.flat_map(RuleResult::instances));
        let mut elements = Elements {
            model,
            owners,
            described: FxHashMap::default(),
            described_owners: FxHashMap::default(),
        };
        let mut doubts = std::mem::take(&mut section.doubts);
        let mut list = ListByCode::new(&mut section, waiving, options.detail.max_findings, codes);
        for result in results {
            result.list_breaches(&mut list, &mut elements);
            doubts.extend(result.doubt(&mut list, &mut elements));
        }
        list.finish();
        for doubt in doubts {
            // Reports show only the doubts that affect the verdict.
            if doubt.severity > options.fail_on {
                section.notes.push(doubt.message.clone());
            }
            section.doubts.push(doubt);
        }
        section
    }
}

impl RuleResult {
    fn instances(&self) -> impl Iterator<Item = Instance> {
        let unchecked = self.breaches.unchecked.iter().map(|unchecked| unchecked.place);
        self.breaches
            .found
            .iter()
            .map(|breach| breach.place)
            .chain(unchecked)
            .filter_map(Place::instance)
    }

    fn list_breaches(&self, list: &mut ListByCode, elements: &mut Elements) {
        let mut causes: FxHashMap<_, Arc<CauseFacts>> = FxHashMap::default();
        for Breach { place, cause, found, mend } in &self.breaches.found {
            list.add(elements.target(self.code, *place), || {
                let cause = causes.entry((cause, mend)).or_insert_with(|| self.cause(cause, *mend));
                elements.finding(*place, cause.clone(), found)
            });
        }
    }

    /// Of the places that it could not decide. One that a waiver matches can hide nothing, and is
    /// listed as waived.
    fn doubt(&self, list: &mut ListByCode, elements: &mut Elements) -> Option<Doubt> {
        let cause = self.cause("the rule could not be decided", None);
        let mut open = Vec::new();
        for unchecked @ Unchecked { place, reason } in &self.breaches.unchecked {
            let target = elements.target(self.code, *place);
            if list.is_waived(target) {
                list.add(target, || elements.finding(*place, cause.clone(), reason));
            } else {
                open.push(unchecked);
            }
        }
        let (first, model) = (open.first()?, elements.model);
        let subject = match first.place.instance().and_then(|instance| model.node(instance)) {
            Some(node) => node.to_string(),
            None => "the model".to_owned(),
        };
        let others = match open.len() - 1 {
            0 => String::new(),
            count => format!(" and {} more", grouped(count)),
        };
        let message =
            format!("{} could not be decided for {subject}{others}: {}", self.code, first.reason);
        let help = format!("check it in another way, and waive it with --skip {}", self.code);
        Some(Doubt {
            severity: self.severity,
            line: elements.at(first.place).line,
            rule: Some(self.code.to_owned()),
            ..Doubt::new(Doubt::UNCHECKED_RULE, model.name(), message, &help)
        })
    }

    fn cause(&self, text: &str, mend: Option<&str>) -> Arc<CauseFacts> {
        Arc::new(CauseFacts {
            concept_name: Some(self.title.clone()),
            advice: Some(mend.unwrap_or(self.mend).into()),
            ..CauseFacts::new(self.severity, self.code, text)
        })
    }
}

/// Describes each instance once, however many rules it breaks.
struct Elements<'m> {
    model: &'m Model,
    owners: Owners<'m>,
    described: FxHashMap<Instance, Arc<ElementFacts>>,
    /// Each with its words.
    described_owners: FxHashMap<Instance, (Arc<Owner>, String)>,
}

impl<'m> Elements<'m> {
    fn owner_at(&self, place: Place) -> Option<Node<'m>> {
        self.owners.get(&place.instance()?).copied()
    }

    fn target(&self, code: &'static str, place: Place) -> Target<'static> {
        let owner = self.owner_at(place).map(|owner| owner.instance);
        Target { owner, ..Target::of_code(code, place.instance()) }
    }

    fn at(&mut self, place: Place) -> Arc<ElementFacts> {
        let instance = match place {
            Place::Instance(instance) => instance,
            Place::Line(line) => return Arc::new(ElementFacts::at_line(line)),
            Place::Model => return Arc::default(),
        };
        let owner = self.owner_at(place).map(|owner| self.describe_owner(owner).0.clone());
        let describe =
            || Arc::new(ElementFacts { owner, ..ElementFacts::of(self.model, instance) });
        self.described.entry(instance).or_insert_with(describe).clone()
    }

    fn describe_owner(&mut self, owner: Node) -> &(Arc<Owner>, String) {
        self.described_owners.entry(owner.instance).or_insert_with(|| {
            let global_id = owner.text("GlobalId").map(Into::into);
            let facts = Owner { number: self.model.number(owner.instance), global_id };
            (Arc::new(facts), in_words(owner))
        })
    }

    fn finding(&mut self, place: Place, cause: Arc<CauseFacts>, found: &Arc<str>) -> PackedFinding {
        let found = match self.owner_at(place) {
            Some(owner) => format!("{found} (in {})", self.describe_owner(owner).1).into(),
            None => found.clone(),
        };
        let element = self.at(place);
        PackedFinding { cause, element, found, message: None, stage: None, concept_index: None }
    }
}
