//! Writes an attribute value of ifcXML as STEP, led by the type that the schema declares.

use super::transcode::Transcoder;
use super::tree::{Element, Marks};
use crate::model::FaultKind;
use crate::model::fault::excerpt;
use crate::model::step::token::Word;
use crate::schema::{Aggregate, Base, Declared, EntityId, Named, Schema, TypeKind};

/// How deep typed values and aggregates may nest in one attribute. IFC needs 3.
const DEPTH: usize = 16;

const UNSET: &str = "$";
/// No STEP value, so it is read back as invalid.
const INVALID: &str = "?";

/// The entity or type that an element is of, going by `xsi:type` and else by its name.
pub(super) fn type_name<'t>(element: Element<'t>, marks: Marks<'t>) -> &'t str {
    let name = marks.declared_type.unwrap_or(element.name());
    name.strip_suffix("-wrapper").unwrap_or(name)
}

#[derive(Clone, Copy, PartialEq)]
enum Leaf {
    Entity(EntityId),
    Select,
    Enumeration,
    Simple(Base),
}

/// A declared type with its defined types written out.
pub(super) struct Shape {
    aggregates: Vec<Aggregate>,
    leaf: Leaf,
}

impl Shape {
    pub(super) fn of(schema: &Schema, declared: &Declared) -> Self {
        Self::within(schema, declared.aggregates.clone(), declared.base)
    }

    fn within(schema: &Schema, mut aggregates: Vec<Aggregate>, mut base: Base) -> Self {
        let leaf = loop {
            match base {
                Base::Named(Named::Entity(entity)) => break Leaf::Entity(entity),
                Base::Named(Named::Type(id)) => match &schema.type_def(id).kind {
                    TypeKind::Defined(inner) if aggregates.len() < DEPTH => {
                        aggregates.extend(&inner.aggregates);
                        base = inner.base;
                    }
                    TypeKind::Enumeration(_) => break Leaf::Enumeration,
                    _ => break Leaf::Select,
                },
                simple => break Leaf::Simple(simple),
            }
        };
        Self { aggregates, leaf }
    }

    fn inner(&self) -> Self {
        Self { aggregates: self.aggregates[1..].to_vec(), leaf: self.leaf }
    }
}

fn list(members: &[String]) -> String {
    format!("({})", members.join(","))
}

impl<'t> Transcoder<'t> {
    /// A value that an XML attribute or the text of `element` holds.
    pub(super) fn value_in_text(&mut self, element: Element, text: &str, shape: &Shape) -> String {
        if shape.aggregates.is_empty() {
            return self.simple(element, text, shape.leaf);
        }
        let members: Vec<_> =
            text.split_whitespace().map(|word| self.simple(element, word, shape.leaf)).collect();
        if members.is_empty() {
            UNSET.to_owned()
        } else {
            nest(&members, shape, row_length(element.marks()))
        }
    }

