//! Refuses a view, exchange or concept that the files lack, which would otherwise check nothing.

use super::Views;
use crate::ids::Specification;
use crate::mvdxml::plan::{is_called, is_wanted_concept, is_wanted_view};
use crate::near_miss::nearest;
use crate::{Error, Options, Result};

impl Views {
    pub(crate) fn validate(&self, options: &Options) -> Result<()> {
        let (views, exchanges) = (&self.mvdxml.views, &self.mvdxml.exchanges);
        if let Some(wanted) = &options.view
            && !views.iter().any(|view| is_wanted_view(view, options))
            && !self.ids.iter().any(|document| document.is_wanted(options))
        {
            let names = views.iter().map(|view| view.identity.display_name());
            return Err(lacks("view", wanted, names.chain(self.ids.iter().map(|it| &*it.title))));
        }
        if let Some(wanted) = &options.exchange
            && !exchanges.iter().any(|exchange| is_called(&exchange.identity, wanted))
        {
            return Err(lacks(
                "exchange",
                wanted,
                exchanges.iter().map(|it| it.identity.display_name()),
            ));
        }
        let concepts = &self.mvdxml.concepts;
        if let Some(text) = &options.concept
            && !concepts.iter().any(|concept| is_wanted_concept(concept, options))
            && !self.specifications().any(|specification| specification.is_wanted(options))
        {
            let names = concepts.iter().map(|concept| &*concept.identity.name);
            let meant = nearest(text, names.chain(self.specifications().map(|it| &*it.name)));
            let hint = meant.map(|name| format!("; did you mean '{name}'?")).unwrap_or_default();
            return Err(Error::usage(format!("no concept has '{text}' in its name{hint}")));
        }
        Ok(())
    }

    fn specifications(&self) -> impl Iterator<Item = &Specification> {
        self.ids.iter().flat_map(|document| &document.specifications)
    }
}

fn lacks<'n>(kind: &str, wanted: &str, known: impl Iterator<Item = &'n str>) -> Error {
    let mut names: Vec<String> = Vec::new();
    for name in known.map(|name| format!("'{name}'")) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let those = if names.is_empty() {
        "none is declared".to_owned()
    } else {
        format!("there are: {}", names.join(", "))
    };
    Error::usage(format!("there is no {kind} '{wanted}'; {those}"))
}
