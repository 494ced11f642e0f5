//! Prints a syntax tree as an expression that parses to the same tree.

use std::fmt::{self, Display, Formatter, Write};

use super::{Comparison, Expr, Metric, Operand, Operator, Right};

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(comparison) => comparison.fmt(f),
            Self::Not(inner) => write!(f, "NOT {inner}"),
            Self::Parentheses(inner) => write!(f, "({inner})"),
            Self::Chain(first, rest) => {
                first.fmt(f)?;
                rest.iter().try_for_each(|(by, term)| write!(f, " {} {term}", by.word()))
            }
        }
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.left.metric == Metric::Value && !self.left.name.is_empty() {
            write!(f, "{}{}{}", self.left.name, self.operator, self.right)
        } else {
            write!(f, "{}{}{}", self.left, self.operator, self.right)
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{:?}]", self.name, self.metric)
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
        })
    }
}

impl Display for Right {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(text) => quote(text, f),
            Self::Bare(text) => f.write_str(text),
            Self::Pattern(pattern) => {
                f.write_str("reg")?;
                quote(pattern, f)
            }
            Self::Operand(operand) => operand.fmt(f),
            Self::Nothing => Ok(()),
        }
    }
}

fn quote(text: &str, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_char('\'')?;
    for c in text.chars() {
        if matches!(c, '\\' | '\'') {
            f.write_char('\\')?;
        }
        f.write_char(c)?;
    }
    f.write_char('\'')
}
