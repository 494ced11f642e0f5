//! Decides an expression for one row (section 6 of the semantics).

use super::case::{Case, Expression, Value};
use super::rows::Row;

/// `shared` has the values that other instances hold under `[Unique]`. Without it `[Unique]` is
/// true, which leaves "the rest of the expression".
pub fn holds(case: &Case, expression: &Expression, row: &Row, shared: Option<&[Value]>) -> bool {
    match expression {
        Expression::Text { name, is_equal, text } => {
            values(row, name).any(|value| (value == Value::Text(text)) == *is_equal)
        }
        Expression::Exists { name, wanted } => {
            values(row, name).any(|value| value != Value::Text("")) == *wanted
        }
        Expression::Unique { name, wanted } => shared
            .is_none_or(|shared| values(row, name).any(|value| shared.contains(&value) != *wanted)),
        Expression::Size { name, operator, size } => {
            sizes(row, name).iter().any(|own| match *operator {
                "<" => own < size,
                ">" => own > size,
                _ => own == size,
            })
        }
        Expression::IsLeaf { name } => values(row, name)
            .any(|value| matches!(value, Value::Node(node) if case.nodes[node].is_leaf)),
        Expression::SameSize { left, right } => {
            sizes(row, left).iter().any(|size| sizes(row, right).contains(size))
        }
        Expression::Not(inner) => !holds(case, inner, row, shared),
        Expression::Join(left, operator, right) => {
            combine(operator, &[left, right].map(|side| holds(case, side, row, shared)))
        }
    }
}

/// For the operators of expressions and of groups alike.
pub fn combine(operator: &str, operands: &[bool]) -> bool {
    let true_ones = operands.iter().filter(|&&operand| operand).count();
    match operator.to_lowercase().as_str() {
        "and" => true_ones == operands.len(),
        "nand" | "not" => true_ones < operands.len(),
        "or" => true_ones > 0,
        "nor" => true_ones == 0,
        "xor" => true_ones == 1,
        "nxor" => true_ones != 1,
        _ => unreachable!("{operator} is no operator"),
    }
}

pub fn values(row: &Row, name: &str) -> impl Iterator<Item = Value> {
    row.iter().filter(move |binding| binding.name == name).map(|binding| binding.value)
}

fn sizes(row: &Row, name: &str) -> Vec<usize> {
    let bindings = row.iter().filter(|binding| binding.name == name);
    let sizes: Vec<_> = bindings.map(|binding| binding.size).collect();
    if sizes.is_empty() { vec![0] } else { sizes }
}
