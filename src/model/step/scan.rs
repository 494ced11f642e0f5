//! Indexes a stretch of the data section.

use super::careful::{Careful, Damage, Leaf};
use super::plain::{self, Batch, Position};
use super::string;
use super::token::{self, Word};
use super::window::{Baseline, Window};
use crate::model::numbers::Run;
use crate::model::records::Records;
use crate::model::{FaultKind, Instance};
use crate::schema::{EntityId, Named, Schema};

/// A fault before it is put into words.
#[derive(Debug, Clone, Copy)]
pub(super) struct Found {
    pub(super) kind: FaultKind,
    pub(super) at: usize,
    pub(super) instance: Option<Instance>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Marker {
    Data,
    EndSection,
    EndFile,
    /// A record nests deeper than the limit. Nothing after it is read.
    TooDeep,
}

/// What lies between `start` and `end`. Instances are counted from the chunk's first.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) start: usize,
    /// Where the next statement begins.
    pub(super) end: usize,
    pub(super) records: Records,
    pub(super) numbers: Run,
    /// References that no record of this chunk is known to answer.
    pub(super) unmatched: Vec<u64>,
    pub(super) faults: Vec<Found>,
    pub(super) markers: Vec<(Marker, usize)>,
    /// Whether a string escapes a control character beyond ASCII.
    pub(super) escapes_controls: bool,
}

impl Chunk {
    /// Reads the statements that begin at `start` or later, and before `stop`.
    pub(super) fn scan(text: &[u8], schema: &Schema, start: usize, stop: usize) -> Self {
        let mut scanner = Scanner::new(text, schema, start, stop);
        #[cfg(target_arch = "x86_64")]
        if let Some(detected) = super::window::avx2::Detected::new() {
            // SAFETY: `detected` proves that the processor has the features that the function needs.
            unsafe { scanner.run_with_avx2(detected) };
            return scanner.finish();
        }
        scanner.run::<Baseline>(());
        scanner.finish()
    }

    pub(super) fn is_last(&self) -> bool {
        matches!(self.markers.last(), Some((Marker::EndFile | Marker::TooDeep, _)))
    }
}

pub(super) struct Scanner<'t> {
    text: &'t [u8],
    schema: &'t Schema,
    stop: usize,
    chunk: Chunk,
    references: Vec<u64>,
    /// Bytes read in vain for damaged records, and so read twice.
    reread: usize,
}

impl<'t> Scanner<'t> {
    pub(super) fn new(text: &'t [u8], schema: &'t Schema, start: usize, stop: usize) -> Self {
        let chunk = Chunk { start, end: token::skip_blank(text, start), ..Chunk::default() };
        Self { text, schema, stop, chunk, references: Vec::new(), reread: 0 }
    }

