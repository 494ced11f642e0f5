//! Resolves the names in a table's lines, and hands attributes down the inheritance graph.

use std::sync::Arc;

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

use super::table::declared_name;
use super::*;

/// The most entities and types in a schema. IFC4X3_ADD2 has about 1,300.
const MAX_DECLARATIONS: usize = 16_000;

type Linked<T> = std::result::Result<T, String>;

pub(super) fn link(name: &str, lines: &[&str]) -> Linked<Schema> {
    if lines.len() > MAX_DECLARATIONS {
        return Err(format!("the schema has more than {MAX_DECLARATIONS} declarations"));
    }
    let (entity_lines, type_lines): (Vec<&str>, Vec<&str>) =
        lines.iter().partition(|line| line.starts_with("entity") || line.starts_with("abstract"));
    let mut schema = Schema {
        name: name.to_owned(),
        entities: vec![Entity::default(); entity_lines.len()],
        types: Vec::new(),
        names: Names::with_capacity(lines.len()),
        spellings: Default::default(),
        descendants: Vec::new(),
        members: Vec::new(),
    };
    let entities = schema.entities().map(Named::Entity).zip(&entity_lines);
    let types = (0..).map(|index| Named::Type(TypeId::from_index(index))).zip(&type_lines);
    for (named, line) in entities.chain(types) {
        if !schema.names.insert(declared_name(line), named) {
            return Err(format!("{} is declared twice", declared_name(line)));
        }
    }
    schema.types = type_lines.iter().map(|line| schema.read_type(line)).collect::<Linked<_>>()?;
    schema.flatten_selects()?;
    schema.link_entities(&entity_lines)?;
    Ok(schema)
}

/// The nodes in an order that puts each after those it depends on, or a node on a cycle.
fn dependencies_first(dependencies: &[Vec<usize>]) -> std::result::Result<Vec<usize>, usize> {
    let mut graph = DiGraph::<(), ()>::with_capacity(dependencies.len(), dependencies.len());
    let nodes: Vec<NodeIndex> = dependencies.iter().map(|_| graph.add_node(())).collect();
    for (&node, dependencies) in nodes.iter().zip(dependencies) {
        for &dependency in dependencies {
            graph.add_edge(nodes[dependency], node, ());
        }
    }
    let order = toposort(&graph, None).map_err(|cycle| cycle.node_id().index())?;
    Ok(order.into_iter().map(NodeIndex::index).collect())
}

fn read_aggregate(word: &str) -> Linked<Aggregate> {
    let malformed = || format!("the bounds of an aggregate make no sense: {word}");
    let (kind, bounds) = word.split_at(word.find(|c: char| !c.is_alphabetic()).unwrap_or(0));
    let kind = match kind {
        "array" => AggregateKind::Array,
        "bag" => AggregateKind::Bag,
        "list" => AggregateKind::List,
        _ => AggregateKind::Set,
    };
    let (min, max) = bounds.trim_end_matches(['!', '?']).split_once('-').ok_or_else(malformed)?;
    Ok(Aggregate {
        kind,
        min: min.parse().map_err(|_| malformed())?,
        max: max.parse().ok(),
        unique: kind == AggregateKind::Set || bounds.contains('!'),
        sparse: bounds.ends_with('?'),
    })
}

/// Adds what a supertype hands down, but for what another supertype already has.
fn inherit<T: ?Sized>(own: &mut Vec<Arc<T>>, inherited: &[Arc<T>], name: impl Fn(&T) -> &str) {
    let earlier = own.len();
    own.reserve(inherited.len() + 2);
    for item in inherited {
        if !own[..earlier].iter().any(|other| name(other) == name(item)) {
            own.push(item.clone());
        }
    }
}

impl Schema {
    fn resolve(&self, name: &str) -> Linked<Named> {
        self.lookup(name).ok_or_else(|| format!("{name} is used but not declared"))
    }

    fn resolve_entity(&self, name: &str) -> Linked<EntityId> {
        self.resolve(name)?.entity().ok_or_else(|| format!("{name} is not an entity"))
    }

    fn read_declared(&self, word: &str) -> Linked<Declared> {
        let mut parts = word.split('/');
        let base = match parts.next_back().unwrap_or_default() {
            "integer" => Base::Integer,
            "real" => Base::Real,
            "number" => Base::Number,
            "boolean" => Base::Boolean,
            "logical" => Base::Logical,
            "binary" => Base::Binary,
            "string" => Base::Text { width: None, fixed: false },
            other => match other.strip_prefix("string-") {
                Some(width) => Base::Text {
                    width: width.trim_end_matches('!').parse().ok(),
                    fixed: width.ends_with('!'),
                },
                None => Base::Named(self.resolve(other)?),
            },
        };
        Ok(Declared { aggregates: parts.map(read_aggregate).collect::<Linked<_>>()?, base })
    }

    fn read_type(&self, line: &str) -> Linked<Type> {
        let mut words = line.split_ascii_whitespace();
        let (kind, name) = (words.next(), words.next().unwrap_or_default());
        let kind = match kind {
            Some("enum") => TypeKind::Enumeration(words.map(str::to_owned).collect()),
            Some("select") => {
                TypeKind::Select(words.map(|word| self.resolve(word)).collect::<Linked<_>>()?)
            }
            _ => TypeKind::Defined(self.read_declared(words.next().unwrap_or_default())?),
        };
        Ok(Type { name: name.to_owned(), kind })
    }

