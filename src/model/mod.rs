//! Reads STEP, ifcXML, zip and gzip files, all into one [`Model`].
//!
//! A model is its STEP text and an index of the records in it. Values are decoded on demand.

mod archive;
mod by_entity;
mod bytes;
mod decoding;
mod fault;
pub(crate) mod files;
mod gzip;
mod header;
mod inverse;
mod limits;
mod lines;
mod lookalike;
mod memo;
mod node;
mod numbers;
mod open;
mod packed;
mod records;
mod references;
pub(crate) mod source;
mod step;
#[cfg(test)]
pub(crate) mod tests;
mod value;
mod xml;

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub(crate) use fault::{Fault, FaultKind, excerpt};
pub(crate) use header::Header;
pub(crate) use inverse::InverseIndex;
pub(crate) use node::Node;
pub use open::OpenOptions;
pub(crate) use value::{List, Value};

use crate::encoding::legacy::CodePage;
use crate::error::Result;
use crate::schema::{EntityId, Schema};

/// A record of a model, by its place in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Instance(u32);

impl Instance {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// An IFC model, read from STEP, ifcXML or a zip or gzip archive of either.
///
/// The format is told by content, and the schema by the header; [`OpenOptions`] overrides the
/// schema. Reading runs on the current rayon pool. A record that cannot be read does not stop the
/// rest: it is reported when the model is checked.
///
/// ```
/// let step = "ISO-10303-21; HEADER; FILE_SCHEMA(('IFC4')); ENDSEC; DATA;
///     #1=IFCWALL('2O2Fr$t4X7Zf8NOew3FLOH',$,'North wall',$,$,$,$,$,$);
///     ENDSEC; END-ISO-10303-21;";
/// let model = mvdcheck::Model::from_bytes("wall.ifc", step.into())?;
/// assert_eq!((model.schema_name(), model.instance_count()), ("IFC4", 1));
/// # Ok::<(), mvdcheck::Error>(())
/// ```
pub struct Model {
    name: String,
    schema: Arc<Schema>,
    header: Header,
    text: bytes::Bytes,
    records: records::Records,
    numbers: numbers::Numbers,
    by_entity: by_entity::ByEntity,
    lines: lines::Lines,
    /// Set if `text` was made from ifcXML.
    origin: Option<xml::Origin>,
    inverses: inverse::InverseIndexes,
    memo: memo::Memo,
    faults: fault::Faults,
    notes: Vec<String>,
    decoding: Option<decoding::Decoding>,
    /// What the bytes of `\S\` and `\X\` are in, if not in ISO 8859-1.
    escapes: Option<CodePage>,
    /// The other entries of its archive that may hold models.
    passed_over: Vec<String>,
    mapped: Option<bytes::OpenFile>,
}

impl Model {
    /// Reads the model in a file, or on standard input if the path is `-`. A model in an archive
    /// of several is named as if that were a folder: `delivery.zip/house.ifc`.
    /// [`ModelFiles`](crate::ModelFiles) lists them.
    ///
    /// # Errors
    /// If the file cannot be read, is no IFC model, names an unknown schema or is cut short.
    pub fn open(path: impl AsRef<Path>) -> Result<Model> {
        OpenOptions::default().open(path)
    }

    /// Reads a model from memory. `name` stands for it in errors and reports.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Model> {
        OpenOptions::default().read(name, bytes)
    }

    /// The path or name that the model was opened with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The schema that the model was read with, such as `IFC4X3_ADD2`.
    pub fn schema_name(&self) -> &str {
        self.schema.name()
    }

    /// How many records the model has, those that could not be read included.
    pub fn instance_count(&self) -> usize {
        self.records.len()
    }

