//! Decides rules, groups, conditions and nested concepts (section 7 of the semantics).

use std::cell::RefCell;

use super::case::{Body, Case, Condition, Expression, MAIN_TEMPLATE, NestedConcept, Rule, Value};
use super::compare::{self, combine};
use super::fit::Fit;
use super::places::{common_part, outermost};
use super::rows::{Listing, Pin, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Met,
    Unmet,
    Undetermined,
    DoesNotApply,
}

use Outcome::{DoesNotApply, Met, Undetermined, Unmet};

impl Outcome {
    fn of(is_true: bool) -> Self {
        if is_true { Met } else { Unmet }
    }

    fn negated(self) -> Self {
        match self {
            Met => Unmet,
            Unmet => Met,
            other => other,
        }
    }
}

/// The outcome of a concept for each node.
pub fn concept(case: &Case, rule: Option<&Rule>) -> Vec<Outcome> {
    let sightings = Sightings::default();
    let outcomes = of_each_node(case, rule, &sightings);
    // `[Unique]` is only right once every node has been seen.
    if sightings.borrow().is_empty() { outcomes } else { of_each_node(case, rule, &sightings) }
}

fn of_each_node(case: &Case, rule: Option<&Rule>, sightings: &Sightings) -> Vec<Outcome> {
    (0..case.nodes.len()).map(|node| of_node(case, rule, node, sightings)).collect()
}

fn of_node(case: &Case, rule: Option<&Rule>, node: usize, sightings: &Sightings) -> Outcome {
    let subject =
        Subject { case, sightings, template: MAIN_TEMPLATE, nodes: vec![node], pins: Vec::new() };
    match case.selection.as_ref().map_or(Met, |selection| subject.expression(Some(selection))) {
        Met => subject.demand(rule),
        Undetermined => Undetermined,
        Unmet | DoesNotApply => DoesNotApply,
    }
}

/// A value under `[Unique]`, in a row that satisfies the rest of the expression.
struct Sighting {
    /// Tells apart the rules of a concept, even those that read the same.
    expression: *const Expression,
    node: usize,
    value: Value,
}

type Sightings = RefCell<Vec<Sighting>>;

/// What a rule is decided for.
#[derive(Clone)]
struct Subject<'c> {
    case: &'c Case,
    sightings: &'c Sightings,
    template: usize,
    /// One node, or in a nested concept all that its template applies to.
    nodes: Vec<usize>,
    pins: Vec<Pin>,
}

