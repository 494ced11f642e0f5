//! The entities, attributes and types of each IFC release.
