//! Puts the faults that indexing found into words.

use super::careful::Careful;
use super::scan::Found;
use super::{string, token};
use crate::model::fault::excerpt;
use crate::model::{Fault, FaultKind, Instance, Model, Value};

/// A fault of spelling, with the token at `at`.
pub(super) fn token_fault(text: &[u8], kind: FaultKind, at: usize) -> String {
    let end = match text.get(at) {
        Some(b'\'') => string::closing_quote(text, at).map_or(text.len(), |close| close + 1),
        _ => token::word_end(text, at),
    };
    match excerpt(&text[at..end]) {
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
pub(super) fn written_name(model: &Model, instance: Instance) -> &[u8] {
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
