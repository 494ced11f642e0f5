//! Certifies a suite of exports against a view.
