//! Tools for the author of a view: lint, snapshots, queries and documentation.
