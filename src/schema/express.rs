//! Reads EXPRESS text into the lines of a table.

use pest::Parser;
use pest::error::LineColLocation;
use pest::iterators::Pair;

use super::table::declared_name;
use crate::error::{Error, Result};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/express.pest"]
struct Express;

type Node<'t> = Pair<'t, Rule>;

/// The schema's name, and a line for each declaration in the order of their names.
pub(super) fn read(file: &str, text: &str) -> Result<(String, Vec<String>)> {
    let text = text.trim_start_matches('\u{feff}');
    let mut parsed = Express::parse(Rule::schema, text).map_err(|error| {
        let (LineColLocation::Pos((line, _)) | LineColLocation::Span((line, _), _)) =
            error.line_col;
        let found: String = error.line().trim().chars().take(60).collect();
        Error::at_line(file, line as u64, format!("not an EXPRESS schema: cannot read {found:?}"))
    })?;
    let schema = parsed.next().expect("the grammar's top rule");
    let mut lines: Vec<String> = children(&schema, Rule::entity).map(|e| entity(&e)).collect();
    lines.extend(children(&schema, Rule::type_declaration).map(|t| type_declaration(&t)));
    lines.sort_by(|a, b| declared_name(a).cmp(declared_name(b)));
    Ok((first_name(&schema).to_ascii_uppercase(), lines))
}

fn children<'t>(node: &Node<'t>, rule: Rule) -> impl Iterator<Item = Node<'t>> + use<'t> {
    node.clone().into_inner().filter(move |child| child.as_rule() == rule)
}

fn child<'t>(node: &Node<'t>, rule: Rule) -> Option<Node<'t>> {
    children(node, rule).next()
}

fn names<'t>(node: &Node<'t>) -> Vec<&'t str> {
    children(node, Rule::name).map(|name| name.as_str()).collect()
}

fn first_name<'t>(node: &Node<'t>) -> &'t str {
    child(node, Rule::name).map_or("", |name| name.as_str())
}

fn flag(node: &Node, rule: Rule, mark: &'static str) -> &'static str {
    if child(node, rule).is_some() { mark } else { "" }
}

fn type_declaration(node: &Node) -> String {
    let (kind, words) = if let Some(items) = child(node, Rule::enumeration) {
        ("enum", names(&items).join(" ").to_ascii_uppercase())
    } else if let Some(members) = child(node, Rule::select) {
        ("select", names(&members).join(" "))
    } else {
        ("type", declared(node))
    };
    format!("{kind} {} {words}", first_name(node)).trim_end().to_owned()
}

/// The declared type within `parent`, such as `list1-3/set0-/IfcLabel`.
fn declared(parent: &Node) -> String {
    let node = child(parent, Rule::declared).expect("the grammar requires a type here");
    let mut parts: Vec<String> = children(&node, Rule::aggregate).map(|a| aggregate(&a)).collect();
    parts.push(child(&node, Rule::simple).map_or(first_name(&node).to_owned(), |s| simple(&s)));
    parts.join("/")
}

fn keyword(node: &Node, rule: Rule) -> String {
    child(node, rule).map(|word| word.as_str().to_ascii_lowercase()).unwrap_or_default()
}

fn simple(node: &Node) -> String {
    let kind = keyword(node, Rule::simple_kind);
    match keyword(node, Rule::width).trim().parse::<u32>() {
        Ok(width) if kind == "string" => format!("string-{width}{}", flag(node, Rule::FIXED, "!")),
        _ => kind,
    }
}

fn aggregate(node: &Node) -> String {
    let kind = keyword(node, Rule::aggregate_kind);
    let bounds = child(node, Rule::bounds);
    // A bound that is `?` or an expression bounds nothing.
    let mut bounds = bounds
        .iter()
        .flat_map(|bounds| children(bounds, Rule::bound))
        .map(|bound| bound.as_str().replace(' ', "").parse::<i32>().ok().map(i64::from));
    let (min, max) = match (bounds.next().flatten(), bounds.next().flatten()) {
        (Some(first), Some(last)) if kind == "array" => (last - first + 1, Some(last - first + 1)),
        _ if kind == "array" => (0, None),
        (min, max) => (min.unwrap_or(0), max),
    };
    let max = max.map(|max| max.to_string()).unwrap_or_default();
    let marks = [flag(node, Rule::UNIQUE, "!"), flag(node, Rule::OPTIONAL, "?")].concat();
    format!("{kind}{min}-{max}{marks}")
}

/// The attributes that a clause names, each with whether it is a supertype's.
fn attributes<'t>(clause: &Node<'t>) -> impl Iterator<Item = (&'t str, bool)> + use<'t> {
    clause.clone().into_inner().filter_map(|node| match node.as_rule() {
        Rule::name => Some((node.as_str(), false)),
        Rule::inherited => Some((names(&node)[1], true)),
        _ => None,
    })
}

fn entity(node: &Node) -> String {
    let kind = if child(node, Rule::ABSTRACT).is_some() { "abstract" } else { "entity" };
    let mut words = vec![kind.to_owned(), first_name(node).to_owned()];
    for clause in node.clone().into_inner() {
        let mut named = attributes(&clause);
        match clause.as_rule() {
            Rule::supertypes => words.extend(named.map(|(name, _)| format!("<{name}"))),
            Rule::explicit => words.extend(named.map(|(name, inherited)| {
                let mark = if inherited { "^" } else { "" };
                let optional = flag(&clause, Rule::OPTIONAL, "?");
                format!("{mark}{name}{optional}:{}", declared(&clause))
            })),
            Rule::derived => words.extend(named.map(|(name, _)| format!("*{name}"))),
            Rule::inverse => {
                let mut next = || named.next().map_or("", |(name, _)| name);
                let (name, source) = (next(), next());
                let attribute = named.last().map_or("", |(name, _)| name);
                let many = child(&clause, Rule::aggregate).map(|a| aggregate(&a) + "/");
                words.push(format!("~{name}:{}{source}.{attribute}", many.unwrap_or_default()));
            }
            Rule::unique_rule => {
                let names: Vec<&str> = named.map(|(name, _)| name).collect();
                words.push(format!("!{}", names.join(",")));
            }
            _ => {}
        }
    }
    words.join(" ")
}
