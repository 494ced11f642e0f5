//! Lists the ways through the model to one attribute rule, for conditions and nested concepts.

use super::case::{AttributeRule, Case, Reference, Value};
use super::fit::Fit;
use super::places::Hop;
use super::rows::{Listing, Pin, Way, is_open};

/// One way to an attribute rule.
pub struct Route<'c> {
    case: &'c Case,
    rule: &'c AttributeRule,
    owner: usize,
    way: Way,
    /// The values passed on the way, after the pins that held before.
    pub pins: Vec<Pin>,
}

impl<'c> Listing<'c> {
    pub fn routes(&self, template: usize, node: usize, place: &[Hop]) -> Vec<Route<'c>> {
        let top = Reference { prefix: "", template };
        let first = self.entering(top, place[0], node, &Way::default(), self.pins.to_vec());
        let mut routes = Vec::from_iter(first);
        for &hop in &place[1..] {
            let mut longer = Vec::new();
            for route in &routes {
                for (position, value) in route.values() {
                    longer.extend(self.continued(route, position, value, hop));
                }
            }
            routes = longer;
        }
        routes
    }

    fn continued(
        &self,
        route: &Route<'c>,
        position: usize,
        value: Value,
        hop: Hop,
    ) -> Option<Route<'c>> {
        let entity_rule = &route.rule.entity_rules[hop.entity_rule?];
        let Value::Node(owner) = value else { return None };
        if !Fit::for_rows(self.case).fits(entity_rule, value) {
            return None;
        }
        let pins = route.pins_through(Some(position));
        if hop.template.is_some() {
            return self.entering(entity_rule.reference?, hop, owner, &route.way, pins);
        }
        let mut way = route.way.clone();
        way.place.push(hop);
        Some(Route { case: self.case, rule: &entity_rule.rules[hop.rule], owner, way, pins })
    }

    fn entering(
        &self,
        reference: Reference,
        hop: Hop,
        owner: usize,
        way: &Way,
        pins: Vec<Pin>,
    ) -> Option<Route<'c>> {
        let template = hop.template?;
        if !self.stand_ins(reference, owner, way).contains(&template) {
            return None;
        }
        let mut way = way.entering(template, owner, reference.prefix)?;
        way.place.push(hop);
        let rule = &self.case.templates[template].rules[hop.rule];
        Some(Route { case: self.case, rule, owner, way, pins })
    }
}

impl Route<'_> {
    /// The values at the end that take part in rows, each with its position.
    pub fn values(&self) -> Vec<(usize, Value)> {
        let fit = Fit::for_rows(self.case);
        let values = self.case.values(self.owner, self.rule.name).unwrap_or_default();
        let mut values: Vec<_> = values.into_iter().enumerate().collect();
        values.retain(|&(position, value)| {
            is_open(&self.pins, &self.way.place, position) && fit.passes(self.rule, value)
        });
        values
    }

    pub fn pins_through(&self, position: Option<usize>) -> Vec<Pin> {
        let mut pins = self.pins.clone();
        pins.push(Pin { place: self.way.place.clone(), position });
        pins
    }

    pub fn is_unset(&self) -> bool {
        self.case.values(self.owner, self.rule.name).unwrap_or_default().is_empty()
    }
}