    /// The encoding that its text was read in, such as `Shift_JIS` or `windows-1252`, if that had to be
    /// guessed. [`OpenOptions::encoding`] overrules the guess.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        let text = &self.decoding.as_ref()?.text;
        Some(text.encoding.name()).filter(|_| text.is_guessed)
    }

    #[inline]
    pub(crate) fn schema(&self) -> &Arc<Schema> {
        &self.schema
    }

    pub(crate) fn header(&self) -> &Header {
        &self.header
    }

    /// `None` for a record that is damaged, complex or of an unknown entity. It has no attributes.
    #[inline]
    pub(crate) fn entity(&self, instance: Instance) -> Option<EntityId> {
        self.records.entity(instance)
    }

    pub(crate) fn number(&self, instance: Instance) -> u64 {
        let digits = &self.text[self.records.offset(instance) + 1..];
        step::digits::leading(digits).map_or(0, |(number, _)| number)
    }

    #[inline]
    pub(crate) fn by_number(&self, number: u64) -> Option<Instance> {
        self.numbers.get(number)
    }

    /// `#12`, or the XML id if the instance has one.
    pub(crate) fn label(&self, instance: Instance) -> String {
        self.label_of_number(self.number(instance))
    }

    /// The label of a reference, which may dangle.
    pub(crate) fn label_of_number(&self, number: u64) -> String {
        let id = self.origin.as_ref().and_then(|origin| origin.id(number));
        id.unwrap_or_else(|| format!("#{number}"))
    }

    /// Takes a label, or a number without its `#`.
    pub(crate) fn by_label(&self, label: &str) -> Option<Instance> {
        let by_id = self.origin.as_ref().and_then(|origin| origin.number(label));
        self.by_number(by_id.or_else(|| label.strip_prefix('#').unwrap_or(label).parse().ok())?)
    }

    pub(crate) fn line(&self, instance: Instance) -> u64 {
        match &self.origin {
            Some(origin) => origin.lines[instance.index()],
            None => self.lines.line_at(&self.text, self.records.offset(instance)),
        }
    }

    /// How many instances are of exactly this entity.
    pub(crate) fn count_of(&self, entity: EntityId) -> usize {
        self.by_entity.count(entity)
    }

    /// The instances of an entity and its subtypes, in file order.
    pub(crate) fn instances_of(&self, entity: EntityId) -> std::vec::IntoIter<Instance> {
        self.by_entity.instances(self.schema.subtypes(entity)).into_iter()
    }

    /// The instances of the entities whose index is true in `wanted`, in file order.
    pub(crate) fn instances_where(&self, wanted: &[bool]) -> Vec<Instance> {
        let is_wanted = |entity: &EntityId| wanted.get(entity.index()) == Some(&true);
        self.by_entity.instances(self.schema.entities().filter(is_wanted))
    }

    /// Unset if the record is too short.
    #[inline]
    pub(crate) fn attribute(&self, instance: Instance, position: usize) -> Value<'_> {
        self.opening(instance)
            .and_then(|open| self.records.attribute_start(&self.text, instance, open, position))
            .map_or(Value::Unset, |start| value::read(self, start).0)
    }

    /// The values that the record has, be they too few or too many.
    #[inline]
    pub(crate) fn attributes(&self, instance: Instance) -> impl Iterator<Item = Value<'_>> {
        List::at(self, self.opening(instance).unwrap_or(self.text.len())).iter()
    }

    /// Brings the start of a record into the processor's cache.
    #[inline]
    pub(crate) fn touch(&self, instance: Instance) {
        let start = self.records.offset(instance);
        std::hint::black_box([start, start + 64].map(|at| self.text.get(at).copied()));
    }

    /// Before any of them is read, so that their cache misses overlap.
    #[inline]
    pub(crate) fn touch_all(&self, instances: &[Instance]) {
        for &instance in instances {
            self.touch(instance);
        }
    }

    /// The parenthesis before the attributes of a record that has an entity.
    #[inline]
    fn opening(&self, instance: Instance) -> Option<usize> {
        let name = &self.schema.entity(self.entity(instance)?).name;
        Some(step::token::record_opening(&self.text, self.records.offset(instance), name.len()))
    }

    /// Quick on a long record too, after the first look at it.
    pub(crate) fn attribute_count(&self, instance: Instance) -> usize {
        let Some(open) = self.attributes(instance).next().and(self.opening(instance)) else {
            return 0;
        };
        let exists =
            |&at: &usize| self.records.attribute_start(&self.text, instance, open, at).is_some();
        (0..).take_while(exists).count()
    }

    /// What a record seems to refer to, going by its text alone. It may be one that is damaged.
    pub(crate) fn mentions(&self, instance: Instance) -> impl Iterator<Item = Instance> {
        let after_hashes = self.record_text(instance).split(|&b| b == b'#').skip(2);
        after_hashes.filter_map(|digits| self.by_number(step::digits::leading(digits)?.0))
    }

    /// The size of its STEP text, in bytes.
    pub(crate) fn text_length(&self) -> usize {
        self.text.len()
    }

    /// With all that stands before the next record.
    fn record_text(&self, instance: Instance) -> &[u8] {
        let next = Instance(instance.0 + 1);
        let is_last = next.index() == self.instance_count();
        let end = if is_last { self.text.len() } else { self.records.offset(next) };
        &self.text[self.records.offset(instance)..end]
    }

    /// Unset if the entity has no such attribute.
    pub(crate) fn get(&self, instance: Instance, attribute: &str) -> Value<'_> {
        self.entity(instance)
            .and_then(|entity| self.schema.position(entity, attribute))
            .map_or(Value::Unset, |position| self.attribute(instance, position))
    }

    pub(crate) fn text(&self, instance: Instance, attribute: &str) -> Option<Cow<'_, str>> {
        self.get(instance, attribute).text()
    }

    /// The faults that every check reports, by line. Only the first of each kind are kept.
    pub(crate) fn faults(&self) -> &[Fault] {
        &self.faults.reported
    }

    /// The faults whose meaning is plain, which only validation reports.
    pub(crate) fn tolerated(&self) -> &[Fault] {
        &self.faults.tolerated
    }

    /// How many faults of a kind the model has, kept or not.
    pub(crate) fn fault_count(&self, kind: FaultKind) -> u64 {
        self.faults.total(kind)
    }

    /// The records whose values cannot be trusted, as far as their faults are kept.
    pub(crate) fn unsound_records(&self) -> impl Iterator<Item = Instance> {
        let is_unsound =
            |fault: &&Fault| fault.kind.loses_data() || fault.kind == FaultKind::TooFewAttributes;
        self.faults().iter().filter(is_unsound).filter_map(|fault| fault.instance)
    }

    /// Whether a record's values can be told apart: it has the right number, and its id leads to it.
    pub(crate) fn is_sound(&self, instance: Instance) -> bool {
        let Some(entity) = self.entity(instance) else { return false };
        let has = |kind| self.fault_count(kind) > 0;
        if (has(FaultKind::TooFewAttributes) || has(FaultKind::TooManyAttributes))
            && self.attribute_count(instance) != self.schema.entity(entity).attributes.len()
        {
            return false;
        }
        !has(FaultKind::DuplicateId) || self.by_number(self.number(instance)) == Some(instance)
    }

    pub(crate) fn decoding(&self) -> Option<&decoding::Decoding> {
        self.decoding.as_ref()
    }

    /// The one of its notes that says which encoding its text was read in, if that was guessed or given.
    pub fn note_on_encoding(&self) -> Option<String> {
        self.decoding.as_ref().map(|decoding| decoding.note.clone())
    }

    pub(crate) fn passed_over(&self) -> &[String] {
        &self.passed_over
    }

    /// Whether its bytes may no longer be those that were indexed.
    pub(crate) fn has_changed(&self) -> bool {
        self.mapped.as_ref().is_some_and(bytes::OpenFile::has_changed)
    }

    /// The instances with this GlobalId, which may be all digits, or else the one with this label.
    pub(crate) fn find(&self, wanted: &str) -> Vec<Instance> {
        let mut found = Vec::new();
        if let Some(root) = self.schema.entity_named("IfcRoot").filter(|_| !wanted.starts_with('#'))
        {
            let has_id = |&instance: &Instance| {
                self.text(instance, "GlobalId").is_some_and(|id| id == wanted)
            };
            found.extend(self.instances_of(root).filter(has_id));
        }
        if found.is_empty() {
            found.extend(self.by_label(wanted));
        }
        found
    }

    /// What the user should know about how the model was read.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("name", &self.name)
            .field("schema", &self.schema_name())
            .field("instances", &self.instance_count())
            .finish_non_exhaustive()
    }
}