    /// The value that the elements named after one attribute hold.
    pub(super) fn value_in_elements(
        &mut self,
        elements: &[Element<'t>],
        shape: &Shape,
        depth: usize,
    ) -> String {
        let Some(&first) = elements.first() else { return UNSET.to_owned() };
        let marks = first.marks();
        if depth > DEPTH {
            return self.unreadable(first, "is nested too deep");
        }
        if marks.is_nil
            && marks.reference.is_none()
            && !marks.has_data
            && first.children().next().is_none()
        {
            return UNSET.to_owned();
        }
        let members: Vec<Member> =
            elements.iter().flat_map(|&e| self.members(e, shape.leaf)).collect();
        match (&shape.aggregates[..], &members[..]) {
            (_, []) if elements.len() > 1 && shape.aggregates.len() == 1 => {
                let texts = elements.iter().map(|&e| self.simple(e, e.text(), shape.leaf));
                list(&texts.collect::<Vec<_>>())
            }
            ([_, ..], []) if first.text().trim().is_empty() => "()".to_owned(),
            (_, []) if elements.len() == 1 => self.value_in_text(first, first.text(), shape),
            ([], &[member]) => self.member(member, shape.leaf, depth),
            ([], _) | (_, []) => self.unreadable(first, "has several values, where one belongs"),
            _ => self.aggregate(members, shape, row_length(marks), depth),
        }
    }

    /// The numbers of the instances that the element of an inverse attribute holds.
    pub(super) fn instances_in(&mut self, element: Element<'t>, entity: EntityId) -> Vec<u64> {
        let members = self.members(element, Leaf::Entity(entity));
        members.into_iter().map(|m| self.reference(m.element, m.marks, m.implied)).collect()
    }

    /// The children of an attribute's element; or the element itself, where it is the instance.
    fn members(&self, element: Element<'t>, leaf: Leaf) -> Vec<Member<'t>> {
        let marks = element.marks();
        let implied = if let Leaf::Entity(entity) = leaf { Some(entity) } else { None };
        let has_attribute = |entity| {
            element.children().next().is_some_and(|child| {
                self.schema.position(entity, child.name()).is_some()
                    || self.schema.inverse(entity, child.name()).is_some()
            })
        };
        let is_typed = marks.declared_type.is_some_and(|name| {
            // A type may also be given for the aggregate, or for a select that wraps its member.
            let names_value = !matches!(self.schema.lookup(name), Some(Named::Type(_)) | None);
            names_value || element.children().next().is_none_or(|c| !c.name().starts_with("Ifc"))
        });
        let is_itself = match leaf {
            Leaf::Entity(entity) => marks.has_data || is_typed || has_attribute(entity),
            Leaf::Select => is_typed,
            Leaf::Enumeration | Leaf::Simple(_) => false,
        };
        if is_itself || marks.reference.is_some() {
            return vec![Member { element, marks, implied }];
        }
        element
            .children()
            .map(|element| Member { element, marks: element.marks(), implied: None })
            .collect()
    }

    fn aggregate(
        &mut self,
        mut members: Vec<Member<'t>>,
        shape: &Shape,
        row: Option<usize>,
        depth: usize,
    ) -> String {
        if members.iter().all(|member| member.marks.position.is_some()) {
            members.sort_by_cached_key(Member::position);
        }
        let is_row = |member: &Member| {
            let name = member.element.name();
            name.starts_with("Seq-") || member.element.text().split_whitespace().nth(1).is_some()
        };
        if shape.aggregates.len() > 1 && members.iter().any(is_row) {
            let inner = shape.inner();
            let rows =
                members.iter().map(|row| self.value_in_elements(&[row.element], &inner, depth + 1));
            return list(&rows.collect::<Vec<_>>());
        }
        let values: Vec<_> =
            members.iter().map(|&member| self.member(member, shape.leaf, depth)).collect();
        if shape.aggregates.len() > 1 && members.iter().all(|member| member.position().len() > 1) {
            let mut rest = &values[..];
            let rows = members.chunk_by(|a, b| a.position()[0] == b.position()[0]);
            let rows = rows.map(|row| list(rest.split_off(..row.len()).unwrap_or_default()));
            return list(&rows.collect::<Vec<_>>());
        }
        nest(&values, shape, row)
    }

    fn member(
        &mut self,
        Member { element, marks, implied }: Member<'t>,
        leaf: Leaf,
        depth: usize,
    ) -> String {
        let name = type_name(element, marks);
        let is_value = element.name().ends_with("-wrapper") || !element.text().trim().is_empty();
        match (leaf, self.schema.lookup(name)) {
            (Leaf::Simple(_) | Leaf::Enumeration, _) | (_, Some(Named::Type(_)))
                if marks.reference.is_some() && element.name().ends_with("-wrapper") =>
            {
                self.unreadable(element, "refers to another value, which is not supported")
            }
            (Leaf::Simple(_) | Leaf::Enumeration, _) if marks.reference.is_none() => self
                .value_in_elements(&[element], &Shape { aggregates: Vec::new(), leaf }, depth + 1),
            (_, Some(named @ Named::Type(_))) if marks.reference.is_none() => {
                let shape = Shape::within(self.schema, Vec::new(), Base::Named(named));
                let value = match element.children().next() {
                    Some(_) => self.value_in_elements(&[element], &shape, depth + 1),
                    None if marks.is_nil => UNSET.to_owned(),
                    None => self.value_in_text(element, element.text(), &shape),
                };
                match shape.leaf {
                    _ if value == UNSET => value,
                    Leaf::Select if shape.aggregates.is_empty() => value,
                    _ => format!("{}({value})", name.to_ascii_uppercase()),
                }
            }
            (_, None) if is_value && marks.reference.is_none() => {
                self.unreadable(element, "is no type of the schema")
            }
            _ => format!("#{}", self.reference(element, marks, implied)),
        }
    }

    fn simple(&mut self, element: Element, text: &str, leaf: Leaf) -> String {
        let word = text.trim();
        let is_name = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let value = match leaf {
            Leaf::Simple(Base::Text { .. }) => Some(quoted(text)),
            _ if word.is_empty() => Some(UNSET.to_owned()),
            // The type is missing, which validation reports. The text is kept.
            Leaf::Select => Some(quoted(text)),
            Leaf::Entity(_) => None,
            Leaf::Enumeration => is_name.then(|| format!(".{}.", word.to_ascii_uppercase())),
            Leaf::Simple(Base::Boolean | Base::Logical) => match &*word.to_ascii_lowercase() {
                "true" | "1" | "t" | ".t." => Some(".T.".to_owned()),
                "false" | "0" | "f" | ".f." => Some(".F.".to_owned()),
                "unknown" | "u" | ".u." => Some(".U.".to_owned()),
                _ => None,
            },
            Leaf::Simple(Base::Binary) => {
                word.bytes().all(|byte| byte.is_ascii_hexdigit()).then(|| format!("\"0{word}\""))
            }
            Leaf::Simple(base) => self.number(element, word, base == Base::Real),
        };
        value.unwrap_or_else(|| {
            let message = format!("a value cannot be read: {}", excerpt(word.as_bytes()));
            self.fault(FaultKind::UnreadableValue, element, message);
            INVALID.to_owned()
        })
    }

    fn number(&mut self, element: Element, word: &str, is_real: bool) -> Option<String> {
        let with_point = word.replacen(',', ".", 1);
        let (value, is_finite) = match Word::of(with_point.as_bytes()) {
            Word::Integer(integer) => {
                (format!("{integer}{}", if is_real { "." } else { "" }), true)
            }
            Word::Real(real) => (with_point.clone(), real.is_finite()),
            _ => return None,
        };
        let shown = || excerpt(word.as_bytes());
        if !is_finite {
            let kind = FaultKind::NotANumber;
            self.fault(kind, element, format!("{}: {}", kind.summary(), shown()));
        } else if with_point != word {
            let message = format!("a number has a decimal comma: {}", shown());
            self.fault(FaultKind::MalformedNumber, element, message);
        }
        Some(value)
    }

    fn unreadable(&mut self, element: Element, why: &str) -> String {
        let message = format!("<{}> {why}", excerpt(element.name().as_bytes()));
        self.fault(FaultKind::UnreadableValue, element, message);
        INVALID.to_owned()
    }
}

/// An element that is one value or instance.
#[derive(Clone, Copy)]
struct Member<'t> {
    element: Element<'t>,
    marks: Marks<'t>,
    /// The entity of an instance whose element is named after its attribute.
    implied: Option<EntityId>,
}

impl Member<'_> {
    fn position(&self) -> Vec<u64> {
        let indices = self.marks.position.unwrap_or_default().split_whitespace();
        indices.filter_map(|index| index.parse().ok()).collect()
    }
}

fn row_length(marks: Marks) -> Option<usize> {
    marks.array_size?.split_whitespace().nth(1)?.parse().ok()
}

/// ifcXML writes a list of lists flat. With no length of a row to go by, it is one row.
fn nest(members: &[String], shape: &Shape, row: Option<usize>) -> String {
    let Some(inner) = shape.aggregates.get(1) else { return list(members) };
    let fixed = inner.max.filter(|&max| max == inner.min).map(|length| length as usize);
    let length = fixed.or(row).unwrap_or(members.len()).max(1);
    list(&members.chunks(length).map(list).collect::<Vec<_>>())
}

fn quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('\'');
    for c in text.chars() {
        match c {
            '\'' | '\\' => quoted.extend([c, c]),
            '\n' => quoted.push_str(r"\X\0A"),
            '\r' => quoted.push_str(r"\X\0D"),
            _ => quoted.push(c),
        }
    }
    quoted + "'"
}
