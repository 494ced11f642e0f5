//! The ways in which a row can satisfy a formula: its disjunctive normal form.

use smallvec::{SmallVec, smallvec};

use super::TooManyGoals;
use crate::mvdxml::plan::{Atom, Check, Compare, Formula};
use crate::mvdxml::rule::Connective;

/// A conjunction of alternatives multiplies them.
const MAX_COMBINED_GOALS: usize = 1024;

/// The search holds the wanted atoms as bits.
const MAX_WANTED: usize = u64::BITS as usize;

#[derive(Clone, Default)]
pub(super) struct Goal {
    pub wanted: SmallVec<[Atom; 4]>,
    pub barred: SmallVec<[Atom; 4]>,
}

/// The two differ for a row with a measure that cannot be converted.
#[derive(Clone, Copy)]
pub(super) enum Certainty {
    Surely,
    Possibly,
}

/// Tells whether all rows have an atom, or none has.
type Known<'k> = &'k mut dyn FnMut(Atom) -> Option<bool>;

/// Alternatives; `None` if there are too many.
type Goals = Option<Vec<Goal>>;

/// The goals under which a term is true, and those under which it is false.
#[derive(Clone)]
struct Term {
    if_true: Goals,
    if_false: Goals,
}

/// Simplest first. None at all means that no row satisfies the formula.
pub(super) fn of(
    formula: &Formula<'_>,
    certainty: Certainty,
    known: Known<'_>,
) -> Result<Vec<Goal>, TooManyGoals> {
    let mut goals = term(formula, certainty, known).if_true.ok_or(TooManyGoals)?;
    goals.sort_by_key(|goal| (goal.barred.len(), goal.wanted.len()));
    Ok(goals)
}

fn term(formula: &Formula<'_>, certainty: Certainty, known: Known<'_>) -> Term {
    match formula {
        Formula::AsksNothing => Term::constant(true),
        Formula::Compare(compare) => comparison(compare, certainty, known),
        Formula::Not(inner) => term(inner, certainty, known).not(),
        Formula::All(terms) => terms
            .iter()
            .fold(Term::constant(true), |all, next| all.and(term(next, certainty, known))),
        Formula::Any(terms) => terms
            .iter()
            .fold(Term::constant(false), |any, next| any.or(term(next, certainty, known))),
        Formula::Chain(first, rest) => {
            let mut chain = term(first, certainty, known);
            for (by, next) in rest {
                chain = chain.join(*by, term(next, certainty, known));
            }
            chain
        }
    }
}

fn comparison(compare: &Compare<'_>, certainty: Certainty, known: Known<'_>) -> Term {
    let own = Term::atom(compare.atom, known);
    match (&compare.check, compare.has_value, compare.unconvertible) {
        (Check::Exists(false), ..) => own.not(),
        (_, Some(has_value), _) => own.or(Term::atom(has_value, known).not()),
        (_, _, Some(unconvertible)) => {
            let either = own.clone().or(Term::atom(unconvertible, known));
            match certainty {
                Certainty::Surely => Term { if_true: own.if_true, if_false: either.if_false },
                Certainty::Possibly => Term { if_true: either.if_true, if_false: own.if_false },
            }
        }
        _ => own,
    }
}

impl Term {
    fn constant(is_true: bool) -> Self {
        let always = Self { if_true: Some(vec![Goal::default()]), if_false: Some(Vec::new()) };
        if is_true { always } else { always.not() }
    }

    fn atom(atom: Atom, known: Known<'_>) -> Self {
        match known(atom) {
            Some(is_true) => Self::constant(is_true),
            None => Self {
                if_true: Some(vec![Goal { wanted: smallvec![atom], ..Goal::default() }]),
                if_false: Some(vec![Goal { barred: smallvec![atom], ..Goal::default() }]),
            },
        }
    }

    fn not(self) -> Self {
        Self { if_true: self.if_false, if_false: self.if_true }
    }

    fn and(self, other: Self) -> Self {
        Self {
            if_true: both(self.if_true, other.if_true),
            if_false: either(self.if_false, other.if_false),
        }
    }

    fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }

    fn join(self, by: Connective, other: Self) -> Self {
        let plain = match by {
            Connective::And | Connective::Nand => self.and(other),
            Connective::Or | Connective::Nor => self.or(other),
            Connective::Xor | Connective::Nxor => {
                self.clone().or(other.clone()).and(self.and(other).not())
            }
        };
        if by.inverts() { plain.not() } else { plain }
    }
}

fn is_always(goals: &Goals) -> bool {
    matches!(goals.as_deref(), Some([only]) if only.wanted.is_empty() && only.barred.is_empty())
}

fn either(left: Goals, right: Goals) -> Goals {
    if is_always(&left) || is_always(&right) {
        return Some(vec![Goal::default()]);
    }
    let mut goals = left?;
    goals.extend(right?);
    Some(goals)
}

fn both(left: Goals, right: Goals) -> Goals {
    if is_always(&right) || left.as_ref().is_some_and(Vec::is_empty) {
        return left;
    }
    if is_always(&left) || right.as_ref().is_some_and(Vec::is_empty) {
        return right;
    }
    let (left, right) = (left?, right?);
    if left.len() * right.len() > MAX_COMBINED_GOALS {
        return None;
    }
    let mut goals = Vec::new();
    for first in &left {
        for second in &right {
            let wanted = union(&first.wanted, &second.wanted);
            let barred = union(&first.barred, &second.barred);
            if wanted.len() > MAX_WANTED {
                return None;
            }
            if !wanted.iter().any(|atom| barred.contains(atom)) {
                goals.push(Goal { wanted, barred });
            }
        }
    }
    Some(goals)
}

fn union(left: &[Atom], right: &[Atom]) -> SmallVec<[Atom; 4]> {
    let mut atoms = SmallVec::from_slice(left);
    atoms.extend(right.iter().copied().filter(|atom| !left.contains(atom)));
    atoms
}
