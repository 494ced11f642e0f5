//! An expression with its RuleIDs, literals and type names resolved.

use std::sync::Arc;

use super::Compiler;
use super::cut::Slot;
use super::names::{Leniencies, is_select};
use super::walk::Atom;
use crate::mvdxml::rule::{Comparison, Connective, Expr, Metric, Number, Operand, Operator, Right};
use crate::mvdxml::view::{
    Code, Diagnostic, Expression, FileId, Precision, RulePattern, same_name,
};
use crate::schema::{Named, Schema};

/// Tells one `[Unique]` comparison from another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct UniqueId(usize);

pub(crate) enum Formula<'v> {
    /// `Name=;`
    AsksNothing,
    Compare(Compare<'v>),
    Not(Box<Formula<'v>>),
    All(Vec<Formula<'v>>),
    Any(Vec<Formula<'v>>),
    /// Any other mix of one precedence level, grouped to the left.
    Chain(Box<Formula<'v>>, Vec<(Connective, Formula<'v>)>),
}

pub(crate) struct Compare<'v> {
    pub source: &'v Comparison,
    pub slot: Slot,
    pub check: Check,
    /// The fact that a value passes the check; the walk that takes the formula numbers it.
    pub atom: Atom,
    /// For a size that is also true of no value: the fact that there is one.
    pub has_value: Option<Atom>,
    /// Where units are converted: the fact that a value's unit cannot be.
    pub unconvertible: Option<Atom>,
}

pub(crate) enum Check {
    /// `[Value]` or `[Type]` against a literal.
    Passes(Arc<Predicate>),
    Size(Operator, f64),
    Exists(bool),
    Unique(bool, UniqueId),
    /// Against another RuleID, with the metric of each side in `source`.
    Against(Slot, Metric, Numbers),
}

pub(crate) struct Predicate {
    pub is_on_type: bool,
    pub operator: Operator,
    pub target: Target,
    pub numbers: Numbers,
}

pub(crate) enum Target {
    /// `'*'`
    Anything,
    Pattern(Arc<RulePattern>),
    Literal(Literal),
}

#[derive(Debug, Clone)]
pub(crate) struct Literal {
    pub text: String,
    pub is_quoted: bool,
    pub number: Option<Number>,
    /// The type that it names, and whether `[Type]=` then includes subtypes and members.
    pub named: Option<(Named, bool)>,
}

/// How reals compare.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Numbers {
    pub tolerance: Tolerance,
    /// The file whose default units measures are converted to.
    pub units_of: Option<FileId>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tolerance {
    Exact,
    Given(Precision),
    /// Lengths compare within the model's precision, and other reals exactly.
    OfModel,
}

impl<'v> Formula<'v> {
    pub fn holds(&self, decide: &mut impl FnMut(&Compare<'v>) -> bool) -> bool {
        match self {
            Self::AsksNothing => true,
            Self::Compare(compare) => decide(compare),
            Self::Not(inner) => !inner.holds(decide),
            Self::All(terms) => terms.iter().all(|term| term.holds(decide)),
            Self::Any(terms) => terms.iter().any(|term| term.holds(decide)),
            Self::Chain(first, rest) => {
                let first = first.holds(decide);
                rest.iter().fold(first, |left, (by, term)| by.join(left, term.holds(decide)))
            }
        }
    }

    /// As `holds`, where a comparison may be undetermined. So is the result, if it depends on one.
    pub fn truth(&self, decide: &mut impl FnMut(&Compare<'v>) -> Option<bool>) -> Option<bool> {
        match self {
            Self::AsksNothing => Some(true),
            Self::Compare(compare) => decide(compare),
            Self::Not(inner) => inner.truth(decide).map(|is_true| !is_true),
            Self::All(terms) => {
                let is_any_false =
                    any_true(terms.iter().map(|term| term.truth(decide).map(|is_true| !is_true)));
                is_any_false.map(|is_false| !is_false)
            }
            Self::Any(terms) => any_true(terms.iter().map(|term| term.truth(decide))),
            Self::Chain(first, rest) => {
                let mut truth = first.truth(decide);
                for (by, term) in rest {
                    truth = by.join_undetermined(truth, term.truth(decide));
                }
                truth
            }
        }
    }

    pub fn holds_of_no_value(&self) -> bool {
        self.holds(&mut |compare| match compare.check {
            Check::Exists(wanted) => !wanted,
            Check::Size(operator, size) => operator.accepts(0f64.partial_cmp(&size)),
            _ => false,
        })
    }

    /// Whether it is false unless some value of the RuleID passes a comparison with a literal.
    pub fn needs_passing_value(&self, slot: Slot) -> bool {
        match self {
            Self::Compare(compare) => {
                compare.slot == slot && matches!(compare.check, Check::Passes(_))
            }
            Self::All(terms) => terms.iter().any(|term| term.needs_passing_value(slot)),
            Self::Any(terms) => terms.iter().all(|term| term.needs_passing_value(slot)),
            _ => false,
        }
    }

    /// Whether more values in a row can only help it.
    pub fn is_monotone(&self) -> bool {
        match self {
            Self::Compare(compare) => {
                matches!(compare.check, Check::Passes(_) | Check::Exists(true))
            }
            Self::All(terms) | Self::Any(terms) => terms.iter().all(Self::is_monotone),
            _ => false,
        }
    }

    /// Every comparison, in the order written.
    pub fn compares(&self) -> Vec<&Compare<'v>> {
        match self {
            Self::AsksNothing => Vec::new(),
            Self::Compare(compare) => vec![compare],
            Self::Not(inner) => inner.compares(),
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::compares).collect(),
            Self::Chain(first, rest) => std::iter::once(&**first)
                .chain(rest.iter().map(|(_, term)| term))
                .flat_map(Self::compares)
                .collect(),
        }
    }

    /// The terms that must all hold.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::AsksNothing => Vec::new(),
            Self::All(terms) => terms.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }
}

