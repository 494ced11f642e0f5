//! The readers of IFC models.
