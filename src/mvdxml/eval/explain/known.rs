//! What one thread has worked out before, and need not work out again.
//!
//! Each value depends on its key alone, so forgetting never changes a sentence.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bare::BareCase;
use super::claim::{Claim, Expectation};
use super::inventory::{Location, Members};
use super::layout_rules::ValueRule;
use super::place::{Hop, Place};
use super::reading::Reading;
use super::sentences::Sentences;
use super::test_shortfall::OwnOrType;
use crate::model::Instance;
use crate::mvdxml::eval::fits::Depth;
use crate::mvdxml::plan::{AttributeId, Formula};
use crate::schema::Named;

/// A map that starts afresh when it has `MOST` entries.
pub(super) struct Memo<K, V, const MOST: usize = 2048>(RefCell<FxHashMap<K, V>>);

/// For keys of which the views alone have so many.
type OfViews<K, V> = Memo<K, V, { usize::MAX }>;

/// A formula, and all of its `Setting` that changes its wording.
pub(super) type ReadingKey<'a> = (*const Formula<'a>, [bool; 2], Path, [Option<&'a str>; 2]);

pub(super) type Path = SmallVec<[Hop; 4]>;

/// An object, and the names of a set and of a property that are looked for on it.
type Search<'a> = (Instance, Option<&'a str>, Option<&'a str>);

/// "One of these", and these.
type Choice = (Expectation, Rc<[Expectation]>);

#[derive(Default)]
pub(super) struct Known<'a> {
    pub readings: OfViews<ReadingKey<'a>, Rc<Reading<'a>>>,
    /// The view's wordings as plain text, by the address of their element.
    pub advice: OfViews<(usize, bool), Option<Arc<str>>>,
    /// These two by the address of a group's children.
    pub pairs: OfViews<usize, Option<Rc<OwnOrType>>>,
    pub groups_on_type: OfViews<usize, bool>,
    /// These two by the address of a concept.
    pub value_rules: OfViews<usize, Option<Rc<[ValueRule<'a>]>>>,
    pub starts: OfViews<usize, Option<Rc<[AttributeId]>>>,
    pub of_bare: Memo<BareCase, Sentences>,
    pub places: Memo<Path, Rc<Place>>,
    pub headlines: Memo<Path, Rc<(Vec<Hop>, Claim)>>,
    /// By the addresses of the alternatives.
    pub choices: Memo<Vec<usize>, Choice, 256>,
    pub members: Memo<(Instance, &'a str), Rc<Members<'a>>>,
    pub locations: Memo<Search<'a>, Option<Location>>,
    /// The first association of a type that a hop leads to, and that is of the wanted kind.
    pub associations: Memo<(Instance, Hop, Option<Named>), Option<Instance>>,
    pub materials: Memo<Instance, Option<Rc<str>>>,
    pub violations: Memo<(AttributeId, Instance, Depth), bool>,
}

impl<K, V, const MOST: usize> Default for Memo<K, V, MOST> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone, const MOST: usize> Memo<K, V, MOST> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).cloned()
    }

    pub fn insert(&self, key: K, value: V) {
        let mut map = self.0.borrow_mut();
        if map.len() >= MOST {
            map.clear();
        }
        map.insert(key, value);
    }

    pub fn get_or(&self, key: K, work_out: impl FnOnce() -> V) -> V {
        if let Some(known) = self.get(&key) {
            return known;
        }
        let value = work_out();
        self.insert(key, value.clone());
        value
    }
}
