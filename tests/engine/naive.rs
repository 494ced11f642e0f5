//! The evaluator against a plain listing of rows, on random templates, rules and models.

use mvdcheck::OpenOptions;

use crate::support::*;

const WORDS: [&str; 4] = ["a", "b", "cc", ""];
const RULE_IDS: [&str; 3] = ["X", "Y", "Z"];

struct Node {
    is_leaf: bool,
    name: Option<&'static str>,
    tags: Vec<&'static str>,
    next: Option<usize>,
    children: Vec<usize>,
    colour: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Text(&'static str),
    Node(usize),
}

struct AttributeRule {
    name: &'static str,
    rule_id: Option<&'static str>,
    must_be: Option<&'static str>,
    entity_rules: Vec<EntityRule>,
}

struct EntityRule {
    only_leaves: bool,
    rule_id: Option<&'static str>,
    rules: Vec<AttributeRule>,
    reference: Option<(&'static str, usize)>,
}

enum Expression {
    Text(String, bool, &'static str),
    Exists(String, bool),
    Size(String, &'static str, usize),
    IsLeaf(String),
    Same(String, String),
    Not(Box<Expression>),
    Join(Box<Expression>, &'static str, Box<Expression>),
}

/// RuleIDs with their value, if any, and the size at their place.
type Row = Vec<(String, Option<Value>, usize)>;

/// The templates entered on the way, each with its instance.
type Path<'p> = &'p [(usize, usize)];

struct World {
    nodes: Vec<Node>,
    templates: Vec<Vec<AttributeRule>>,
}

fn maybe<T>(random: &mut Random, chances: usize, make: impl FnOnce(&mut Random) -> T) -> Option<T> {
    random.one_in(chances).then(|| make(random))
}

fn several<T>(
    random: &mut Random,
    counts: std::ops::Range<usize>,
    mut make: impl FnMut(&mut Random) -> T,
) -> Vec<T> {
    (0..counts.start + random.below(counts.len())).map(|_| make(random)).collect()
}

fn random_attribute(
    random: &mut Random,
    depth: usize,
    references: std::ops::Range<usize>,
) -> AttributeRule {
    let name = random.pick(&["Name", "Tags", "Colour", "Next", "Children", "Children", "Parents"]);
    let is_simple = matches!(name, "Name" | "Tags" | "Colour");
    let entity_rules =
        several(random, 0..if is_simple || depth == 0 { 1 } else { 3 }, |random| EntityRule {
            only_leaves: random.one_in(2),
            rule_id: maybe(random, 4, |random| random.pick(&RULE_IDS)),
            rules: several(random, 0..3, |random| {
                random_attribute(random, depth - 1, references.clone())
            }),
            reference: maybe(random, 4, |random| {
                (random.pick(&["", "", "P"]), references.start + random.below(references.len()))
            }),
        });
    let must_be = maybe(random, 8, |random| random.pick(&WORDS[..3])).filter(|_| is_simple);
    AttributeRule {
        name,
        rule_id: maybe(random, 2, |random| random.pick(&RULE_IDS)),
        must_be,
        entity_rules,
    }
}

fn random_expression(random: &mut Random, depth: usize) -> Expression {
    let name = |random: &mut Random| {
        format!("{}{}", random.pick(&["", "", "", "P"]), random.pick(&RULE_IDS))
    };
    let inner = |random: &mut Random| Box::new(random_expression(random, depth - 1));
    match random.below(if depth == 0 { 7 } else { 14 }) {
        0..=2 => Expression::Text(name(random), !random.one_in(4), random.pick(&WORDS[..3])),
        3 => Expression::Exists(name(random), random.one_in(2)),
        4 => Expression::Size(name(random), random.pick(&["=", ">", "<"]), random.below(3)),
        5 => Expression::IsLeaf(name(random)),
        6 => Expression::Same(name(random), name(random)),
        7 => Expression::Not(inner(random)),
        _ => Expression::Join(
            inner(random),
            random.pick(&["AND", "AND", "AND", "OR", "XOR", "NAND", "NOR"]),
            inner(random),
        ),
    }
}

impl Expression {
    fn written(&self) -> String {
        match self {
            Self::Text(name, equal, text) => {
                format!("{name}{}'{text}'", if *equal { "=" } else { "!=" })
            }
            Self::Exists(name, wanted) => format!("{name}[Exists]={wanted}"),
            Self::Size(name, operator, size) => format!("{name}[Size]{operator}{size}"),
            Self::IsLeaf(name) => format!("{name}[Type]='Leaf'"),
            Self::Same(left, right) => format!("{left}[Size]={right}[Size]"),
            Self::Not(inner) => format!("NOT ({})", inner.written()),
            Self::Join(left, by, right) => {
                format!("({}) {by} ({})", left.written(), right.written())
            }
        }
    }

    fn names(&self) -> Vec<String> {
        match self {
            Self::Text(name, ..)
            | Self::Exists(name, _)
            | Self::Size(name, ..)
            | Self::IsLeaf(name) => vec![name.clone()],
            Self::Same(left, right) => vec![left.clone(), right.clone()],
            Self::Not(inner) => inner.names(),
            Self::Join(left, _, right) => [left.names(), right.names()].concat(),
        }
    }

    fn holds(&self, row: &Row, world: &World) -> bool {
        let bound = |name: &String| -> Vec<_> {
            row.iter().filter(|b| b.0 == *name).filter_map(|b| Some((b.1?, b.2))).collect()
        };
        let sizes = |name| {
            if bound(name).is_empty() { vec![0] } else { bound(name).iter().map(|b| b.1).collect() }
        };
        match self {
            Self::Text(name, equal, text) => {
                bound(name).iter().any(|b| (b.0 == Value::Text(text)) == *equal)
            }
            Self::Exists(name, wanted) => {
                bound(name).iter().any(|b| b.0 != Value::Text("")) == *wanted
            }
            Self::Size(name, operator, size) => sizes(name)
                .iter()
                .any(|own| ["<", "=", ">"][(own.cmp(size) as i8 + 1) as usize] == *operator),
            Self::IsLeaf(name) => bound(name)
                .iter()
                .any(|b| matches!(b.0, Value::Node(node) if world.nodes[node].is_leaf)),
            Self::Same(left, right) => sizes(left).iter().any(|size| sizes(right).contains(size)),
            Self::Not(inner) => !inner.holds(row, world),
            Self::Join(left, by, right) => {
                let (left, right) = (left.holds(row, world), right.holds(row, world));
                let plain = if by.ends_with("AND") {
                    left && right
                } else if *by == "XOR" {
                    left != right
                } else {
                    left || right
                };
                plain != by.starts_with('N')
            }
        }
    }
}

fn product(left: Vec<Row>, right: Vec<Row>) -> Vec<Row> {
    if left.is_empty() || right.is_empty() {
        return [left, right].concat();
    }
    left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
}

impl World {
    fn random(random: &mut Random) -> Self {
        const NODES: usize = 4;
        let nodes = several(random, NODES..NODES + 1, |random| Node {
            is_leaf: random.one_in(2),
            name: (!random.one_in(4)).then(|| random.pick(&WORDS)),
            tags: several(random, 0..3, |random| random.pick(&WORDS)),
            next: maybe(random, 2, |random| random.below(NODES)),
            children: (0..NODES).filter(|_| random.one_in(3)).collect(),
            colour: maybe(random, 2, |random| random.pick(&WORDS)),
        });
        // The second template may reference itself. It is shallow, or its rows could not be listed.
        let templates = [2, 1].map(|depth| {
            several(random, 1..2 + depth, |random| random_attribute(random, depth, 1..2))
        });
        Self { nodes, templates: templates.into() }
    }

    fn records(&self) -> String {
        let text = |text: Option<&str>| text.map_or("$".to_owned(), |text| format!("'{text}'"));
        let record = |(index, node): (usize, &Node)| {
            let tags: Vec<_> = node.tags.iter().map(|tag| text(Some(tag))).collect();
            let children: Vec<_> =
                node.children.iter().map(|child| format!("#{}", child + 1)).collect();
            let next = node.next.map_or("$".to_owned(), |next| format!("#{}", next + 1));
            let (entity, colour) = if node.is_leaf {
                ("LEAF", format!(",{}", text(node.colour)))
            } else {
                ("NODE", String::new())
            };
            format!(
                "#{}={entity}({},({}),{next},({}){colour});\n",
                index + 1,
                text(node.name),
                tags.join(","),
                children.join(",")
            )
        };
        self.nodes.iter().enumerate().map(record).collect()
    }

    fn short_form(rules: &[AttributeRule]) -> String {
        let entity_rule = |rule: &EntityRule| {
            let reference = rule
                .reference
                .map(|(prefix, template)| format!("@{prefix}+t{template}"))
                .unwrap_or_default();
            let entity = if rule.only_leaves { "Leaf" } else { "Node" };
            format!(
                "{entity}:{}{reference}({})",
                rule.rule_id.unwrap_or(""),
                Self::short_form(&rule.rules)
            )
        };
        let attribute_rule = |rule: &AttributeRule| {
            let constraint =
                rule.must_be.map(|text| format!("{{[Value]='{text}'}}")).unwrap_or_default();
            let entity_rules: Vec<_> = rule.entity_rules.iter().map(entity_rule).collect();
            format!(
                "{}:{}{constraint}({})",
                rule.name,
                rule.rule_id.unwrap_or(""),
                entity_rules.join(" ")
            )
        };
        rules.iter().map(attribute_rule).collect::<Vec<_>>().join(" ")
    }

    /// `None` where the node has no such attribute.
    fn values(&self, node: usize, attribute: &str) -> Option<Vec<Value>> {
        let own = &self.nodes[node];
        Some(match attribute {
            "Name" => own.name.into_iter().map(Value::Text).collect(),
            "Tags" => own.tags.iter().copied().map(Value::Text).collect(),
            "Colour" => own.is_leaf.then_some(own.colour)?.into_iter().map(Value::Text).collect(),
            "Next" => own.next.into_iter().map(Value::Node).collect(),
            "Children" => own.children.iter().copied().map(Value::Node).collect(),
            _ => (0..self.nodes.len())
                .filter(|&other| self.nodes[other].children.contains(&node))
                .map(Value::Node)
                .collect(),
        })
    }

    /// Whether `found` is true of some attribute rule at or beneath these, given its prefix.
    fn any_rule(
        &self,
        rules: &[AttributeRule],
        prefix: &str,
        references: usize,
        found: &dyn Fn(&AttributeRule, &str) -> bool,
    ) -> bool {
        rules.iter().any(|rule| {
            found(rule, prefix)
                || rule.entity_rules.iter().any(|rule| {
                    let referenced =
                        rule.reference.filter(|_| references > 0).is_some_and(|(own, template)| {
                            self.any_rule(
                                &self.templates[template],
                                &format!("{prefix}{own}"),
                                references - 1,
                                found,
                            )
                        });
                    referenced || self.any_rule(&rule.rules, prefix, references, found)
                })
        })
    }

    fn leads_to(&self, rules: &[AttributeRule], prefix: &str, names: &[String]) -> bool {
        self.any_rule(rules, prefix, 3, &|rule, prefix| {
            let rule_ids = rule.entity_rules.iter().map(|rule| rule.rule_id).chain([rule.rule_id]);
            rule_ids.flatten().any(|id| names.contains(&format!("{prefix}{id}")))
        })
    }

    fn matches(&self, rule: &EntityRule, value: Value) -> bool {
        matches!(value, Value::Node(node) if self.nodes[node].is_leaf || !rule.only_leaves)
    }

    fn fits(&self, rule: &EntityRule, value: Value, is_whole: bool, path: Path) -> bool {
        let Value::Node(node) = value else { return false };
        let referenced = rule.reference.filter(|(_, template)| !path.contains(&(*template, node)));
        self.matches(rule, value)
            && !self.any_violated(&rule.rules, node, is_whole, path)
            && !referenced.is_some_and(|(_, t)| {
                self.any_violated(
                    &self.templates[t],
                    node,
                    is_whole,
                    &[path, &[(t, node)]].concat(),
                )
            })
    }

    fn is_met(&self, rule: &AttributeRule, node: usize, is_whole: bool, path: Path) -> bool {
        self.values(node, rule.name).into_iter().flatten().any(|value| {
            value != Value::Text("")
                && rule.must_be.is_none_or(|text| value == Value::Text(text))
                && (rule.entity_rules.is_empty()
                    || rule.entity_rules.iter().any(|rule| self.fits(rule, value, is_whole, path)))
        })
    }

    fn any_violated(
        &self,
        rules: &[AttributeRule],
        node: usize,
        is_whole: bool,
        path: Path,
    ) -> bool {
        rules.iter().any(|rule| {
            let Some(values) = self.values(node, rule.name) else { return false };
            let counts = is_whole
                || self
                    .any_rule(std::slice::from_ref(rule), "", 2, &|rule, _| rule.must_be.is_some());
            let is_wanted = rule.must_be.is_some()
                || (rule.name != "Parents" && values.iter().any(|v| *v != Value::Text("")));
            counts && is_wanted && !self.is_met(rule, node, is_whole, path)
        })
    }

    fn holds_alone(&self, node: usize) -> bool {
        let rank = |rule: &AttributeRule| {
            [["Parents"; 2], ["Next", "Children"]]
                .iter()
                .position(|names| names.contains(&rule.name))
        };
        let (rules, leading) =
            (&self.templates[0], self.templates[0].iter().map(rank).max().unwrap());
        !self.any_violated(rules, node, true, &[])
            && rules.iter().any(|rule| rank(rule) == leading && self.is_met(rule, node, true, &[]))
    }

    fn rows(
        &self,
        rules: &[AttributeRule],
        node: usize,
        prefix: &str,
        names: &[String],
        path: Path,
    ) -> Vec<Row> {
        let named = |rule_id: Option<&str>| {
            rule_id.map(|id| format!("{prefix}{id}")).filter(|id| names.contains(id))
        };
        let of_attribute = |rule: &AttributeRule| {
            let values = self.values(node, rule.name).unwrap_or_default();
            let mut rows = Vec::new();
            for &value in values
                .iter()
                .filter(|&&value| rule.must_be.is_none_or(|text| value == Value::Text(text)))
            {
                let fitting: Vec<_> = rule
                    .entity_rules
                    .iter()
                    .filter(|rule| self.fits(rule, value, false, &[]))
                    .collect();
                if fitting.is_empty()
                    && rule.entity_rules.iter().any(|rule| self.matches(rule, value))
                {
                    continue;
                }
                let size = if let (Value::Text(text), false) = (value, rule.name == "Tags") {
                    text.len()
                } else {
                    values.len()
                };
                let mut own =
                    Vec::from_iter(named(rule.rule_id).map(|id| vec![(id, Some(value), size)]));
                for rule in fitting {
                    let Value::Node(child) = value else { unreachable!() };
                    let count =
                        values.iter().filter(|&&value| self.fits(rule, value, false, &[])).count();
                    own = product(
                        own,
                        Vec::from_iter(
                            named(rule.rule_id).map(|id| vec![(id, Some(value), count)]),
                        ),
                    );
                    own = product(own, self.rows(&rule.rules, child, prefix, names, path));
                    if let Some((own_prefix, t)) =
                        rule.reference.filter(|(_, t)| !path.contains(&(*t, child)))
                    {
                        let path = [path, &[(t, child)]].concat();
                        own = product(
                            own,
                            self.rows(
                                &self.templates[t],
                                child,
                                &format!("{prefix}{own_prefix}"),
                                names,
                                &path,
                            ),
                        );
                    }
                }
                rows.extend(own);
            }
            if rows.is_empty() {
                Vec::from_iter(named(rule.rule_id).map(|id| vec![(id, None, 0)]))
            } else {
                rows
            }
        };
        rules
            .iter()
            .filter(|rule| self.leads_to(std::slice::from_ref(rule), prefix, names))
            .map(of_attribute)
            .fold(Vec::new(), product)
    }

    /// `None` for a rule that names a RuleID which the template lacks.
    fn decide(&self, expression: &Expression, node: usize) -> Option<bool> {
        if let Expression::Not(inner) = expression {
            return self.decide(inner, node).map(|holds| !holds);
        }
        let (rules, names) = (&self.templates[0], expression.names());
        names.iter().all(|name| self.leads_to(rules, "", std::slice::from_ref(name))).then(|| {
            let rows = product(vec![Row::new()], self.rows(rules, node, "", &names, &[]));
            !self.any_violated(rules, node, false, &[])
                && rows.iter().any(|row| expression.holds(row, self))
        })
    }
}

#[test]
fn the_evaluator_agrees_with_listing_every_row() {
    let open = OpenOptions::default()
        .schema(project().join("tests/engine/graph.exp").to_str().unwrap())
        .unwrap();
    let mut counts = [0; 3];
    for seed in 0..400 {
        let random = &mut Random(seed);
        let world = World::random(random);
        let expressions = several(random, 16..17, |random| random_expression(random, 2));
        let bodies =
            expressions.iter().map(|expression| rule(&expression.written())).chain([String::new()]);
        let concepts: String =
            bodies.map(|body| concept("c", "t0", "A=mandatory B=excluded", &body)).collect();
        let forms: Vec<_> = world.templates.iter().map(|rules| World::short_form(rules)).collect();
        let templates = template("t0", "Node", &forms[0]) + &template("t1", "Node", &forms[1]);
        let model = open.read("graph.stp", step("GRAPH", &world.records()).into()).unwrap();
        let report = check(&model, &view_xml(&templates, &root("Node", "", &concepts)));
        for (index, concept) in report.concepts.iter().enumerate() {
            for node in 0..world.nodes.len() {
                let expected = expressions
                    .get(index)
                    .map_or_else(|| Some(world.holds_alone(node)), |e| world.decide(e, node));
                let outcome = expected.map_or(2, |holds| usize::from(!holds));
                counts[outcome] += 1;
                let rule = expressions.get(index).map(Expression::written);
                assert!(
                    [&concept.met, &concept.unmet, &concept.undetermined][outcome]
                        .contains(&(node as u64 + 1)),
                    "seed {seed}: {rule:?} on #{} should be {expected:?}\n{forms:#?}\n{}",
                    node + 1,
                    world.records()
                );
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 2_000), "each outcome is exercised: {counts:?}");
}
