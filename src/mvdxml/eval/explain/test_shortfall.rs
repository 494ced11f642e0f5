//! Follows a test with the wrong result down to the rules that cause it.

use std::rc::Rc;
use std::sync::Arc;

use super::Explainer;
use super::claim::{Expectation, Verb};
use super::limit::Limit;
use super::phrase::{Modal, Phrase, phrase};
use super::reading::Setting;
use super::row_shortfall::TERM_HELD;
use super::shortfall::{Found, Shortfall};
use crate::mvdxml::eval::Truth;
use crate::mvdxml::eval::decide::Focus;
use crate::mvdxml::plan::{RuleRef, Test, TestKind};
use crate::mvdxml::rule::Connective;
use crate::mvdxml::view::wording;
use crate::words::quoted;

/// How many rules of a group a sentence names, and how many it is chosen from.
const MOST_RULES: usize = 3;
const MOST_CONJUNCTS: usize = 12;
pub(super) const MOST_ALTERNATIVES: usize = 256;

/// Inside a nested concept: the owner whose values it looks at, and where that stands.
#[derive(Clone, Copy)]
pub(super) struct Scene<'s, 'a> {
    pub focus: Focus<'a>,
    pub setting: Setting<'s, 'a>,
}

/// One demand as two rules: on the instance, or else on its type.
pub(super) struct OwnOrType {
    own: RuleRef,
    of_type: RuleRef,
    required: Expectation,
    forbidden: Expectation,
    /// Each limit of the own rule, with its like on the type.
    limits: Vec<[Rc<Limit>; 2]>,
}

