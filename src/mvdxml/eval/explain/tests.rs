//! What is remembered never changes a sentence, and spares the work that it should.

use std::fmt::Write;

use super::{Explainer, Sentences};
use crate::model::{Instance, Model};
use crate::mvdxml::eval::{Evaluation, Evaluator, Truth};
use crate::mvdxml::plan::Plan;
use crate::mvdxml::view::ViewSet;
use crate::{Options, Severity};

/// The built-in "Property Sets with Override".
const TEMPLATE: &str = "e26040e8-82e2-4f6a-bc63-ac8e6da2d0ae";

fn rule(parameters: &str) -> String {
    format!(r#"<TemplateRule Parameters="{parameters}"/>"#)
}

fn group(operator: &str, rules: &[&str]) -> String {
    format!(r#"<TemplateRules operator="{operator}">{}</TemplateRules>"#, rules.concat())
}

fn views(bodies: &[String]) -> ViewSet {
    let mut concepts = String::new();
    for (index, body) in bodies.iter().enumerate() {
        write!(
            concepts,
            r#"<Concept uuid="c{index}"><Template ref="{TEMPLATE}"/>{body}</Concept>"#
        )
        .unwrap();
    }
    let xml = format!(
        r#"<mvdXML><Views><ModelView uuid="v"><Roots><ConceptRoot applicableRootEntity="IfcElement">
        <Concepts>{concepts}</Concepts></ConceptRoot></Roots></ModelView></Views></mvdXML>"#
    );
    crate::Views::from_bytes("view.mvdxml", xml.into()).unwrap().mvdxml
}

/// A model in millimetres, written record by record.
struct Draft {
    records: String,
    next: usize,
    random: u64,
}

impl Draft {
    fn new(seed: u64) -> Self {
        let records = "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));
            #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);";
        Self { records: records.to_owned(), next: 5, random: seed }
    }

    fn add(&mut self, record: &str) -> String {
        self.next += 1;
        writeln!(self.records, "#{}={record};", self.next).unwrap();
        format!("#{}", self.next)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        (self.random >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn property(&mut self, name: &str) -> String {
        if let Some(inner) = name.strip_prefix('>') {
            let inner = self.property(inner);
            return self.add(&format!("IFCCOMPLEXPROPERTY('Group',$,'use',({inner}))"));
        }
        let value = self.pick(&[
            "$,$",
            "IFCLABEL('F30'),$",
            "IFCLABEL('f30'),$",
            "IFCLENGTHMEASURE(900.),$",
            "IFCLENGTHMEASURE(0.8),#4",
        ]);
        match self.below(20) {
            0 => self.add(&format!("IFCPROPERTYLISTVALUE('{name}',$,(IFCLABEL('F30')),$)")),
            1 => self.add(&format!("IFCPROPERTYREFERENCEVALUE('{name}',$,$,$)")),
            _ => self.add(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value})")),
        }
    }

    /// Few layouts with many values, where some sets and some properties are shared.
    fn sets(
        &mut self,
        layouts: &[Vec<(&str, Vec<&str>)>],
        shared: &mut Vec<(String, String)>,
    ) -> Vec<String> {
        let mut sets = Vec::new();
        for (name, properties) in self.pick(layouts) {
            let mut members = Vec::new();
            for property in &properties {
                members.push(self.new_or_shared(property, shared, |this| this.property(property)));
            }
            let set = format!("IFCPROPERTYSET($,$,'{name}',$,({}))", members.join(","));
            sets.push(
                self.new_or_shared(&format!("{name}{properties:?}"), shared, |this| this.add(&set)),
            );
        }
        sets
    }

    fn new_or_shared(
        &mut self,
        key: &str,
        shared: &mut Vec<(String, String)>,
        new: impl FnOnce(&mut Self) -> String,
    ) -> String {
        match shared.iter().rfind(|(known, _)| known == key) {
            Some((_, label)) if self.below(3) == 0 => label.clone(),
            _ => {
                let label = new(self);
                shared.push((key.to_owned(), label.clone()));
                label
            }
        }
    }

    fn finish(self, schema: &str) -> Model {
        let records = self.records;
        let text = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
        );
        Model::from_bytes("model.ifc", text.into()).unwrap()
    }
}

fn random_model(seed: u64) -> Model {
    let (mut draft, mut layouts, mut shared) = (Draft::new(seed), Vec::new(), Vec::new());
    for _ in 0..3 {
        let mut sets = Vec::new();
        for _ in 0..draft.below(4) {
            let names = ["Rating", "rating", "Width", "Other", ">Rating"];
            let properties = (0..1 + draft.below(2)).map(|_| draft.pick(&names)).collect();
            sets.push((draft.pick(&["Common", "Common", "Comon", "Data"]), properties));
        }
        layouts.push(sets);
    }
    for _ in 0..50 {
        let entity = draft.pick(&["IFCWALL", "IFCWALL", "IFCWALL", "IFCBEAM"]);
        let element = draft.add(&format!("{entity}($,$,$,$,$,$,$,$)"));
        for set in draft.sets(&layouts, &mut shared) {
            draft.add(&format!("IFCRELDEFINESBYPROPERTIES($,$,$,$,({element}),{set})"));
        }
        if draft.below(2) == 0 {
            let sets = draft.sets(&layouts[..2], &mut shared).join(",");
            let of_type = draft.add(&format!("IFCTYPEOBJECT($,$,'Type',$,$,({sets}))"));
            let of_type = draft.new_or_shared("type", &mut shared, |_| of_type);
            draft.add(&format!("IFCRELDEFINESBYTYPE($,$,$,$,({element}),{of_type})"));
        }
    }
    draft.finish(if seed.is_multiple_of(2) { "IFC4" } else { "IFC2X3" })
}

fn varied_rules() -> Vec<String> {
    let rating = rule("PsetName='Common' AND PropertyName='Rating' AND Value='F30'");
    let width = rule("PsetName='Data' AND PropertyName='Width' AND Value>850");
    let named = rule("PsetName='Common' AND PropertyName='Rating'");
    let of_type = rule("TypePsetName='Common' AND TypePropertyName='Rating' AND TypeValue='F30'");
    let mut rules = vec![
        group("or", &[&rating, &group("and", &[&group("nor", &[&named]), &of_type])]),
        group("or", &[&rating, &rule("PsetName='Data' AND PropertyName='Rating'")]),
        rule("PropertyName='Rating' AND Value[Exists]=TRUE"),
        rule("PsetName='Data' AND TypePropertyName='Rating' AND TypeValue='F30'"),
        rule("(PsetName='Data' AND Value='F30') OR (PsetName='Common' AND PropertyName='Width')"),
        rule("PsetName='Common' AND Properties[Size]>1"),
        rule("PropertyName=reg'W.*' AND Value>850"),
        rule("PsetName='Data'"),
        rule("TypeValue>850"),
        rule("Properties[Size]>1"),
        rule("PredefinedType='SHEAR'"),
        String::new(),
    ];
    for operator in ["and", "or", "xor", "nor"] {
        rules.push(group(operator, &[&rating, &width, &rule("PropertyName='Other'")]));
    }
    rules.extend([rating, width, named, of_type]);
    rules
}

fn elements(model: &Model) -> impl Iterator<Item = Instance> {
    model.instances_of(model.schema().entity_named("IfcElement").unwrap())
}

#[test]
fn a_recalled_wording_is_the_one_that_would_be_worked_out() {
    let views = views(&varied_rules());
    let (mut findings, mut worked_out) = (0, 0);
    for seed in 0..10 {
        let model = random_model(seed);
        let plan = Plan::new(&views, model.schema(), &Options::default()).unwrap();
        let evaluation = Evaluation::new(&plan, &model);
        let mut explainer = Explainer::new(Evaluator::new(&evaluation), None);
        for instance in elements(&model) {
            for (index, concept) in plan.concepts.iter().enumerate() {
                let mut fresh = Explainer::new(Evaluator::new(&evaluation), None);
                let is_met = fresh.evaluator.outcome(concept, instance) == Truth::True;
                let severity = [Severity::Error, Severity::Warning][instance.index() % 5 / 4];
                explainer.rows.clear();
                assert_eq!(
                    explainer.explain(concept, instance, is_met, severity),
                    fresh.explain(concept, instance, is_met, severity),
                    "seed {seed}, concept {index}, {}",
                    model.label(instance)
                );
                findings += 1;
                worked_out += usize::from(!explainer.rows.is_empty());
            }
        }
    }
    assert!(worked_out < findings * 4 / 5, "{worked_out} of {findings} were not recalled");
}

/// Explains the one concept on each element; with the number of values read for the last.
fn explain_all(model: &Model, body: String, severity: Severity) -> (Sentences, u64) {
    let views = views(&[body]);
    let plan = Plan::new(&views, model.schema(), &Options::default()).unwrap();
    let evaluation = Evaluation::new(&plan, model);
    let mut explainer = Explainer::new(Evaluator::new(&evaluation), None);
    let mut last = None;
    for instance in elements(model) {
        let before = explainer.evaluator.work;
        let sentences = explainer.explain(&plan.concepts[0], instance, false, severity);
        let rows = explainer.rows.iter().flat_map(|(_, sample)| sample).flat_map(|s| &s.rows);
        last = Some((sentences, explainer.evaluator.work - before + rows.count() as u64));
    }
    last.unwrap()
}

#[test]
fn a_large_shared_set_gives_few_rows() {
    let mut draft = Draft::new(0);
    let properties: Vec<_> = (0..2000).map(|n| draft.property(&format!("P{n}"))).collect();
    let set = draft.add(&format!("IFCPROPERTYSET($,$,'Data',$,({}))", properties.join(",")));
    for _ in 0..2 {
        let wall = draft.add("IFCWALL($,$,$,$,$,$,$,$,$)");
        draft.add(&format!("IFCRELDEFINESBYPROPERTIES($,$,$,$,({wall}),{set})"));
    }
    let body = rule("PsetName='Data' AND PropertyName='P1999' AND Value='F90'");
    let (_, read) = explain_all(&draft.finish("IFC4"), body, Severity::Error);
    assert!(read < 100, "{read}");
}

#[test]
fn the_key_of_a_cause_has_neither_should_nor_units() {
    let mut draft = Draft::new(0);
    let wall = draft.add("IFCWALL($,$,$,$,$,$,$,$,$)");
    let width = draft.add("IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(810.),$)");
    let set = draft.add(&format!("IFCPROPERTYSET($,$,'Data',$,({width}))"));
    draft.add(&format!("IFCRELDEFINESBYPROPERTIES($,$,$,$,({wall}),{set})"));
    let model = draft.finish("IFC4");
    let too_narrow = "PropertyName='Width' AND Value>850";
    for (parameters, severity, cause, key) in [
        (
            too_narrow,
            Severity::Warning,
            "the property 'Width' should be more than 850 mm; it has another value",
            Some("the property 'Width' must be more than 850; it has another value"),
        ),
        (
            too_narrow,
            Severity::Error,
            "the property 'Width' must be more than 850 mm; it has another value",
            Some("the property 'Width' must be more than 850; it has another value"),
        ),
        (
            "PsetName='should'",
            Severity::Warning,
            "the set should is recommended; it has no such set",
            Some("the set should is required; it has no such set"),
        ),
        ("PsetName='A'", Severity::Error, "the set A is required; it has no such set", None),
    ] {
        let (sentences, _) = explain_all(&model, rule(parameters), severity);
        assert_eq!((&*sentences.cause, sentences.cause_key.as_deref()), (cause, key));
    }
}