impl Subject<'_> {
    fn pinned(&self, pins: Vec<Pin>) -> Self {
        Self { pins, ..self.clone() }
    }

    fn demand(&self, rule: Option<&Rule>) -> Outcome {
        match rule {
            Some(rule) => self.rule(rule),
            None => self.expression(None),
        }
    }

    fn rule(&self, rule: &Rule) -> Outcome {
        let outcome = match &rule.condition {
            Some(condition) => self.guarded(condition, rule),
            None => self.unguarded(rule),
        };
        if rule.is_optional && outcome == Unmet { DoesNotApply } else { outcome }
    }

    fn unguarded(&self, rule: &Rule) -> Outcome {
        let outcome = match &rule.body {
            Body::Single { expression, nested } if nested.is_empty() => {
                self.expression(expression.as_ref())
            }
            Body::Single { expression, nested } => self.with_nested(expression.as_ref(), nested),
            Body::Group { children, .. } if children.is_empty() => self.expression(None),
            Body::Group { operator, children } => {
                group(operator, children.iter().map(|child| self.rule(child)).collect())
            }
        };
        if rule.is_negated { outcome.negated() } else { outcome }
    }

    /// `None` asks for the template alone.
    fn expression(&self, expression: Option<&Expression>) -> Outcome {
        match expression {
            None => {
                let fit = Fit::for_template_alone(self.case);
                Outcome::of(self.nodes.iter().any(|&node| fit.holds(self.template, node)))
            }
            Some(Expression::Not(inner)) => self.expression(Some(inner)).negated(),
            Some(expression) if self.lacks_any(&expression.names()) => Undetermined,
            Some(expression) => {
                Outcome::of(self.nodes.iter().any(|&node| self.some_row(expression, node)))
            }
        }
    }

    fn lacks_any(&self, names: &[String]) -> bool {
        let definitions = self.case.definitions(self.template);
        names.iter().any(|name| definitions.iter().all(|found| found.name != *name))
    }

    fn listing<'a>(&'a self, names: &'a [String]) -> Listing<'a> {
        Listing { case: self.case, names, pins: &self.pins }
    }

    fn some_row(&self, expression: &Expression, node: usize) -> bool {
        let names = expression.names();
        let rows = self.listing(&names).rows(self.template, node);
        self.note_sightings(expression, node, &rows);
        let mut shared = Vec::new();
        for sighting in self.sightings.borrow().iter() {
            if std::ptr::eq(sighting.expression, expression) && sighting.node != node {
                shared.push(sighting.value);
            }
        }
        rows.iter().any(|row| compare::holds(self.case, expression, row, Some(&shared)))
    }

    fn note_sightings(&self, expression: &Expression, node: usize, rows: &[Row]) {
        let Some((name, _)) = expression.unique() else { return };
        for row in rows {
            if compare::holds(self.case, expression, row, None) {
                for value in compare::values(row, name) {
                    self.sightings.borrow_mut().push(Sighting { expression, node, value });
                }
            }
        }
    }

    fn guarded(&self, condition: &Condition, rule: &Rule) -> Outcome {
        let (mut outcomes, mut is_selection_known) = (Vec::new(), true);
        for candidate in self.candidates(condition) {
            let template = condition.own_template.unwrap_or(self.template);
            match (Self { template, ..candidate.clone() }).rule(&condition.rule) {
                Met => outcomes.push(candidate.unguarded(rule)),
                Undetermined => is_selection_known = false,
                Unmet | DoesNotApply => {}
            }
        }
        let allowed = condition.min.unwrap_or(0)..=condition.max.unwrap_or(usize::MAX);
        if !is_selection_known {
            outcomes.push(Undetermined);
        } else if !allowed.contains(&outcomes.len()) {
            outcomes.push(Unmet);
        }
        group("and", outcomes)
    }

    /// One subject for each value in the scope of a condition.
    fn candidates(&self, condition: &Condition) -> Vec<Self> {
        let mut names = Vec::new();
        for expression in condition.rule.expressions() {
            if !self.lacks_any(&expression.names()) {
                names.extend(expression.names());
            }
        }
        let places = self.case.places(self.template, &names);
        let scope = common_part(&places);
        let mut candidates = Vec::new();
        if condition.own_template.is_none() && !scope.is_empty() {
            for route in self.listing(&names).routes(self.template, self.nodes[0], &scope) {
                // The lack of a value can be selected only where the condition names it.
                if route.is_unset() && places.contains(&scope) {
                    candidates.push(self.pinned(route.pins_through(None)));
                }
                for (position, _) in route.values() {
                    candidates.push(self.pinned(route.pins_through(Some(position))));
                }
            }
        }
        if candidates.is_empty() {
            candidates.push(self.clone());
        }
        candidates
    }

    /// All the nested concepts of a rule are drawn with the same name.
    fn with_nested(&self, expression: Option<&Expression>, nested: &[NestedConcept]) -> Outcome {
        let names = std::slice::from_ref(&nested[0].name);
        if self.lacks_any(names) {
            return Undetermined;
        }
        let mut of_owners = Vec::new();
        for place in outermost(&self.case.places(self.template, names)) {
            for route in self.listing(names).routes(self.template, self.nodes[0], &place) {
                let owner = self.pinned(route.pins.clone());
                let mut parts = vec![expression.map_or(Met, |own| owner.expression(Some(own)))];
                for concept in nested {
                    parts.push(self.nested_concept(concept, &route.values()));
                }
                of_owners.push(group("and", parts));
            }
        }
        // A broken rule never blames the model, not even for having no owner.
        if of_owners.is_empty() {
            return if self.any_is_broken(expression, nested) { Undetermined } else { Unmet };
        }
        group("or", of_owners)
    }

    fn any_is_broken(&self, expression: Option<&Expression>, nested: &[NestedConcept]) -> bool {
        for concept in nested {
            let inside = Self { template: concept.template, ..self.clone() };
            if concept.rule.as_ref().is_some_and(|rule| inside.lacks_any(&rule.names())) {
                return true;
            }
        }
        expression.is_some_and(|own| self.lacks_any(&own.names()))
    }

    fn nested_concept(&self, concept: &NestedConcept, values: &[(usize, Value)]) -> Outcome {
        let mut nodes = Vec::new();
        for &(_, value) in values {
            if let Value::Node(node) = value
                && self.case.applies_to(concept.template, node)
            {
                nodes.push(node);
            }
        }
        Self { template: concept.template, nodes, pins: Vec::new(), ..*self }
            .demand(concept.rule.as_ref())
    }
}

/// Undetermined only if the ways to settle its undetermined children give different results.
fn group(operator: &str, mut children: Vec<Outcome>) -> Outcome {
    children.retain(|&child| child != DoesNotApply);
    if children.is_empty() {
        return DoesNotApply;
    }
    let Some(open) = children.iter().position(|&child| child == Undetermined) else {
        let operands: Vec<_> = children.iter().map(|&child| child == Met).collect();
        return Outcome::of(combine(operator, &operands));
    };
    children[open] = Met;
    let if_met = group(operator, children.clone());
    children[open] = Unmet;
    if if_met == group(operator, children) { if_met } else { Undetermined }
}