/// Whether one of several is true; `None` if that depends on one that is undetermined.
pub(crate) fn any_true(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut otherwise = Some(false);
    for truth in truths {
        match truth {
            Some(true) => return Some(true),
            Some(false) => {}
            None => otherwise = None,
        }
    }
    otherwise
}

impl Predicate {
    /// Whether its answer for a measure depends on converting that.
    pub fn converts(&self) -> bool {
        let reads_numbers = match &self.target {
            Target::Anything => false,
            Target::Pattern(_) => true,
            Target::Literal(literal) => literal.number.is_some(),
        };
        reads_numbers && !self.is_on_type && self.numbers.units_of.is_some()
    }
}

impl Compare<'_> {
    pub fn needs_size(&self) -> bool {
        self.source.operands().any(|operand| operand.metric == Metric::Size)
    }
}

impl Numbers {
    pub const EXACT: Self = Self { tolerance: Tolerance::Exact, units_of: None };
}

impl Literal {
    /// The name of an enumeration value or of a truth value, which may be written as in STEP.
    pub fn word(&self) -> &str {
        match self.text.strip_prefix('.').and_then(|rest| rest.strip_suffix('.')) {
            Some(letter) => truth_word(letter).unwrap_or(letter),
            None => &self.text,
        }
    }
}

/// What STEP's `.T.`, `.F.` and `.U.` are called in a rule.
pub(crate) fn truth_word(letter: &str) -> Option<&'static str> {
    match letter {
        "T" | "t" => Some("TRUE"),
        "F" | "f" => Some("FALSE"),
        "U" | "u" => Some("UNKNOWN"),
        _ => None,
    }
}

pub(crate) fn includes_subtypes(schema: &Schema, named: Named) -> bool {
    matches!(named, Named::Entity(entity) if schema.entity(entity).is_abstract)
        || is_select(schema, named)
}

/// What is the same for all the comparisons of one expression.
struct Setting<'s> {
    expression: &'s Expression,
    names: &'s [String],
    numbers: Numbers,
}

type Compiled<T> = Result<T, Box<Diagnostic>>;

