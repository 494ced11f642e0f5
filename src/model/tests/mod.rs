mod encodings;
mod generated;
mod reading;
mod wrapped;

use std::fmt::Write;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

const QUIRKS: &str = include_str!("../../../tests/fixtures/reading/quirks.ifc");
const NESTED: &str = include_str!("../../../tests/fixtures/reading/nested.ifcxml");
const WRAPPED: &str = include_str!("../../../tests/fixtures/reading/wrapped.ifcxml");

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The text with a few stretches replaced by pieces that matter to a reader.
pub(crate) fn mutated(text: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    const PIECES: &str = "| |\n|\r|'|''|\\|\\S\\|\\X2\\|\\X0\\|\\X\\|(|)|()|,|;|=|#|#1|#7=|$|*|.|-|+|E|A|\
                          0|1.|INF|NAN|IFCLABEL(|\"|/*|*/|ENDSEC;|DATA;|<|>|</|&|\0|\u{e9}|\
                          99999999999999999999|((((((((|))))))))| ref='i1' | xsi:type='IfcWall' ";
    let edit = (any::<Index>(), 0..3usize, select(PIECES.split('|').collect::<Vec<_>>()));
    let text = text.to_owned();
    prop::collection::vec(edit, 1..5).prop_map(move |edits| {
        let mut bytes = text.as_bytes().to_vec();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        bytes
    })
}

/// A file around some records, the first of which is on line 2.
fn step(records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Model> {
    Model::from_bytes("m", bytes.into())
}

fn instances(model: &Model) -> impl Iterator<Item = Instance> + use<> {
    (0..model.instance_count()).map(Instance::from_index)
}

fn show(model: &Model, value: Value) -> String {
    match value {
        Value::Unset => "$".to_owned(),
        Value::Derived => "*".to_owned(),
        Value::Instance(instance) => model.label(instance),
        Value::Dangling(number) => format!("missing {}", model.label_of_number(number)),
        Value::Integer(integer) => integer.to_string(),
        Value::Real(real) => format!("{real:?}"),
        Value::Text(text) => format!("{text:?}"),
        Value::Enumeration(item) => format!(".{item}."),
        Value::List(list) => show_all(model, list.iter()),
        Value::Typed(typed) => {
            let name = typed.type_id().map_or("?", |id| &model.schema.type_def(id).name);
            format!("{name}({})", show(model, typed.value()))
        }
        Value::Binary(_) | Value::Invalid => format!("{value:?}"),
    }
}

fn show_all<'m>(model: &Model, values: impl Iterator<Item = Value<'m>>) -> String {
    format!("({})", values.map(|value| show(model, value)).collect::<Vec<_>>().join(", "))
}

/// All that was read of a model. Also holds reading by position to reading in turn.
fn dump(model: &Model) -> String {
    let mut text = format!("{} {:?}\n", model.schema_name(), model.notes());
    for instance in instances(model) {
        let entity = model.entity(instance).map_or("?", |id| &model.schema.entity(id).name);
        let values = show_all(model, model.attributes(instance));
        let positions = 0..model.attribute_count(instance);
        assert_eq!(values, show_all(model, positions.map(|at| model.attribute(instance, at))));
        writeln!(text, "{}: {} {entity}{values}", model.line(instance), model.label(instance))
            .unwrap();
    }
    for fault in model.faults().iter().chain(model.tolerated()) {
        let label = fault.instance.map_or("file".to_owned(), |instance| model.label(instance));
        writeln!(text, "{}: {label}: {}: {}", fault.line, fault.kind.code(), fault.message)
            .unwrap();
    }
    text
}
