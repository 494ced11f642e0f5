//! Lists every row of a template (section 4 of the semantics).

use std::collections::BTreeSet;

use super::case::{AttributeRule, Case, EntityRule, Reference, Value};
use super::fit::Fit;
use super::places::{Hop, Place};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Binding<'c> {
    pub name: &'c str,
    pub value: Value,
    pub size: usize,
}

pub type Row<'c> = Vec<Binding<'c>>;

/// Keeps only the rows that go through one value of an attribute rule.
#[derive(Clone)]
pub struct Pin {
    pub place: Place,
    /// Counts among all values of the attribute. `None` where it has none.
    pub position: Option<usize>,
}

/// The rows of a template, cut to the branches that lead to some RuleIDs.
pub struct Listing<'c> {
    pub case: &'c Case,
    pub names: &'c [String],
    pub pins: &'c [Pin],
}

/// How far down the template a listing has come.
#[derive(Clone, Default)]
pub struct Way {
    pub place: Place,
    pub prefix: String,
    /// The templates entered, each with its node.
    pub entered: Vec<(usize, usize)>,
}

impl Way {
    /// `None` where the template would be entered a second time for one node.
    pub fn entering(&self, template: usize, node: usize, prefix: &str) -> Option<Self> {
        if self.entered.contains(&(template, node)) {
            return None;
        }
        let mut way = self.clone();
        way.entered.push((template, node));
        way.prefix += prefix;
        Some(way)
    }
}

impl<'c> Listing<'c> {
    pub fn rows(&self, template: usize, node: usize) -> Vec<Row<'c>> {
        match self.of_template(Reference { prefix: "", template }, node, None, &Way::default()) {
            Some(rows) => product(vec![Row::new()], rows),
            None => Vec::new(),
        }
    }

    /// `None` if the node violates every stand-in.
    fn of_template(
        &self,
        reference: Reference,
        node: usize,
        entity_rule: Option<usize>,
        way: &Way,
    ) -> Option<Vec<Row<'c>>> {
        let mut rows = None;
        for stand_in in self.stand_ins(reference, node, way) {
            let rows = rows.get_or_insert_with(Vec::new);
            if let Some(way) = way.entering(stand_in, node, reference.prefix) {
                let rules = &self.case.templates[stand_in].rules;
                rows.extend(self.of_siblings(rules, node, entity_rule, Some(stand_in), &way));
            }
        }
        rows
    }

    /// The templates that are read for a reference, and that the node does not violate.
    pub fn stand_ins(&self, reference: Reference, node: usize, way: &Way) -> Vec<usize> {
        let prefix = format!("{}{}", way.prefix, reference.prefix);
        let mut stand_ins = self.case.stand_ins(reference.template, node, self.names, &prefix);
        stand_ins.retain(|&each| {
            !Fit::for_rows(self.case).any_violated(&self.case.templates[each].rules, node)
        });
        stand_ins
    }

    fn named(&self, rule_id: Option<&str>, prefix: &str) -> Option<&'c str> {
        let rule_id = rule_id?;
        self.names
            .iter()
            .map(String::as_str)
            .find(|name| name.strip_prefix(prefix) == Some(rule_id))
    }

    fn of_siblings(
        &self,
        rules: &[AttributeRule],
        node: usize,
        entity_rule: Option<usize>,
        template: Option<usize>,
        way: &Way,
    ) -> Vec<Row<'c>> {
        let mut rows = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let mut way = way.clone();
            way.place.push(Hop { entity_rule, template, rule: index });
            rows = product(rows, self.of_attribute_rule(rule, node, &way));
        }
        rows
    }

    fn of_attribute_rule(&self, rule: &AttributeRule, node: usize, way: &Way) -> Vec<Row<'c>> {
        let fit = Fit::for_rows(self.case);
        let values = self.case.values(node, rule.name).unwrap_or_default();
        let name = self.named(rule.rule_id, &way.prefix);
        let mut rows = Vec::new();
        for (position, &value) in values.iter().enumerate() {
            if !is_open(self.pins, &way.place, position) || !fit.passes(rule, value) {
                continue;
            }
            let size = match value {
                Value::Text(text) if rule.name != "Tags" => text.len(),
                _ => values.len(),
            };
            let mut through_value = bound(name, value, size);
            for (index, entity_rule) in rule.entity_rules.iter().enumerate() {
                if let Value::Node(child) = value
                    && fit.fits(entity_rule, value)
                {
                    let size = values.iter().filter(|&&other| fit.fits(entity_rule, other)).count();
                    let name = self.named(entity_rule.rule_id, &way.prefix);
                    through_value = product(through_value, bound(name, value, size));
                    through_value =
                        product(through_value, self.beneath(entity_rule, index, child, way));
                }
            }
            rows.extend(through_value);
        }
        // Reaching a named RuleID makes a row, even where there is no value to bind.
        if rows.is_empty() && name.is_some() {
            rows.push(Row::new());
        }
        rows
    }

    fn beneath(&self, rule: &EntityRule, index: usize, node: usize, way: &Way) -> Vec<Row<'c>> {
        let own = self.of_siblings(&rule.rules, node, Some(index), None, way);
        let referenced = rule
            .reference
            .and_then(|reference| self.of_template(reference, node, Some(index), way));
        product(own, referenced.unwrap_or_default())
    }
}

pub fn is_open(pins: &[Pin], place: &[Hop], position: usize) -> bool {
    pins.iter().all(|pin| pin.place != place || pin.position == Some(position))
}

fn bound(name: Option<&str>, value: Value, size: usize) -> Vec<Row<'_>> {
    Vec::from_iter(name.map(|name| vec![Binding { name, value, size }]))
}

/// A side without rows removes nothing. Equal rows are listed once, or they would fill the memory.
fn product<'c>(left: Vec<Row<'c>>, right: Vec<Row<'c>>) -> Vec<Row<'c>> {
    if left.is_empty() {
        return right;
    }
    if right.is_empty() {
        return left;
    }
    let mut rows = BTreeSet::new();
    for first in &left {
        for second in &right {
            let mut row = [&first[..], second].concat();
            row.sort();
            row.dedup();
            rows.insert(row);
        }
    }
    rows.into_iter().collect()
}
