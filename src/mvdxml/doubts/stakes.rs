//! What a fault of a view puts at stake: which concepts and roots of a plan it may decide.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::parts::{Part, Parts};
use super::readers::{Read, Readers};
use crate::mvdxml::compiled::Compiled;
use crate::mvdxml::plan::{Footprint, Footprints, Plan, is_wanted_concept};
use crate::mvdxml::view::{Diagnostic, Reach, Span, TemplateId, same_name};
use crate::{Options, Severity};

/// Concepts and roots go by their positions in the plan.
#[derive(Default)]
pub(crate) struct Stakes {
    /// Those whose rules it may change.
    pub concepts: Vec<usize>,
    /// Those whose selection it may change.
    pub roots: Vec<usize>,
    /// Set where it may have lost what the plan does not even hold.
    pub of_whole_check: Option<Severity>,
}

impl Stakes {
    pub fn whole(severity: Severity) -> Self {
        Self { of_whole_check: Some(severity), ..Self::default() }
    }

    pub fn where_footprint(
        footprints: &Footprints,
        is_touched: impl Fn(&Footprint) -> bool,
    ) -> Self {
        let touched =
            |all: &[Footprint]| (0..all.len()).filter(|&at| is_touched(&all[at])).collect();
        Self {
            concepts: touched(&footprints.concepts),
            roots: touched(&footprints.roots),
            of_whole_check: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.concepts.is_empty() && self.roots.is_empty() && self.of_whole_check.is_none()
    }
}

pub(super) struct Assessor<'a> {
    compiled: &'a Compiled<'a>,
    plan: &'a Plan<'a>,
    options: &'a Options,
    parts: Parts,
    /// By the place of its element: the position of each concept, and of each root, in the plan.
    positions: FxHashMap<Span, usize>,
    /// By the same place: what each deriving concept without rules puts at stake.
    pub idle_overrides: FxHashMap<Span, Severity>,
    readers: OnceCell<Readers>,
}

impl<'a> Assessor<'a> {
    pub fn new(compiled: &'a Compiled<'a>, options: &'a Options) -> Self {
        let plan = &compiled.plan;
        let of_concepts = plan.concepts.iter().map(|concept| concept.source.identity.span).zip(0..);
        let of_roots = plan.roots.iter().map(|root| root.source.identity.span).zip(0..);
        Self {
            compiled,
            plan,
            options,
            parts: Parts::of(plan),
            positions: of_concepts.chain(of_roots).collect(),
            idle_overrides: plan
                .idle_overrides
                .iter()
                .map(|&(concept, severity)| (concept.identity.span, severity))
                .collect(),
            readers: OnceCell::new(),
        }
    }

    pub fn is_in_template(&self, fault: &Diagnostic) -> bool {
        matches!(self.parts.at(fault.span), Part::Template(_))
    }

    pub fn stakes(&self, fault: &Diagnostic) -> Stakes {
        let (views, part) = (self.plan.views, self.parts.at(fault.span));
        if part
            .view(views)
            .is_some_and(|view| self.plan.checked_views.binary_search(&view).is_err())
        {
            return Stakes::default();
        }
        let is_wanted = match part {
            Part::Concept(concept) => is_wanted_concept(&views[concept], self.options),
            _ => true,
        };
        match (&fault.reach, part) {
            (Reach::Concept, _) => Stakes::whole(Severity::Error),
            (Reach::Nothing, _) => Stakes::default(),
            (Reach::Numbers, _) => self.of_numbers(fault.span),
            (Reach::Names { rule_ids, template_ids }, _) => {
                self.of_names(part, rule_ids, template_ids)
            }
            _ if !is_wanted => Stakes::default(),
            (Reach::Level(severity), _) => Stakes::whole(*severity),
            (Reach::Template, Part::Template(template)) => {
                self.of_readers(&[Read::Template(template)])
            }
            (Reach::Rule | Reach::Template, _) => Stakes::whole(Severity::Error),
            (Reach::Bounds, Part::Root(_)) if self.options.concept.is_none() => {
                Stakes::whole(Severity::Error)
            }
            (Reach::Place | Reach::Bounds, _) => self.of_place(fault.span, part),
        }
    }

