//! Lists the values that a template's RuleIDs have in a model.

mod columns;
pub(crate) mod table;

use rustc_hash::FxHashSet;

use self::table::{Datum, Row, Subject, Table};
use crate::document::{self, Purpose, built_in};
use crate::model::{Instance, Model, Value};
use crate::mvdxml::eval::{Binding, Evaluation, Evaluator, Item, Obstacles, Truth};
use crate::mvdxml::plan::{CutId, Plan, RuleRef, truth_word};
use crate::mvdxml::view::ViewSet;
use crate::mvdxml::view::{RootId, TemplateId, did_you_mean, same_name};
use crate::result::doubts_of_file;
use crate::schema::TypeKind;
use crate::words::{grouped, listed};
use crate::{Error, Options, Result, ViewFault};
use crate::{ErrorKind, Input};

/// The rows of one instance. Sibling branches multiply, and far fewer are of use to anyone.
const MAX_ROWS: usize = 100_000;

/// Lists the values that a template's RuleIDs have in a model.
///
/// ```
/// use mvdcheck::authoring::Query;
///
/// let mut query = Query::new("Property Sets for Objects");
/// query.filter = Some("PropertyName='FireRating'".to_owned());
/// let model = mvdcheck::Model::open("examples/house.ifc")?;
/// assert!(query.run(&model)?.rows().count() > 0);
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Query {
    /// The name or uuid of a built-in template, or of one in `views`.
    pub template: String,
    /// mvdXML files with further templates.
    pub views: Vec<Input>,
    /// The instances of this entity and its subtypes. The default is the template's `applicableEntity`.
    pub entity: Option<String>,
    /// Only the instances that meet this rule, and of them the rows that do.
    pub filter: Option<String>,
    /// Only these RuleIDs, in every combination that a rule would see.
    pub columns: Vec<String>,
}

impl Query {
    /// A query for all the RuleIDs of a template.
    pub fn new(template: &str) -> Self {
        Self {
            template: template.to_owned(),
            views: Vec::new(),
            entity: None,
            filter: None,
            columns: Vec::new(),
        }
    }

    /// Runs it on the current rayon pool.
    ///
    /// # Errors
    /// If it names something that does not exist, or an instance has too many rows. If the filter or
    /// the template is broken, the error's source is the [`ViewFault`].
    pub fn run<'m>(&self, model: &'m Model) -> Result<Table<'m>> {
        let inputs = self.views.iter().cloned().chain([built_in::LIBRARY.name.into()]);
        let files = document::open_all(inputs, Purpose::Check)?;
        if let Some(ids) = files.iter().find(|file| file.is_ids()) {
            return Err(Error::in_file(
                &ids.name,
                "is an IDS file, which has no templates to query",
            ));
        }
        answer(ViewSet::new(files, Purpose::Check)?, model, self)
    }
}

fn answer<'m>(mut views: ViewSet, model: &'m Model, request: &Query) -> Result<Table<'m>> {
    let template = find_template(&views, request.template.trim())?;
    let name = views[template].identity.display_name().to_owned();
    let entities: Vec<_> = match &request.entity {
        Some(entity) => vec![entity.to_owned()],
        None => views[template].entities.iter().map(|entity| entity.text.clone()).collect(),
    };
    let roots = views.add_trial(template, &entities, "--where", request.filter.as_deref());
    let Some(&first) = roots.first() else {
        return Err(Error::usage(format!(
            "the template '{name}' names no entity; give one with --entity"
        )));
    };
    let layout = columns::Layout::new(&views, demand_of(&views, first), &request.columns)?;
    let options = Options { entity: request.entity.clone(), ..Options::default() };
    let (plan, cuts, filter) =
        Plan::for_rows(&views, model.schema(), &options, &roots, &layout.branches)?;
    if let Some(fault) = plan.concepts.iter().flat_map(|concept| concept.test.faults()).next() {
        let fault = ViewFault::new(&views, fault, true);
        return Err(Error::in_file(fault.location(), &fault.message)
            .of_kind(ErrorKind::View)
            .caused_by(fault));
    }
    if plan.roots.iter().all(|root| root.entity.is_none()) {
        let (entities, schema) = (listed(&entities, "or", 4), model.schema_name());
        return Err(Error::usage(format!(
            "the template '{name}' is for {entities}, which {schema} lacks; give another with --entity"
        )));
    }
    let is_wanted = |entity| (0..plan.roots.len()).any(|root| plan.root_covers(root, entity));
    let instances =
        model.instances_where(&plan.schema.entities().map(is_wanted).collect::<Vec<_>>());
    let lister = Lister { model, columns: &layout.columns, cuts: &cuts, filter };
    let evaluation = Evaluation::new(&plan, model);
    let chunks = evaluation.in_chunks(&instances, |evaluator, chunk| {
        let listed = chunk.iter().map(|&instance| {
            Ok(lister.branches(evaluator, instance)?.map(|branches| (instance, branches)))
        });
        listed.filter_map(Result::transpose).collect::<Result<Vec<_>>>()
    });
    let selected: Vec<_> =
        chunks.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    let has_several: Vec<_> = (0..cuts.len())
        .map(|cut| selected.iter().any(|(_, branches)| branches[cut].len() > 1))
        .collect();
    Ok(Table {
        doubts: doubts_of_file(model),
        model: model.name().to_owned(),
        guessed_encoding: model.guessed_encoding(),
        note_on_encoding: model.note_on_encoding(),
        template: name,
        entities,
        instances: instances.len(),
        subjects: selected
            .into_iter()
            .map(|(instance, branches)| (lister.subject(instance), stacked(branches, &has_several)))
            .collect(),
        columns: layout.columns,
    })
}

