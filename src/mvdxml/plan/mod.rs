//! Views joined to one schema: what to evaluate for each entity, with every name resolved.

mod concepts;
mod cut;
mod demand;
mod footprint;
mod formula;
pub(crate) mod lints;
mod multiplicity;
mod names;
mod rule_id_help;
mod select;
mod shape;
mod table;
mod test_tree;
mod walk;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use crate::Options;
pub(crate) use concepts::{ConceptPlan, RootPlan};
pub(crate) use cut::{Branch, Call, CallId, Cut, CutId, PrefixId, Slot, Step, StepId};
pub(crate) use footprint::{Footprint, Footprints, Paths};
pub(crate) use formula::*;
pub(crate) use names::{Access, AccessSource, InverseId, Read, ReadId, is_select, underlying};
pub(crate) use select::{
    ExchangePlan, is_called, is_wanted_concept, is_wanted_view, is_written_for,
};
pub(crate) use shape::*;
pub(crate) use test_tree::{Condition, Test, TestKind};
pub(crate) use walk::{Atom, Effect, Probe, Probes, RuleRef, RuleSet, Walk, WalkId};

use crate::Severity;
use crate::mvdxml::view::Concept;
use crate::mvdxml::view::Span;
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{
    Diagnostic, RootId, Rule, Search, TemplateId, ViewId, ViewSet, WideLists, did_you_mean,
    index_by,
};
use crate::schema::{EntityId, Schema};
use crate::{Error, Result};

pub(crate) struct Plan<'v> {
    pub views: &'v ViewSet,
    pub schema: Arc<Schema>,
    pub checked_views: Vec<ViewId>,
    /// The views for other releases.
    pub left_out_views: Vec<ViewId>,
    /// The deriving concepts that have no rules, and so add nothing, with what their levels put at stake.
    pub idle_overrides: Vec<(&'v Concept, Severity)>,
    pub exchanges: Vec<ExchangePlan>,
    pub roots: Vec<RootPlan<'v>>,
    pub concepts: Vec<ConceptPlan<'v>>,
    /// From `Options::entity`.
    pub only_entity: Option<EntityId>,
    /// The faults that break no test; each `Test` holds its own.
    pub diagnostics: Vec<Diagnostic>,
    pub notes: Vec<String>,
    /// By `TemplateId`; empty for a template that no checked view uses.
    pub templates: Vec<TemplateShape>,
    /// Whether one of them references itself.
    pub has_recursion: bool,
    pub attributes: Vec<AttributeShape<'v>>,
    pub entity_rules: Vec<EntityRuleShape<'v>>,
    pub reads: Vec<Read>,
    /// By `InverseId`: the entity and position of the attribute that is reversed.
    pub inverses: Vec<(EntityId, usize)>,
    pub cuts: Vec<Cut>,
    pub walks: Vec<Walk<'v>>,
    /// The `[Unique]` comparisons, by their expression and their offset in it. A query compiles its
    /// filter twice, and both must see the same repeats.
    pub unique_ids: FxHashMap<(Span, usize), UniqueId>,
    wide_lists: WideLists,
}

impl<'v> Plan<'v> {
    /// Fails only if the schema lacks `options.entity`.
    pub fn new(views: &'v ViewSet, schema: &Arc<Schema>, options: &Options) -> Result<Self> {
        let mut compiler = Compiler::new(views, schema, options)?;
        let select::ChosenViews { checked, left_out, notes } =
            select::choose_views(views, schema, options);
        for &exchange in checked.iter().flat_map(|&view| &views[view].exchanges) {
            compiler.declare_exchange(&views[exchange].identity);
        }
        let mut roots: Vec<_> =
            checked.iter().flat_map(|&view| &views[view].roots).copied().collect();
        roots.sort_unstable();
        // A concept may take its templates from a base in a view that is not checked.
        let concepts = roots.iter().flat_map(|&root| &views[root].concepts);
        let bases =
            concepts.filter_map(|&concept| views[concept].base.as_ref()?.target).map(Node::Concept);
        compiler.shape_from(roots.iter().copied().map(Node::Root).chain(bases));
        compiler.add_roots(&roots);
        Ok(Self { checked_views: checked, left_out_views: left_out, notes, ..compiler.finish() })
    }