    fn flatten_selects(&mut self) -> Linked<()> {
        let stands_for = |kind: &TypeKind| match kind {
            TypeKind::Select(members) => members.clone(),
            _ => kind.renames().into_iter().collect(),
        };
        let types_among = |named: Vec<Named>| {
            named.into_iter().filter_map(Named::type_id).map(TypeId::index).collect::<Vec<_>>()
        };
        let dependencies: Vec<_> =
            self.types.iter().map(|t| types_among(stands_for(&t.kind))).collect();
        let order = dependencies_first(&dependencies)
            .map_err(|index| format!("{} is defined by itself", self.types[index].name))?;
        self.members = vec![Vec::new(); self.types.len()];
        for index in order {
            let mut members: Vec<Named> =
                dependencies[index].iter().flat_map(|&i| &self.members[i]).copied().collect();
            if let TypeKind::Select(own) = &self.types[index].kind {
                members.extend(own);
            }
            members.sort_unstable();
            members.dedup();
            self.members[index] = members;
        }
        Ok(())
    }

    fn link_entities(&mut self, lines: &[&str]) -> Linked<()> {
        let supertypes_in = |line: &&str| {
            let names =
                line.split_ascii_whitespace().skip(2).map_while(|word| word.strip_prefix('<'));
            names.map(|name| Ok(self.resolve_entity(name)?.index())).collect()
        };
        let supertypes: Vec<Vec<usize>> = lines.iter().map(supertypes_in).collect::<Linked<_>>()?;
        let order = dependencies_first(&supertypes)
            .map_err(|index| format!("{} is its own supertype", declared_name(lines[index])))?;
        for &index in &order {
            self.entities[index] = self.read_entity(lines[index], &supertypes[index])?;
        }
        // An inverse names an attribute of another entity, so it waits until all have theirs.
        for &index in &order {
            self.entities[index].inverses = self.read_inverses(lines[index], &supertypes[index])?;
        }
        let width = lines.len().div_ceil(64);
        self.descendants = vec![0; lines.len() * width];
        for &index in order.iter().rev() {
            self.descendants[index * width + index / 64] |= 1 << (index % 64);
            for &supertype in &supertypes[index] {
                for word in 0..width {
                    self.descendants[supertype * width + word] |=
                        self.descendants[index * width + word];
                }
            }
        }
        Ok(())
    }

    fn read_entity(&self, line: &str, supertypes: &[usize]) -> Linked<Entity> {
        let mut entity = Entity {
            name: declared_name(line).to_owned(),
            supertype: supertypes.first().copied().map(EntityId::from_index),
            is_abstract: line.starts_with("abstract"),
            ..Entity::default()
        };
        for supertype in supertypes.iter().map(|&index| &self.entities[index]) {
            inherit(&mut entity.attributes, &supertype.attributes, |attribute| &attribute.name);
            inherit(&mut entity.derived, &supertype.derived, |name| name);
        }
        for word in line.split_ascii_whitespace().skip(2) {
            let position = |name: &str| {
                entity.attributes.iter().position(|other| other.name.eq_ignore_ascii_case(name))
            };
            match word.split_at(1) {
                ("<" | "~", _) => {}
                ("!", names) => {
                    let attributes = names.split(',').map(str::to_owned).collect();
                    entity.unique_rules.push(UniqueRule { attributes });
                }
                ("*", name) => match position(name) {
                    Some(at) => Arc::make_mut(&mut entity.attributes[at]).derived = true,
                    None => entity.derived.push(name.into()),
                },
                ("^", narrowed) => {
                    let narrowed = self.read_attribute(narrowed)?;
                    if let Some(at) = position(&narrowed.name) {
                        entity.attributes[at] = narrowed;
                    }
                }
                _ => entity.attributes.push(self.read_attribute(word)?),
            }
        }
        Ok(entity)
    }

    fn read_attribute(&self, word: &str) -> Linked<Arc<Attribute>> {
        let (name, declared) = word.split_once(':').unwrap_or((word, ""));
        Ok(Arc::new(Attribute {
            name: name.trim_end_matches('?').to_owned(),
            declared: self.read_declared(declared)?,
            optional: name.ends_with('?'),
            derived: false,
        }))
    }

    fn read_inverses(&self, line: &str, supertypes: &[usize]) -> Linked<Vec<Arc<Inverse>>> {
        let mut inverses = Vec::new();
        for &supertype in supertypes {
            inherit(&mut inverses, &self.entities[supertype].inverses, |inverse| &inverse.name);
        }
        for word in line.split('~').skip(1).filter_map(|rest| rest.split(' ').next()) {
            let (name, path) = word.split_once(':').unwrap_or((word, ""));
            let (aggregate, path) = match path.split_once('/') {
                Some((aggregate, path)) => (Some(read_aggregate(aggregate)?), path),
                None => (None, path),
            };
            let (source, attribute) = path.split_once('.').unwrap_or((path, ""));
            let source = self.resolve_entity(source)?;
            let position = self.position(source, attribute).ok_or_else(|| {
                format!("the inverse {name} is for {path}, which is not declared")
            })?;
            inverses.retain(|inherited| !inherited.name.eq_ignore_ascii_case(name));
            inverses.push(Arc::new(Inverse {
                name: name.to_owned(),
                source,
                position,
                min: aggregate.map_or(1, |aggregate| aggregate.min),
                max: aggregate.map_or(Some(1), |aggregate| aggregate.max),
                is_aggregate: aggregate.is_some(),
            }));
        }
        Ok(inverses)
    }
}
