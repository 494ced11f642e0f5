//! Reads the rules of an EXPRESS schema, as far as is needed to tell whether two are the same.

use std::collections::{BTreeMap, BTreeSet};

/// A rule's words in upper case and without the schema's name, and then those of the functions that
/// it calls.
pub(super) type Body = Vec<String>;

pub(super) struct Published {
    pub name: String,
    /// By code.
    pub rules: BTreeMap<String, Body>,
}

pub(super) fn read(text: &str) -> Published {
    let tokens = tokens(text);
    let name = tokens[1].to_ascii_uppercase();
    let plain = |tokens: &[&str]| -> Body {
        let prefix = format!("'{name}.");
        tokens.iter().map(|token| token.to_ascii_uppercase().replace(&prefix, "'")).collect()
    };
    let (mut rules, mut functions) = (BTreeMap::new(), BTreeMap::new());
    for declaration in declarations(&tokens) {
        let [kind, owner, rest @ ..] = declaration else { continue };
        if *kind == "FUNCTION" {
            functions.insert(owner.to_ascii_uppercase(), plain(rest));
        } else if let Some(start) = rest.iter().position(|token| *token == "WHERE") {
            let preamble = if *kind == "RULE" { &rest[..start] } else { &[] };
            for rule in rest[start + 1..].split(|token| *token == ";") {
                if let [label, ":", body @ ..] = rule {
                    rules.insert(format!("{owner}.{label}"), plain(&[preamble, body].concat()));
                }
            }
        }
    }
    for body in rules.values_mut() {
        append_functions(body, &functions);
    }
    Published { name, rules }
}

fn append_functions(body: &mut Body, functions: &BTreeMap<String, Body>) {
    let mut called = BTreeSet::new();
    let mut next = 0;
    while next < body.len() {
        if let Some((name, function)) = functions.get_key_value(&body[next])
            && called.insert(name)
        {
            body.extend_from_slice(function);
        }
        next += 1;
    }
}

/// Each from its keyword up to its end.
fn declarations<'a, 't>(mut tokens: &'a [&'t str]) -> Vec<&'a [&'t str]> {
    let is_keyword = |token: &&str| ["ENTITY", "TYPE", "RULE", "FUNCTION"].contains(token);
    let mut declarations = Vec::new();
    while let Some(start) = tokens.iter().position(is_keyword) {
        let closing = format!("END_{}", tokens[start]);
        let end = tokens.iter().position(|token| *token == closing).unwrap();
        declarations.push(&tokens[start..end]);
        tokens = &tokens[end + 1..];
    }
    declarations
}

/// Words, strings and single signs, without remarks.
fn tokens(mut text: &str) -> Vec<&str> {
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let is_remark = text.starts_with("(*") || text.starts_with("--");
        let length = match first {
            '(' if is_remark => text.find("*)").unwrap() + 2,
            '-' if is_remark => text.find('\n').unwrap(),
            '\'' => text[1..].find('\'').unwrap() + 2,
            _ if is_in_word(first) => text.find(|letter| !is_in_word(letter)).unwrap(),
            _ => first.len_utf8(),
        };
        if !is_remark && !first.is_whitespace() {
            tokens.push(&text[..length]);
        }
        text = &text[length..];
    }
    tokens
}
