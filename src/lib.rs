//! Checks IFC building models against mvdXML model view definitions.

mod encoding;
mod error;
mod model;
mod schema;
mod validate;

pub use error::{Error, Result};
