//! Reads `ModelView` elements, with their roots, concepts and rules.

use super::read::Reader;
use super::{
    Applicability, Cardinality, Code, Concept, ConceptId, Demand, Diagnostic, Exchange, ExchangeId,
    Identity, Level, ModelView, NestedConcept, Requirement, Root, RootId, Rule, RuleBody,
    Specialization, ViewId,
};
use super::{Precision, Reach};
use crate::document::xml::Element;
use crate::mvdxml::rule::Connective;

const RULE_ELEMENTS: [&str; 3] = ["TemplateRule", "TemplateRules", "Rules"];
const APPLICABILITY_ELEMENTS: [&str; 2] = ["Applicability", "ApplicabilityRules"];

impl Reader<'_> {
    pub fn view(&mut self, element: &Element<'_>) -> ViewId {
        let id = self.add_view(self.identity(element));
        for exchange in element.list("ExchangeRequirements", "ExchangeRequirement") {
            exchange.attribute("applicability");
            let (identity, next) =
                (self.identity(exchange), ExchangeId::new(self.views.exchanges.len()));
            self.views.views[id.index()].exchanges.push(next);
            self.views.exchanges.push(Exchange { identity });
        }
        for root in element.list("Roots", "ConceptRoot") {
            self.root(root, id);
        }
        let nested = element.list("Views", "ModelView").map(|view| self.view(view)).collect();
        let base = element.children("BaseView").next().map(|base| self.reference(base));
        let view = &mut self.views.views[id.index()];
        view.schemas = Self::words(element, "applicableSchema");
        view.base =
            base.filter(|base| base.id.text.bytes().any(|byte| !matches!(byte, b'0' | b'-')));
        view.nested = nested;
        id
    }

    /// The bare roots of one run form one view, named after the first one's file.
    pub fn bare_root(&mut self, element: &Element<'_>) {
        let view = self.views.bare_roots.unwrap_or_else(|| {
            let stem = std::path::Path::new(self.file_name).file_stem().unwrap_or_default();
            let name = stem.to_string_lossy().into_owned();
            self.add_view(Identity::unwritten(name, self.span(element.name_at.clone())))
        });
        self.views.bare_roots = Some(view);
        self.root(element, view);
    }

    fn add_view(&mut self, identity: Identity) -> ViewId {
        self.views.views.push(ModelView::empty(identity));
        ViewId::new(self.views.views.len() - 1)
    }

    fn root(&mut self, element: &Element<'_>, view: ViewId) -> RootId {
        let id = RootId::new(self.views.roots.len());
        let root = Root {
            identity: self.identity(element),
            view,
            entity: self.name_or_empty(element, "applicableRootEntity"),
            applicability: self.applicability_of_root(element),
            specializations: Vec::new(),
            concepts: Vec::new(),
        };
        self.views.roots.push(root);
        self.views.views[view.index()].roots.push(id);
        for specialization in element.list("Specializations", "Specialization") {
            let overrides =
                self.reaching(Reach::Concept, |this| this.flag(specialization, "override"));
            for named in specialization.children("ConceptRoot") {
                let specialization = self.specialization(named, overrides == Ok(Some(true)), view);
                self.views.roots[id.index()].specializations.push(specialization);
            }
        }
        for concept in element.list("Concepts", "Concept") {
            self.concept(concept, id);
        }
        id
    }

    /// The XSD has a whole root here, and real files a reference to one.
    fn specialization(
        &mut self,
        root: &Element<'_>,
        overrides: bool,
        view: ViewId,
    ) -> Specialization {
        let mut link = self.reference(root);
        let is_inline = root.value("ref").is_none() && !root.children.is_empty();
        if is_inline {
            link.target = Some(self.root(root, view));
        } else {
            // It only repeats what the named root says.
            root.attribute("applicableRootEntity");
        }
        Specialization { root: link, overrides, is_inline }
    }

    /// Bounds may stand on the root as well as on its applicability, and then both hold.
    fn applicability_of_root(&mut self, root: &Element<'_>) -> Option<Applicability> {
        let applicability = self.applicability(root);
        let Ok(Some(own)) = self.occurrences(root) else { return applicability };
        let mut applicability = applicability.unwrap_or_else(|| Applicability {
            demand: Demand { templates: Vec::new(), rule: None },
            occurrences: None,
            messages: Vec::new(),
            span: self.span(root.name_at.clone()),
        });
        let other = applicability.occurrences.unwrap_or(own);
        let max = own.max.into_iter().chain(other.max).min();
        applicability.occurrences = Some(Cardinality { min: own.min.max(other.min), max });
        Some(applicability)
    }

    fn concept(&mut self, element: &Element<'_>, root: RootId) {
        let concept = Concept {
            identity: self.identity(element),
            root,
            demand: self.demand(element),
            requirements: element
                .list("Requirements", "Requirement")
                .map(|r| self.requirement(r))
                .collect(),
            base: self.link(element, "baseConcept"),
            overrides: self.flag(element, "override").is_ok_and(|flag| flag == Some(true)),
        };
        pass_over_repeated_requirements(element, element);
        self.views.roots[root.index()].concepts.push(ConceptId::new(self.views.concepts.len()));
        self.views.concepts.push(concept);
        element.list("SubConcepts", "Concept").for_each(|sub| self.concept(sub, root));
    }

    fn requirement(&mut self, element: &Element<'_>) -> Requirement {
        let expected = Level::words();
        let level = self
            .typed(element, "requirement", &format!("one of {expected}"), |text| text.parse().ok());
        let is_import_only =
            self.typed(element, "applicability", "export, import or both", |text| {
                match text.to_ascii_lowercase().as_str() {
                    "import" => Some(true),
                    "export" | "both" | "default" => Some(false),
                    _ => None,
                }
            });
        Requirement {
            exchange: self.link(element, "exchangeRequirement"),
            is_import_only: is_import_only == Ok(Some(true)),
            level: level.transpose().unwrap_or_else(|| {
                Err(self.fault(
                    Code::InvalidValue,
                    element.name_at.clone(),
                    "this Requirement gives no level",
                ))
            }),
        }
    }

    fn applicability(&mut self, parent: &Element<'_>) -> Option<Applicability> {
        let element = parent.children_among(&APPLICABILITY_ELEMENTS).next()?;
        let mut demand = self.demand(element);
        let occurrences = self.occurrences(element).unwrap_or_else(|fault| {
            demand.rule = Some(self.plain_rule(element, RuleBody::Invalid(fault)));
            None
        });
        let span = self.span(element.name_at.clone());
        Some(Applicability { demand, occurrences, messages: self.messages(element), span })
    }

    fn occurrences(
        &mut self,
        element: &Element<'_>,
    ) -> Result<Option<Cardinality>, Box<Diagnostic>> {
        let [min, max] = self.reaching(Reach::Bounds, |this| {
            ["minOccurrence", "maxOccurrence"]
                .map(|name| this.typed(element, name, "a whole number", |text| text.parse().ok()))
        });
        let (min, max) = (min?, max?);
        Ok(min.or(max).map(|_| Cardinality { min: min.unwrap_or(0), max }))
    }

    fn demand(&mut self, element: &Element<'_>) -> Demand {
        let templates = element.children("Template").map(|t| self.template_ref(t, "")).collect();
        let mut rules = self.rules_in(element);
        let rule = match rules.len() {
            0 | 1 => rules.pop(),
            _ => Some(self.plain_rule(
                element,
                RuleBody::Group { operator: Connective::And, children: rules },
            )),
        };
        Demand { templates, rule }
    }

    fn rules_in(&mut self, parent: &Element<'_>) -> Vec<Rule> {
        parent.children_among(&RULE_ELEMENTS).map(|rule| self.rule(rule)).collect()
    }

    fn plain_rule(&self, element: &Element<'_>, body: RuleBody) -> Rule {
        Rule::plain(body, self.span(element.name_at.clone()))
    }

    fn rule(&mut self, element: &Element<'_>) -> Rule {
        let (is_negated, precision) = (self.flag(element, "negation"), self.precision(element));
        let mut body = match (self.rule_body(element), &is_negated, &precision) {
            (Err(fault), ..) => RuleBody::Invalid(fault),
            (_, Err(fault), _) | (.., Err(fault)) => RuleBody::Invalid(fault.clone()),
            (Ok(body), ..) => body,
        };
        let precision = precision.ok().flatten();
        if let Some(precision) = precision {
            hand_down(precision, &mut body);
        }
        let expected = "required, optional, key, reference, system or calculation";
        let is_optional = self.typed(element, "Usage", expected, |text| {
            match text.to_ascii_lowercase().as_str() {
                "optional" => Some(true),
                "required" | "key" | "reference" | "system" | "calculation" => Some(false),
                _ => None,
            }
        });
        Rule {
            is_negated: is_negated == Ok(Some(true)),
            is_optional: is_optional == Ok(Some(true)),
            condition: self.applicability(element).map(Box::new),
            precision,
            description: element.value("Description").map(str::to_owned),
            messages: self.messages(element),
            ..self.plain_rule(element, body)
        }
    }

    fn rule_body(&mut self, element: &Element<'_>) -> Result<RuleBody, Box<Diagnostic>> {
        let expression = self.expression(element, "Parameters");
        let nested = element.list("References", "Concept").map(|concept| {
            concept.attribute("override");
            NestedConcept {
                name: self.name_or_empty(concept, "name"),
                demand: self.demand(concept),
            }
        });
        let nested: Vec<_> = nested.collect();
        let mut children = self.rules_in(element);
        let operator =
            self.typed(element, "operator", "and, or, nand, nor, xor, nxor or not", |word| {
                Connective::from_word(word)
                    .or(word.eq_ignore_ascii_case("not").then_some(Connective::Nand))
            })?;
        let says_something = expression.is_some() || !nested.is_empty();
        let leaf = RuleBody::Leaf { expression, nested };
        // An operator that inverts holds of one rule too.
        if children.is_empty() && !(says_something && operator.is_some_and(Connective::inverts)) {
            return Ok(leaf);
        }
        if says_something {
            children.insert(0, self.plain_rule(element, leaf));
        }
        Ok(RuleBody::Group { operator: operator.unwrap_or(Connective::And), children })
    }
}

