//! Reads `ModelView` elements, with their roots, concepts and rules.

use super::read::Reader;
use super::xml::Element;
use super::{
    Applicability, Cardinality, Code, Concept, ConceptId, Demand, Diagnostic, Exchange, ExchangeId,
    Identity, Level, ModelView, NestedConcept, Requirement, Root, RootId, Rule, RuleBody,
    Specialization, ViewId,
};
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
            self.views.exchanges.push(Exchange { identity, view: id });
        }
        element.list("Roots", "ConceptRoot").for_each(|root| self.root(root, id));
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

    fn root(&mut self, element: &Element<'_>, view: ViewId) {
        let id = RootId::new(self.views.roots.len());
        let mut specializations = Vec::new();
        for specialization in element.list("Specializations", "Specialization") {
            let overrides =
                self.flag(specialization, "override").is_ok_and(|flag| flag == Some(true));
            let named = specialization.children("ConceptRoot");
            specializations
                .extend(named.map(|root| Specialization { root: self.reference(root), overrides }));
        }
        let mut applicability = self.applicability(element);
        if let Ok(Some(occurrences)) = self.occurrences(element) {
            let span = self.span(element.name_at.clone());
            let demand = Demand { templates: Vec::new(), rule: None };
            let bounded = Applicability { demand, occurrences: None, messages: Vec::new(), span };
            applicability.get_or_insert(bounded).occurrences.get_or_insert(occurrences);
        }
        let root = Root {
            identity: self.identity(element),
            view,
            entity: self.name_or_empty(element, "applicableRootEntity"),
            applicability,
            specializations,
            concepts: Vec::new(),
        };
        self.views.roots.push(root);
        self.views.views[view.index()].roots.push(id);
        element.list("Concepts", "Concept").for_each(|concept| self.concept(concept, id));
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
        self.views.roots[root.index()].concepts.push(ConceptId::new(self.views.concepts.len()));
        self.views.concepts.push(concept);
        element.list("SubConcepts", "Concept").for_each(|sub| self.concept(sub, root));
    }

    fn requirement(&mut self, element: &Element<'_>) -> Requirement {
        let expected = Level::ALL.map(Level::word).join(", ");
        let level = self
            .typed(element, "requirement", &format!("one of {expected}"), |text| text.parse().ok());
        Requirement {
            exchange: self.link(element, "exchangeRequirement"),
            is_import_only: element
                .value("applicability")
                .is_some_and(|a| a.eq_ignore_ascii_case("import")),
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
        let mut bound =
            |name| self.typed(element, name, "a whole number", |text| text.parse().ok());
        let (min, max) = (bound("minOccurrence")?, bound("maxOccurrence")?);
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
        let body = self
            .rule_body(element)
            .and_then(|body| is_negated.clone().and(precision.clone()).map(|_| body));
        Rule {
            is_negated: is_negated.is_ok_and(|flag| flag == Some(true)),
            is_optional: element
                .value("Usage")
                .is_some_and(|usage| usage.eq_ignore_ascii_case("optional")),
            condition: self.applicability(element).map(Box::new),
            precision: precision.ok().flatten(),
            description: element.value("Description").map(str::to_owned),
            messages: self.messages(element),
            ..self.plain_rule(element, body.unwrap_or_else(RuleBody::Invalid))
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
        if children.is_empty() {
            return Ok(leaf);
        }
        if says_something {
            children.insert(0, self.plain_rule(element, leaf));
        }
        Ok(RuleBody::Group { operator: operator.unwrap_or(Connective::And), children })
    }
}
