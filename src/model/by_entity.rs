//! Lists the instances of an entity without passing over all the others.

use rayon::prelude::*;

use super::Instance;
use crate::schema::EntityId;

/// Instances are grouped within segments of this many, so that two bytes name each.
const SEGMENT: usize = 1 << 16;

struct Segment {
    /// Sorted by entity, then by place in the file.
    members: Vec<u16>,
    /// Where each entity's members begin. Records of no known entity come last.
    starts: Vec<u32>,
}

impl Segment {
    fn new(entities: &[u16], entity_count: usize) -> Self {
        let slot = |entity: u16| usize::from(entity).min(entity_count);
        let mut starts = vec![0u32; entity_count + 2];
        for &entity in entities {
            starts[slot(entity) + 1] += 1;
        }
        for entity in 1..starts.len() {
            starts[entity] += starts[entity - 1];
        }
        let (mut members, mut next) = (vec![0; entities.len()], starts.clone());
        for (index, &entity) in entities.iter().enumerate() {
            members[next[slot(entity)] as usize] = index as u16;
            next[slot(entity)] += 1;
        }
        Self { members, starts }
    }

    fn of(&self, entity: EntityId) -> &[u16] {
        &self.members
            [self.starts[entity.index()] as usize..self.starts[entity.index() + 1] as usize]
    }
}

#[derive(Default)]
pub(super) struct ByEntity {
    segments: Vec<Segment>,
    counts: Vec<usize>,
}

impl ByEntity {
    pub(super) fn new(entities: &[u16], entity_count: usize) -> Self {
        let segments: Vec<Segment> =
            entities.par_chunks(SEGMENT).map(|part| Segment::new(part, entity_count)).collect();
        let count = |entity| segments.iter().map(|segment| segment.of(entity).len()).sum();
        let counts = (0..entity_count).map(EntityId::from_index).map(count).collect();
        Self { segments, counts }
    }

    pub(super) fn count(&self, entity: EntityId) -> usize {
        self.counts[entity.index()]
    }

    pub(super) fn first(&self, entity: EntityId) -> Option<Instance> {
        let first_in = |(index, segment): (usize, &Segment)| {
            Some(Instance::from_index(index * SEGMENT + usize::from(*segment.of(entity).first()?)))
        };
        self.segments.iter().enumerate().find_map(first_in)
    }

    /// The instances of exactly these entities, in file order.
    pub(super) fn instances(&self, entities: impl Iterator<Item = EntityId>) -> Vec<Instance> {
        let entities: Vec<EntityId> = entities.filter(|&entity| self.count(entity) > 0).collect();
        let mut found = Vec::with_capacity(entities.iter().map(|&e| self.count(e)).sum());
        for (index, segment) in self.segments.iter().enumerate() {
            let instance = |member: usize| Instance::from_index(index * SEGMENT + member);
            if let [entity] = entities[..] {
                found.extend(segment.of(entity).iter().map(|&member| instance(member.into())));
                continue;
            }
            let mut wanted = [0u64; SEGMENT / 64];
            for &member in entities.iter().flat_map(|&entity| segment.of(entity)) {
                wanted[usize::from(member) / 64] |= 1 << (member % 64);
            }
            for (word, &bits) in wanted[..segment.members.len().div_ceil(64)].iter().enumerate() {
                found.extend(set_bits(bits).map(|bit| instance(word * 64 + bit)));
            }
        }
        found
    }
}

/// The places of the ones in a word, lowest first.
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
