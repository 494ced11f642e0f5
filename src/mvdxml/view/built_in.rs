//! The mvdXML files that are part of the binary.

use super::Source;

pub(crate) struct BuiltIn {
    /// What `--mvd` calls it.
    pub name: &'static str,
    pub text: &'static str,
}

/// The official templates, which any file may reference without carrying them.
pub(crate) const LIBRARY: BuiltIn =
    BuiltIn { name: "templates", text: include_str!("../../../mvd/templates.mvdxml") };

pub(crate) const IFC_BASICS: BuiltIn =
    BuiltIn { name: "ifc-basics", text: include_str!("../../../mvd/ifc-basics.mvdxml") };

pub(crate) const GENERAL_USAGE: BuiltIn =
    BuiltIn { name: "general-usage", text: include_str!("../../../mvd/general-usage.mvdxml") };

pub(crate) const ALL: [BuiltIn; 3] = [IFC_BASICS, GENERAL_USAGE, LIBRARY];

pub(crate) fn named(name: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|built_in| built_in.name.eq_ignore_ascii_case(name))
}

pub(super) fn is_library(source: &Source) -> bool {
    source.is_built_in && source.name == LIBRARY.name
}