fn demand_of(views: &ViewSet, root: RootId) -> &crate::mvdxml::view::Demand {
    &views[views[root].concepts[0]].demand
}

/// The files' own templates come before the built-in ones.
fn find_template(views: &ViewSet, wanted: &str) -> Result<TemplateId> {
    let identities = || views.written_templates().map(|(id, template)| (id, &template.identity));
    let found = identities().filter(|(_, identity)| {
        same_name(&identity.uuid, wanted) || same_name(&identity.name, wanted)
    });
    let found: Vec<_> = found.collect();
    let Some(&(id, first)) = found.first() else {
        let names = identities().map(|(_, identity)| identity.name.as_str());
        let mut alike: Vec<_> =
            names.filter(|name| name.to_lowercase().contains(&wanted.to_lowercase())).collect();
        alike.sort_unstable();
        alike.dedup();
        let alike: Vec<_> = alike.iter().map(|name| format!("'{name}'")).collect();
        let hint = did_you_mean(wanted, identities().map(|(_, identity)| identity.name.as_str()))
            .or_else(|| {
                (!alike.is_empty()).then(|| format!("did you mean {}?", listed(&alike, "or", 8)))
            })
            .unwrap_or_else(|| {
                "`mvdcheck views templates` lists the built-in ones, and --mvd adds a file"
                    .to_owned()
            });
        return Err(Error::usage(format!("there is no template '{wanted}'; {hint}")));
    };
    let rivals = found
        .iter()
        .filter(|(_, other)| other.span.file == first.span.file && other.uuid != first.uuid);
    let uuids: Vec<_> =
        std::iter::once(&first.uuid).chain(rivals.map(|(_, other)| &other.uuid)).collect();
    if uuids.len() > 1 {
        return Err(Error::usage(format!(
            "several templates are called '{wanted}'; name one by its uuid: {}",
            listed(&uuids, "or", 8)
        )));
    }
    Ok(id)
}

struct Lister<'l, 'm> {
    model: &'m Model,
    columns: &'l [String],
    cuts: &'l [CutId],
    /// The filter on the rows of the first cut, which is then the only one.
    filter: Option<RuleRef>,
}

