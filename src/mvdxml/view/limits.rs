//! Bounds on a view, far above any real one, so that a runaway file is refused and not run.

/// The size of an mvdXML file.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;

/// How deep XML elements nest, which also bounds groups of rules.
pub(crate) const MAX_XML_DEPTH: usize = 256;

/// The text that a file's own entity declarations may add, in all.
pub(crate) const MAX_ENTITY_BYTES: usize = 16 << 20;

/// How deep a template's attribute rules go, counted through its references.
pub(crate) const MAX_TEMPLATE_DEPTH: u64 = 128;

/// How many attribute rules a template has, with its references written out.
pub(crate) const MAX_TEMPLATE_RULES: u64 = 1_000_000;

/// How many templates one concept or applicability combines.
pub(crate) const MAX_COMBINED_TEMPLATES: usize = 64;
