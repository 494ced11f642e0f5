//! Which agreements a run checks.

use std::fmt;
use std::str::FromStr;

use super::agreements::{self, Kind, Rule};
use super::names::why_no_agreement;
use crate::{Error, Severity};

pub(super) const ALL: &str = "all";

/// A choice among buildingSMART's agreements. The default is none of them.
///
/// It parses from what `--rules` takes: codes, and the sets `agreements`, `practices`, `header-policy`
/// and `all`, with commas between them.
///
/// ```
/// use mvdcheck::{Model, Options, Views};
///
/// let mut options = Options::default();
/// options.rules = "agreements,GRF003".parse()?;
/// let report = mvdcheck::check(&Model::open("examples/house.ifc")?, &Views::load(["ifc-basics"])?, &options)?;
/// assert!(report.rules.contains(&"SPS007".to_owned()));
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rules {
    /// Sets and codes, sorted, so that shards agree however they were spelt.
    names: Vec<&'static str>,
}

impl Rules {
    /// Every set.
    pub fn all() -> Self {
        Self { names: vec![ALL] }
    }

    /// Whether none is chosen.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// By code.
    pub(super) fn chosen(&self) -> Vec<&'static Rule> {
        let mut rules = agreements::all();
        rules.retain(|rule| {
            [ALL, rule.kind.set(), rule.code].iter().any(|name| self.names.contains(name))
        });
        rules
    }

    pub(super) fn names_by_code(&self, rule: &Rule) -> bool {
        self.names.contains(&rule.code)
    }
}

/// The sets, and then the codes.
pub(super) fn known_names() -> impl Iterator<Item = &'static str> {
    let codes = agreements::all().into_iter().map(|rule| rule.code);
    Kind::ALL.map(Kind::set).into_iter().chain([ALL]).chain(codes)
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut names = Vec::new();
        for word in text.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            match known_names().find(|name| name.eq_ignore_ascii_case(word)) {
                Some(name) => names.push(name),
                None => return Err(Error::usage(why_no_agreement(word))),
            }
        }
        // An unset variable in a job must not switch the rules off.
        if names.is_empty() {
            return Err(Error::usage("name a set of rules, such as `all`, or their codes"));
        }
        names.sort_unstable();
        names.dedup();
        let has_each_set = Kind::ALL.iter().all(|kind| names.contains(&kind.set()));
        Ok(if has_each_set || names.contains(&ALL) { Self::all() } else { Self { names } })
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.names.join(","))
    }
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Agreement, Self::Practice, Self::HeaderPolicy];

    pub(super) fn set(self) -> &'static str {
        match self {
            Self::Agreement => "agreements",
            Self::Practice => "practices",
            Self::HeaderPolicy => "header-policy",
        }
    }

    pub(crate) fn severity(self) -> Severity {
        if self == Self::Practice { Severity::Warning } else { Severity::Error }
    }
}