    fn of_place(&self, place: Span, part: Part) -> Stakes {
        let (plan, views) = (self.plan, self.plan.views);
        let roots_where = |is_inside: &dyn Fn(usize) -> bool| Stakes {
            roots: (0..plan.roots.len()).filter(|&root| is_inside(root)).collect(),
            ..Stakes::default()
        };
        match part {
            Part::File => {
                roots_where(&|root| plan.roots[root].source.identity.span.file == place.file)
            }
            Part::View(view) => roots_where(&|root| plan.roots[root].source.view == view),
            Part::Root(root) => Stakes {
                roots: Vec::from_iter(self.position(views[root].identity.span)),
                ..Stakes::default()
            },
            Part::Concept(concept) => {
                // One that seems to have no rules may be one whose rules were lost.
                let span = views[concept].identity.span;
                let of_whole_check = self.idle_overrides.get(&span).copied();
                Stakes {
                    concepts: Vec::from_iter(self.position(span)),
                    roots: Vec::new(),
                    of_whole_check,
                }
            }
            Part::Template(template) => match &self.parts.shapes_at(place)[..] {
                [] => self.of_readers(&[Read::Template(template)]),
                shapes => self.of_readers(&Vec::from_iter(shapes.iter().copied().map(Read::Shape))),
            },
        }
    }

    pub fn of_readers(&self, reads: &[Read]) -> Stakes {
        let readers =
            self.readers.get_or_init(|| Readers::of(self.compiled.footprints(), self.plan.views));
        readers.stakes(reads)
    }

    /// The position in the plan of the concept or root that stands there.
    pub fn position(&self, element: Span) -> Option<usize> {
        self.positions.get(&element).copied()
    }

    fn of_numbers(&self, place: Span) -> Stakes {
        let views = self.plan.views;
        let mut stakes = self.where_footprint(|found| found.compares_numbers);
        let footprints = self.compiled.footprints();
        let is_in_file = |own: Span, found: &Footprint| {
            own.file == place.file
                || found.templates.iter().any(|&id| views[id].identity.span.file == place.file)
        };
        stakes.concepts.retain(|&at| {
            is_in_file(self.plan.concepts[at].source.identity.span, &footprints.concepts[at])
        });
        stakes.roots.retain(|&at| {
            is_in_file(self.plan.roots[at].source.identity.span, &footprints.roots[at])
        });
        stakes
    }

    /// A branch that strayed out of its template may have belonged to any.
    fn of_names(&self, part: Part, rule_ids: &[String], template_ids: &[String]) -> Stakes {
        let views = self.plan.views;
        let rule_ids: Vec<_> = rule_ids.iter().map(|id| id.to_lowercase()).collect();
        self.where_footprint(|found| {
            // Another template with the lost one's id, such as a built-in one, has taken its place.
            let mut used_ids = found.templates.iter().map(|&id| &views[id].identity.uuid);
            if used_ids.any(|used| template_ids.iter().any(|lost| same_name(lost, used))) {
                return true;
            }
            let is_near = match part {
                Part::Template(template) => self.uses(found, template),
                _ => template_ids.is_empty(),
            };
            // By the end, since a prefix may go before a RuleID.
            let is_named = found
                .rule_ids
                .iter()
                .any(|named| rule_ids.iter().any(|lost| named.ends_with(lost)));
            is_near && (is_named || found.reads_whole_templates)
        })
    }

    fn uses(&self, footprint: &Footprint, template: TemplateId) -> bool {
        let views = self.plan.views;
        footprint.templates.iter().any(|&used| views[used].copy_of.unwrap_or(used) == template)
    }

    fn where_footprint(&self, is_touched: impl Fn(&Footprint) -> bool) -> Stakes {
        Stakes::where_footprint(self.compiled.footprints(), is_touched)
    }
}
