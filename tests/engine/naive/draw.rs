//! Draws a case from a seed.

use super::case::{
    AttributeRule, Body, Case, Condition, EntityRule, Expression, MAIN_TEMPLATE, NestedConcept,
    Node, Reference, Rule, Template, family,
};
use crate::support::Random;

const NODES: usize = 4;
const MESH_NODES: usize = 5;
const CONCEPTS: usize = 20;
const WORDS: [&str; 3] = ["a", "b", "cc"];
const TEXTS: [&str; 4] = ["a", "b", "cc", ""];
/// Few, so that one often lies in several places.
const RULE_IDS: [&str; 6] = ["U", "V", "W", "X", "Y", "Z"];
/// The one that entity rules reference, its own too. It is shallow, or rows could not be listed.
const REFERENCED_TEMPLATE: usize = 1;

pub fn case(seed: u64) -> Case {
    let random = &mut Random(seed);
    let nodes = (0..NODES).map(|_| node(random)).collect();
    let mut case =
        Case { nodes, templates: templates(random), selection: None, concepts: vec![None] };
    while !is_small_enough(&case) {
        case.templates = templates(random);
    }
    let mut rules = Rules::new(&case, MAIN_TEMPLATE, random);
    let selection = rules.random.one_in(6).then(|| rules.expression(0));
    let concepts: Vec<_> = (0..CONCEPTS).map(|index| Some(rules.rule(index % 3))).collect();
    case.selection = selection;
    case.concepts.extend(concepts);
    case
}

/// More nodes, and a template that always references itself, so that there are many ways round.
pub fn mesh(seed: u64) -> Case {
    let random = &mut Random(seed);
    let mut nodes: Vec<_> = (0..MESH_NODES).map(|_| node(random)).collect();
    for node in &mut nodes {
        node.next = random.one_in(2).then(|| random.below(MESH_NODES));
        node.children = (0..MESH_NODES).filter(|_| random.one_in(4)).collect();
    }
    let templates = vec![mesh_template(random), mesh_template(random)];
    let mut case = Case { nodes, templates, selection: None, concepts: vec![None] };
    let mut rules = Rules::new(&case, MAIN_TEMPLATE, random);
    rules.may_compare_values = false;
    let concepts: Vec<_> = (0..CONCEPTS / 2).map(|_| Some(rules.rule(0))).collect();
    case.concepts.extend(concepts);
    case
}

fn mesh_template(random: &mut Random) -> Template {
    let mut rules = Vec::new();
    for (name, rule_id) in [("Name", "U"), ("Colour", "V")] {
        if !random.one_in(4) {
            let (rule_id, must_be) = (Some(rule_id), maybe(random, 12, &WORDS));
            let entity_rules = Vec::new();
            rules.push(AttributeRule { name, rule_id, must_be, cardinality: None, entity_rules });
        }
    }
    for name in ["Children", random.pick(&["Next", "Parents"])] {
        let prefix = if random.one_in(8) { "P" } else { "" };
        let reference = Some(Reference { prefix, template: REFERENCED_TEMPLATE });
        let only_leaves = random.one_in(8);
        rules.push(AttributeRule {
            name,
            rule_id: maybe(random, 6, &["W"]),
            must_be: None,
            cardinality: maybe(random, 8, &["OneToMany", "OneToMany", "ZeroToOne"]),
            entity_rules: vec![EntityRule {
                only_leaves,
                rule_id: None,
                rules: Vec::new(),
                reference,
            }],
        });
        if random.one_in(2) {
            break;
        }
    }
    Template { only_leaves: false, rules, sub_templates: Vec::new() }
}

/// Rows multiply with each place of a RuleID, and all of them are to be listed.
fn is_small_enough(case: &Case) -> bool {
    (0..case.templates.len()).all(|template| case.definitions(template).len() <= 16)
}

fn maybe<T: Copy>(random: &mut Random, chances: usize, choices: &[T]) -> Option<T> {
    random.one_in(chances).then(|| random.pick(choices))
}

fn node(random: &mut Random) -> Node {
    Node {
        is_leaf: random.one_in(2),
        name: (!random.one_in(4)).then(|| random.pick(&TEXTS)),
        tags: (0..random.below(3)).map(|_| random.pick(&TEXTS)).collect(),
        next: random.one_in(2).then(|| random.below(NODES)),
        children: (0..NODES).filter(|_| random.below(5) < 2).collect(),
        colour: maybe(random, 2, &TEXTS),
    }
}