/// A group's precision holds for the rules in it that give none.
fn hand_down(precision: Precision, body: &mut RuleBody) {
    let RuleBody::Group { children, .. } = body else { return };
    for child in children.iter_mut().filter(|child| child.precision.is_none()) {
        child.precision = Some(precision);
        hand_down(precision, &mut child.body);
    }
}

/// IfcDoc repeats a concept's requirements on its rules. Any other there stays unread, and is reported.
fn pass_over_repeated_requirements(concept: &Element<'_>, parent: &Element<'_>) {
    for rule in parent.children.iter().filter(|child| child.was_read.get() && is_rule(child)) {
        for list in rule.children.iter().filter(|child| child.is("Requirements")) {
            let is_repeated = |requirement: &Element<'_>| {
                concept
                    .list("Requirements", "Requirement")
                    .any(|own| rating(own) == rating(requirement))
            };
            if list.children.iter().all(is_repeated) {
                list.pass_over();
            }
        }
        pass_over_repeated_requirements(concept, rule);
    }
}

fn is_rule(element: &Element<'_>) -> bool {
    RULE_ELEMENTS.iter().any(|name| element.is(name))
}

fn rating<'e>(requirement: &'e Element<'_>) -> [Option<&'e str>; 3] {
    ["exchangeRequirement", "requirement", "applicability"].map(|name| requirement.value(name))
}
