//! Rule expressions: text to syntax tree, and back.

mod number;
mod parse;
mod print;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use number::{Number, number};
pub(crate) use parse::parse;

/// How deep parentheses and `NOT` may nest.
pub(crate) const MAX_NESTING: usize = 64;

#[derive(Debug, Clone)]
pub(crate) struct Parsed {
    pub expr: Expr,
    /// Spellings that the mvdXML grammar lacks, with their byte ranges.
    pub dialects: Vec<(Dialect, Range<usize>)>,
}

#[derive(Debug, Clone)]
pub(crate) struct SyntaxError {
    pub message: String,
    pub help: Option<&'static str>,
    pub range: Range<usize>,
}

#[derive(Debug, Clone)]
pub(crate) enum Expr {
    Compare(Comparison),
    Not(Box<Expr>),
    Parentheses(Box<Expr>),
    /// Terms of one precedence level, grouped to the left. Flat, so that a long list is not deep.
    Chain(Box<Expr>, Vec<(Connective, Expr)>),
}

#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    pub left: Operand,
    pub operator: Operator,
    pub right: Right,
    pub right_range: Range<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Operand {
    /// Empty where only a metric is written.
    pub name: String,
    pub metric: Metric,
    pub range: Range<usize>,
}

#[derive(Debug, Clone)]
pub(crate) enum Right {
    Quoted(String),
    Bare(String),
    Pattern(String),
    Operand(Operand),
    /// `Name=;`, which asks nothing.
    Nothing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Metric {
    Value,
    Size,
    Type,
    Unique,
    Exists,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
}

/// Joins the terms of an expression, and the rules of a group.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Nand,
    Xor,
    Nxor,
    Or,
    Nor,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dialect {
    TrailingSemicolon,
    DoubledSymbol,
    AngleBrackets,
    DoubleQuotes,
    TypographicQuotes,
    UnusualRuleId,
    LoneRuleId,
    BareValue,
}

impl Expr {
    /// Every comparison, in the order written.
    pub fn comparisons(&self) -> Vec<&Comparison> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            match expr {
                Self::Compare(comparison) => found.push(comparison),
                Self::Not(inner) | Self::Parentheses(inner) => pending.push(inner),
                Self::Chain(first, rest) => {
                    pending.extend(rest.iter().rev().map(|(_, term)| term));
                    pending.push(first);
                }
            }
        }
        found
    }

    /// The operands that name something, leaving out comparisons that ask nothing.
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.comparisons().into_iter().flat_map(Comparison::operands)
    }

    /// Whether this is one comparison, or several joined by `AND` alone.
    pub fn is_conjunction(&self) -> bool {
        match self {
            Self::Compare(_) => true,
            Self::Not(_) => false,
            Self::Parentheses(inner) => inner.is_conjunction(),
            Self::Chain(first, rest) => {
                first.is_conjunction()
                    && rest.iter().all(|(by, term)| *by == Connective::And && term.is_conjunction())
            }
        }
    }

    /// Strips each `NOT` around the whole expression, and tells whether they invert it.
    pub fn without_outer_not(&self) -> (&Self, bool) {
        match self {
            Self::Parentheses(inner) => inner.without_outer_not(),
            Self::Not(inner) => {
                let (expr, inverted) = inner.without_outer_not();
                (expr, !inverted)
            }
            _ => (self, false),
        }
    }
}

impl Comparison {
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        match &self.right {
            Right::Nothing => [None, None],
            Right::Operand(right) => [Some(&self.left), Some(right)],
            _ => [Some(&self.left), None],
        }
        .into_iter()
        .flatten()
    }

    /// Whether it is `=` with a literal, on `[Value]` or `[Type]`.
    pub fn is_equality(&self) -> bool {
        self.operator == Operator::Equal
            && matches!(self.left.metric, Metric::Value | Metric::Type)
            && matches!(self.right, Right::Quoted(_) | Right::Bare(_) | Right::Nothing)
    }

    /// The literal on the right, if it is one.
    pub fn literal(&self) -> Option<&str> {
        match &self.right {
            Right::Quoted(text) | Right::Bare(text) => Some(text),
            _ => None,
        }
    }
}

impl Operand {
    /// Whether it speaks of the instance under test, rather than of a RuleID.
    pub fn is_self(&self) -> bool {
        self.name.is_empty() || self.name.eq_ignore_ascii_case("self")
    }
}

impl Operator {
    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual)
    }

    /// `None` stands for values that have no order between them: they only differ.
    pub fn accepts(self, order: Option<std::cmp::Ordering>) -> bool {
        let Some(order) = order else { return self == Self::NotEqual };
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
        }
    }
}

impl Connective {
    pub fn from_word(word: &str) -> Option<Self> {
        [Self::And, Self::Or, Self::Nand, Self::Nor, Self::Xor, Self::Nxor]
            .into_iter()
            .find(|connective| connective.word().eq_ignore_ascii_case(word))
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::And => "AND",
            Self::Nand => "NAND",
            Self::Xor => "XOR",
            Self::Nxor => "NXOR",
            Self::Or => "OR",
            Self::Nor => "NOR",
        }
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or | Self::Nor => 0,
            Self::Xor | Self::Nxor => 1,
            Self::And | Self::Nand => 2,
        }
    }

    /// Whether it is the opposite of `AND`, `OR` or `XOR`.
    pub fn inverts(self) -> bool {
        matches!(self, Self::Nand | Self::Nor | Self::Nxor)
    }

    /// `None` stands for a side that may be true or false, and for a result that depends on it.
    pub fn join_undetermined(self, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        let known = left.or(right)?;
        match (left, right) {
            (Some(left), Some(right)) => Some(self.join(left, right)),
            _ => Some(self.join(known, true)).filter(|&result| result == self.join(known, false)),
        }
    }

    pub fn join(self, left: bool, right: bool) -> bool {
        let plain = match self {
            Self::And | Self::Nand => left && right,
            Self::Or | Self::Nor => left || right,
            Self::Xor | Self::Nxor => left != right,
        };
        plain != self.inverts()
    }
}
