//! The faults that need a schema. `lint` reports them all, and `check` doubts what the errors touch.
//!
//! Each view and template is compiled in every release that it declares, and a fault stands only
//! where no such release finds the place sound.

mod applicability;
mod comparisons;
mod contradictions;
mod exact_type;
mod kinds;
mod measures;
mod releases;
mod rules;
mod templates;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Compiler, CutId, Options, Test};
use crate::Result;
use crate::mvdxml::rule::Comparison;
use crate::mvdxml::view::RootId;
use crate::mvdxml::view::graph::Node;
use crate::mvdxml::view::{Code, Diagnostic, FileId, Span, ViewSet};
use crate::schema::{EntityId, Named, Schema};
use crate::words::listed;
pub(crate) use measures::Measured;
use releases::Release;

/// The comparisons of numbers with measures, by their addresses, each with its file.
pub(crate) type Measures = FxHashMap<usize, (FileId, Measured)>;

/// Lints the files that were asked for, in `schema` or else in the releases that they declare.
pub(crate) fn all(views: &ViewSet, schema: Option<&Arc<Schema>>) -> Result<Vec<Diagnostic>> {
    let options = Options::default();
    let mut found = Vec::new();
    let mut places = Places::default();
    for release in releases::to_lint(views, schema, &mut found) {
        let mut linter = Linter::new(views, &release, &options, &mut places)?;
        linter.compiler.add_roots(&release.roots);
        let plan = &linter.compiler.plan;
        let of_roots = plan.roots.iter().flat_map(|root| &root.applicability);
        let tests = of_roots.chain(plan.concepts.iter().map(|concept| &concept.test));
        // A derived attribute is reported once, where its template is linted.
        found.extend(
            tests
                .flat_map(Test::faults)
                .filter(|fault| fault.code != Code::DerivedAttribute)
                .cloned(),
        );
        found.extend(linter.compiler.own_issues.iter().flat_map(|issues| &issues.faults).cloned());

        linter.lint(&release);
    }
    found.extend(places.into_faults().map(|(_, fault)| fault));
    Ok(found)
}

/// Those in the rules of some roots.
pub(crate) fn measures(
    views: &ViewSet,
    schema: &Arc<Schema>,
    roots: Vec<RootId>,
) -> Result<Measures> {
    let release = Release { schema: schema.clone(), roots, templates: Vec::new() };
    let (options, mut places) = (Options::default(), Places::default());
    let mut linter = Linter::new(views, &release, &options, &mut places)?;
    linter.gives_help = false;
    linter.lint(&release);
    Ok(linter.measures)
}

struct Linter<'v, 's> {
    compiler: Compiler<'v, 's>,
    schema: &'s Schema,
    places: &'s mut Places,
    /// What the one RuleID of a cut may hold, by the entity that the cut starts at.
    candidates: FxHashMap<(CutId, Option<EntityId>), std::rc::Rc<kinds::Candidates>>,
    /// What the conditions around the rule at hand ask values to equal, such as a property's name.
    guards: Vec<&'v Comparison>,
    on_properties: measures::OnProperties,
    measures: Measures,
    /// Finding what a wrong name may have meant takes most of the time of linting it.
    gives_help: bool,
    /// Each kind of unit with the type of its measures.
    measure_types: OnceCell<Vec<(Named, &'s str)>>,
}

/// What one release makes of the places in some roots, and in the users' templates that they lead to.
pub(crate) struct Answers(Places);

impl Answers {
    pub fn of(views: &ViewSet, schema: &Arc<Schema>, roots: Vec<RootId>) -> Result<Self> {
        Self::new(views, schema, roots, true)
    }

    /// Quicker, for one who only asks what they excuse.
    pub fn without_help(views: &ViewSet, schema: &Arc<Schema>, roots: Vec<RootId>) -> Result<Self> {
        Self::new(views, schema, roots, false)
    }