    pub(super) fn finish(mut self) -> Chunk {
        self.chunk.numbers.finish();
        self.chunk.unmatched = self.chunk.numbers.unmatched(self.references);
        self.chunk.records.shrink_to_fit();
        self.chunk
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,pclmulqdq,popcnt")]
    fn run_with_avx2(&mut self, detected: super::window::avx2::Detected) {
        self.run::<super::window::avx2::Avx2>(detected);
    }

    #[inline(always)]
    pub(super) fn run<W: Window>(&mut self, support: W::Support) {
        let mut batch = Batch::new();
        let mut at = self.chunk.end;
        while at < self.stop && !self.chunk.is_last() {
            at = self.plain_records::<W>(support, &mut batch, at);
            if at < self.stop {
                at = token::skip_blank(self.text, self.statement(at));
            }
        }
        self.chunk.end = at;
    }

    /// Reads records for as long as they are plain, and says where the next statement begins.
    #[inline(always)]
    fn plain_records<W: Window>(
        &mut self,
        support: W::Support,
        batch: &mut Batch,
        mut at: usize,
    ) -> usize {
        let text = self.text;
        let (mut position, mut counted) = (Some(Position::before_record(at)), 0);
        // Where heads are not plain, batches would be filled in vain.
        if plain::head::<W>(support, text, at)
            .and_then(|head| self.schema.lookup_upper_case(head.1))
            .is_none()
        {
            return at;
        }
        while let Some(from) = position {
            position = batch.fill::<W>(support, text, from);
            // Some may lie past the records taken here. That costs only a needless look-up.
            batch.add_references(text, &mut self.references);
            for (semicolon, commas) in batch.ends() {
                let Some((number, name)) = plain::head::<W>(support, text, at) else { return at };
                let Some(Named::Entity(entity)) = self.schema.lookup_upper_case(name) else {
                    return at;
                };
                self.check_shape(entity, commas.wrapping_sub(counted) as usize + 1, at);
                self.push(number, Some(entity), at, semicolon + 1);
                (at, counted) = (semicolon + 1, commas);
                while text.get(at).is_some_and(u8::is_ascii_whitespace) {
                    at += 1;
                }
                if at >= self.stop || text.get(at) != Some(&b'#') {
                    return token::skip_blank(text, at);
                }
            }
        }
        at
    }

    #[inline(always)]
    fn push(&mut self, number: u64, entity: Option<EntityId>, start: usize, end: usize) {
        self.chunk.records.push(start, end, entity);
        self.chunk.numbers.push(number);
    }

    /// Notes a fault of the record that is about to be pushed.
    #[cold]
    fn record_fault(&mut self, kind: FaultKind, at: usize) {
        let instance = Some(Instance::from_index(self.chunk.records.len()));
        self.chunk.faults.push(Found { kind, at, instance });
    }

    fn file_fault(&mut self, kind: FaultKind, at: usize) {
        self.chunk.faults.push(Found { kind, at, instance: None });
    }

    fn entity(&mut self, name: &[u8], attributes: usize, at: usize) -> Option<EntityId> {
        let Some(id) = self.schema.lookup_bytes(name).and_then(Named::entity) else {
            self.record_fault(FaultKind::UnknownEntity, at);
            return None;
        };
        self.check_shape(id, attributes, at);
        Some(id)
    }

    #[inline(always)]
    fn check_shape(&mut self, entity: EntityId, attributes: usize, at: usize) {
        let entity = self.schema.entity(entity);
        if entity.is_abstract {
            self.record_fault(FaultKind::AbstractEntity, at);
        }
        if attributes < entity.attributes.len() {
            self.record_fault(FaultKind::TooFewAttributes, at);
        } else if attributes > entity.attributes.len() {
            self.record_fault(FaultKind::TooManyAttributes, at);
        }
    }

    /// Reads whatever begins at `start`, and says where it ends.
    #[inline(never)]
    pub(super) fn statement(&mut self, start: usize) -> usize {
        let mut reader = Careful::new(self.text, start);
        let (word, spelling) = reader.word();
        let is = |keyword: &str| spelling.eq_ignore_ascii_case(keyword.as_bytes());
        let marker = match word {
            Word::Reference(number) if reader.eat(b'=') => {
                return self.record(number, start, reader);
            }
            Word::Name if is("ENDSEC") => Marker::EndSection,
            Word::Name if is("END-ISO-10303-21") => Marker::EndFile,
            Word::Name
                if is("DATA")
                    && (reader.peek() != Some(b'(') || reader.list(|_, _| ()).is_ok()) =>
            {
                Marker::Data
            }
            _ => return self.junk(start, reader.at),
        };
        let end = reader.at;
        if !reader.eat(b';') {
            reader.note(FaultKind::MissingSemicolon, end);
        }
        reader.faults.iter().for_each(|&(kind, at)| self.file_fault(kind, at));
        self.chunk.markers.push((marker, start));
        reader.at
    }

    fn record(&mut self, number: u64, start: usize, mut reader: Careful<'t>) -> usize {
        match self.record_body(&mut reader) {
            Ok(body) => {
                let entity = body.and_then(|(name, count)| self.entity(name, count, start));
                if body.is_none() {
                    self.record_fault(FaultKind::ComplexInstance, start);
                }
                reader.faults.iter().for_each(|&(kind, at)| self.record_fault(kind, at));
                self.push(number, entity, start, reader.at);
                reader.at
            }
            Err(Damage::TooDeep) => {
                self.chunk.markers.push((Marker::TooDeep, start));
                reader.at
            }
            Err(Damage::Syntax(failed)) => {
                // The record stays, so that references to it do not dangle.
                self.record_fault(FaultKind::DamagedRecord, start);
                self.push(number, None, start, start);
                self.resume(start, failed)
            }
        }
    }

    /// The entity's name and the number of attributes, or `None` for a complex instance.
    fn record_body(
        &mut self,
        reader: &mut Careful<'t>,
    ) -> Result<Option<(&'t [u8], usize)>, Damage> {
        let is_complex = reader.eat(b'(');
        let (name, count) = loop {
            let (Word::Name, name) = reader.word() else { return Err(Damage::Syntax(reader.at)) };
            let count = reader.list(|_, leaf| match leaf {
                Leaf::Word(Word::Reference(number)) => self.references.push(number),
                Leaf::Text(raw) => self.chunk.escapes_controls |= string::escapes_control(raw),
                Leaf::Word(_) => {}
            })?;
            if !is_complex || reader.eat(b')') {
                break (name, count);
            }
        };
        reader.end()?;
        // A lone apostrophe is taken for text only if the attributes then come out right.
        let miscounted = |id| self.schema.entity(id).attributes.len() != count;
        if reader.has(FaultKind::LoneApostrophe)
            && self.schema.lookup_bytes(name).and_then(Named::entity).is_some_and(miscounted)
        {
            return Err(Damage::Syntax(reader.at));
        }
        Ok((!is_complex).then_some((name, count)))
    }

    /// Passes text that is no statement.
    fn junk(&mut self, start: usize, failed: usize) -> usize {
        // A doubled semicolon, an end-of-file mark, and the bytes of a no-break space or a BOM.
        let is_stray = |byte: &&u8| matches!(byte, b';' | 0x1A | 0xA0 | 0xC2 | 0xEF | 0xBB | 0xBF);
        match self.text[start..].iter().take_while(is_stray).count() {
            0 => {
                self.file_fault(FaultKind::DamagedRecord, start);
                self.resume(start, failed)
            }
            length => {
                self.file_fault(FaultKind::StrayCharacter, start);
                start + length
            }
        }
    }

    /// Where to go on after the statement at `start`, which could not be read past `failed`.
    fn resume(&mut self, start: usize, failed: usize) -> usize {
        // Reading may have run on into sound records, so the search begins at the start; unless
        // that has cost so much already that a hostile file could make it quadratic.
        self.reread += failed - start;
        let from = if self.reread > 4 * self.text.len() { failed } else { start } + 1;
        let is_statement = |&at: &usize| {
            let starts = |keyword: &[u8]| {
                self.text[at..]
                    .get(..keyword.len())
                    .is_some_and(|s| s.eq_ignore_ascii_case(keyword))
            };
            (token::is_record_start(self.text, at) || starts(b"ENDSEC") || starts(b"END-ISO-"))
                && token::follows_statement(self.text, at)
        };
        let rest = self.text.get(from..).unwrap_or_default();
        let mut candidates = memchr::memchr3_iter(b'#', b'E', b'e', rest).map(|at| from + at);
        candidates.find(is_statement).unwrap_or(self.text.len())
    }
}
