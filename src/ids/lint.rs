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
            if schema.is_some() || is_linted_in(specification, one) {
                faults.append(&mut in_schema(document, specification, &names, &releases));
            }
        }
    }
    // Stable, so that of a fault in several releases the first wording stays.
    faults.sort_by_key(|fault| (fault.at.start, fault.code));
    faults.dedup_by(|a, b| (&a.at, a.code) == (&b.at, b.code) && is_of_release(a, b));
    for warning in faults.iter_mut().filter(|fault| fault.is_doubt() && !fault.code.is_error()) {
        warning.message += "; no check can pass with this";
    }
    faults.iter().map(|fault| (fault.code, fault.shown_in(document))).collect()
}

/// Whether two faults at one place are the same one. The reader may find several there.
fn is_of_release(a: &Fault, b: &Fault) -> bool {
    a.message == b.message
        || a.code.is_error()
        || matches!(a.code, Code::ExactType | Code::WrongIfcVersion)
}

fn schemas_of(document: &Document) -> Vec<Arc<Schema>> {
    let mut schemas: Vec<_> = Schema::MOST_USED.into_iter().map(str::to_owned).collect();
    schemas.retain(|name| {
        let release = Schema::release_named(name);
        document.specifications.iter().any(|one| releases_of(one).contains(&release))
    });
    schemas.iter().filter_map(|name| Schema::built_in(name)).collect()
}

/// IFC4, if it names none that is known.
fn releases_of(specification: &Specification) -> Vec<Option<&'static str>> {
    let mut releases: Vec<_> =
        specification.versions.iter().map(|it| Schema::release_named(it)).collect();
    releases.retain(Option::is_some);
    if releases.is_empty() {
        releases.push(Some("IFC4"));
    }
    releases
}

fn is_linted_in(specification: &Specification, schema: &Schema) -> bool {
    releases_of(specification).contains(&Some(schema.release()))
}

fn in_schema(
    document: &Document,
    specification: &Specification,
    names: &EntityNames<'_>,
    releases: &Releases,
) -> Vec<Fault> {
    let audit = Audit::of(document, specification, names);
    let (mut faults, excused) = releases.part(document, specification, audit.faults);
    for (fault, release) in excused {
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