    fn new(
        views: &ViewSet,
        schema: &Arc<Schema>,
        roots: Vec<RootId>,
        gives_help: bool,
    ) -> Result<Self> {
        let mut templates = views.templates_reached([], roots.iter().copied());
        templates.retain(|&id| !views.is_built_in(views[id].identity.span));
        let release = Release { schema: schema.clone(), roots, templates };
        let mut places = Places::default();
        let options = Options::default();
        Linter { gives_help, ..Linter::new(views, &release, &options, &mut places)? }
            .lint(&release);
        Ok(Self(places))
    }

    pub fn into_errors(self) -> Vec<(Asked, Diagnostic)> {
        self.0.into_faults().filter(|(_, fault)| fault.code.is_error()).collect()
    }

    /// Whether the question came up in this release, and found no error.
    pub fn excuse(&self, asked: Asked) -> bool {
        let judgement = self.0.0.get(&asked);
        judgement
            .is_some_and(|known| known.fault.as_ref().is_none_or(|fault| !fault.code.is_error()))
    }
}

impl<'v, 's> Linter<'v, 's> {
    fn new(
        views: &'v ViewSet,
        release: &'s Release,
        options: &'s Options,
        places: &'s mut Places,
    ) -> Result<Self> {
        let mut compiler = Compiler::new(views, &release.schema, options)?;
        let concepts = release.roots.iter().flat_map(|&root| &views[root].concepts);
        let bases = concepts.filter_map(|&concept| views[concept].base.as_ref()?.target);
        let templates = release.templates.iter().copied().map(Node::Template);
        let roots = release.roots.iter().copied().map(Node::Root);
        compiler.shape_from(roots.chain(templates).chain(bases.map(Node::Concept)));
        Ok(Self {
            compiler,
            schema: &release.schema,
            places,
            candidates: FxHashMap::default(),
            guards: Vec::new(),
            on_properties: measures::OnProperties::default(),
            measures: Measures::default(),
            gives_help: true,
            measure_types: OnceCell::new(),
        })
    }

    fn lint(&mut self, release: &Release) {
        let views = self.compiler.plan.views;
        for &template in &release.templates {
            self.template(template);
        }
        for &root in &release.roots {
            self.root(&views[root]);
        }
    }

    /// Records what this release makes of a place; `None` finds it sound.
    fn judge(&mut self, question: Question, span: Span, fault: Option<Diagnostic>) {
        let name = self.schema.name();
        let release = if name.contains("_RC") { name } else { self.schema.release() };
        let judgement = self
            .places
            .0
            .entry(Asked(span, question))
            .or_insert(Judgement { fault: fault.clone(), releases: Vec::new() });
        let gravity =
            |fault: &Option<Diagnostic>| fault.as_ref().map(|fault| fault.code.is_error());
        if gravity(&fault) > gravity(&judgement.fault) {
            return;
        }
        let code = |fault: &Option<Diagnostic>| fault.as_ref().map(|fault| fault.code);
        if code(&fault) != code(&judgement.fault) {
            judgement.releases.clear();
        }
        judgement.fault = fault;
        if judgement.fault.is_some() && !judgement.releases.iter().any(|known| known == release) {
            judgement.releases.push(release.to_owned());
        }
    }
}

/// One place may be asked several things, whose answers do not excuse each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Question {
    /// Whether the schema has the name. `applicableEntity` holds several in one place.
    Name(usize),
    Fit,
    Subtypes,
    Contradiction,
    Unit,
}

/// One question about one place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Asked(Span, Question);

/// The mildest answer that any release has given, and those that gave it.
struct Judgement {
    fault: Option<Diagnostic>,
    releases: Vec<String>,
}

#[derive(Default)]
struct Places(BTreeMap<Asked, Judgement>);

impl Places {
    fn into_faults(self) -> impl Iterator<Item = (Asked, Diagnostic)> {
        self.0.into_iter().filter_map(|(asked, Judgement { fault, releases })| {
            let mut fault = fault?;
            if !matches!(
                fault.code,
                Code::ImpossibleAnd | Code::AndReadAsOr | Code::ExactType | Code::NoUnit
            ) {
                fault.message = format!("in {}, {}", listed(&releases, "and", 6), fault.message);
            }
            Some((asked, fault))
        })
    }
}
