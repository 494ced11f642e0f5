use mvdcheck::{Model, ModelReport, Options, Views};

pub use crate::common::*;

pub fn house() -> Model {
    Model::open(project().join("tests/cases/house.ifc")).unwrap()
}

pub fn step(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;FILE_SCHEMA(('{schema}'));ENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn model(records: &str) -> Model {
    Model::from_bytes("model.ifc", step("IFC4", records).into()).unwrap()
}

/// Writes attribute and entity rules from a short form, where `:` gives a RuleID, `{}` holds a
/// constraint, and `@` references a template: `Items:Item(IfcPolyline(Points{[Size]=2}))`.
pub fn template(id: &str, entity: &str, rules: &str) -> String {
    let rules = template_rules(&mut rules.chars().peekable(), true);
    format!(
        r#"<ConceptTemplate uuid="{id}" name="{id}" applicableEntity="{entity}"><Rules>{rules}</Rules></ConceptTemplate>"#
    )
}

fn template_rules(
    text: &mut std::iter::Peekable<std::str::Chars<'_>>,
    are_attributes: bool,
) -> String {
    let mut xml = String::new();
    loop {
        let word: String = std::iter::from_fn(|| text.next_if(|c| !"(){@ ".contains(*c))).collect();
        let (name, rule_id) = word.split_once(':').unwrap_or((&word, ""));
        let mut inside = String::new();
        if text.next_if_eq(&'{').is_some() {
            let expression: String = text.by_ref().take_while(|&c| c != '}').collect();
            inside += &format!(
                r#"<Constraints><Constraint Expression="{}"/></Constraints>"#,
                escaped(&expression)
            );
        }
        if text.next_if_eq(&'@').is_some() {
            let target: String =
                std::iter::from_fn(|| text.next_if(|c| !"() ".contains(*c))).collect();
            let (prefix, target) = target.split_once('+').unwrap_or(("", &target));
            inside += &format!(
                r#"<References IdPrefix="{prefix}"><Template ref="{target}"/></References>"#
            );
        }
        let (own, other) =
            if are_attributes { ("Attribute", "Entity") } else { ("Entity", "Attribute") };
        if text.next_if_eq(&'(').is_some() {
            inside +=
                &format!("<{other}Rules>{}</{other}Rules>", template_rules(text, !are_attributes));
        }
        if !name.is_empty() {
            xml += &format!(
                r#"<{own}Rule {own}Name="{name}" RuleID="{rule_id}">{inside}</{own}Rule>"#
            );
        }
        if text.next() != Some(' ') {
            return xml;
        }
    }
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

pub fn rule(parameters: &str) -> String {
    format!(r#"<TemplateRule Parameters="{}"/>"#, escaped(parameters))
}

pub fn group(operator: &str, rules: &[String]) -> String {
    format!(r#"<TemplateRules operator="{operator}">{}</TemplateRules>"#, rules.concat())
}

pub fn guarded(condition: &str, body: &str) -> String {
    format!(
        "<TemplateRules><Applicability>{}</Applicability>{body}</TemplateRules>",
        rule(condition)
    )
}

/// `levels` is like `A=mandatory B=excluded`.
pub fn concept(name: &str, template: &str, levels: &str, body: &str) -> String {
    let requirement = |level: &str| {
        let (exchange, level) = level.split_once('=').unwrap();
        format!(r#"<Requirement exchangeRequirement="{exchange}" requirement="{level}"/>"#)
    };
    let requirements: String = levels.split_whitespace().map(requirement).collect();
    format!(
        r#"<Concept uuid="{name}" name="{name}"><Template ref="{template}"/><Requirements>{requirements}</Requirements>{body}</Concept>"#
    )
}

pub fn root(entity: &str, inside: &str, concepts: &str) -> String {
    format!(
        "<ConceptRoot name=\"{entity}\" applicableRootEntity=\"{entity}\">{inside}<Concepts>{concepts}</Concepts></ConceptRoot>\n"
    )
}

/// A file with the exchanges `A` and `B`.
pub fn view_xml(templates: &str, roots: &str) -> String {
    let exchanges =
        r#"<ExchangeRequirement uuid="A" name="A"/><ExchangeRequirement uuid="B" name="B"/>"#;
    format!(
        "<mvdXML>\n<Templates>{templates}</Templates>\n<Views><ModelView uuid=\"view\" name=\"View\">\
         <ExchangeRequirements>{exchanges}</ExchangeRequirements>\n<Roots>{roots}</Roots></ModelView></Views></mvdXML>"
    )
}

/// One mandatory concept on the template `t`.
pub fn one_concept(templates: &str, entity: &str, body: &str) -> String {
    view_xml(templates, &root(entity, "", &concept("c", "t", "A=mandatory", body)))
}

pub fn check_with(model: &Model, view: &str, options: &Options) -> ModelReport {
    mvdcheck::check(model, &Views::from_bytes("view.mvdxml", view.into()).unwrap(), options)
        .unwrap()
}

pub fn check(model: &Model, view: &str) -> ModelReport {
    check_with(model, view, &Options::default())
}

/// Each concept as `met | unmet | undetermined`.
pub fn outcomes(report: &ModelReport) -> Vec<String> {
    let numbers =
        |numbers: &Vec<u64>| numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
    report
        .concepts
        .iter()
        .map(|c| [&c.met, &c.unmet, &c.undetermined].map(numbers).join("|"))
        .collect()
}

pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots/engine", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

/// SplitMix64: the same cases on every run and platform.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
