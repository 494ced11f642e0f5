//! Reads a file's elements into `Views`: the file itself, and the parts that all elements share.

use std::ops::Range;

use super::source::Settings;
use super::xml::Element;
use super::{
    Code, Diagnostic, Expression, FileId, Identity, Link, Name, Precision, Span, TemplateRef,
    Views, Wording, did_you_mean, standard, units,
};
use crate::mvdxml::rule;
use crate::words::shortened;

pub(super) struct Reader<'r> {
    pub views: &'r mut Views,
    pub file: FileId,
    pub file_name: &'r str,
    pub text: &'r str,
}

impl Reader<'_> {
    /// `None` if `root` is no root element of a view.
    pub fn file(&mut self, root: &Element<'_>) -> Option<Settings> {
        let exchanges_before = self.views.exchanges.len();
        if root.is("mvdXML") {
            self.identity(root);
            root.list("Templates", "ConceptTemplate")
                .for_each(|template| _ = self.template(template));
            root.list("Views", "ModelView").for_each(|view| _ = self.view(view));
        } else if root.is("ConceptTemplate") {
            self.template(root);
        } else if root.is("ConceptRoot") {
            self.bare_root(root);
        } else {
            return None;
        }
        let is_version_1_2 = root.attributes.iter().any(|attribute| {
            let namespace = attribute.value.trim_end_matches('/').to_ascii_lowercase();
            attribute.name.starts_with("xmlns")
                && namespace.contains("mvd")
                && (namespace.ends_with("1.2") || namespace.ends_with("1-2"))
        });
        let declares_exchanges = self.views.exchanges.len() > exchanges_before;
        let mut settings = Settings { is_version_1_2, declares_exchanges, ..Settings::default() };
        for defaults in root.children("DefaultSettings") {
            if let Err(fault) = self.default_settings(defaults, &mut settings) {
                settings.fault = Some(*fault);
            }
        }
        self.note_unknown_content(root);
        if self.views.purpose == super::Purpose::Lint {
            self.note_nonstandard_xml(root, is_version_1_2);
        }
        Some(settings)
    }

    fn default_settings(
        &mut self,
        defaults: &Element<'_>,
        settings: &mut Settings,
    ) -> Result<(), Box<Diagnostic>> {
        settings.precision = self.precision(defaults)?;
        for unit in defaults.children("Units").flat_map(|units| &units.children) {
            // A currency has no kind, and nothing to convert to.
            if unit.is("IfcMonetaryUnit") {
                continue;
            }
            let help = match units::read(unit) {
                Ok((kind, _)) if settings.units.iter().any(|(other, _)| *other == kind) => {
                    Some(format!("it is the second {kind}; keep one"))
                }
                Ok(read) => {
                    settings.units.push(read);
                    continue;
                }
                Err(help) => help,
            };
            let message = "this default unit cannot be read, so numbers cannot be compared";
            let fault =
                Diagnostic::new(Code::InvalidValue, self.span(unit.name_at.clone()), message);
            return Err(self.record(fault.with_help(help)));
        }
        Ok(())
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.file, start: range.start, end: range.end }
    }

    /// Records a fault, and returns it for the element that it breaks.
    pub fn fault(
        &mut self,
        code: Code,
        at: Range<usize>,
        message: impl Into<String>,
    ) -> Box<Diagnostic> {
        self.record(Diagnostic::new(code, self.span(at), message))
    }

    pub fn record(&mut self, diagnostic: Diagnostic) -> Box<Diagnostic> {
        self.views.diagnostics.push(diagnostic.clone());
        Box::new(diagnostic)
    }

    /// Records a fault that breaks nothing.
    pub fn note(&mut self, code: Code, at: &Range<usize>, message: String, help: Option<String>) {
        let diagnostic = Diagnostic::new(code, self.span(at.clone()), message).with_help(help);
        self.views.diagnostics.push(diagnostic);
    }

    /// Reads an optional attribute with `parse`; `expected` says what would have been read.
    pub fn typed<T>(
        &mut self,
        element: &Element<'_>,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Box<Diagnostic>> {
        let Some(attribute) = element.attribute(name).filter(|a| !a.value.trim().is_empty()) else {
            return Ok(None);
        };
        parse(attribute.value.trim()).map(Some).ok_or_else(|| {
            let message = format!("{name} is `{}`; expected {expected}", attribute.value);
            self.fault(Code::InvalidValue, attribute.value_at.clone(), message)
        })
    }

    pub fn flag(
        &mut self,
        element: &Element<'_>,
        name: &str,
    ) -> Result<Option<bool>, Box<Diagnostic>> {
        self.typed(element, name, "true or false", |text| {
            match text.to_ascii_lowercase().as_str() {
                "true" | "1" => Some(true),
                "false" | "0" => Some(false),
                _ => None,
            }
        })
    }

    pub fn precision(
        &mut self,
        element: &Element<'_>,
    ) -> Result<Option<Precision>, Box<Diagnostic>> {
        let is_relative = self.flag(element, "relativePrecision")?.unwrap_or(true);
        let amount = self.typed(element, "precision", "a number, 0 or more", |text| {
            rule::number(text).filter(|amount| *amount >= 0.0)
        })?;
        Ok(amount.map(|amount| Precision { amount, is_relative }))
    }

    pub fn name(&self, element: &Element<'_>, attribute: &str) -> Option<Name> {
        let attribute = element.attribute(attribute).filter(|a| !a.value.trim().is_empty())?;
        Some(Name {
            text: attribute.value.trim().to_owned(),
            span: self.span(attribute.value_at.clone()),
        })
    }

    /// A missing name is empty, and stands at its element.
    pub fn name_or_empty(&self, element: &Element<'_>, attribute: &str) -> Name {
        self.name(element, attribute).unwrap_or_else(|| Name {
            text: String::new(),
            span: self.span(element.name_at.clone()),
        })
    }

    pub fn link<T>(&self, element: &Element<'_>, attribute: &str) -> Option<Link<T>> {
        self.name(element, attribute).map(|id| Link { id, target: None })
    }

    /// The target of an element that refers to another, in any of the ways that files do.
    pub fn reference<T>(&self, element: &Element<'_>) -> Link<T> {
        let [by_ref, by_uuid, by_href] =
            ["ref", "uuid", "href"].map(|attribute| self.name(element, attribute));
        let id = by_ref.or(by_uuid).or(by_href).unwrap_or_else(|| Name {
            text: element.read_text().to_owned(),
            span: self.span(element.name_at.clone()),
        });
        Link { id, target: None }
    }

    pub fn template_ref(&self, element: &Element<'_>, outer_prefix: &str) -> TemplateRef {
        TemplateRef {
            link: self.reference(element),
            prefix: format!("{outer_prefix}{}", element.value("IdPrefix").unwrap_or_default()),
            attach_at: self.name(element, "applicableEntityRuleID"),
            attach_to: self.link(element, "baseTemplate"),
        }
    }

    pub fn identity(&self, element: &Element<'_>) -> Identity {
        let bodies = element.list("Definitions", "Definition").flat_map(|d| d.children("Body"));
        Identity {
            uuid: element.value("uuid").unwrap_or_default().to_owned(),
            name: element.value("name").unwrap_or_default().to_owned(),
            code: element.value("code").map(str::to_owned),
            definitions: bodies.filter_map(|body| self.wording(body)).collect(),
            span: self.span(element.name_at.clone()),
            uuid_span: self.name_or_empty(element, "uuid").span,
        }
    }

    pub fn messages(&self, element: &Element<'_>) -> Vec<Wording> {
        element.children("RuleMessage").filter_map(|message| self.wording(message)).collect()
    }

    fn wording(&self, element: &Element<'_>) -> Option<Wording> {
        // Markup that was not escaped is kept as it is written.
        let text = if element.children.is_empty() {
            &element.text
        } else {
            &self.text[element.content_at.clone()]
        };
        let language = element.value("lang").map(str::to_ascii_lowercase);
        let state = element.value("state").map(str::to_ascii_lowercase);
        (!text.trim().is_empty()).then(|| Wording { language, state, text: text.trim().to_owned() })
    }

    pub fn words(element: &Element<'_>, attribute: &str) -> Vec<String> {
        let words =
            element.value(attribute).unwrap_or_default().split([' ', ',', ';', '\t', '\n', '\r']);
        words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
    }

    pub fn expression(&mut self, element: &Element<'_>, attribute: &str) -> Option<Expression> {
        let attribute = element.attribute(attribute).filter(|a| !a.value.trim().is_empty())?;
        let span = self.span(attribute.value_at.clone());
        let parsed = rule::parse(&attribute.value).map_err(|error| {
            let place = span.narrowed(self.text, &error.range);
            self.record(
                Diagnostic::new(Code::ExpressionSyntax, place, error.message).with_help(error.help),
            )
        });
        Some(Expression { text: attribute.value.to_string(), span, parsed })
    }

    fn note_unknown_content(&mut self, element: &Element<'_>) {
        /// In the standard, and of no consequence to a check.
        const PASSED_OVER: [&str; 12] = [
            "uuid",
            "name",
            "version",
            "status",
            "author",
            "owner",
            "copyright",
            "Description",
            "isPartial",
            "Order",
            "tags",
            "code",
        ];
        if ["Body", "RuleMessage", "Units"].iter().any(|free_form| element.is(free_form)) {
            return;
        }
        for attribute in &element.attributes {
            let is_known = attribute.was_read.get()
                || attribute.name.contains(':')
                || attribute.name == "xmlns"
                || PASSED_OVER.iter().any(|name| attribute.name.eq_ignore_ascii_case(name));
            if !is_known {
                let message =
                    format!("the attribute `{}` of <{}> is skipped", attribute.name, element.name);
                let help = did_you_mean(attribute.name, standard::attributes_of(element.name));
                self.note(Code::UnknownContent, &attribute.name_at, message, help);
            }
        }
        if !element.text_was_read.get() && !element.text.trim().is_empty() {
            let text = shortened(element.text.trim(), 40);
            let message = format!("the text `{text}` inside <{}> is skipped", element.name);
            let help = [("TemplateRule", "Parameters"), ("Constraint", "Expression")]
                .into_iter()
                .find(|(name, _)| element.is(name))
                .map(|(_, attribute)| format!("a rule belongs in the attribute `{attribute}`"));
            self.note(Code::UnknownContent, &element.name_at, message, help);
        }
        for child in &element.children {
            if child.was_read.get() {
                self.note_unknown_content(child);
            } else if !["Link", "Definitions", "Requirements"].iter().any(|name| child.is(name)) {
                let message = format!("<{}> inside <{}> is skipped", child.name, element.name);
                let help = did_you_mean(child.name, standard::children_of(element.name));
                self.note(Code::UnknownContent, &child.name_at, message, help);
            }
        }
    }
}