impl<'m> Lister<'_, 'm> {
    /// The rows of each cut; `None` if the filter is false of the instance.
    fn branches(
        &self,
        evaluator: &mut Evaluator<'_>,
        instance: Instance,
    ) -> Result<Option<Vec<Vec<Row<'m>>>>> {
        let too_many = || {
            let (label, most) = (self.model.label(instance), grouped(MAX_ROWS));
            let cause = format!(
                "{label} has more than {most} rows, since the branches of the template multiply; choose fewer RuleIDs with --columns"
            );
            Error::at_line(self.model.name(), self.model.line(instance), cause)
        };
        let plan = evaluator.plan;
        let mut branches = Vec::new();
        if let Some(filter) = self.filter {
            evaluator.obstacles = Obstacles::default();
            let mut outcomes = plan
                .concepts
                .iter()
                .map(|concept| (evaluator.outcome(concept, instance), concept.test.is_negated));
            let is_negated = match outcomes.find(|(truth, _)| *truth != Truth::Dropped) {
                Some((Truth::True, is_negated)) => is_negated,
                Some((Truth::Undetermined, _)) if evaluator.obstacles.has_underivable => {
                    let cause = format!(
                        "the filter cannot be decided for {}, which leads to a derived attribute whose value cannot be worked out",
                        self.model.label(instance)
                    );
                    return Err(Error::at_line(
                        self.model.name(),
                        self.model.line(instance),
                        cause,
                    ));
                }
                Some((Truth::Undetermined, _)) => return Err(too_many()),
                _ => return Ok(None),
            };
            let mut rows =
                evaluator.list_walk(filter.walk, instance, 2 * MAX_ROWS).ok_or_else(too_many)?;
            // "No row is so" is true of the instance as a whole.
            rows.retain(|row| {
                is_negated
                    || plan
                        .formula(filter)
                        .holds(&mut |c| evaluator.holds_in_listed(c, row, instance))
            });
            branches.push(self.distinct(
                plan,
                self.cuts[0],
                rows.iter().map(|row| &row.bindings[..]),
            ));
        } else {
            for &cut in self.cuts {
                let rows = evaluator.list_cut(cut, instance, 2 * MAX_ROWS).ok_or_else(too_many)?;
                branches.push(self.distinct(plan, cut, rows.iter().map(|row| &row.bindings[..])));
            }
        }
        Ok(Some(branches))
    }

    fn subject(&self, instance: Instance) -> Subject<'m> {
        Subject {
            instance: self.model.number(instance),
            entity: self.entity_name(instance),
            global_id: self.model.text(instance, "GlobalId"),
            name: self.model.text(instance, "Name"),
        }
    }

    fn distinct<'b, 'e: 'b>(
        &self,
        plan: &Plan<'_>,
        cut: CutId,
        rows: impl Iterator<Item = &'b [Binding<'e>]>,
    ) -> Vec<Row<'m>> {
        let column_of =
            |name: &String| self.columns.iter().position(|column| same_name(name, column));
        let columns: Vec<_> = plan[cut].names.iter().map(column_of).collect();
        let row = |bindings: &[Binding<'_>]| {
            let values = bindings
                .iter()
                .filter_map(|bound| Some(((*columns.get(bound.slot)?)?, self.datum(&bound.item)?)));
            let mut values: Vec<_> = values.collect();
            values.sort_by_key(|(column, _)| *column);
            values.dedup();
            values.into_boxed_slice()
        };
        let mut seen = FxHashSet::default();
        rows.map(row).filter(|row| seen.insert(row.clone())).collect()
    }

    fn datum(&self, item: &Item<'_>) -> Option<Datum<'m>> {
        Some(match item.value {
            Value::Instance(instance) => Datum::Instance {
                instance: self.model.number(instance),
                entity: self.entity_name(instance),
            },
            Value::Integer(whole) => Datum::Number(whole.into()),
            Value::Real(real) => serde_json::Number::from_f64(real)
                .map_or_else(|| Datum::Text(real.to_string().into()), Datum::Number),
            Value::Text(text) => Datum::Text(text.decode().into()),
            Value::Binary(digits) => Datum::Text(digits.into()),
            Value::Enumeration(word) => {
                let kind = item
                    .kind
                    .and_then(|kind| kind.type_id())
                    .map(|id| &self.model.schema().type_def(id).kind);
                match truth_word(word).filter(|_| !matches!(kind, Some(TypeKind::Enumeration(_)))) {
                    Some(truth @ ("TRUE" | "FALSE")) => Datum::Truth(truth == "TRUE"),
                    other => Datum::Text(other.unwrap_or(word).to_ascii_uppercase().into()),
                }
            }
            _ => return None,
        })
    }

    fn entity_name(&self, instance: Instance) -> &'m str {
        self.model.entity(instance).map_or("", |entity| &self.model.schema().entity(entity).name)
    }
}

/// At least one row. Branches that can have several follow one another, and the others join each.
fn stacked<'m>(branches: Vec<Vec<Row<'m>>>, has_several: &[bool]) -> Vec<Row<'m>> {
    let (mut rows, mut common) = (Vec::new(), Vec::new());
    for (branch, &has_several) in branches.into_iter().zip(has_several) {
        if has_several {
            rows.extend(branch.into_iter().filter(|row| !row.is_empty()));
        } else {
            common.extend(branch.into_iter().flatten());
        }
    }
    if rows.is_empty() {
        return vec![common.into()];
    }
    rows.into_iter().map(|row| row.into_iter().chain(common.iter().cloned()).collect()).collect()
}
