//! A concept's whole rule tree on one instance: each part's result, and the values that it saw.

use super::Explainer;
use super::phrase::Modal;
use super::row_shortfall::{MOST_ROWS, distinct};
use crate::model::Instance;
use crate::mvdxml::eval::Truth;
use crate::mvdxml::eval::compare::values_at;
use crate::mvdxml::eval::decide::Focus;
use crate::mvdxml::eval::fits::Depth;
use crate::mvdxml::eval::listing::ListedRow;
use crate::mvdxml::plan::{Condition, RuleRef, Step, Test, TestKind};
use crate::mvdxml::view::{RuleBody, Span, TemplateId};
use crate::words::quoted;
use crate::words::{counted, shortened};

/// How many of the values that a condition selects, or of the owners of nested concepts, are shown.
const MOST_CASES: usize = 5;
const MOST_VALUES: usize = 6;

pub(crate) struct Trace {
    pub truth: Truth,
    pub text: String,
    /// Its place in the view.
    pub span: Option<Span>,
    pub seen: Vec<Seen>,
    pub parts: Vec<Trace>,
}

/// The values of one RuleID: in the rows that satisfy a rule, or else in those that came nearest.
pub(crate) struct Seen {
    pub rule_id: String,
    /// The first few, each with the instance whose record holds it.
    pub values: Vec<(String, Instance)>,
    pub count: usize,
}

impl Trace {
    fn new(truth: Truth, text: impl Into<String>, parts: Vec<Self>) -> Self {
        Self { truth, text: text.into(), span: None, seen: Vec::new(), parts }
    }
}

