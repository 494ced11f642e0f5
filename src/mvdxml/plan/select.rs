//! Which views are checked, and how their exchanges rate each concept.

use std::collections::BTreeMap;

use super::{Compiler, Options};
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{
    Concept, Diagnostic, Identity, Level, ModelView, RatedIn, ViewId, ViewSet, same_name,
};
use crate::schema::Schema;

/// How one exchange rates a concept. `exchange` is `None` where the view declares none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rating {
    pub level: Level,
    pub exchange: Option<usize>,
}

/// An exchange requirement. Those of one name are one.
#[derive(Debug, Clone)]
pub(crate) struct ExchangePlan {
    pub name: String,
    pub uuid: String,
    /// False where `Options::exchange` names another.
    pub is_wanted: bool,
}

pub(crate) fn is_called(identity: &Identity, wanted: &str) -> bool {
    [&identity.name, &identity.uuid]
        .into_iter()
        .chain(&identity.code)
        .any(|name| same_name(name, wanted.trim()))
}

pub(crate) fn is_wanted_view(view: &ModelView, options: &Options) -> bool {
    options.view.as_ref().is_none_or(|wanted| is_called(&view.identity, wanted))
}

pub(crate) fn is_wanted_concept(concept: &Concept, options: &Options) -> bool {
    options.concept.as_ref().is_none_or(|text| {
        is_called(&concept.identity, text)
            || concept.identity.name.to_lowercase().contains(&text.to_lowercase())
    })
}

/// Whether a view names the schema's edition, or its release as a whole, or no schema at all.
pub(super) fn is_for_edition(view: &ModelView, schema: &Schema) -> bool {
    let fits = |name: &String| {
        name.eq_ignore_ascii_case(schema.name()) || name.eq_ignore_ascii_case(schema.release())
    };
    view.schemas.is_empty() || view.schemas.iter().any(fits)
}

/// Whether a view is written for the schema's release, in any edition. A built-in view knows the
/// editions apart, and is taken at its word.
pub(crate) fn is_written_for(views: &ViewSet, view: &ModelView, schema: &Schema) -> bool {
    let is_of_release = |name: &String| {
        let name = name.to_ascii_uppercase();
        Schema::release_named(&name).or(name.split('_').next()) == Some(schema.release())
    };
    is_for_edition(view, schema)
        || (!views.is_built_in(view.identity.span) && view.schemas.iter().any(is_of_release))
}

pub(super) struct ChosenViews {
    /// In file order.
    pub checked: Vec<ViewId>,
    /// Those of a user's files that were asked for, and are for other releases.
    pub left_out: Vec<ViewId>,
    pub notes: Vec<String>,
}

pub(super) fn choose_views(views: &ViewSet, schema: &Schema, options: &Options) -> ChosenViews {
    let mut by_file: BTreeMap<_, Vec<ViewId>> = BTreeMap::new();
    for (index, view) in views.views.iter().enumerate() {
        if is_wanted_view(view, options) {
            by_file.entry(view.identity.span.file).or_default().push(ViewId::new(index));
        }
    }
    let (mut chosen, mut left_out, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for (file, candidates) in by_file {
        let (fitting, others): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|&id| is_written_for(views, &views[id], schema));
        if fitting.is_empty() {
            let mut written_for: Vec<_> =
                others.iter().flat_map(|&id| &views[id].schemas).cloned().collect();
            written_for.sort();
            written_for.dedup();
            let (file, written_for) = (&views[file].name, written_for.join(", "));
            notes.push(format!(
                "{file} is written for {written_for}, and is checked against {} all the same",
                schema.name()
            ));
            chosen.extend(others);
        } else {
            chosen.extend(fitting);
            left_out.extend(others.into_iter().filter(|_| !views[file].is_built_in()));
        }
    }
    let included = views.graph.reach(chosen.into_iter().map(Node::View), &[Edge::Includes]);
    let mut checked: Vec<_> = included.into_iter().filter_map(Node::view).collect();
    checked.sort_unstable();
    left_out.retain(|id| checked.binary_search(id).is_err());
    for view in left_out.iter().map(|&id| &views[id]) {
        let (name, schemas) = (view.identity.display_name(), view.schemas.join(", "));
        notes.push(format!("the view '{name}' is written for {schemas}, and was not checked"));
    }
    ChosenViews { checked, left_out, notes }
}

impl Compiler<'_, '_> {
    pub(super) fn declare_exchange(&mut self, identity: &Identity) -> usize {
        let is_wanted =
            self.options.exchange.as_ref().is_none_or(|wanted| is_called(identity, wanted));
        self.exchange_index(identity.display_name(), &identity.uuid, is_wanted)
    }

    fn exchange_index(&mut self, name: &str, uuid: &str, is_wanted: bool) -> usize {
        let exchanges = &mut self.plan.exchanges;
        let index = *self.exchange_indexes.entry(name.to_owned()).or_insert(exchanges.len());
        if index == exchanges.len() {
            exchanges.push(ExchangePlan {
                name: name.to_owned(),
                uuid: uuid.to_owned(),
                is_wanted,
            });
        }
        exchanges[index].is_wanted |= is_wanted;
        index
    }

    /// The concept's level in each wanted exchange that rates it, strictest first. A level that
    /// cannot be read counts as mandatory, and comes back as a fault.
    pub(super) fn ratings(&mut self, concept: &Concept) -> (Vec<Rating>, Option<Diagnostic>) {
        let views = self.plan.views;
        let mut fault = None;
        let mut ratings = Vec::new();
        for (exchange, requirement) in views.requirements_in_force(concept) {
            if let Err(unreadable) = &requirement.level {
                fault.get_or_insert_with(|| (**unreadable).clone());
            }
            let level = requirement.level_or_mandatory();
            ratings.extend(self.rating_if_wanted(exchange, level));
        }
        if let Some(level) = self.options.unrated.filter(|_| concept.requirements.is_empty()) {
            for exchange in views.exchanges_of(concept) {
                ratings.extend(self.rating_if_wanted(exchange, level));
            }
        }
        ratings.sort_unstable();
        ratings.dedup();
        (ratings, fault)
    }

    fn rating_if_wanted(&mut self, exchange: RatedIn<'_>, level: Level) -> Option<Rating> {
        let wants_all = self.options.exchange.is_none();
        let exchange = match exchange {
            RatedIn::View => None,
            RatedIn::Declared(id) => Some(self.declare_exchange(&self.plan.views[id].identity)),
            RatedIn::Missing(id) => Some(self.exchange_index(id, id, wants_all)),
        };
        let is_wanted = exchange.map_or(wants_all, |index| self.plan.exchanges[index].is_wanted);
        Some(Rating { level, exchange }).filter(|_| is_wanted)
    }
}
