//! Which concepts and roots read each part of the templates: their footprints, turned round.

use rustc_hash::FxHashMap;

use super::parts::Shape;
use super::stakes::Stakes;
use crate::mvdxml::plan::{Footprint, Footprints};
use crate::mvdxml::view::{TemplateId, ViewSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Read {
    Shape(Shape),
    /// As it is written, which stands for its copies too.
    Template(TemplateId),
}

pub(super) struct Readers {
    concepts: FxHashMap<Read, Vec<usize>>,
    roots: FxHashMap<Read, Vec<usize>>,
}

impl Readers {
    pub fn of(footprints: &Footprints, views: &ViewSet) -> Self {
        Self {
            concepts: index(&footprints.concepts, views),
            roots: index(&footprints.roots, views),
        }
    }

    /// Those that read any of these.
    pub fn stakes(&self, reads: &[Read]) -> Stakes {
        let (concepts, roots) = (readers(&self.concepts, reads), readers(&self.roots, reads));
        Stakes { concepts, roots, of_whole_check: None }
    }
}

fn index(footprints: &[Footprint], views: &ViewSet) -> FxHashMap<Read, Vec<usize>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    for (position, Footprint { paths, templates, .. }) in footprints.iter().enumerate() {
        let attributes = paths.attributes.iter().map(|&id| Shape::Attribute(id));
        let shapes = attributes.chain(paths.entity_rules.iter().map(|&id| Shape::Entity(id)));
        let templates = templates.iter().map(|&id| views[id].copy_of.unwrap_or(id));
        for read in shapes.map(Read::Shape).chain(templates.map(Read::Template)) {
            index.entry(read).or_default().push(position);
        }
    }
    index
}

fn readers(index: &FxHashMap<Read, Vec<usize>>, reads: &[Read]) -> Vec<usize> {
    let mut found: Vec<_> =
        reads.iter().filter_map(|read| index.get(read)).flatten().copied().collect();
    found.sort_unstable();
    found.dedup();
    found
}