impl<'a> Explainer<'_, 'a> {
    pub(super) fn trace(&mut self, test: &'a Test<'a>) -> Trace {
        self.trace_in(test, self.subject.into())
    }

    fn trace_in(&mut self, test: &'a Test<'a>, focus: Focus<'a>) -> Trace {
        let mut trace = match &test.condition {
            Some(condition) => self.trace_condition(test, condition, focus),
            None => self.trace_unconditional(test, focus),
        };
        trace.truth = self.evaluator.decide(test, focus);
        trace.span = test.source.map(|rule| rule.span).or(trace.span);
        if test.is_optional {
            trace.text += " (optional)";
        }
        trace
    }

    fn trace_condition(
        &mut self,
        test: &'a Test<'a>,
        condition: &'a Condition<'a>,
        focus: Focus<'a>,
    ) -> Trace {
        let outer_pins = self.evaluator.pins().len();
        let mut cases = Vec::new();
        let selection = self.evaluator.for_each_selected(condition, focus, &mut |evaluator| {
            let is_true = evaluator.decide_unconditionally(test, focus) == Truth::True;
            if cases.iter().filter(|(other, _)| *other == is_true).count() < MOST_CASES {
                cases.push((is_true, evaluator.pins().to_vec()));
            }
            false
        });
        cases.sort_by_key(|(is_true, _)| *is_true);
        let parts = cases.into_iter().take(MOST_CASES).map(|(_, pins)| {
            let value =
                pins.get(outer_pins..).and_then(<[_]>::last).map(|pin| self.located(&pin.item));
            let mut part = self.with_pins(pins, |this| this.trace_unconditional(test, focus));
            part.text =
                value.map_or(part.text.clone(), |value| format!("for {value}: {}", part.text));
            part
        });
        let parts = parts.collect();
        let bounds = condition
            .occurrences
            .map(|bounds| format!(", and {bounds} {} be", Modal::Must.word(self.mood)))
            .unwrap_or_default();
        let selected = self.statement_in_words(&condition.test);
        let text = format!("wherever {selected} ({} selected{bounds})", selection.selected);
        Trace::new(Truth::Undetermined, text, parts)
    }

    fn trace_unconditional(&mut self, test: &'a Test<'a>, focus: Focus<'a>) -> Trace {
        let truth = self.evaluator.decide_unconditionally(test, focus);
        let subject = focus.subject;
        let mut trace = match &test.kind {
            TestKind::Always => Trace::new(truth, "no condition", Vec::new()),
            TestKind::Broken(fault) => Trace {
                span: Some(fault.span),
                ..Trace::new(truth, format!("broken: {}", fault.message), Vec::new())
            },
            TestKind::Alone(templates) => {
                let mut parts: Vec<_> = templates
                    .iter()
                    .map(|&template| self.trace_template(template, subject))
                    .collect();
                if parts.len() == 1 {
                    Trace { truth, ..parts.remove(0) }
                } else {
                    Trace::new(truth, "each template alone", parts)
                }
            }
            TestKind::Rows(rule) => {
                let rows = self.evaluator.list_walk(rule.walk, subject, MOST_ROWS);
                let units = self.units_of_limits(*rule, rows.as_deref().unwrap_or_default());
                Trace {
                    seen: rows.map(|rows| self.seen(*rule, &rows)).unwrap_or_default(),
                    ..Trace::new(truth, self.written(test, *rule) + &units, Vec::new())
                }
            }
            TestKind::Group { operator, children, is_table } => {
                let table =
                    if *is_table { " (written as AND: a table of alternatives)" } else { "" };
                Trace::new(
                    truth,
                    format!("{}{table}", operator.word()),
                    children.iter().map(|child| self.trace_in(child, focus)).collect(),
                )
            }
            TestKind::SomeOwner { cut, test } => {
                let own = if let TestKind::Group { children, .. } = &test.kind {
                    &children[0]
                } else {
                    test
                };
                let mut cases = Vec::new();
                self.evaluator.any_place(
                    &self.plan[*cut],
                    subject,
                    &Step::binds,
                    &mut |evaluator, step, owner| {
                        let focus = Focus { subject, owner: Some((step, owner)) };
                        if evaluator.decide(own, focus) == Truth::True {
                            cases.push((evaluator.pins().to_vec(), focus, owner));
                        }
                        cases.len() >= MOST_CASES
                    },
                );
                let mut parts =
                    if cases.is_empty() { vec![self.trace_in(own, focus)] } else { Vec::new() };
                for (pins, focus, owner) in cases {
                    let part = self.with_pins(pins, |this| this.trace_in(test, focus));
                    parts.push(Trace { text: format!("in {}", self.instance(owner)), ..part });
                }
                Trace::new(truth, "a rule with nested concepts", parts)
            }
            TestKind::SomeValue { test: inner, .. } => {
                let text = if let TestKind::Rows(rule) = inner.kind {
                    self.written(test, rule)
                } else {
                    self.statement_in_words(inner)
                };
                Trace::new(truth, format!("for some value: {text}"), Vec::new())
            }
        };
        if test.is_negated {
            trace.text = format!("NOT {}", trace.text);
        }
        trace
    }

    /// The expression, without the outer `NOT` that the test carries.
    fn written(&self, test: &Test<'_>, rule: RuleRef) -> String {
        match test.source.map(|source| &source.body) {
            Some(RuleBody::Leaf { expression: Some(expression), .. })
                if let Ok(parsed) = &expression.parsed =>
            {
                let expr = parsed.expr.without_outer_not().0.to_string();
                let expr = shortened(&expr, 400);
                if test.is_negated { format!("({expr})") } else { expr.into_owned() }
            }
            Some(RuleBody::Group { children, .. }) => {
                format!("one of {}", counted(children.len(), "rule"))
            }
            _ => self
                .plan
                .formula(rule)
                .compares()
                .iter()
                .map(|compare| compare.source.to_string())
                .collect::<Vec<_>>()
                .join(", "),
        }
    }

    fn statement_in_words(&mut self, test: &'a Test<'a>) -> String {
        self.units.clear();
        let statement = self.statement(test);
        self.text(&statement)
    }

    /// ` (in m)`, for an expression whose numbers all have that unit; else ` (Width in m)`.
    fn units_of_limits(&mut self, rule: RuleRef, rows: &[ListedRow<'a>]) -> String {
        let reading = self.reading(rule.walk, self.plan.formula(rule), Default::default());
        self.units.clear();
        self.note_units(&reading, rows);
        let (mut units, mut named) = (Vec::new(), Vec::new());
        let compares = self.plan.formula(rule).compares();
        for (slot, limit) in &reading.limits {
            if let Some(unit) = self.unit_of_limit(limit)
                && let Some(compare) = compares.iter().find(|compare| compare.slot == *slot)
            {
                named.push(format!("{} in {unit}", compare.source.left.name));
                units.push(unit);
            }
        }
        let Some(first) = units.first() else { return String::new() };
        if units.len() == reading.limits.len() && units.iter().all(|unit| unit == first) {
            format!(" (in {first})")
        } else {
            format!(" ({})", named.join(", "))
        }
    }

    fn seen(&self, rule: RuleRef, rows: &[ListedRow<'a>]) -> Vec<Seen> {
        let reading = self.reading(rule.walk, self.plan.formula(rule), Default::default());
        let mut nearest: Vec<&ListedRow<'a>> = rows.iter().collect();
        let mut named = Vec::new();
        for term in &reading.terms {
            let operands = term.compares.iter().flat_map(|compare| {
                let other = if let crate::mvdxml::plan::Check::Against(slot, ..) = compare.check {
                    Some(slot)
                } else {
                    None
                };
                std::iter::once(compare.slot).chain(other).zip(compare.source.operands())
            });
            for (slot, operand) in operands {
                if named.iter().all(|(known, _)| *known != slot) {
                    named.push((slot, if operand.is_self() { "SELF" } else { &operand.name }));
                }
            }
            if !nearest.iter().any(|row| self.term_holds(term, row)) {
                break;
            }
            nearest.retain(|row| self.term_holds(term, row));
        }
        let seen = named.into_iter().map(|(slot, rule_id)| {
            let all = distinct(nearest.iter().flat_map(|row| values_at(&row.bindings, slot)));
            let compares = self.plan.formula(rule).compares();
            let values = all.iter().take(MOST_VALUES).map(|value| {
                (
                    self.located_beside(&value.item, &compares),
                    value.item.instance().unwrap_or(value.item.owner),
                )
            });
            Seen { rule_id: rule_id.to_owned(), values: values.collect(), count: all.len() }
        });
        seen.collect()
    }

    fn trace_template(&mut self, template: TemplateId, instance: Instance) -> Trace {
        let identity = &self.plan.views[template].identity;
        let parts = match self.plan.stands_for(template) {
            Some(subs) => {
                let subs: Vec<_> =
                    subs.iter().filter(|&&sub| self.evaluator.applies_to(sub, instance)).collect();
                subs.into_iter().map(|&sub| self.trace_template(sub, instance)).collect()
            }
            None => self.plan[template]
                .rules
                .iter()
                .map(|&rule| self.trace_attribute(rule, instance))
                .collect(),
        };
        let truth = Truth::from(Some(self.evaluator.holds_alone(template, instance)));
        Trace {
            span: Some(identity.span),
            ..Trace::new(truth, format!("the template {} alone", quoted(&identity.name)), parts)
        }
    }

    fn trace_attribute(
        &mut self,
        attribute: crate::mvdxml::plan::AttributeId,
        owner: Instance,
    ) -> Trace {
        let state = self.evaluator.rule_state(attribute, owner, Depth::Whole);
        let (truth, state) = match (state.is_violated, state.is_met) {
            (true, _) => (Truth::False, "violated"),
            (_, true) => (Truth::True, "met"),
            _ => (Truth::Dropped, "no value fits"),
        };
        let (shared, name) = (self.evaluator.shared, &self.plan[attribute].source.attribute);
        let mut seen = Seen { rule_id: "found".to_owned(), values: Vec::new(), count: 0 };
        if let Some(access) = shared.access(attribute, owner) {
            shared.any_value(access, owner, &mut |item| {
                seen.count += 1;
                seen.values.extend(
                    (seen.count <= MOST_VALUES)
                        .then(|| (self.value(&item), item.instance().unwrap_or(owner))),
                );
                false
            });
        }
        Trace {
            span: Some(name.span),
            seen: vec![seen],
            ..Trace::new(truth, format!("{}: {state}", name.text), Vec::new())
        }
    }
}