fn templates(random: &mut Random) -> Vec<Template> {
    let mut templates = vec![template(random, 2), template(random, 1)];
    for parent in [MAIN_TEMPLATE, REFERENCED_TEMPLATE] {
        if random.one_in(5) {
            add_sub_templates(random, &mut templates, parent);
            if random.one_in(3) {
                let last = templates.len() - 1;
                add_sub_templates(random, &mut templates, last);
            }
        }
    }
    avoid_open_questions(&mut templates);
    templates
}

/// Takes out of the referenced templates what the semantics give no one answer for.
fn avoid_open_questions(templates: &mut [Template]) {
    let referenced = family(templates, REFERENCED_TEMPLATE);
    let expression_picks_stand_ins = referenced.iter().any(|&each| {
        !templates[each].rules.is_empty() && !templates[each].sub_templates.is_empty()
    });
    for each in referenced {
        for rule in &mut templates[each].rules {
            if expression_picks_stand_ins {
                make_plain(rule);
            }
            // On a circle in the model, a node could fit exactly if it does not.
            let is_recursive = rule.entity_rules.iter().any(|rule| rule.reference.is_some());
            if is_recursive && matches!(rule.cardinality, Some("Zero" | "One" | "ZeroToOne")) {
                rule.cardinality = Some("OneToMany");
            }
        }
    }
}

/// It is open whether a value must fit the parent's constraints or the stand-in's. A parent
/// that references itself has a test of its own, as the listing does not follow that.
fn make_plain(rule: &mut AttributeRule) {
    (rule.must_be, rule.cardinality) = (None, None);
    for entity_rule in &mut rule.entity_rules {
        entity_rule.reference = None;
        entity_rule.rules.iter_mut().for_each(make_plain);
    }
}

fn add_sub_templates(random: &mut Random, templates: &mut Vec<Template>, parent: usize) {
    if random.one_in(3) {
        templates[parent].rules.clear();
    }
    for _ in 0..1 + random.below(2) {
        let index = templates.len();
        templates.push(template(random, usize::from(parent == MAIN_TEMPLATE)));
        templates[parent].sub_templates.push(index);
    }
}

fn template(random: &mut Random, depth: usize) -> Template {
    Template {
        only_leaves: random.one_in(3),
        rules: (0..1 + random.below(2) + depth / 2)
            .map(|_| attribute_rule(random, depth))
            .collect(),
        sub_templates: Vec::new(),
    }
}

fn attribute_rule(random: &mut Random, depth: usize) -> AttributeRule {
    let mut rule = AttributeRule {
        name: random.pick(&["Name", "Tags", "Colour", "Next", "Children", "Children", "Parents"]),
        rule_id: (!random.one_in(3)).then(|| random.pick(&RULE_IDS)),
        must_be: None,
        cardinality: maybe(random, 10, &["Zero", "One", "ZeroToOne", "OneToMany", "_asSchema"]),
        entity_rules: Vec::new(),
    };
    if !rule.leads_to_nodes() {
        rule.must_be = maybe(random, 12, &WORDS);
    } else if depth > 0 {
        for _ in 0..random.pick(&[0, 1, 1, 2]) {
            rule.entity_rules.push(entity_rule(random, depth - 1));
        }
    }
    rule
}

fn entity_rule(random: &mut Random, depth: usize) -> EntityRule {
    EntityRule {
        only_leaves: random.one_in(3),
        rule_id: maybe(random, 4, &RULE_IDS),
        rules: (0..random.below(3)).map(|_| attribute_rule(random, depth)).collect(),
        reference: maybe(random, 4, &["", "P"])
            .map(|prefix| Reference { prefix, template: REFERENCED_TEMPLATE }),
    }
}

/// Draws rules on one template.
struct Rules<'a> {
    case: &'a Case,
    random: &'a mut Random,
    names: Vec<String>,
    is_in_condition: bool,
    is_in_nested_concept: bool,
    /// Such a rule has a row for every way, which over a mesh passes a limit.
    may_compare_values: bool,
}

impl<'a> Rules<'a> {
    fn new(case: &'a Case, template: usize, random: &'a mut Random) -> Self {
        let mut names: Vec<_> =
            case.definitions(template).into_iter().map(|found| found.name).collect();
        names.retain(|name| !name.starts_with("PP"));
        names.sort();
        names.dedup();
        Self {
            case,
            random,
            names,
            is_in_condition: false,
            is_in_nested_concept: false,
            may_compare_values: true,
        }
    }

    /// Now and then one that the template lacks, which breaks the rule.
    fn name(&mut self) -> String {
        if self.names.is_empty() || self.random.one_in(100) {
            return "Absent".to_owned();
        }
        self.names[self.random.below(self.names.len())].clone()
    }

