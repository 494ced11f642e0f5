//! Bounds on a view, far above any real one, so that a runaway file is refused and not run.

/// How deep a template's attribute rules go, counted through its references.
pub(crate) const MAX_TEMPLATE_DEPTH: u64 = 128;

/// How many attribute rules a template has, with its references written out.
pub(crate) const MAX_TEMPLATE_RULES: u64 = 1_000_000;

/// How many templates one concept or applicability combines.
pub(crate) const MAX_COMBINED_TEMPLATES: usize = 64;
