//! Puts the faults that indexing found into words.

use std::collections::BTreeSet;

use super::careful::Careful;
use super::scan::Found;
use super::{string, token};
use crate::model::fault::excerpt;
use crate::model::{Fault, FaultKind, Instance, Model, Value};
use crate::schema::Schema;

/// A fault of spelling, with the token at `at`.
pub(super) fn token_fault(text: &[u8], kind: FaultKind, at: usize) -> String {
    let end = match text.get(at) {
        Some(b'\'') => string::closing_quote(text, at).map_or(text.len(), |close| close + 1),
        _ => token::word_end(text, at),
    };
    let unwrapped = text[at..end].iter().copied().filter(|&byte| !token::is_line_break(byte));
    match excerpt(&unwrapped.take(256).collect::<Vec<_>>()) {
        token if token.is_empty() => kind.summary().to_owned(),
        token => format!("{}: {token}", kind.summary()),
    }
}

pub(super) fn fault(model: &Model, Found { kind, at, instance }: Found) -> Fault {
    let message = instance.and_then(|instance| record_fault(model, kind, instance));
    let message = message.unwrap_or_else(|| match kind {
        FaultKind::DamagedRecord => format!("cannot read {}", excerpt(&model.text[at..])),
        FaultKind::Structure => "ENDSEC; or DATA; is missing or misplaced before this".to_owned(),
        FaultKind::MissingEnd
        | FaultKind::SeveralDataSections
        | FaultKind::TrailingBytes
        | FaultKind::TrailingRecords
        | FaultKind::MissingSemicolon
        | FaultKind::ComplexInstance => kind.summary().to_owned(),
        _ => token_fault(&model.text, kind, at),
    });
    let line = match instance.filter(|_| model.origin.is_some()) {
        Some(instance) => model.line(instance),
        None => model.lines.line_at(&model.text, at),
    };
    Fault { kind, line, instance, message }
}

fn record_fault(model: &Model, kind: FaultKind, instance: Instance) -> Option<String> {
    let schema = model.schema();
    let entity = model.entity(instance).map(|entity| schema.entity(entity));
    Some(match kind {
        FaultKind::UnknownEntity => {
            format!("{} has no entity {}", schema.name(), excerpt(written_name(model, instance)))
        }
        FaultKind::AbstractEntity => format!("{} is abstract", entity?.name),
        FaultKind::TooFewAttributes | FaultKind::TooManyAttributes => format!(
            "{} has {} attributes in {}, but the record has {}",
            entity?.name,
            entity?.attributes.len(),
            schema.name(),
            model.attribute_count(instance)
        ),
        FaultKind::DuplicateId => format!(
            "the id is already used on line {}; references lead there",
            model.line(model.by_number(model.number(instance))?)
        ),
        FaultKind::DanglingReference => {
            let (position, number) = first_dangling(model, instance)?;
            let attribute = entity?.attributes.get(position);
            let name = attribute.map_or("a surplus attribute", |attribute| &attribute.name);
            format!("{name} refers to {}, which is not in the file", model.label_of_number(number))
        }
        _ => return None,
    })
}

/// The entity's name as the record spells it.
fn written_name(model: &Model, instance: Instance) -> &[u8] {
    let mut reader = Careful::new(&model.text, model.records.offset(instance));
    reader.word();
    reader.eat(b'=');
    reader.word().1
}

/// The position and the number of a record's first dangling reference.
pub(super) fn first_dangling(model: &Model, instance: Instance) -> Option<(usize, u64)> {
    model.attributes(instance).enumerate().find_map(|(position, value)| {
        let mut first = None;
        value.for_each_leaf(&mut |leaf| {
            if let Value::Dangling(number) = leaf {
                first.get_or_insert((position, number));
            }
        });
        first
    })
}

/// A note, if some records do not fit the schema of the header and all would fit another.
pub(super) fn better_schema(model: &Model) -> Option<String> {
    use FaultKind::{TooFewAttributes, TooManyAttributes, UnknownEntity};
    let faults = model.faults().iter();
    let faults =
        faults.filter(|f| matches!(f.kind, UnknownEntity | TooFewAttributes | TooManyAttributes));
    let misfits: Vec<Instance> = faults.filter_map(|fault| fault.instance).collect();
    misfits.first()?;
    let shape = |instance| {
        let count = model.entity(instance).map(|_| model.attribute_count(instance));
        (written_name(model, instance), count)
    };
    let samples = model.schema.entities().filter_map(|entity| model.by_entity.first(entity));
    let shapes: BTreeSet<_> = misfits.into_iter().chain(samples).map(shape).collect();
    let fits = |schema: &Schema| {
        shapes.iter().all(|&(name, count)| {
            let entity = schema.lookup_bytes(name).and_then(|named| named.entity());
            entity.is_some_and(|id| count.is_none_or(|n| n == schema.entity(id).attributes.len()))
        })
    };
    let is_candidate = |name: &&str| {
        !name.contains('_') || name.starts_with(model.schema.release()) || name.ends_with("ADD2")
    };
    let mut candidates = Schema::built_in_names().filter(is_candidate).filter_map(Schema::built_in);
    let better = candidates.find(|schema| fits(schema))?;
    let (better, declared) = (better.name(), model.schema.name());
    Some(format!("the records seem to be those of {better}, not {declared}; try --schema {better}"))
}