    fn rule(&mut self, depth: usize) -> Rule {
        let body =
            if depth > 0 && !self.random.one_in(3) { self.group(depth - 1) } else { self.single() };
        let has_condition =
            !self.is_in_condition && !self.is_in_nested_concept && self.random.one_in(4);
        Rule {
            body,
            is_negated: self.random.one_in(8),
            is_optional: self.random.one_in(10),
            condition: has_condition.then(|| Box::new(self.condition())),
        }
    }

    fn group(&mut self, depth: usize) -> Body {
        Body::Group {
            operator: self
                .random
                .pick(&["and", "and", "or", "or", "nand", "nor", "not", "xor", "nxor"]),
            children: (0..self.random.pick(&[0, 1, 1, 2, 2, 2, 2, 3, 3]))
                .map(|_| self.rule(depth))
                .collect(),
        }
    }

    fn single(&mut self) -> Body {
        let mut nested = Vec::new();
        if !self.is_in_condition && !self.is_in_nested_concept && self.random.one_in(6) {
            let name = self.name();
            for _ in 0..1 + self.random.below(2) {
                nested.push(self.nested_concept(name.clone()));
            }
        }
        let is_blank = self.random.one_in(if nested.is_empty() { 30 } else { 3 });
        Body::Single { expression: (!is_blank).then(|| self.parameters()), nested }
    }

    fn condition(&mut self) -> Condition {
        let own_template = maybe(self.random, 8, &[MAIN_TEMPLATE, REFERENCED_TEMPLATE]);
        let mut rules = Rules::new(self.case, own_template.unwrap_or(MAIN_TEMPLATE), self.random);
        rules.is_in_condition = true;
        rules.may_compare_values = self.may_compare_values;
        let depth = rules.random.pick(&[0, 0, 1]);
        let mut rule = rules.rule(depth);
        // A condition without parameters would select everything.
        if rule.names().is_empty() || rules.random.one_in(5) {
            rule = rules.asking_for_no_value();
        }
        Condition {
            own_template,
            rule,
            min: maybe(self.random, 6, &[0, 1, 2]),
            max: maybe(self.random, 6, &[0, 1, 2]),
        }
    }

    fn asking_for_no_value(&mut self) -> Rule {
        let expression = Some(Expression::Exists { name: self.name(), wanted: false });
        let body = Body::Single { expression, nested: Vec::new() };
        Rule { body, is_negated: false, is_optional: false, condition: None }
    }

    fn nested_concept(&mut self, name: String) -> NestedConcept {
        let template = self.random.below(self.case.templates.len());
        let mut rules = Rules::new(self.case, template, self.random);
        rules.is_in_nested_concept = true;
        rules.may_compare_values = self.may_compare_values;
        let depth = rules.random.below(2);
        let rule = (!rules.random.one_in(8)).then(|| rules.rule(depth));
        NestedConcept { name, template, rule }
    }

    /// `[Unique]` is only drawn alone or in a conjunction, where "the rest of the expression" has
    /// one meaning.
    fn parameters(&mut self) -> Expression {
        let depth = self.random.below(3);
        if self.is_in_condition
            || self.is_in_nested_concept
            || !self.may_compare_values
            || !self.random.one_in(6)
        {
            return self.expression(depth);
        }
        let unique = Expression::Unique { name: self.name(), wanted: !self.random.one_in(3) };
        if depth == 0 {
            return unique;
        }
        Expression::Join(Box::new(self.expression(depth - 1)), "AND", Box::new(unique))
    }

    fn expression(&mut self, depth: usize) -> Expression {
        match self.random.below(if depth == 0 { 8 } else { 16 }) {
            0..=2 => Expression::Text {
                name: self.name(),
                is_equal: !self.random.one_in(3),
                text: self.random.pick(&WORDS),
            },
            3 | 4 => Expression::Exists { name: self.name(), wanted: !self.random.one_in(3) },
            5 => Expression::Size {
                name: self.name(),
                operator: self.random.pick(&["=", ">", "<"]),
                size: self.random.below(3),
            },
            6 => Expression::IsLeaf { name: self.name() },
            7 if !self.may_compare_values => self.expression(0),
            7 => Expression::SameSize { left: self.name(), right: self.name() },
            8 => Expression::Not(Box::new(self.expression(depth - 1))),
            _ => Expression::Join(
                Box::new(self.expression(depth - 1)),
                self.random.pick(&["AND", "AND", "AND", "OR", "OR", "XOR", "NXOR", "NAND", "NOR"]),
                Box::new(self.expression(depth - 1)),
            ),
        }
    }
}
