//! The errors of `lint` that lie in a part of the view which decides something.
//!
//! They are found once for each schema, by the code that `lint` runs.

use std::collections::{BTreeMap, BTreeSet};

use super::parts::Shape;
use super::readers::Read;
use super::stakes::{Assessor, Stakes};
use crate::mvdxml::compiled::Compiled;
use crate::mvdxml::plan::lints::Answers;
use crate::mvdxml::plan::{AttributeId, Plan, Test};
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{Code, Diagnostic, RootId, Span, did_you_mean};
use crate::result::{Consequences, worse};
use crate::schema::Schema;
use crate::{Options, Result, Severity};

pub(crate) struct DecidingFault {
    pub diagnostic: Diagnostic,
    pub stakes: Stakes,
}

/// In file order, each once.
pub(crate) fn deciding_faults(
    compiled: &Compiled<'_>,
    options: &Options,
) -> Result<Vec<DecidingFault>> {
    let plan = &compiled.plan;
    let mut found = Found::default();
    add_broken_rules(plan, &mut found);
    add_left_out_views(plan, options, &mut found);
    let assessor = Assessor::new(compiled, options);
    for fault in &plan.views.diagnostics {
        let is_assessed = match fault.code {
            // These break the rules that they matter to, and `add_broken_rules` has them.
            Code::ExpressionSyntax => false,
            Code::MissingTemplate => assessor.is_in_template(fault),
            code => code.is_error(),
        };
        if is_assessed {
            found.add(fault, assessor.stakes(fault));
        }
    }
    add_unselective_roots(plan, &assessor, &mut found);
    add_unchecked_lenders(plan, options, &mut found);
    // With `--concept`, a base may be left out by its name.
    if options.concept.is_none() {
        add_unchecked_bases(plan, &assessor, &mut found);
    }
    add_derived_constraints(plan, &assessor, &mut found);
    add_faults_of_every_release(plan, &assessor, &mut found)?;
    Ok(found.0.into_values().collect())
}

#[derive(Default)]
struct Found(BTreeMap<(Span, Code), DecidingFault>);

impl Found {
    fn add(&mut self, diagnostic: &Diagnostic, mut stakes: Stakes) {
        if stakes.is_empty() {
            return;
        }
        let entry = self.0.entry((diagnostic.span, diagnostic.code));
        let known = &mut entry
            .or_insert_with(|| DecidingFault {
                diagnostic: diagnostic.clone(),
                stakes: Stakes::default(),
            })
            .stakes;
        known.concepts.append(&mut stakes.concepts);
        known.roots.append(&mut stakes.roots);
        known.of_whole_check = worse(known.of_whole_check, stakes.of_whole_check);
    }
}

fn add_broken_rules(plan: &Plan<'_>, found: &mut Found) {
    for (index, concept) in plan.concepts.iter().enumerate() {
        for fault in concept.test.faults() {
            found.add(fault, Stakes { concepts: vec![index], ..Stakes::default() });
        }
    }
    for (index, root) in plan.roots.iter().enumerate() {
        for fault in root.applicability.iter().flat_map(Test::faults) {
            found.add(fault, Stakes { roots: vec![index], ..Stakes::default() });
        }
    }
}

/// A view for another release is left out by design; one for no known release, by a slip.
fn add_left_out_views(plan: &Plan<'_>, options: &Options, found: &mut Found) {
    for &id in &plan.left_out_views {
        let view = &plan.views[id];
        let Some(unknown) = view.schemas.iter().find(|name| Schema::release_named(name).is_none())
        else {
            continue;
        };
        let message = format!(
            "applicableSchema names `{unknown}`, which is no known release, so this view is not checked"
        );
        let help = did_you_mean(unknown, Schema::built_in_names());
        let fault =
            Diagnostic::new(Code::UnknownSchema, view.identity.span, message).with_help(help);
        let of_whole_check = at_stake_in(plan, Node::View(id), options);
        found.add(&fault, Stakes { of_whole_check, ..Stakes::default() });
    }
}

/// The worst finding that a view or a root can give.
fn at_stake_in(plan: &Plan<'_>, start: Node, options: &Options) -> Option<Severity> {
    let mut levels = Vec::new();
    for node in plan.views.graph.reach([start], &[Edge::Includes, Edge::Holds]) {
        match node {
            Node::Concept(concept) => {
                let requirements = &plan.views[concept].requirements;
                levels.extend(
                    requirements.iter().map(|requirement| requirement.level_or_mandatory()),
                );
                levels.extend(options.unrated.filter(|_| requirements.is_empty()));
            }
            Node::Root(root)
                if plan.views[root].applicability.iter().any(|it| it.occurrences.is_some()) =>
            {
                return Some(Severity::Error);
            }
            _ => {}
        }
    }
    Consequences::of(levels).at_stake()
}

/// An applicability with no rule selects all if its template is missing. To select too many hides
/// nothing, unless they are counted or other concepts are taken from them.
fn add_unselective_roots(plan: &Plan<'_>, assessor: &Assessor<'_>, found: &mut Found) {
    let faults = plan.views.diagnostics.iter().filter(|fault| fault.code == Code::MissingTemplate);
    let overriding: BTreeSet<_> =
        plan.concepts.iter().flat_map(|concept| &concept.overridden_by).collect();
    for fault in faults.filter(|fault| !assessor.is_in_template(fault)) {
        let mut roots = assessor.stakes(fault).roots;
        roots.retain(|&root| plan.roots[root].occurrences.is_some() || overriding.contains(&root));
        found.add(fault, Stakes { roots, ..Stakes::default() });
    }
}

