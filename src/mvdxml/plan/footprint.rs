//! The parts of the templates that a concept or an applicability reads: its *footprint*.
//!
//! A template may have fifty branches of which a rule reads two. A fault in any other, of the view
//! or of the model, cannot change that rule's result.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{
    AttributeId, Check, ConstraintCheck, ConstraintShape, CutId, EntityRuleId, Formula, Plan,
    Target, Test, TestKind,
};
use crate::encoding::can_be_guessed;
use crate::mvdxml::view::{Demand, Rule, TemplateId, TemplateRef};

/// Both lists follow the plan's.
pub(crate) struct Footprints {
    pub concepts: Vec<Footprint>,
    /// Of each root's applicability.
    pub roots: Vec<Footprint>,
}

#[derive(Default)]
pub(crate) struct Footprint {
    pub paths: Paths,
    /// The templates that it names, and all that may come into play through them.
    pub templates: BTreeSet<TemplateId>,
    /// The RuleIDs that it names, in lower case.
    pub rule_ids: BTreeSet<String>,
    /// Whether it asks that a template alone hold, which reads every branch.
    pub reads_whole_templates: bool,
    pub compares_numbers: bool,
    /// Whether it compares with characters that a guessed encoding cannot give.
    pub compares_foreign_text: bool,
    /// Its literals and patterns that go beyond ASCII.
    pub texts: BTreeSet<String>,
    /// Whether it has a pattern or a `[Size]`, which may count characters or ask for their script.
    pub inspects_characters: bool,
}

/// The ways from an instance to the values that are read. Many concepts have the same.
#[derive(Default, PartialEq, Eq, Hash)]
pub(crate) struct Paths {
    pub attributes: BTreeSet<AttributeId>,
    pub entity_rules: BTreeSet<EntityRuleId>,
    /// The templates that start at the instance itself.
    pub outer: BTreeSet<TemplateId>,
    /// Those of nested concepts, which start at the values of `nesting`.
    pub nested: BTreeSet<TemplateId>,
    pub nesting: BTreeSet<AttributeId>,
}

impl Footprints {
    pub fn of(plan: &Plan<'_>) -> Self {
        let mut footprints = Self { concepts: Vec::new(), roots: Vec::new() };
        for concept in &plan.concepts {
            footprints.concepts.push(trace(
                plan,
                concept.templates,
                &concept.source.demand,
                &concept.test,
            ));
        }
        for root in &plan.roots {
            footprints.roots.push(match (&root.source.applicability, &root.applicability) {
                (Some(source), Some(test)) => {
                    trace(plan, &source.demand.templates, &source.demand, test)
                }
                // It selects all, but would not if a constraint of its template had been read.
                (Some(source), None) => {
                    trace(plan, &source.demand.templates, &source.demand, &TestKind::Always.into())
                }
                (None, _) => Footprint::default(),
            });
        }
        footprints
    }
}

fn trace(
    plan: &Plan<'_>,
    templates: &[TemplateRef],
    demand: &Demand,
    test: &Test<'_>,
) -> Footprint {
    let mut tracer = Tracer {
        plan,
        found: Footprint::default(),
        cuts: FxHashSet::default(),
        entered: FxHashSet::default(),
    };
    // A broken rule has no test to follow, so its names are taken as they are written.
    let rules = demand.rules();
    for parsed in
        rules.iter().copied().filter_map(Rule::expression).flat_map(|expression| &expression.parsed)
    {
        tracer
            .found
            .rule_ids
            .extend(parsed.expr.operands().map(|operand| operand.name.to_lowercase()));
    }
    let of_conditions = rules
        .iter()
        .flat_map(|rule| &rule.condition)
        .flat_map(|condition| &condition.demand.templates);
    for template in
        templates.iter().chain(of_conditions).filter_map(|reference| reference.link.target)
    {
        tracer.found.paths.outer.insert(template);
        tracer.name_template(template);
    }
    for part in test.parts() {
        tracer.add_test(part);
    }
    tracer.found
}

/// Which of a template's branches are read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Branches {
    All,
    Constrained,
}

struct Tracer<'p> {
    plan: &'p Plan<'p>,
    found: Footprint,
    cuts: FxHashSet<CutId>,
    entered: FxHashSet<(TemplateId, Branches)>,
}