    /// A plan for listing rows, from roots that each hold one concept with the same template and
    /// rule. It comes with a cut for each list of RuleIDs, and that rule on the first of them.
    pub fn for_rows(
        views: &'v ViewSet,
        schema: &Arc<Schema>,
        options: &Options,
        roots: &[RootId],
        rule_ids: &[Vec<String>],
    ) -> Result<(Self, Vec<CutId>, Option<RuleRef>)> {
        let mut compiler = Compiler::new(views, schema, options)?;
        compiler.shape_from(roots.iter().copied().map(Node::Root));
        compiler.add_roots(roots);
        let demand = &compiler.plan.concepts[0].source.demand;
        let cut_of = |ids: &Vec<String>| {
            let names: BTreeSet<_> = ids.iter().map(|id| id.to_lowercase()).collect();
            compiler.cut(&demand.templates, names.into_iter().collect())
        };
        let cuts: Vec<_> = rule_ids.iter().map(cut_of).collect();
        let filter = demand.rule.as_ref().and_then(Rule::expression).and_then(|expression| {
            let expr = expression.parsed.as_ref().ok()?.expr.without_outer_not().0;
            let names = compiler.plan[cuts[0]].names.clone();
            let formula = compiler.formula(expression, expr, &names, None, &mut BTreeSet::new());
            Some(compiler.add_to_walk(cuts[0], formula.ok()?))
        });
        Ok((compiler.finish(), cuts, filter))
    }

    fn search(&self) -> Search<'_> {
        self.views.search().using(&self.wide_lists)
    }

    pub fn formula(&self, rule: RuleRef) -> &Formula<'v> {
        &self[rule.walk].rules[rule.index]
    }
}

index_by!(<'v> Plan<'v>:
    TemplateId => templates: TemplateShape,
    AttributeId => attributes: AttributeShape<'v>,
    EntityRuleId => entity_rules: EntityRuleShape<'v>,
    ReadId => reads: Read,
    CutId => cuts: Cut,
    WalkId => walks: Walk<'v>,
);

/// A plan being built, with what it remembers only until then.
struct Compiler<'v, 's> {
    plan: Plan<'v>,
    options: &'s Options,
    names: names::Names<'s>,
    /// By `TemplateId`: from a template's own rules.
    own_issues: Vec<TemplateIssues>,
    /// From a template and all that it leads to.
    issues: FxHashMap<TemplateId, Rc<TemplateIssues>>,
    prefixes: FxHashMap<String, PrefixId>,
    cut_ids: FxHashMap<cut::CutKey, CutId>,
    sound_cuts: FxHashSet<CutId>,
    /// The walk of each cut that further rules may join.
    open_walks: FxHashMap<CutId, WalkId>,
    rule_id_help: rule_id_help::RuleIdHelp,
    /// By name: the position of each exchange in the plan.
    exchange_indexes: FxHashMap<String, usize>,
}

impl<'v, 's> Compiler<'v, 's> {
    fn new(views: &'v ViewSet, schema: &'s Arc<Schema>, options: &'s Options) -> Result<Self> {
        let names = names::Names::new(schema, options.strict);
        let only_entity = options.entity.as_ref().map(|name| {
            names.entity_named(name, &mut Default::default()).ok_or_else(|| {
                let known = schema.entities().map(|id| schema.entity(id).name.as_str());
                let hint =
                    did_you_mean(name, known).map(|hint| format!("; {hint}")).unwrap_or_default();
                Error::usage(format!("{} has no entity `{name}`{hint}", schema.name()))
            })
        });
        let plan = Plan {
            views,
            schema: schema.clone(),
            checked_views: Vec::new(),
            left_out_views: Vec::new(),
            idle_overrides: Vec::new(),
            exchanges: Vec::new(),
            roots: Vec::new(),
            concepts: Vec::new(),
            only_entity: only_entity.transpose()?,
            diagnostics: Vec::new(),
            notes: Vec::new(),
            templates: views.templates.iter().map(|_| TemplateShape::default()).collect(),
            has_recursion: false,
            attributes: Vec::new(),
            entity_rules: Vec::new(),
            reads: Vec::new(),
            inverses: Vec::new(),
            cuts: Vec::new(),
            walks: Vec::new(),
            unique_ids: FxHashMap::default(),
            wide_lists: WideLists::default(),
        };
        let own_issues = vec![TemplateIssues::default(); views.templates.len()];
        let (issues, prefixes, cut_ids, sound_cuts, open_walks) = Default::default();
        Ok(Self {
            plan,
            options,
            names,
            own_issues,
            issues,
            prefixes,
            cut_ids,
            sound_cuts,
            open_walks,
            rule_id_help: Default::default(),
            exchange_indexes: FxHashMap::default(),
        })
    }

    /// Resolves every template that can be reached from these nodes.
    fn shape_from(&mut self, nodes: impl IntoIterator<Item = Node>) {
        let reached = self
            .plan
            .views
            .graph
            .reach(nodes, &[Edge::Holds, Edge::Uses, Edge::References, Edge::SubTemplate]);
        self.shape_templates(&reached.into_iter().filter_map(Node::template).collect::<Vec<_>>());
    }

    fn finish(self) -> Plan<'v> {
        Plan { reads: self.names.reads, inverses: self.names.inverses, ..self.plan }
    }
}