impl<'v> Compiler<'v, '_> {
    /// A name that is not among `names` speaks of the instance or value at hand.
    pub(super) fn formula(
        &mut self,
        expression: &Expression,
        expr: &'v Expr,
        names: &[String],
        precision: Option<Precision>,
        used: &mut Leniencies,
    ) -> Compiled<Formula<'v>> {
        let file = expression.span.file;
        let settings = self.plan.views.settings_of(file);
        let tolerance = match precision.or(settings.precision) {
            Some(precision) => Tolerance::Given(precision),
            None if settings.is_version_1_2 => Tolerance::OfModel,
            None => Tolerance::Exact,
        };
        let numbers = Numbers { tolerance, units_of: (!settings.units.is_empty()).then_some(file) };
        self.term(expr, &Setting { expression, names, numbers }, used)
    }

    fn term(
        &mut self,
        expr: &'v Expr,
        setting: &Setting<'_>,
        used: &mut Leniencies,
    ) -> Compiled<Formula<'v>> {
        Ok(match expr {
            Expr::Compare(comparison) => self.compare(comparison, setting, used)?,
            Expr::Not(inner) => Formula::Not(self.term(inner, setting, used)?.into()),
            Expr::Parentheses(inner) => self.term(inner, setting, used)?,
            Expr::Chain(first, rest) => {
                let first = self.term(first, setting, used)?;
                let rest = rest.iter().map(|(by, term)| Ok((*by, self.term(term, setting, used)?)));
                let rest: Vec<_> = rest.collect::<Compiled<_>>()?;
                let flat = match rest[0].0 {
                    only if rest.iter().any(|(by, _)| *by != only) => None,
                    Connective::And => Some(Formula::All as fn(_) -> _),
                    Connective::Or => Some(Formula::Any as fn(_) -> _),
                    _ => None,
                };
                match flat {
                    Some(flat) => flat(
                        std::iter::once(first).chain(rest.into_iter().map(|(_, t)| t)).collect(),
                    ),
                    None => Formula::Chain(first.into(), rest),
                }
            }
        })
    }

    fn compare(
        &mut self,
        source: &'v Comparison,
        setting: &Setting<'_>,
        used: &mut Leniencies,
    ) -> Compiled<Formula<'v>> {
        let views = self.plan.views;
        let fault = |code, message: String| {
            Box::new(Diagnostic::new(
                code,
                views.place_in(setting.expression, &source.right_range),
                message,
            ))
        };
        let slot_of = |operand: &Operand| {
            setting
                .names
                .iter()
                .position(|name| same_name(name, &operand.name))
                .unwrap_or(setting.names.len())
        };
        let (metric, operator, numbers) = (source.left.metric, source.operator, setting.numbers);
        let passes = |target| {
            Check::Passes(Arc::new(Predicate {
                is_on_type: metric == Metric::Type,
                operator,
                target,
                numbers,
            }))
        };
        let check = match &source.right {
            Right::Nothing => return Ok(Formula::AsksNothing),
            Right::Operand(right) if metric == Metric::Unique || right.metric == Metric::Unique => {
                return Err(fault(
                    Code::InvalidComparison,
                    "[Unique] is compared with TRUE or FALSE".to_owned(),
                ));
            }
            Right::Operand(right) => Check::Against(slot_of(right), right.metric, numbers),
            Right::Pattern(_)
                if operator.is_ordering() || !matches!(metric, Metric::Value | Metric::Type) =>
            {
                let message = "a regular expression goes with = or != on [Value] or [Type]";
                return Err(fault(Code::InvalidComparison, message.to_owned()));
            }
            Right::Pattern(written) => {
                passes(Target::Pattern(views.patterns.get(written).map_err(|cause| {
                    fault(
                        Code::InvalidPattern,
                        format!("this regular expression cannot be used: {cause}"),
                    )
                })?))
            }
            Right::Quoted(text) | Right::Bare(text) => {
                let literal = self.literal(text, matches!(source.right, Right::Quoted(_)), used);
                let truth = ["FALSE", "TRUE"]
                    .iter()
                    .position(|word| literal.word().eq_ignore_ascii_case(word));
                let wanted = truth
                    .filter(|_| !operator.is_ordering())
                    .map(|t| (t == 1) == (operator == Operator::Equal));
                let not_a = |expected: &str| {
                    fault(
                        Code::InvalidComparison,
                        format!(
                            "[{metric:?}] is compared with {expected}, not with `{operator}{text}`"
                        ),
                    )
                };
                match metric {
                    Metric::Size => {
                        Check::Size(operator, literal.number.ok_or_else(|| not_a("a number"))?.real)
                    }
                    Metric::Exists => {
                        Check::Exists(wanted.ok_or_else(|| not_a("=TRUE or =FALSE"))?)
                    }
                    Metric::Unique => {
                        let next = UniqueId(self.plan.unique_ids.len());
                        let place = (setting.expression.span, source.right_range.start);
                        let id = *self.plan.unique_ids.entry(place).or_insert(next);
                        Check::Unique(wanted.ok_or_else(|| not_a("=TRUE or =FALSE"))?, id)
                    }
                    _ if text == "*" && !operator.is_ordering() => passes(Target::Anything),
                    _ => match &views.settings_of(setting.expression.span.file).fault {
                        Some(unreadable_defaults) if literal.number.is_some() => {
                            return Err(unreadable_defaults.clone().into());
                        }
                        _ => passes(Target::Literal(literal)),
                    },
                }
            }
        };
        Ok(Formula::Compare(Compare {
            source,
            slot: slot_of(&source.left),
            check,
            atom: 0,
            has_value: None,
            unconvertible: None,
        }))
    }

    pub(super) fn literal(&self, text: &str, is_quoted: bool, used: &mut Leniencies) -> Literal {
        let named = self
            .names
            .type_named(text, used)
            .map(|named| (named, includes_subtypes(&self.plan.schema, named)));
        Literal { text: text.to_owned(), is_quoted, number: Number::parse(text), named }
    }
}