impl<'a> Explainer<'_, 'a> {
    /// The test's result is the opposite of `wanted`.
    pub(super) fn shortfall(&mut self, test: &'a Test<'a>, wanted: bool) -> Option<Shortfall> {
        self.shortfall_in(
            test,
            wanted,
            Scene { focus: self.subject.into(), setting: Setting::default() },
        )
    }

    pub(super) fn shortfall_in(
        &mut self,
        test: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
        let mut shortfall = match &test.condition {
            Some(condition) => self.conditional_shortfall(test, condition, wanted, scene),
            None => self.unconditional_shortfall(test, wanted, scene),
        }?;
        // Among alternatives the group's words cover them all; otherwise the innermost are the most exact.
        let is_choice = matches!(test.kind, TestKind::Group { operator: Connective::Or, .. });
        if shortfall.advice.is_none() || is_choice {
            shortfall.advice = self.rule_message(test, wanted).or(shortfall.advice);
        }
        Some(shortfall)
    }

    fn rule_message(&self, test: &Test<'_>, wanted: bool) -> Option<Arc<str>> {
        let (messages, language) =
            (&test.source.filter(|rule| !rule.messages.is_empty())?.messages, self.language);
        let of_result = || if wanted { None } else { wording::success(messages, language) };
        self.known.advice.get_or((messages.as_ptr().addr(), wanted), || {
            of_result().or_else(|| wording::failure(messages, language)).map(Arc::from)
        })
    }

    pub(super) fn unconditional_shortfall(
        &mut self,
        test: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
        let (wanted, subject) = (wanted != test.is_negated, scene.focus.subject);
        match &test.kind {
            TestKind::Always | TestKind::Broken(_) => None,
            TestKind::Alone(templates) if wanted => {
                let unmet = templates
                    .iter()
                    .find(|&&template| !self.evaluator.holds_alone(template, subject))?;
                self.template_shortfall(*unmet, subject)
            }
            TestKind::Alone(templates) => self.template_excess(*templates.first()?, subject),
            TestKind::Rows(rule) => {
                let sample = self.rows_of(rule.walk, subject);
                let rows = sample.as_ref().map(|sample| &sample.rows[..]);
                self.rule_shortfall(*rule, rows, wanted, scene.setting)
            }
            TestKind::Group { operator, children, .. } => {
                self.group_shortfall(*operator, children, wanted != operator.inverts(), scene)
            }
            TestKind::SomeOwner { cut, test } => self.owner_shortfall(*cut, test, wanted, scene),
            TestKind::SomeValue { templates, test } => {
                self.value_shortfall(templates, test, wanted, scene)
            }
        }
    }

    /// `wanted` is for the plain `and`, `or` or `xor`.
    pub(super) fn group_shortfall(
        &mut self,
        operator: Connective,
        children: &'a [Test<'a>],
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
        if operator == Connective::Or
            && let Some(pair) = self.on_instance_or_type(children)
        {
            return self.instance_or_type_shortfall(&pair, wanted);
        }
        let having = |this: &mut Self, truth: bool| -> Vec<_> {
            children
                .iter()
                .filter(|child| {
                    this.evaluator.decide(child, scene.focus) == Truth::from(Some(truth))
                })
                .collect()
        };
        let shortfalls = |this: &mut Self, tests: &[&'a Test<'a>], wanted, most| -> Vec<_> {
            tests
                .iter()
                .take(most)
                .filter_map(|child| this.shortfall_in(child, wanted, scene))
                .collect()
        };
        let is_conjunction = matches!(operator, Connective::And | Connective::Nand);
        if matches!(operator, Connective::Xor | Connective::Nxor) {
            let holding = having(self, true);
            if !holding.is_empty() {
                let found = shortfalls(self, &holding, false, MOST_RULES)
                    .into_iter()
                    .map(|shortfall| shortfall.found)
                    .reduce(|all, next| all.and(", and ", &next));
                let all: Vec<_> = children
                    .iter()
                    .take(MOST_ALTERNATIVES)
                    .map(|child| self.statement(child))
                    .collect();
                let demand = if wanted {
                    phrase!["only one of these ", Modal::May, " hold"]
                } else {
                    phrase!["none or several of these ", Modal::Must, " hold"]
                };
                let count = Found::plain(if holding.len() == 1 {
                    "one does".to_owned()
                } else {
                    format!("{} do", holding.len())
                });
                let found = found.map_or(count.clone(), |found| count.and(": ", &found));
                let expected = phrase![demand, ": ", Phrase::listed(&all, "or", MOST_RULES + 1)];
                return Some(Shortfall::new(expected, found, 0));
            }
        }
        let wrong = having(self, !wanted);
        if is_conjunction == wanted {
            let nearness = (children.len() - wrong.len()) * TERM_HELD * usize::from(wanted);
            let shortfall = Shortfall::all(
                shortfalls(self, &wrong, wanted, MOST_CONJUNCTS),
                wrong.len().saturating_sub(MOST_CONJUNCTS),
            )?;
            return Some(Shortfall { nearness: shortfall.nearness + nearness, ..shortfall });
        }
        let was_looking = self.looks_at_type;
        self.looks_at_type |= self.any_reads_type(children);
        let shortfalls = shortfalls(self, &wrong, wanted, MOST_ALTERNATIVES);
        self.looks_at_type = was_looking;
        self.any_of(shortfalls)
    }

    /// Whether one of these tests may look at the instance's type.
    fn any_reads_type(&self, tests: &'a [Test<'a>]) -> bool {
        let plan = self.plan;
        self.known.groups_on_type.get_or(tests.as_ptr().addr(), || {
            tests.iter().flat_map(Test::parts).any(|part| {
                let cut = match part.kind {
                    TestKind::Alone(_) => return true,
                    TestKind::Rows(rule) => plan[rule.walk].cut,
                    TestKind::SomeOwner { cut, .. } => cut,
                    _ => return false,
                };
                plan[cut].steps().iter().any(|step| {
                    plan[step.attribute].source.attribute.text.eq_ignore_ascii_case("RelatingType")
                })
            })
        })
    }

    /// Recognises "A on the instance, or else (where it says nothing of A) A on its type".
    fn on_instance_or_type(&self, children: &'a [Test<'a>]) -> Option<Rc<OwnOrType>> {
        self.known.pairs.get_or(children.as_ptr().addr(), || {
            let (own, of_type) = self.own_and_type_rule(children)?;
            let reading = self.reading(own.walk, self.plan.formula(own), Setting::default());
            let required = match reading.required.claims() {
                [claim] if claim.among.is_none() && claim.verb != Verb::BeThere => {
                    let mut claim = claim.clone();
                    claim.subject += ", on it or its type,";
                    claim.into()
                }
                _ => on_it_or_its_type(&reading.required),
            };
            let forbidden = on_it_or_its_type(&reading.forbidden);
            let on_type =
                self.reading(of_type.walk, self.plan.formula(of_type), Setting::default());
            let mut limits = Vec::new();
            for (_, limit) in &reading.limits {
                if let Some((_, like)) = on_type.limits.iter().find(|(_, like)| like == limit) {
                    limits.push([limit.clone(), like.clone()]);
                }
            }
            Some(Rc::new(OwnOrType { own, of_type, required, forbidden, limits }))
        })
    }

    fn own_and_type_rule(&self, children: &'a [Test<'a>]) -> Option<(RuleRef, RuleRef)> {
        let [first, second] = children else { return None };
        let as_own = Setting { as_own: true, ..Setting::default() };
        [(first, second), (second, first)].into_iter().find_map(|(own, other)| {
            let own = own.plain_rule()?;
            let parts = match &other.unwrapped().kind {
                TestKind::Group { operator: Connective::And, children, .. }
                    if children.len() == 2 && other.unwrapped().is_plain() =>
                {
                    &children[..]
                }
                _ => std::slice::from_ref(other),
            };
            let own_reading = self.reading(own.walk, self.plan.formula(own), as_own);
            let of_type = parts.iter().filter_map(Test::plain_rule).find(|&rule| {
                let reading = self.reading(rule.walk, self.plan.formula(rule), as_own);
                reading.is_on_type()
                    && !own_reading.is_on_type()
                    && reading.required == own_reading.required
            })?;
            Some((own, of_type))
        })
    }

    fn instance_or_type_shortfall(&mut self, pair: &OwnOrType, wanted: bool) -> Option<Shortfall> {
        let (subject, own, of_type) = (self.subject, pair.own, pair.of_type);
        let shortfall = |this: &mut Self, rule: RuleRef, wanted| {
            let sample = this.rows_of(rule.walk, subject);
            let rows = sample.as_ref().map(|sample| &sample.rows[..]);
            let was_looking = std::mem::replace(&mut this.looks_at_type, true);
            this.is_in_pair = true;
            let shortfall = this.rule_shortfall(rule, rows, wanted, Setting::default());
            this.is_in_pair = false;
            this.looks_at_type = was_looking;
            shortfall
        };
        let holds = |this: &mut Self, rule| this.evaluator.rule_holds(rule, subject) == Some(true);
        if !wanted {
            let offending = if holds(self, own) { own } else { of_type };
            let expected = pair.forbidden.clone();
            let excess = shortfall(self, offending, false)?;
            self.share_units(&pair.limits, offending == of_type);
            return Some(Shortfall { expected, ..excess });
        }
        let own_shortfall = shortfall(self, own, true)?;
        let found = if holds(self, of_type) {
            own_shortfall
                .found
                .and(", ", &Found::plain("which overrides the right value on its type"))
        } else if self.type_of(subject).is_none() || own_shortfall.has_wrong_value {
            // Once the instance says something on the matter, its type does not count.
            own_shortfall.found
        } else {
            let type_shortfall = shortfall(self, of_type, true)?;
            let is_type_nearer = type_shortfall.nearness > own_shortfall.nearness;
            self.share_units(&pair.limits, is_type_nearer);
            if is_type_nearer { type_shortfall.found.on_its_type() } else { own_shortfall.found }
        };
        Some(Shortfall { expected: pair.required.clone(), found, ..own_shortfall })
    }

    /// What a test says, as a statement: "its Tag is 'T1'".
    pub(super) fn statement(&mut self, test: &'a Test<'a>) -> Phrase {
        let plain = match &test.kind {
            TestKind::Rows(rule) => {
                let readings =
                    self.alternatives(*rule, Setting { is_pinned: true, ..Setting::default() });
                let mut statements = Vec::new();
                for reading in readings.iter().take(MOST_RULES) {
                    self.look_up_units(*rule, reading);
                    statements.push(reading.required.statement());
                }
                Phrase::joined(&statements, " or ")
            }
            TestKind::Group { operator: Connective::Or, children, .. }
                if let Some(pair) = self.on_instance_or_type(children) =>
            {
                let [own, _] = [pair.own, pair.of_type].map(|rule| {
                    let reading =
                        self.reading(rule.walk, self.plan.formula(rule), Setting::default());
                    self.look_up_units(rule, &reading);
                    reading
                });
                self.share_units(&pair.limits, false);
                own.required.statement()
            }
            TestKind::Group { operator, children, .. } => {
                let parts = children.iter().take(MOST_ALTERNATIVES);
                let parts: Vec<_> = parts.map(|child| self.statement(child)).collect();
                match operator {
                    Connective::And => Phrase::listed(&parts, "and", MOST_RULES),
                    Connective::Or => Phrase::listed(&parts, "or", MOST_RULES),
                    _ => {
                        let parts = Phrase::listed(&parts, "and", MOST_RULES);
                        phrase![operator.word(), " of (", parts, ") holds"]
                    }
                }
            }
            TestKind::Alone(templates) => {
                let names: Vec<_> = templates
                    .iter()
                    .map(|&template| quoted(&self.plan.views[template].identity.name))
                    .collect();
                phrase!["it follows the template ", names.join(" and ")]
            }
            TestKind::Always => "it applies".into(),
            _ => "a further rule holds".into(),
        };
        if test.is_negated { phrase!["it is not so that ", plain] } else { plain }
    }
}

fn on_it_or_its_type(expected: &Expectation) -> Expectation {
    phrase![expected.sentence(), ", on it or its type"].into()
}