/// A root can extend only the concepts that are in the plan.
fn add_unchecked_lenders(plan: &Plan<'_>, options: &Options, found: &mut Found) {
    let specializations = plan.roots.iter().flat_map(|root| &root.source.specializations);
    for link in specializations.filter(|it| !it.overrides).map(|it| &it.root) {
        let Some(lender) = link.target else { continue };
        if plan.checked_views.binary_search(&plan.views[lender].view).is_err() {
            let message = "this root is in a view that is not checked, so its concepts are not";
            let fault = Diagnostic::new(Code::MissingRoot, link.id.span, message)
                .with_help(Some("name that view as the BaseView"));
            let of_whole_check = at_stake_in(plan, Node::Root(lender), options);
            found.add(&fault, Stakes { of_whole_check, ..Stakes::default() });
        }
    }
}

/// A deriving concept with no rules adds nothing, so its level holds only if its base has it too.
fn add_unchecked_bases(plan: &Plan<'_>, assessor: &Assessor<'_>, found: &mut Found) {
    for &(concept, severity) in plan.idle_overrides.iter().filter(|(concept, _)| !concept.overrides)
    {
        let Some(link) = &concept.base else { continue };
        let Some(base) = link.target.map(|id| &plan.views[id]) else { continue };
        let checked = assessor.position(base.identity.span).map(|at| &plan.concepts[at]);
        let at_stake = checked.and_then(|base| base.consequences().at_stake());
        let is_passed_on =
            assessor.idle_overrides.get(&base.identity.span).is_some_and(|&own| own <= severity);
        if !is_passed_on && at_stake.is_none_or(|own| own > severity) {
            let message = "this concept has no rules, and its base is not checked at its level";
            let fault = Diagnostic::new(Code::MissingBaseConcept, link.id.span, message)
                .with_help(Some("repeat the base's rules here, or rate the base"));
            found.add(&fault, Stakes::whole(severity));
        }
    }
}

/// A constraint on a derived attribute that is not worked out has no value to be tried on.
fn add_derived_constraints(plan: &Plan<'_>, assessor: &Assessor<'_>, found: &mut Found) {
    for (index, shape) in plan.attributes.iter().enumerate() {
        let name = &shape.source.attribute;
        if shape.is_derived && shape.is_constrained && !plan.views.is_built_in(name.span) {
            let message = format!(
                "`{}` is derived and is not worked out, so its constraints are not checked",
                name.text
            );
            let stakes =
                assessor.of_readers(&[Read::Shape(Shape::Attribute(AttributeId::new(index)))]);
            found.add(&Diagnostic::new(Code::DerivedAttribute, name.span, message), stakes);
        }
    }
}

/// A name of another release is no fault, so each error in the model's schema is tried in the others.
fn add_faults_of_every_release(
    plan: &Plan<'_>,
    assessor: &Assessor<'_>,
    found: &mut Found,
) -> Result<()> {
    let mut matters = vec![false; plan.roots.len()];
    for concept in plan.concepts.iter().filter(|concept| concept.is_rated()) {
        for root in concept.roots() {
            matters[root] = true;
        }
    }
    for (root, matters) in plan.roots.iter().zip(&mut matters) {
        *matters = (*matters || root.occurrences.is_some())
            && !plan.views.is_built_in(root.source.identity.span);
    }
    let roots = root_ids(plan, (0..plan.roots.len()).filter(|&root| matters[root]));
    if roots.is_empty() {
        return Ok(());
    }
    let mut suspects = Vec::new();
    for (asked, fault) in Answers::of(plan.views, &plan.schema, roots)?.into_errors() {
        let mut stakes = assessor.stakes(&fault);
        stakes.concepts.retain(|&concept| plan.concepts[concept].is_rated());
        stakes.roots.retain(|&root| matters[root]);
        if !stakes.is_empty() {
            suspects.push((asked, fault, stakes));
        }
    }
    let editions = Schema::built_in_names().filter(|name| !Schema::MOST_USED.contains(name));
    for name in
        Schema::MOST_USED.into_iter().chain(editions).filter(|&name| name != plan.schema.name())
    {
        if suspects.is_empty() {
            break;
        }
        let Some(other) = Schema::built_in(name) else { continue };
        let touched = suspects.iter().flat_map(|(.., stakes)| {
            stakes
                .concepts
                .iter()
                .map(|&concept| plan.concepts[concept].root)
                .chain(stakes.roots.iter().copied())
        });
        let answers = Answers::without_help(plan.views, &other, root_ids(plan, touched))?;
        suspects.retain(|(asked, ..)| !answers.excuse(*asked));
    }
    for (_, fault, stakes) in suspects {
        found.add(&fault, stakes);
    }
    Ok(())
}

fn root_ids(plan: &Plan<'_>, positions: impl Iterator<Item = usize>) -> Vec<RootId> {
    BTreeSet::from_iter(positions.map(|root| plan.roots[root].id)).into_iter().collect()
}
