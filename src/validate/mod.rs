//! Checks a model against its EXPRESS schema.
