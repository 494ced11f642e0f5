//! Follows a test with the wrong result down to the rules that cause it.

use super::Explainer;
use super::claim::{Expectation, Found, Gap};
use super::place::{Hop, Role, paths_to};
use super::reading::{Setting, quoted};
use super::row_gap::TERM_HELD;
use crate::model::Value;

use crate::eval::Truth;
use crate::eval::decide::Focus;
use crate::eval::places::Pin;
use crate::plan::{Condition, CutId, RuleRef, Step, Test, TestKind};
use crate::rule::Connective;
use crate::view::{TemplateId, wording};
use crate::words::listed;

/// How many rules of a group a sentence names, and how many it is chosen from.
const MOST_RULES: usize = 3;
const MOST_CONJUNCTS: usize = 12;
const MOST_ALTERNATIVES: usize = 256;

/// Inside a nested concept: the owner whose values it looks at, and where that stands.
#[derive(Clone, Copy)]
struct Scene<'s, 'a> {
    focus: Focus<'a>,
    setting: Setting<'s, 'a>,
}

impl<'a> Explainer<'_, 'a> {
    /// The test's result is the opposite of `wanted`.
    pub(super) fn gap(&mut self, test: &'a Test<'a>, wanted: bool) -> Option<Gap> {
        self.gap_in(test, wanted, Scene { focus: self.subject.into(), setting: Setting::default() })
    }

    fn gap_in(&mut self, test: &'a Test<'a>, wanted: bool, scene: Scene<'_, 'a>) -> Option<Gap> {
        let mut gap = match &test.condition {
            Some(condition) => self.conditional_gap(test, condition, wanted, scene),
            None => self.unconditional_gap(test, wanted, scene),
        }?;
        // Among alternatives the group's words cover them all; otherwise the innermost are the most exact.
        let is_choice = matches!(test.kind, TestKind::Group { operator: Connective::Or, .. });
        if gap.advice.is_none() || is_choice {
            gap.advice = self.rule_message(test, wanted).or(gap.advice);
        }
        Some(gap)
    }

    fn rule_message(&mut self, test: &Test<'_>, wanted: bool) -> Option<String> {
        let (messages, language) =
            (&test.source.filter(|rule| !rule.messages.is_empty())?.messages, self.language);
        let of_result = || if wanted { None } else { wording::success(messages, language) };
        let known = self.advice.entry((messages.as_ptr().addr(), wanted));
        known
            .or_insert_with(|| of_result().or_else(|| wording::failure(messages, language)))
            .clone()
    }

    fn unconditional_gap(
        &mut self,
        test: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Gap> {
        let (wanted, subject) = (wanted != test.is_negated, scene.focus.subject);
        match &test.kind {
            TestKind::Always | TestKind::Broken(_) => None,
            TestKind::Alone(templates) if wanted => {
                let unmet = templates
                    .iter()
                    .find(|&&template| !self.evaluator.holds_alone(template, subject))?;
                self.template_gap(*unmet, subject)
            }
            TestKind::Alone(templates) => self.template_excess(*templates.first()?, subject),
            TestKind::Rows(rule) => {
                let rows = self.rows_of(rule.walk, subject);
                self.rule_gap(*rule, rows.as_deref(), wanted, scene.setting)
            }
            TestKind::Group { operator, children, .. } => {
                self.group_gap(*operator, children, wanted != operator.inverts(), scene)
            }
            TestKind::SomeOwner { cut, test } => self.owner_gap(*cut, test, wanted, scene),
            TestKind::SomeValue { templates, test } => {
                self.value_gap(templates, test, wanted, scene)
            }
        }
    }

    /// `wanted` is for the plain `and`, `or` or `xor`.
    fn group_gap(
        &mut self,
        operator: Connective,
        children: &'a [Test<'a>],
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Gap> {
        if operator == Connective::Or
            && let Some((own, of_type)) = self.on_instance_or_type(children)
        {
            return self.instance_or_type_gap(own, of_type, wanted);
        }
        let having = |this: &mut Self, truth: bool| -> Vec<_> {
            children
                .iter()
                .filter(|child| {
                    this.evaluator.decide(child, scene.focus) == Truth::from(Some(truth))
                })
                .collect()
        };
        let gaps = |this: &mut Self, tests: &[&'a Test<'a>], wanted, most| -> Vec<_> {
            tests.iter().take(most).filter_map(|child| this.gap_in(child, wanted, scene)).collect()
        };
        let is_conjunction = matches!(operator, Connective::And | Connective::Nand);
        if matches!(operator, Connective::Xor | Connective::Nxor) {
            let holding = having(self, true);
            if !holding.is_empty() {
                let found = gaps(self, &holding, false, MOST_RULES)
                    .into_iter()
                    .map(|gap| gap.found)
                    .reduce(|all, next| all.and(", and ", &next));
                let all: Vec<_> = children
                    .iter()
                    .take(MOST_ALTERNATIVES)
                    .map(|child| self.statement(child))
                    .collect();
                let demand = if wanted {
                    "only one of these may hold"
                } else {
                    "none or several of these must hold"
                };
                let count = Found::plain(if holding.len() == 1 {
                    "one does".to_owned()
                } else {
                    format!("{} do", holding.len())
                });
                let found = found.map_or(count.clone(), |found| count.and(": ", &found));
                return Some(Gap::of_sentence(
                    format!("{demand}: {}", listed(&all, "or", MOST_RULES + 1)),
                    found,
                ));
            }
        }
        let wrong = having(self, !wanted);
        if is_conjunction == wanted {
            let nearness = (children.len() - wrong.len()) * TERM_HELD * usize::from(wanted);
            let gap = Gap::all(
                gaps(self, &wrong, wanted, MOST_CONJUNCTS),
                wrong.len().saturating_sub(MOST_CONJUNCTS),
            )?;
            return Some(Gap { nearness: gap.nearness + nearness, ..gap });
        }
        let was_looking = std::mem::replace(&mut self.looks_at_type, true);
        let gap = Gap::any(gaps(self, &wrong, wanted, MOST_ALTERNATIVES));
        self.looks_at_type = was_looking;
        gap
    }

    /// Recognises "A on the instance, or else (where it says nothing of A) A on its type".
    fn on_instance_or_type(&mut self, children: &'a [Test<'a>]) -> Option<(RuleRef, RuleRef)> {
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

    fn instance_or_type_gap(
        &mut self,
        own: RuleRef,
        of_type: RuleRef,
        wanted: bool,
    ) -> Option<Gap> {
        let subject = self.subject;
        let gap = |this: &mut Self, rule: RuleRef, wanted| {
            let rows = this.rows_of(rule.walk, subject);
            let was_looking = std::mem::replace(&mut this.looks_at_type, true);
            let gap = this.rule_gap(rule, rows.as_deref(), wanted, Setting::default());
            this.looks_at_type = was_looking;
            gap
        };
        let holds = |this: &mut Self, rule| this.evaluator.rule_holds(rule, subject) == Some(true);
        let reading = self.reading(own.walk, self.plan.formula(own), Setting::default());
        if !wanted {
            let offending = if holds(self, own) { own } else { of_type };
            let expected = Expectation::Sentence(format!(
                "{}, on it or its type",
                reading.forbidden.sentence()
            ));
            return Some(Gap { expected, ..gap(self, offending, false)? });
        }
        let mut own_gap = gap(self, own, true)?;
        own_gap.expected = match own_gap.expected {
            Expectation::Claims(mut claims)
                if claims.len() == 1
                    && claims[0].among.is_none()
                    && claims[0].verb != super::claim::Verb::BeThere =>
            {
                claims[0].subject += ", on it or its type,";
                Expectation::Claims(claims)
            }
            expected => {
                Expectation::Sentence(format!("{}, on it or its type", expected.sentence()))
            }
        };
        // Once the instance says something on the matter, its type does not count.
        let has_own_say = own_gap.nearness / TERM_HELD + 1 >= reading.terms.len()
            && own_gap.nearness % TERM_HELD > 1;
        let found = if holds(self, of_type) {
            own_gap.found.and(", ", &Found::plain("which overrides the right value on its type"))
        } else if self.type_of(subject).is_none() || has_own_say {
            own_gap.found
        } else {
            let type_gap = gap(self, of_type, true)?;
            match type_gap.nearness.cmp(&own_gap.nearness) {
                std::cmp::Ordering::Greater if type_gap.found.specific.contains("its type") => {
                    type_gap.found
                }
                std::cmp::Ordering::Greater => {
                    Found::plain("on its type").and(" ", &type_gap.found)
                }
                _ => own_gap.found,
            }
        };
        Some(Gap { found, ..own_gap })
    }

    fn conditional_gap(
        &mut self,
        test: &'a Test<'a>,
        condition: &'a Condition<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Gap> {
        let mut wrong = None;
        let selection =
            self.evaluator.for_each_selected(condition, scene.focus, &mut |evaluator| {
                let is_wrong = evaluator.decide_unconditionally(test, scene.focus)
                    == Truth::from(Some(!wanted));
                wrong = is_wrong.then(|| evaluator.pins().to_vec());
                is_wrong
            });
        let selected = self.statement(&condition.test);
        let Some(pins) = wrong else {
            let expected =
                format!("there must be {} case where {selected}", condition.occurrences?);
            let expected = if expected.contains(" 1 case") || expected.contains("no case") {
                expected
            } else {
                expected.replacen(" case ", " cases ", 1)
            };
            let found = Found::plain(if selection.selected == 1 {
                "there is 1".to_owned()
            } else {
                format!("there are {}", selection.selected)
            });
            return Some(Gap {
                advice: wording::failure(&condition.source.messages, self.language),
                ..Gap::of_sentence(expected, found)
            });
        };
        let named = self.named_by(condition, pins.last(), scene.setting);
        let setting = Setting {
            is_pinned: pins.len() > self.evaluator.pins().len() || scene.setting.is_pinned,
            ..named.unwrap_or(scene.setting)
        };
        let mut gap = self.with_pins(pins, |this| {
            this.unconditional_gap(test, wanted, Scene { setting, ..scene })
        })?;
        // "Where it has a value" and "where it is an IfcWall" tell the reader nothing.
        let goes_without_saying = condition.test.plain_rule().is_some_and(|rule| {
            let guarded = if let TestKind::Rows(guarded) = test.kind {
                Some(self.plan[guarded.walk].cut)
            } else {
                None
            };
            let (cut, formula) = (self.plan[rule.walk].cut, self.plan.formula(rule));
            let asks_existence = formula
                .compares()
                .iter()
                .all(|compare| matches!(compare.check, crate::plan::Check::Exists(true)));
            self.plan[cut].names.is_empty() || (asks_existence && guarded == Some(cut))
        });
        if !goes_without_saying && named.is_none() {
            gap.expected =
                Expectation::Sentence(format!("wherever {selected}, {}", gap.expected.sentence()));
        }
        Some(gap)
    }

    /// A condition that only picks a set or a property by name lends that name to the rules inside.
    fn named_by<'s>(
        &mut self,
        condition: &'a Condition<'a>,
        picked: Option<&Pin<'a>>,
        outer: Setting<'s, 'a>,
    ) -> Option<Setting<'s, 'a>> {
        let rule = condition.test.plain_rule()?;
        let reading = self.reading(rule.walk, self.plan.formula(rule), Setting::default());
        let ([term], Value::Text(text)) = (&reading.terms[..], picked?.item.value) else {
            return None;
        };
        let text = text.decode();
        let name = term
            .compares
            .iter()
            .find_map(|compare| compare.source.literal().filter(|name| *name == text));
        match term.role {
            Role::SetName => Some(Setting { set: Some(name?), ..outer }),
            Role::PropertyName => Some(Setting { property: Some(name?), ..outer }),
            _ => None,
        }
    }

    pub(super) fn with_pins<T>(
        &mut self,
        pins: Vec<Pin<'a>>,
        run: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.evaluator.replace_pins(pins);
        let result = run(self);
        self.evaluator.replace_pins(outer);
        result
    }

    /// A rule with nested concepts: explained in the first owner that the rule's own expression picks.
    fn owner_gap(
        &mut self,
        cut: CutId,
        group: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Gap> {
        let TestKind::Group { children, .. } = &group.kind else { return None };
        let (own, subject) = (&children[0], scene.focus.subject);
        let mut picked = None;
        self.evaluator.any_place(
            &self.plan[cut],
            subject,
            &Step::binds,
            &mut |evaluator, step, owner| {
                let focus = Focus { subject, owner: Some((step, owner)) };
                let is_picked =
                    evaluator.decide(if wanted { own } else { group }, focus) == Truth::True;
                picked = is_picked.then(|| (evaluator.pins().to_vec(), focus));
                is_picked
            },
        );
        let paths = paths_to(&self.plan[cut], 0);
        let Some((pins, focus)) = picked else {
            let is_own_fault = self.evaluator.decide(own, scene.focus) == Truth::False;
            return is_own_fault.then(|| self.gap_in(own, true, scene)).flatten().or_else(|| {
                let (before, last) = paths
                    .first()?
                    .split_last()
                    .map(|(last, before)| (before.to_vec(), last.attribute))?;
                Some(Gap::new(
                    Expectation::Claims(vec![self.headline(before, last).1]),
                    self.dead_end(&paths),
                    0,
                ))
            });
        };
        let set = own
            .plain_rule()
            .and_then(|rule| self.reading(rule.walk, self.plan.formula(rule), scene.setting).set);
        let base: Vec<Hop> = paths.into_iter().next()?;
        let inner = Scene { focus, setting: Setting { base: &base, set, ..scene.setting } };
        let outer_owner = std::mem::replace(&mut self.owner, focus.owner.map(|(_, owner)| owner));
        let gap = self
            .with_pins(pins, |this| this.group_gap(Connective::And, &children[1..], wanted, inner));
        self.owner = outer_owner;
        gap.map(|gap| Gap { nearness: gap.nearness + 2 * TERM_HELD, ..gap })
    }

    fn value_gap(
        &mut self,
        templates: &[TemplateId],
        test: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Gap> {
        let mut values = Vec::new();
        self.evaluator.any_nested_value(templates, scene.focus, &mut |_, value| {
            values.push(value);
            false
        });
        if let Some(rule) = test.plain_rule() {
            let listed: Option<Vec<_>> = values
                .iter()
                .map(|&value| self.evaluator.list_walk(rule.walk, value, MOST_ALTERNATIVES))
                .collect();
            let rows: Option<Vec<_>> = listed.map(|listed| listed.into_iter().flatten().collect());
            return self.rule_gap(rule, rows.as_deref(), wanted, scene.setting);
        }
        let names: Vec<_> = templates
            .iter()
            .map(|&template| quoted(&self.plan.views[template].identity.name))
            .collect();
        let (owner, not) = (self.instance(scene.focus.owner?.1), if wanted { "" } else { " not" });
        let has = if wanted { "has none" } else { "has one" };
        let expected = format!(
            "there must{not} be a value that meets the nested rule on {}",
            names.join(" and ")
        );
        Some(Gap::of_sentence(expected, Found::new(format!("{owner} {has}"), format!("it {has}"))))
    }

    /// What a test says, as a statement: "its Tag is 'T1'".
    pub(super) fn statement(&mut self, test: &'a Test<'a>) -> String {
        let plain = match &test.kind {
            TestKind::Rows(rule) => {
                let readings =
                    self.alternatives(*rule, Setting { is_pinned: true, ..Setting::default() });
                readings
                    .iter()
                    .take(MOST_RULES)
                    .map(|reading| reading.required.statement())
                    .collect::<Vec<_>>()
                    .join(" or ")
            }
            TestKind::Group { operator, children, .. } => {
                match self.on_instance_or_type(children).filter(|_| *operator == Connective::Or) {
                    Some((own, _)) => self
                        .reading(own.walk, self.plan.formula(own), Setting::default())
                        .required
                        .statement(),
                    None => {
                        let parts: Vec<_> = children
                            .iter()
                            .take(MOST_ALTERNATIVES)
                            .map(|child| self.statement(child))
                            .collect();
                        match operator {
                            Connective::And => listed(&parts, "and", MOST_RULES),
                            Connective::Or => listed(&parts, "or", MOST_RULES),
                            _ => format!(
                                "{} of ({}) holds",
                                operator.word(),
                                listed(&parts, "and", MOST_RULES)
                            ),
                        }
                    }
                }
            }
            TestKind::Alone(templates) => {
                let names: Vec<_> = templates
                    .iter()
                    .map(|&template| quoted(&self.plan.views[template].identity.name))
                    .collect();
                format!("it follows the template {}", names.join(" and "))
            }
            TestKind::Always => "it applies".to_owned(),
            _ => "a further rule holds".to_owned(),
        };
        if test.is_negated { format!("it is not so that {plain}") } else { plain }
    }
}
