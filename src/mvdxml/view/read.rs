//! Reads a file's elements into a `ViewSet`: the file itself, and the parts that all elements share.

use std::ops::Range;

use super::Reach;
use super::source::Settings;
use super::{
    Code, Diagnostic, Expression, FileId, Identity, Link, Name, Precision, Span, TemplateRef,
    ViewSet, Wording, units,
};
use crate::document::xml::Element;
use crate::mvdxml::rule;

pub(super) struct Reader<'r> {
    pub views: &'r mut ViewSet,
    pub file: FileId,
    pub file_name: &'r str,
    pub text: &'r str,
    pub default_precision: Option<Precision>,
}

impl Reader<'_> {
    /// `None` if `root` is no root element of a view.
    pub fn file(&mut self, root: &Element<'_>) -> Option<Settings> {
        let exchanges_before = self.views.exchanges.len();
        let mut settings = Settings::default();
        for defaults in root.children("DefaultSettings") {
            if let Err(fault) = self.default_settings(defaults, &mut settings) {
                settings.fault = Some(*fault);
            }
        }
        self.default_precision = settings.precision;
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
        settings.is_version_1_2 = is_version_1_2;
        settings.declares_exchanges = self.views.exchanges.len() > exchanges_before;
        self.note_skipped_content(root);
        if self.views.purpose == crate::document::Purpose::Lint {
            self.note_nonstandard_xml(root, is_version_1_2);
        }
        Some(settings)
    }

    fn default_settings(
        &mut self,
        defaults: &Element<'_>,
        settings: &mut Settings,
    ) -> Result<(), Box<Diagnostic>> {
        let precision = self.reaching(Reach::Numbers, |this| this.precision(defaults));
        // Each list counts as read, even past a fault.
        let lists: Vec<_> = defaults.children("Units").collect();
        settings.precision = precision?.or(settings.precision);
        for unit in lists.into_iter().flat_map(|units| &units.children) {
            // A currency has no kind, and nothing to convert to.
            if unit.is("IfcMonetaryUnit") {
                continue;
            }
            let help = match units::read(unit) {
                Ok((kind, _)) if settings.units.iter().any(|(other, _)| *other == kind) => {
                    format!("it is the second {kind}; keep one")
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
            return Err(self.record(fault.with_help(Some(help)).reaching(Reach::Numbers)));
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

    /// Gives a reach to the faults that `read` records.
    pub fn reaching<T>(&mut self, reach: Reach, read: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.views.diagnostics.len();
        let value = read(self);
        for fault in &mut self.views.diagnostics[known..] {
            fault.reach = reach.clone();
        }
        value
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
        let is_relative = self.flag(element, "relativePrecision");
        let amount = self.typed(element, "precision", "a number, 0 or more", |text| {
            rule::number(text).filter(|amount| amount.is_finite() && *amount >= 0.0)
        });
        Ok(match (amount?, is_relative?) {
            (Some(amount), is_relative) => {
                Some(Precision { amount, is_relative: is_relative.unwrap_or(true) })
            }
            (None, Some(is_relative)) => {
                self.default_precision.map(|default| Precision { is_relative, ..default })
            }
            (None, None) => None,
        })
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

    pub fn template_ref(&mut self, element: &Element<'_>, outer_prefix: &str) -> TemplateRef {
        let attach_at = self.name(element, "applicableEntityRuleID");
        let attach_to: Option<Link<_>> = self.link(element, "baseTemplate");
        if let (None, Some(base)) = (&attach_at, &attach_to) {
            let message = "baseTemplate means nothing without an applicableEntityRuleID";
            self.record(Diagnostic::new(Code::InvalidValue, base.id.span, message));
        }
        let prefix = format!("{outer_prefix}{}", element.value("IdPrefix").unwrap_or_default());
        TemplateRef { link: self.reference(element), prefix, attach_at, attach_to }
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
            extent: self.span(element.name_at.start..element.content_at.end),
        }
    }

    pub fn messages(&self, element: &Element<'_>) -> Vec<Wording> {
        element.children("RuleMessage").filter_map(|message| self.wording(message)).collect()
    }

    fn wording(&self, element: &Element<'_>) -> Option<Wording> {
        // Markup that was not escaped is kept as it is written.
        let text = if element.children.is_empty() {
            element.text.trim_ascii_start()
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
        let expression = Expression { text: attribute.value.to_string(), span, parsed };
        self.note_ambiguous_values(&expression);
        Some(expression)
    }
}
