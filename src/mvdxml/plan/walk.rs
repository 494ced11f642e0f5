//! One pass down a cut that decides many rules at once.
//!
//! Each distinct comparison is a numbered fact, an *atom*. A row is then only the set of atoms
//! that are true in it, and a subtree yields a few distinct sets however many rows it has.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Compiler;
use super::cut::{CutId, Slot};
use super::formula::{Check, Compare, Formula, Predicate, Target, Tolerance};
use crate::mvdxml::rule::Operator;
use crate::mvdxml::view::index_types;

index_types!(WalkId);

pub(crate) type Atom = u32;

/// A set of a walk's rules, by their index.
pub(crate) type RuleSet = u128;

/// Rules over more RuleIDs get a walk each: the distinct rows of sibling branches multiply.
const MAX_SHARED_NAMES: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct RuleRef {
    pub walk: WalkId,
    pub index: usize,
}

pub(crate) struct Walk<'v> {
    pub cut: CutId,
    /// By slot, `SELF` last.
    pub probes: Vec<Probes>,
    pub rules: Vec<Formula<'v>>,
    /// By atom.
    pub effects: Vec<Effect>,
    /// Its rule needs the values themselves, and then it has no other.
    pub carries_values: bool,
    atoms: FxHashMap<(Slot, AtomKey), Atom>,
}

/// What to find out about each value of one RuleID.
#[derive(Default)]
pub(crate) struct Probes {
    /// The tests for equality with plain text; `by_text` answers them at once for a text value.
    pub equalities: Vec<Probe>,
    pub by_text: FxHashMap<String, SmallVec<[Atom; 1]>>,
    pub others: Vec<Probe>,
    pub sizes: Vec<(Operator, f64, Atom)>,
    pub exists: Option<Atom>,
    pub has_value: Option<Atom>,
    /// The value itself must stay with the row, for `[Unique]` or a comparison of two RuleIDs.
    pub is_carried: bool,
    pub needs_size: bool,
    /// Every rule asks this RuleID to pass a comparison, and no row binds it twice. Where its value
    /// passes none, as the name of a set that no rule mentions, what lies beside it is not read.
    pub is_key: bool,
}

/// One comparison with a literal, and the facts that it may find.
pub(crate) struct Probe {
    pub predicate: Arc<Predicate>,
    pub atom: Atom,
    pub unconvertible: Option<Atom>,
}

/// What an atom's being true can do to the walk's rules.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Effect {
    pub helps: bool,
    pub harms: bool,
}

impl Effect {
    const HELPS: Self = Self { helps: true, harms: false };
    const EITHER: Self = Self { helps: true, harms: true };

