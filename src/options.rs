//! What a user chooses about a check.

use crate::mvdxml::view::Level;

/// Which concepts to check, and how to read them. The default checks everything, leniently.
///
/// ```
/// let mut options = mvdcheck::Options::default();
/// options.exchange = Some("Handover".to_owned());
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Only the model view with this name, code or UUID.
    pub view: Option<String>,
    /// Only the concepts rated for the exchange with this name, code or UUID.
    pub exchange: Option<String>,
    /// Only the concepts whose name contains this text, in any case, or that have it as UUID.
    pub concept: Option<String>,
    /// Only the instances of this entity and its subtypes.
    pub entity: Option<String>,
    /// The level for concepts that have no `Requirement`.
    pub unrated: Option<Level>,
    /// Takes no name from another IFC release, and reads no `and` as a table of alternatives.
    pub strict: bool,
    /// The language for a view's own messages, such as `de`, where it has several.
    pub language: Option<String>,
}
