//! Indexes the data sections in parallel chunks, and joins the chunks into a model.

use std::mem::take;
use std::ops::Range;

use rayon::prelude::*;

use super::scan::{Chunk, Found, Marker};
use super::{describe, token};
use crate::error::{Error, Result};
use crate::model::by_entity::ByEntity;
use crate::model::lines::Lines;
use crate::model::numbers::Numbers;
use crate::model::records::Records;
use crate::model::{FaultKind, Instance, Model, limits};
use crate::schema::Schema;

/// Fills a model's index from its text, whose header ends at `start`. Gives the faults found,
/// and whether any chunk `escapes_controls`.
pub(super) fn index(
    model: &mut Model,
    start: usize,
    chunk_size: Option<usize>,
) -> Result<(Vec<Found>, bool)> {
    let size = chunk_size.unwrap_or((model.text.len() / 512).max(256 << 10));
    let mut chunks;
    (chunks, model.lines) = scan(&model.text, &model.schema, start, size);
    if chunks.iter().map(|chunk| chunk.records.len()).sum::<usize>() > limits::INSTANCES {
        let cause = format!("the model has more than {} instances, the limit", limits::INSTANCES);
        return Err(Error::in_file(&model.name, cause));
    }
    let mut faults = check_sections(model, &chunks, start)?;

    let mut ranges: Vec<Range<u32>> = Vec::new();
    for chunk in &mut chunks {
        let first = ranges.last().map_or(0, |range| range.end);
        ranges.push(first..first + chunk.records.len() as u32);
        faults.extend(take(&mut chunk.faults).into_iter().map(|found| Found {
            instance: found.instance.map(|local| Instance(first + local.0)),
            ..found
        }));
    }
    let runs: Vec<_> = chunks.iter_mut().map(|chunk| take(&mut chunk.numbers)).collect();
    let parts = chunks.iter_mut().map(|chunk| take(&mut chunk.records)).collect();
    let entity_count = model.schema.entities().len();
    let repeats;
    ((model.numbers, repeats), (model.by_entity, model.records)) = rayon::join(
        move || Numbers::new(&runs),
        || {
            let records = Records::concat(parts);
            (ByEntity::new(records.entities(), entity_count), records)
        },
    );

    let model = &*model;
    let found = |kind, at| Found { kind, at: model.records.offset(at), instance: Some(at) };
    faults.extend(repeats.into_iter().map(|instance| found(FaultKind::DuplicateId, instance)));
    let dangling = chunks
        .par_iter()
        .zip(ranges)
        .filter(|(chunk, _)| chunk.unmatched.iter().any(|&to| model.by_number(to).is_none()))
        .flat_map_iter(|(_, range)| range.map(Instance))
        .filter(|&instance| describe::first_dangling(model, instance).is_some());
    faults.par_extend(dangling.map(|instance| found(FaultKind::DanglingReference, instance)));
    Ok((faults, chunks.iter().any(|chunk| chunk.escapes_controls)))
}

/// Each chunk begins where a record seems to. If the chunk before it does not end there, the
/// guess lay in a string or a comment, and the chunk is read again from the right place.
fn scan(text: &[u8], schema: &Schema, start: usize, size: usize) -> (Vec<Chunk>, Lines) {
    let guess =
        |from: usize| token::next_record_start(&text[..text.len().min(from + size + 32)], from);
    let mut bounds = vec![start];
    bounds.extend((start + size..text.len()).step_by(size).filter_map(guess));
    bounds.push(text.len());
    bounds.dedup();
    // Lines are counted here, while the chunk is in the processor's cache.
    let read = |from, to| (Chunk::scan(text, schema, from, to), Lines::count(text, from, to));
    let (guessed, counts): (Vec<_>, Vec<_>) =
        bounds.par_windows(2).with_max_len(1).map(|bounds| read(bounds[0], bounds[1])).unzip();
    let lines = Lines::from_counts([Lines::count(text, 0, start), counts.concat()].concat());
    let mut chunks: Vec<Chunk> = Vec::new();
    for (chunk, &stop) in guessed.into_iter().zip(&bounds[1..]) {
        match chunks.last() {
            Some(last) if last.is_last() => break,
            Some(last) if last.end != chunk.start => {
                chunks.push(Chunk::scan(text, schema, last.end, stop));
            }
            _ => chunks.push(chunk),
        }
    }
    (chunks, lines)
}

/// Checks the order of DATA, ENDSEC and END-ISO-10303-21. A file that is cut short is an error.
fn check_sections(model: &Model, chunks: &[Chunk], start: usize) -> Result<Vec<Found>> {
    let text = &*model.text;
    let error = |at, cause: &str| Error::at_line(&model.name, model.lines.line_at(text, at), cause);
    let mut faults = Vec::new();
    let mut note = |kind, at| faults.push(Found { kind, at, instance: None });
    let markers: Vec<_> = chunks.iter().flat_map(|chunk| &chunk.markers).copied().collect();
    let first = token::skip_blank(text, start);
    let mut is_open = markers.first() != Some(&(Marker::Data, first));
    if is_open {
        note(FaultKind::Structure, first);
    }
    for (index, &(marker, at)) in markers.iter().enumerate() {
        if marker == Marker::TooDeep {
            let limit = limits::LIST_DEPTH;
            return Err(error(at, &format!("lists nest deeper than {limit} levels, the limit")));
        }
        if marker == Marker::Data && index > 0 {
            note(FaultKind::SeveralDataSections, at);
        }
        // Only ENDSEC ends an open section, and no record stands outside one.
        let follows_records = || {
            let previous = index.checked_sub(1).map_or(start, |previous| markers[previous].1);
            let next = token::skip_blank(text, token::word_end(text, previous));
            token::is_record_start(text, token::skip_blank(text, next + 1))
        };
        if is_open != (marker == Marker::EndSection) || !is_open && index > 0 && follows_records() {
            note(FaultKind::Structure, at);
        }
        is_open = marker == Marker::Data;
    }
    let last_byte = text.trim_ascii_end().len().saturating_sub(1);
    match (markers.last(), chunks.last()) {
        (Some((Marker::EndFile, _)), Some(last)) => {
            let rest = token::skip_blank(text, last.end);
            if let Some(record) = token::next_record_start(text, rest) {
                note(FaultKind::TrailingRecords, record);
            } else if rest < text.len() {
                note(FaultKind::TrailingBytes, rest);
            }
        }
        (Some(&(Marker::EndSection, at)), _) if token::next_record_start(text, at).is_none() => {
            note(FaultKind::MissingEnd, last_byte);
        }
        _ => return Err(super::missing_end(&model.name, text)),
    }
    Ok(faults)
}
