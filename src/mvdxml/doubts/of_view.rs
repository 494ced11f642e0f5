//! The errors of `lint` that lie in a part of the view which decides something.
//!
//! They are found once for each schema, by the code that `lint` runs.

use std::collections::{BTreeMap, BTreeSet};

use super::stakes::{Assessor, Stakes};
use crate::mvdxml::compiled::Compiled;
use crate::mvdxml::plan::lints::Answers;
use crate::mvdxml::plan::{AttributeId, Plan, Test};
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{Code, Diagnostic, RootId, Span, ViewId, did_you_mean};
use crate::result::{Consequences, worse};
use crate::schema::Schema;
use crate::{Options, Result};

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
        let of_whole_check = consequences_of_view(plan, id, options).at_stake();
        found.add(&fault, Stakes { of_whole_check, ..Stakes::default() });
    }
}

fn consequences_of_view(plan: &Plan<'_>, view: ViewId, options: &Options) -> Consequences {
    let mut levels = Vec::new();
    for node in plan.views.graph.reach([Node::View(view)], &[Edge::Includes, Edge::Holds]) {
        let Node::Concept(concept) = node else { continue };
        let requirements = &plan.views[concept].requirements;
        levels.extend(requirements.iter().map(|requirement| requirement.level_or_mandatory()));
        levels.extend(options.unrated.filter(|_| requirements.is_empty()));
    }
    Consequences::of(levels)
}

/// A constraint on a derived attribute has no value to be tried on.
fn add_derived_constraints(plan: &Plan<'_>, assessor: &Assessor<'_>, found: &mut Found) {
    for (index, shape) in plan.attributes.iter().enumerate() {
        let name = &shape.source.attribute;
        if shape.is_derived && shape.is_constrained && !plan.views.is_built_in(name.span) {
            let message = format!(
                "`{}` is derived: no file holds it, so its constraints are not checked",
                name.text
            );
            let stakes = assessor.where_footprint(|footprint| {
                footprint.paths.attributes.contains(&AttributeId::new(index))
            });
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
        let answers = Answers::of(plan.views, &other, root_ids(plan, touched))?;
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
