//! The faults of an IDS file, in each release that it is written for.

use std::sync::Arc;

use super::audit::{Audit, Releases};
use super::document::{Document, Specification};
use super::entities::EntityNames;
use super::fault::Fault;
use crate::ViewFault;
use crate::document::Code;
use crate::schema::Schema;

/// In the order of the file. With a `schema`, in that alone.
pub(crate) fn faults(document: &Document, schema: Option<&Arc<Schema>>) -> Vec<(Code, ViewFault)> {
    let schemas = match schema {
        Some(schema) => vec![schema.clone()],
        None => schemas_of(document),
    };
    let releases = Releases::default();
    let mut faults = document.faults.clone();
    for specification in &document.specifications {
        faults.extend_from_slice(&specification.faults);
    }
    for one in &schemas {
        let names = EntityNames::of(one);
        for specification in &document.specifications {
            if schema.is_some() || is_linted_in(specification, one.name()) {
                faults.append(&mut in_schema(document, specification, &names, &releases));
            }
        }
    }
    // Stable, so that of a fault in several releases the first wording stays.
    faults.sort_by_key(|fault| (fault.at.start, fault.code));
    faults.dedup_by(|a, b| (&a.at, a.code) == (&b.at, b.code) && is_same_fault(a, b));
    for warning in faults.iter_mut().filter(|fault| fault.is_doubt() && !fault.code.is_error()) {
        warning.message += "; no check can pass with this";
    }
    faults.iter().map(|fault| (fault.code, fault.shown_in(document))).collect()
}

/// Of two with one place and one code. Each release words a fault in its own way, but the reader may
/// find several warnings there.
fn is_same_fault(a: &Fault, b: &Fault) -> bool {
    a.message == b.message
        || a.code.is_error()
        || matches!(a.code, Code::ExactType | Code::WrongIfcVersion)
}

fn schemas_of(document: &Document) -> Vec<Arc<Schema>> {
    let is_needed = |name: &&str| document.specifications.iter().any(|one| is_linted_in(one, name));
    Schema::MOST_USED.into_iter().filter(is_needed).filter_map(Schema::built_in).collect()
}

/// One that names no known release is linted in IFC4.
fn is_linted_in(specification: &Specification, schema: &str) -> bool {
    let declares_none = !Schema::MOST_USED.iter().any(|name| specification.declares(name));
    specification.declares(schema) || (declares_none && schema == "IFC4")
}

fn in_schema(
    document: &Document,
    specification: &Specification,
    names: &EntityNames<'_>,
    releases: &Releases,
) -> Vec<Fault> {
    let mut faults = Audit::of(document, specification, names).faults;
    for (fault, release) in releases.excuse(document, specification, &mut faults) {
        let own = names.schema.name();
        let message = if fault.message.starts_with(own) {
            fault.message
        } else {
            format!("in {own}, {}", fault.message)
        };
        let help = format!("it is right in {release}; in a model of {own} it matches nothing");
        faults.push(Fault::new(Code::WrongIfcVersion, &fault.at, message).with_help(help));
    }
    faults
}