    fn inverted(self) -> Self {
        Self { helps: self.harms, harms: self.helps }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum AtomKey {
    Passes {
        is_on_type: bool,
        operator: Operator,
        target: (u8, String),
        numbers: (u64, u8, Option<usize>),
    },
    Size(Operator, u64),
    Exists,
    HasValue,
    Unconvertible(Box<AtomKey>),
}

impl AtomKey {
    fn of(predicate: &Predicate) -> Self {
        let target = match &predicate.target {
            Target::Anything => (0, String::new()),
            Target::Pattern(pattern) => (1, pattern.written.clone()),
            Target::Literal(literal) => (2 + u8::from(literal.is_quoted), literal.text.clone()),
        };
        let (amount, kind) = match predicate.numbers.tolerance {
            Tolerance::Exact => (0, 0),
            Tolerance::OfModel => (0, 1),
            Tolerance::Given(precision) => {
                (precision.amount.to_bits(), 2 + u8::from(precision.is_relative))
            }
        };
        let numbers = (amount, kind, predicate.numbers.units_of.map(|file| file.index()));
        Self::Passes {
            is_on_type: predicate.is_on_type,
            operator: predicate.operator,
            target,
            numbers,
        }
    }
}

impl<'v> Walk<'v> {
    fn number(&mut self, formula: &mut Formula<'v>, effect: Effect) {
        match formula {
            Formula::AsksNothing => {}
            Formula::Compare(compare) => self.number_compare(compare, effect),
            Formula::Not(inner) => self.number(inner, effect.inverted()),
            Formula::All(terms) | Formula::Any(terms) => {
                terms.iter_mut().for_each(|term| self.number(term, effect))
            }
            Formula::Chain(first, rest) => {
                self.number(first, Effect::EITHER);
                rest.iter_mut().for_each(|(_, term)| self.number(term, Effect::EITHER));
            }
        }
    }

    fn number_compare(&mut self, compare: &mut Compare<'v>, effect: Effect) {
        let slot = compare.slot;
        match compare.check {
            Check::Passes(ref predicate) => {
                if predicate.converts() {
                    let key = AtomKey::Unconvertible(Box::new(AtomKey::of(predicate)));
                    compare.unconvertible = Some(self.atom(slot, key, effect, |_, _| {}));
                }
                let unconvertible = compare.unconvertible;
                compare.atom = self.atom(slot, AtomKey::of(predicate), effect, |probes, atom| {
                    let probe = Probe { predicate: predicate.clone(), atom, unconvertible };
                    match plain_text(predicate) {
                        Some(text) => {
                            probes.by_text.entry(text.to_owned()).or_default().push(atom);
                            probes.equalities.push(probe);
                        }
                        None => probes.others.push(probe),
                    }
                });
            }
            Check::Size(operator, size) => {
                let key = AtomKey::Size(operator, size.to_bits());
                compare.atom = self.atom(slot, key, effect, |probes, atom| {
                    probes.sizes.push((operator, size, atom))
                });
                self.probes[slot].needs_size = true;
                compare.has_value = operator.accepts(0f64.partial_cmp(&size)).then(|| {
                    self.atom(slot, AtomKey::HasValue, effect.inverted(), |probes, atom| {
                        probes.has_value = Some(atom)
                    })
                });
            }
            Check::Exists(wanted) => {
                let effect = if wanted { effect } else { effect.inverted() };
                compare.atom = self
                    .atom(slot, AtomKey::Exists, effect, |probes, atom| probes.exists = Some(atom));
            }
            Check::Unique(..) => self.probes[slot].is_carried = true,
            Check::Against(other, metric, _) => {
                for (slot, metric) in [(slot, compare.source.left.metric), (other, metric)] {
                    self.probes[slot].is_carried = true;
                    self.probes[slot].needs_size |= metric == crate::mvdxml::rule::Metric::Size;
                }
            }
        }
    }

    fn atom(
        &mut self,
        slot: Slot,
        key: AtomKey,
        effect: Effect,
        add: impl FnOnce(&mut Probes, Atom),
    ) -> Atom {
        let atom = *self.atoms.entry((slot, key)).or_insert_with(|| {
            let atom = self.effects.len() as Atom;
            self.effects.push(Effect::default());
            add(&mut self.probes[slot], atom);
            atom
        });
        let known = &mut self.effects[atom as usize];
        *known = Effect { helps: known.helps || effect.helps, harms: known.harms || effect.harms };
        atom
    }
}

/// The literal, if a text value passes the predicate only by being that very text.
fn plain_text(predicate: &Predicate) -> Option<&str> {
    let Target::Literal(literal) = &predicate.target else { return None };
    let is_plain = literal.named.is_none() && (literal.is_quoted || literal.number.is_none());
    (is_plain && !predicate.is_on_type && predicate.operator == Operator::Equal)
        .then_some(&literal.text)
}

impl<'v> Compiler<'v, '_> {
    pub(super) fn add_to_walk(&mut self, cut: CutId, mut formula: Formula<'v>) -> RuleRef {
        let slots = self.plan[cut].self_slot() + 1;
        let compares = formula.compares();
        let carries_values = compares
            .iter()
            .any(|compare| matches!(compare.check, Check::Unique(..) | Check::Against(..)));
        let is_shared = slots <= MAX_SHARED_NAMES + 1
            && compares.len() <= RuleSet::BITS as usize
            && !carries_values;
        let has_room =
            |walk: &WalkId| is_shared && self.plan[*walk].rules.len() < RuleSet::BITS as usize;
        let id = self.open_walks.get(&cut).copied().filter(has_room).unwrap_or_else(|| {
            let probes = (0..slots)
                .map(|slot| Probes { is_key: self.binds_once(cut, slot), ..Probes::default() })
                .collect();
            self.plan.walks.push(Walk {
                cut,
                probes,
                rules: Vec::new(),
                effects: Vec::new(),
                carries_values,
                atoms: FxHashMap::default(),
            });
            WalkId::new(self.plan.walks.len() - 1)
        });
        if is_shared {
            self.open_walks.insert(cut, id);
        }
        let walk = &mut self.plan.walks[id.index()];
        walk.number(&mut formula, Effect::HELPS);
        walk.probes
            .iter_mut()
            .enumerate()
            .for_each(|(slot, probes)| probes.is_key &= formula.needs_passing_value(slot));
        walk.rules.push(formula);
        RuleRef { walk: id, index: walk.rules.len() - 1 }
    }
}
