//! Which views are checked, and how their exchanges rate each concept.

use std::collections::BTreeMap;

use super::{Compiler, Options};
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{
    Concept, Diagnostic, Identity, Level, ModelView, Requirement, ViewId, Views, nearest, same_name,
};
use crate::schema::Schema;
use crate::{Error, Result};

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

pub(crate) fn display_name(identity: &Identity) -> &str {
    if identity.name.is_empty() { &identity.uuid } else { &identity.name }
}

fn is_called(identity: &Identity, wanted: &str) -> bool {
    [&identity.name, &identity.uuid]
        .into_iter()
        .chain(&identity.code)
        .any(|name| same_name(name, wanted.trim()))
}

pub(crate) fn is_wanted_view(view: &ModelView, options: &Options) -> bool {
    options.view.as_ref().is_none_or(|wanted| is_called(&view.identity, wanted))
}

pub(super) fn is_wanted_concept(concept: &Concept, options: &Options) -> bool {
    options.concept.as_ref().is_none_or(|text| {
        is_called(&concept.identity, text)
            || concept.identity.name.to_lowercase().contains(&text.to_lowercase())
    })
}

/// Refuses a view, exchange or concept that the files lack, which would otherwise check nothing.
pub(crate) fn validate(views: &Views, options: &Options) -> Result<()> {
    let require = |kind: &str, wanted: &Option<String>, known: Vec<&Identity>| {
        let Some(wanted) =
            wanted.as_ref().filter(|wanted| !known.iter().any(|k| is_called(k, wanted)))
        else {
            return Ok(());
        };
        let mut names: Vec<String> = Vec::new();
        for name in known.iter().map(|identity| format!("'{}'", display_name(identity))) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let those = if names.is_empty() {
            "none is declared".to_owned()
        } else {
            format!("there are: {}", names.join(", "))
        };
        Err(Error::new(format!("there is no {kind} '{wanted}'; {those}")))
    };
    require("view", &options.view, views.views.iter().map(|view| &view.identity).collect())?;
    require(
        "exchange",
        &options.exchange,
        views.exchanges.iter().map(|exchange| &exchange.identity).collect(),
    )?;
    match &options.concept {
        Some(text) if !views.concepts.iter().any(|concept| is_wanted_concept(concept, options)) => {
            let meant =
                nearest(text, views.concepts.iter().map(|concept| concept.identity.name.as_str()));
            let hint = meant.map(|name| format!("; did you mean '{name}'?")).unwrap_or_default();
            Err(Error::new(format!("no concept has '{text}' in its name{hint}")))
        }
        _ => Ok(()),
    }
}

/// How well a view's `applicableSchema` fits: 2 for the model's schema or its release, 1 for
/// another edition of that release, else 0.
pub(crate) fn fit(schemas: &[String], schema: &Schema) -> u8 {
    let fit_of = |name: &String| {
        let name = name.to_ascii_uppercase().replace("IFC2X4", "IFC4");
        let is_exact = name == schema.name() || name == schema.release();
        if is_exact { 2 } else { u8::from(name.split('_').next() == Some(schema.release())) }
    };
    schemas.iter().map(fit_of).max().unwrap_or(2)
}

/// The views to check in file order, and a note for each file that has none for this schema.
pub(super) fn choose_views(
    views: &Views,
    schema: &Schema,
    options: &Options,
) -> (Vec<ViewId>, Vec<String>) {
    let mut by_file: BTreeMap<_, Vec<ViewId>> = BTreeMap::new();
    for (index, view) in views.views.iter().enumerate() {
        if is_wanted_view(view, options) {
            by_file.entry(view.identity.span.file).or_default().push(ViewId::new(index));
        }
    }
    let (mut chosen, mut notes) = (Vec::new(), Vec::new());
    for (file, candidates) in by_file {
        let best = candidates.iter().map(|&id| fit(&views[id].schemas, schema)).max().unwrap_or(0);
        if best == 0 {
            let mut written_for: Vec<_> =
                candidates.iter().flat_map(|&id| &views[id].schemas).cloned().collect();
            written_for.sort();
            written_for.dedup();
            let (file, written_for) = (&views[file].name, written_for.join(", "));
            notes.push(format!(
                "{file} is written for {written_for}, and is checked against {} all the same",
                schema.name()
            ));
        }
        chosen.extend(candidates.into_iter().filter(|&id| fit(&views[id].schemas, schema) == best));
    }
    let included = views.graph.reach(chosen.into_iter().map(Node::View), &[Edge::Includes]);
    let mut included: Vec<_> = included.into_iter().filter_map(Node::view).collect();
    included.sort_unstable();
    (included, notes)
}

impl Compiler<'_, '_> {
    pub(super) fn declare_exchange(&mut self, identity: &Identity) -> usize {
        let is_wanted =
            self.options.exchange.as_ref().is_none_or(|wanted| is_called(identity, wanted));
        self.exchange_index(display_name(identity), &identity.uuid, is_wanted)
    }

    fn exchange_index(&mut self, name: &str, uuid: &str, is_wanted: bool) -> usize {
        let exchanges = &mut self.plan.exchanges;
        let index =
            exchanges.iter().position(|exchange| exchange.name == name).unwrap_or_else(|| {
                exchanges.push(ExchangePlan {
                    name: name.to_owned(),
                    uuid: uuid.to_owned(),
                    is_wanted,
                });
                exchanges.len() - 1
            });
        exchanges[index].is_wanted |= is_wanted;
        index
    }

    /// The concept's level in each wanted exchange that rates it, strictest first. A level that
    /// cannot be read counts as mandatory, and comes back as a fault.
    pub(super) fn ratings(&mut self, concept: &Concept) -> (Vec<Rating>, Option<Diagnostic>) {
        let views = self.plan.views;
        let declared = views[views[concept.root].view].exchanges.iter();
        let mut all: Vec<_> =
            declared.map(|&id| Some(self.declare_exchange(&views[id].identity))).collect();
        if all.is_empty() {
            all.push(None);
        }
        // Export counts over import, and a requirement for one exchange over one for all.
        let rank = |requirement: &Requirement| {
            (requirement.is_import_only, requirement.exchange.is_none())
        };
        let mut ranked = Vec::new();
        for requirement in &concept.requirements {
            let exchanges = match &requirement.exchange {
                None => all.clone(),
                Some(link) => vec![Some(match link.target {
                    Some(id) => self.declare_exchange(&views[id].identity),
                    None => self.exchange_index(
                        &link.id.text,
                        &link.id.text,
                        self.options.exchange.is_none(),
                    ),
                })],
            };
            ranked.extend(exchanges.into_iter().map(|exchange| (exchange, requirement)));
        }
        let mut fault = None;
        let mut ratings = Vec::new();
        for &(exchange, requirement) in &ranked {
            if !ranked
                .iter()
                .any(|(other, better)| *other == exchange && rank(better) < rank(requirement))
            {
                fault = fault.or(requirement.level.as_ref().err().map(|fault| (**fault).clone()));
                ratings.push(Rating {
                    exchange,
                    level: *requirement.level.as_ref().unwrap_or(&Level::Mandatory),
                });
            }
        }
        if let Some(level) = self.options.unrated.filter(|_| concept.requirements.is_empty()) {
            ratings.extend(all.into_iter().map(|exchange| Rating { exchange, level }));
        }
        let is_wanted = |exchange: usize| self.plan.exchanges[exchange].is_wanted;
        ratings.retain(|rating| rating.exchange.map_or(self.options.exchange.is_none(), is_wanted));
        ratings.sort_unstable();
        ratings.dedup();
        (ratings, fault)
    }
}
