//! Explains conditions and nested concepts, whose rules see only the rows through one value.

use std::sync::Arc;

use super::Explainer;
use super::paths::paths_to;
use super::phrase::{Modal, phrase};
use super::place::{Hop, Role};
use super::reading::Setting;
use super::row_shortfall::TERM_HELD;
use super::shortfall::{Found, Shortfall};
use super::test_shortfall::{MOST_ALTERNATIVES, Scene};
use crate::model::Value;
use crate::mvdxml::eval::Truth;
use crate::mvdxml::eval::decide::Focus;
use crate::mvdxml::eval::pins::Pin;
use crate::mvdxml::plan::{Condition, CutId, Step, Test, TestKind};
use crate::mvdxml::rule::Connective;
use crate::mvdxml::view::{TemplateId, wording};
use crate::words::quoted;

impl<'a> Explainer<'_, 'a> {
    pub(super) fn conditional_shortfall(
        &mut self,
        test: &'a Test<'a>,
        condition: &'a Condition<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
        let mut wrong = None;
        let selection =
            self.evaluator.for_each_selected(condition, scene.focus, &mut |evaluator| {
                let is_wrong = evaluator.decide_unconditionally(test, scene.focus)
                    == Truth::from(Some(!wanted));
                wrong = is_wrong.then(|| evaluator.pins().to_vec());
                is_wrong
            });
        let Some(pins) = wrong else {
            let bounds = condition.occurrences?;
            let is_singular = bounds.max.unwrap_or(bounds.min) <= 1;
            let cases = if is_singular { "case" } else { "cases" };
            let (bounds, selected) = (bounds.to_string(), self.statement(&condition.test));
            let expected =
                phrase!["there ", Modal::Must, " be ", bounds, " ", cases, " where ", selected];
            let found = Found::plain(if selection.selected == 1 {
                "there is 1".to_owned()
            } else {
                format!("there are {}", selection.selected)
            });
            return Some(Shortfall {
                advice: wording::failure(&condition.source.messages, self.language).map(Arc::from),
                ..Shortfall::new(expected, found, 0)
            });
        };
        let named = self.named_by(condition, pins.last(), scene.setting);
        let setting = Setting {
            is_pinned: pins.len() > self.evaluator.pins().len() || scene.setting.is_pinned,
            ..named.unwrap_or(scene.setting)
        };
        let mut shortfall = self.with_pins(pins, |this| {
            this.unconditional_shortfall(test, wanted, Scene { setting, ..scene })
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
                .all(|compare| matches!(compare.check, crate::mvdxml::plan::Check::Exists(true)));
            self.plan[cut].names.is_empty() || (asks_existence && guarded == Some(cut))
        });
        if !goes_without_saying && named.is_none() {
            let selected = self.statement(&condition.test);
            shortfall.expected =
                phrase!["wherever ", selected, ", ", shortfall.expected.sentence()].into();
        }
        Some(shortfall)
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
    pub(super) fn owner_shortfall(
        &mut self,
        cut: CutId,
        group: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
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
            return is_own_fault.then(|| self.shortfall_in(own, true, scene)).flatten().or_else(
                || {
                    let (last, before) = paths.first()?.split_last()?;
                    let claim = self.headline(before, self.first_hop(last.attribute)).1.clone();
                    Some(Shortfall::new(claim, self.dead_end(&paths), 0))
                },
            );
        };
        let set = own
            .plain_rule()
            .and_then(|rule| self.reading(rule.walk, self.plan.formula(rule), scene.setting).set);
        let base: Vec<Hop> = paths.into_iter().next()?;
        let inner = Scene { focus, setting: Setting { base: &base, set, ..scene.setting } };
        let outer_owner = std::mem::replace(&mut self.owner, focus.owner.map(|(_, owner)| owner));
        let shortfall = self.with_pins(pins, |this| {
            this.group_shortfall(Connective::And, &children[1..], wanted, inner)
        });
        self.owner = outer_owner;
        shortfall.map(|shortfall| Shortfall {
            nearness: shortfall.nearness + 2 * TERM_HELD,
            ..shortfall
        })
    }

    pub(super) fn value_shortfall(
        &mut self,
        templates: &[TemplateId],
        test: &'a Test<'a>,
        wanted: bool,
        scene: Scene<'_, 'a>,
    ) -> Option<Shortfall> {
        let mut values = Vec::new();
        self.evaluator.any_nested_value(templates, scene.focus, &mut |_, value| {
            values.push(value);
            false
        });
        if let Some(rule) = test.plain_rule() {
            // As in deciding, the way to a value must not narrow the value's own rows.
            let samples: Option<Vec<_>> = self.with_pins(Vec::new(), |this| {
                values
                    .iter()
                    .map(|&value| this.evaluator.sample_walk(rule.walk, value, MOST_ALTERNATIVES))
                    .collect()
            });
            self.is_sampled |= samples.iter().flatten().any(|sample| sample.has_left_out);
            let rows: Option<Vec<_>> =
                samples.map(|samples| samples.into_iter().flat_map(|sample| sample.rows).collect());
            return self.rule_shortfall(rule, rows.as_deref(), wanted, scene.setting);
        }
        let names: Vec<_> = templates
            .iter()
            .map(|&template| quoted(&self.plan.views[template].identity.name))
            .collect();
        let (owner, not) = (self.instance(scene.focus.owner?.1), if wanted { "" } else { " not" });
        let has = if wanted { "has none" } else { "has one" };
        let what = " be a value that meets the nested rule on ";
        let expected = phrase!["there ", Modal::Must, not, what, names.join(" and ")];
        let found = Found::new(format!("{owner} {has}"), format!("it {has}"));
        Some(Shortfall::new(expected, found, 0))
    }
}