impl Tracer<'_> {
    fn name_template(&mut self, template: TemplateId) {
        if !self.found.templates.contains(&template) {
            self.found.templates.extend(self.plan.entered_from(template));
        }
    }

    fn add_test(&mut self, test: &Test<'_>) {
        let plan = self.plan;
        match &test.kind {
            TestKind::Rows(rule) => {
                self.add_formula(plan.formula(*rule));
                self.add_cut(plan[rule.walk].cut);
            }
            TestKind::Alone(templates) => {
                self.found.reads_whole_templates = true;
                for &template in templates {
                    self.add_template(template, Branches::All);
                }
            }
            TestKind::SomeOwner { cut, .. } => {
                self.add_cut(*cut);
                let binding = plan[*cut].steps().into_iter().filter(|step| step.binds());
                self.found.paths.nesting.extend(binding.map(|step| step.attribute));
            }
            TestKind::SomeValue { templates, .. } => {
                for &template in templates {
                    self.found.paths.nested.insert(template);
                    self.name_template(template);
                }
            }
            TestKind::Always | TestKind::Broken(_) | TestKind::Group { .. } => {}
        }
    }

    fn add_cut(&mut self, id: CutId) {
        if !self.cuts.insert(id) {
            return;
        }
        let (plan, cut) = (self.plan, &self.plan[id]);
        self.found.rule_ids.extend(cut.names.iter().cloned());
        for call in &cut.calls {
            self.add_template(call.template, Branches::Constrained);
            // Where one sub-template stands in, a fault may have kept another from doing so.
            if !call.stand_ins.is_empty() {
                self.found.templates.extend(&plan.views[call.template].sub_templates);
            }
        }
        for step in cut.steps() {
            self.found.paths.attributes.insert(step.attribute);
            let leading_on = step.branches.iter().filter(|(_, branch)| !branch.is_empty());
            self.found.paths.entity_rules.extend(leading_on.map(|(rule, _)| *rule));
        }
    }

    fn add_template(&mut self, template: TemplateId, branches: Branches) {
        if !self.entered.insert((template, branches)) {
            return;
        }
        self.name_template(template);
        let plan = self.plan;
        for &sub in plan.stands_for(template).unwrap_or_default() {
            self.add_template(sub, branches);
        }
        self.add_attributes(&plan[template].rules, branches);
    }

    fn add_attributes(&mut self, attributes: &[AttributeId], branches: Branches) {
        let plan = self.plan;
        for &id in
            attributes.iter().filter(|&&id| branches == Branches::All || plan[id].is_constrained)
        {
            self.found.paths.attributes.insert(id);
            self.add_constraints(&plan[id].constraints);
            for &rule in &plan[id].entity_rules {
                self.found.paths.entity_rules.insert(rule);
                self.add_constraints(&plan[rule].constraints);
                self.add_attributes(&plan[rule].rules, branches);
                for &template in &plan[rule].references {
                    self.add_template(template, branches);
                }
            }
        }
    }

    fn add_constraints(&mut self, constraints: &[ConstraintShape<'_>]) {
        for constraint in constraints {
            match &constraint.check {
                ConstraintCheck::Direct(formula) => self.add_formula(formula),
                ConstraintCheck::Beneath(rule) => {
                    self.add_formula(self.plan.formula(*rule));
                    self.add_cut(self.plan[rule.walk].cut);
                }
            }
        }
    }

    fn add_text(&mut self, text: &str) {
        if !text.is_ascii() {
            self.found.texts.insert(text.to_owned());
        }
    }

    fn add_formula(&mut self, formula: &Formula<'_>) {
        for compare in formula.compares() {
            match &compare.check {
                Check::Passes(predicate) => match &predicate.target {
                    Target::Literal(literal) => {
                        self.found.compares_numbers |= literal.number.is_some();
                        self.found.compares_foreign_text |= !can_be_guessed(&literal.text);
                        self.add_text(&literal.text);
                    }
                    Target::Pattern(pattern) => {
                        self.found.compares_foreign_text |= pattern.asks_for_foreign_text();
                        self.found.inspects_characters = true;
                        self.add_text(&pattern.written);
                    }
                    Target::Anything => {}
                },
                Check::Against(..) => self.found.compares_numbers = true,
                Check::Size(..) => self.found.inspects_characters = true,
                Check::Exists(_) | Check::Unique(..) => {}
            }
        }
    }
}
