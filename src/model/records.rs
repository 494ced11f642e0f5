//! Where each record lies in the text, and of which entity it is.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::Instance;
use super::step::{quick, token};
use crate::schema::EntityId;

/// In place of an entity, for a record that is damaged or of none that the schema has.
const NO_ENTITY: u16 = u16::MAX;

/// A record longer than this remembers where its attributes begin. Otherwise each look at a
/// relationship from one of its million members would pass over all of them.
const LONG: usize = 512;

#[derive(Default)]
pub(super) struct Records {
    /// The low half of the offset of each record's `#`.
    offsets: Vec<u32>,
    /// The records at which the high half changes, with its new value.
    high_halves: Vec<(Instance, u32)>,
    entities: Vec<u16>,
    /// Sorted. The starts are found on first use.
    long: Vec<(Instance, OnceLock<Box<[usize]>>)>,
}

impl Records {
    #[inline(always)]
    pub(super) fn push(&mut self, start: usize, end: usize, entity: Option<EntityId>) {
        let (instance, high) = (Instance::from_index(self.len()), (start as u64 >> 32) as u32);
        if high != self.high_halves.last().map_or(0, |last| last.1) {
            self.high_halves.push((instance, high));
        }
        if end - start > LONG {
            self.long.push((instance, OnceLock::new()));
        }
        self.offsets.push(start as u32);
        self.entities.push(entity.map_or(NO_ENTITY, |entity| entity.index() as u16));
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.offsets.shrink_to_fit();
        self.entities.shrink_to_fit();
    }

    pub(super) fn concat(parts: Vec<Records>) -> Self {
        let count = parts.iter().map(Self::len).sum();
        let (mut offsets, mut entities) = (vec![0; count], vec![0; count]);
        let (mut high_halves, mut long) = (Vec::new(), Vec::new());
        let (mut offsets_left, mut entities_left) = (&mut offsets[..], &mut entities[..]);
        let mut copies = Vec::new();
        for part in parts {
            let first = (count - offsets_left.len()) as u32;
            let shifted = |instance: Instance| Instance(first + instance.0);
            high_halves.extend(part.high_halves.iter().map(|&(at, high)| (shifted(at), high)));
            long.extend(part.long.iter().map(|&(at, _)| (shifted(at), OnceLock::new())));
            let offsets = offsets_left.split_off_mut(..part.len()).unwrap_or_default();
            let entities = entities_left.split_off_mut(..part.len()).unwrap_or_default();
            copies.push((part, offsets, entities));
        }
        copies.into_par_iter().for_each(|(part, offsets, entities)| {
            offsets.copy_from_slice(&part.offsets);
            entities.copy_from_slice(&part.entities);
        });
        high_halves.dedup_by_key(|change| change.1);
        Self { offsets, high_halves, entities, long }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.offsets.len()
    }

    pub(super) fn entities(&self) -> &[u16] {
        &self.entities
    }

    #[inline]
    pub(super) fn entity(&self, instance: Instance) -> Option<EntityId> {
        let entity = self.entities[instance.index()];
        (entity != NO_ENTITY).then(|| EntityId::from_index(entity.into()))
    }

    #[inline]
    pub(super) fn offset(&self, instance: Instance) -> usize {
        let change = self.high_halves.iter().rfind(|change| change.0 <= instance);
        let high = change.map_or(0, |change| u64::from(change.1));
        (high << 32 | u64::from(self.offsets[instance.index()])) as usize
    }

    /// Where the attribute at `position` begins, if the list at `open` has so many.
    #[inline]
    pub(super) fn attribute_start(
        &self,
        text: &[u8],
        instance: Instance,
        open: usize,
        position: usize,
    ) -> Option<usize> {
        if position == 0 {
            return Some(token::skip_blank(text, open + 1));
        }
        let offset = self.offsets[instance.index()];
        let next = self.offsets.get(instance.index() + 1);
        if next.is_none_or(|next| next.wrapping_sub(offset) as usize > LONG)
            && let Ok(at) = self.long.binary_search_by_key(&instance, |long| long.0)
        {
            let starts = self.long[at].1.get_or_init(|| attribute_starts(text, open).collect());
            return starts.get(position).copied();
        }
        match quick::comma_before(text, open, position) {
            Some(comma) => Some(token::skip_blank(text, comma + 1)),
            None => attribute_starts(text, open).nth(position),
        }
    }
}

#[inline]
fn attribute_starts(text: &[u8], open: usize) -> impl Iterator<Item = usize> {
    let mut previous = None;
    std::iter::from_fn(move || {
        let separator = match previous {
            None => open,
            Some(start) => {
                Some(token::value_end(text, start)).filter(|&end| text.get(end) == Some(&b','))?
            }
        };
        previous = Some(token::skip_blank(text, separator + 1));
        previous
    })
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn offsets_reach_past_four_gibibytes() {
        let parts = [vec![7, (1 << 32) - 1, 1 << 32], vec![], vec![(1 << 32) + 9, (3 << 32) + 5]];
        let records = Records::concat(Vec::from(parts.clone().map(|offsets| {
            let mut records = Records::default();
            offsets.into_iter().for_each(|offset| records.push(offset, offset + 1, None));
            records
        })));
        let offsets: Vec<usize> = (0..5).map(|index| records.offset(Instance(index))).collect();
        assert_eq!(offsets, parts.concat());
    }
}
