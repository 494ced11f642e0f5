//! A concept's rules as tables: a column for each RuleID, and a row for each rule.

use std::io::{Result, Write};

use rustc_hash::FxHashSet;

use super::Page;
use crate::mvdxml::plan::{Test, TestKind};
use crate::mvdxml::rule::{Comparison, Connective, Metric, Operator, Right};
use crate::mvdxml::view::{Applicability, Expression, Rule, RuleBody, Span, same_name, wording};
use crate::report::markup::escaped;

/// A rule with more RuleIDs is shown as text, and a table that would get more is ended.
const MAX_COLUMNS: usize = 6;

struct Rules<'p> {
    page: &'p Page<'p>,
    /// The `and` groups that are read as `or`.
    tables: FxHashSet<Span>,
}

impl Page<'_> {
    pub(super) fn write_rules(
        &self,
        out: &mut dyn Write,
        rule: Option<&Rule>,
        test: &Test<'_>,
    ) -> Result<()> {
        Rules::new(self, test).write_all(out, rule)
    }

    pub(super) fn write_condition(
        &self,
        out: &mut dyn Write,
        heading: &str,
        condition: &Applicability,
        test: &Test<'_>,
    ) -> Result<()> {
        Rules::new(self, test).write_condition(out, heading, condition)
    }
}

impl<'p> Rules<'p> {
    fn new(page: &'p Page<'p>, test: &Test<'_>) -> Self {
        // A long table is folded into one rule.
        let is_table = |part: &&Test<'_>| {
            matches!(part.kind, TestKind::Group { is_table: true, .. } | TestKind::Rows(_))
        };
        Self {
            page,
            tables: test
                .parts()
                .into_iter()
                .filter(is_table)
                .filter_map(|part| Some(part.source?.span))
                .collect(),
        }
    }

    fn write_all(&self, out: &mut dyn Write, rule: Option<&Rule>) -> Result<()> {
        match rule.filter(|rule| rule.has_parameters() || rule.is_negated) {
            Some(rule) => self.write_siblings(out, std::slice::from_ref(rule)),
            None => writeln!(out, "<p>The template holds.</p>"),
        }
    }

    fn write_condition(
        &self,
        out: &mut dyn Write,
        heading: &str,
        condition: &Applicability,
    ) -> Result<()> {
        let templates = self.page.template_links(&condition.demand.templates);
        let by = if templates.is_empty() {
            templates
        } else {
            format!(" <span class=\"muted\">(template: {templates})</span>")
        };
        writeln!(out, "<div class=\"group condition\"><b>{heading}</b>{by}")?;
        self.write_all(out, condition.demand.rule.as_ref())?;
        writeln!(out, "</div>")
    }

    /// Neighbours that can be rows share a table.
    fn write_siblings(&self, out: &mut dyn Write, rules: &[Rule]) -> Result<()> {
        let mut table = Table::default();
        for rule in rules {
            if !table.add(rule, self.note(rule)) {
                std::mem::take(&mut table).write(out, self.page)?;
                if !table.add(rule, self.note(rule)) {
                    self.write_rule(out, rule)?;
                }
            }
        }
        table.write(out, self.page)
    }

    fn write_expression(&self, out: &mut dyn Write, expression: &Expression) -> Result<()> {
        write!(out, "<p><code>{}</code>", escaped(&expression.text))?;
        let mut limits = Vec::new();
        for comparison in expression.parsed.iter().flat_map(|parsed| parsed.expr.comparisons()) {
            if let Some((number, unit)) = comparison.literal().zip(self.page.unit_of(comparison)) {
                limits.push(escaped(&format!("{number} {unit}")));
            }
        }
        if !limits.is_empty() {
            write!(out, " <i>with {}</i>", limits.join("; "))?;
        }
        writeln!(out, "</p>")
    }

    fn note(&self, rule: &Rule) -> Option<String> {
        let description = rule.description.as_deref().map(wording::plain_text);
        description
            .filter(|text| !text.is_empty())
            .or_else(|| wording::failure(&rule.messages, self.page.language))
    }

    fn write_rule(&self, out: &mut dyn Write, rule: &Rule) -> Result<()> {
        let mut labels = Vec::new();
        labels.extend(rule.is_optional.then_some("Optional"));
        labels.extend(rule.is_negated.then_some("Not"));
        if let RuleBody::Group { operator, children } = &rule.body {
            let operator = if *operator == Connective::And && self.tables.contains(&rule.span) {
                Connective::Or
            } else {
                *operator
            };
            labels.extend(
                (children.len() > 1 || operator.inverts())
                    .then(|| in_words(operator, children.len())),
            );
        }
        let is_boxed = !labels.is_empty() || rule.condition.is_some();
        write!(out, "<div{}>", if is_boxed { " class=\"group\"" } else { "" })?;
        self.note(rule)
            .iter()
            .try_for_each(|note| writeln!(out, "<p class=\"muted\">{}</p>", escaped(note)))?;
        if let Some(condition) = &rule.condition {
            let bounds =
                condition.occurrences.map(|bounds| format!(" ({bounds})")).unwrap_or_default();
            self.write_condition(out, &format!("Wherever{bounds}"), condition)?;
        }
        if !labels.is_empty() {
            write!(out, "<b>{}</b>", labels.join(" · "))?;
        }
        match &rule.body {
            RuleBody::Group { children, .. } => self.write_siblings(out, children)?,
            RuleBody::Invalid(fault) => {
                writeln!(out, "<p class=\"fault\">{}</p>", escaped(&fault.message))?
            }
            RuleBody::Leaf { expression, nested } => {
                let mut own = Table::default();
                match expression {
                    Some(_) if own.add_expression(rule, None) => own.write(out, self.page)?,
                    Some(expression) => self.write_expression(out, expression)?,
                    None if nested.is_empty() => writeln!(out, "<p>The template holds.</p>")?,
                    None => {}
                }
                for concept in nested {
                    let (name, templates) = (
                        escaped(&concept.name.text),
                        self.page.template_links(&concept.demand.templates),
                    );
                    writeln!(
                        out,
                        "<div class=\"group\"><b>With {name}</b> <span class=\"muted\">(template: {templates})</span>"
                    )?;
                    self.write_all(out, concept.demand.rule.as_ref())?;
                    writeln!(out, "</div>")?;
                }
            }
        }
        writeln!(out, "</div>")
    }
}

fn in_words(operator: Connective, children: usize) -> &'static str {
    match operator {
        _ if children == 1 => "Not",
        Connective::And => "All of",
        Connective::Or => "At least one of",
        Connective::Xor => "Exactly one of",
        Connective::Nand => "Not all of",
        Connective::Nor => "None of",
        Connective::Nxor => "None or several of",
    }
}

#[derive(Default)]
struct Table<'v> {
    columns: Vec<&'v str>,
    rows: Vec<(Vec<&'v Comparison>, Option<String>)>,
}

fn column_of(comparison: &Comparison) -> &str {
    if comparison.left.is_self() { "SELF" } else { &comparison.left.name }
}

impl<'v> Table<'v> {
    /// False if the rule is more than a row, or does not fit this table.
    fn add(&mut self, rule: &'v Rule, note: Option<String>) -> bool {
        let is_plain = !rule.is_negated && !rule.is_optional && rule.condition.is_none();
        is_plain
            && matches!(&rule.body, RuleBody::Leaf { nested, .. } if nested.is_empty())
            && self.add_expression(rule, note)
    }

    fn add_expression(&mut self, rule: &'v Rule, note: Option<String>) -> bool {
        let parsed = rule.expression().and_then(|expression| expression.parsed.as_ref().ok());
        let Some(parsed) = parsed.filter(|parsed| parsed.expr.is_conjunction()) else {
            return false;
        };
        let (comparisons, mut columns) = (parsed.expr.comparisons(), self.columns.clone());
        for column in comparisons.iter().map(|comparison| column_of(comparison)) {
            if !columns.iter().any(|known| same_name(known, column)) {
                columns.push(column);
            }
            if columns.len() > MAX_COLUMNS {
                return false;
            }
        }
        self.columns = columns;
        self.rows.push((comparisons, note));
        true
    }

    fn write(self, out: &mut dyn Write, page: &Page<'_>) -> Result<()> {
        if self.rows.is_empty() {
            return Ok(());
        }
        let has_notes = self.rows.iter().any(|(_, note)| note.is_some());
        write!(out, "<div class=\"wide\"><table class=\"rules\">\n<tr>")?;
        self.columns.iter().try_for_each(|column| write!(out, "<th>{}</th>", escaped(column)))?;
        writeln!(out, "{}</tr>", if has_notes { "<th>Note</th>" } else { "" })?;
        for (comparisons, note) in &self.rows {
            write!(out, "<tr>")?;
            for column in &self.columns {
                let here = comparisons
                    .iter()
                    .filter(|comparison| same_name(column_of(comparison), column));
                write!(
                    out,
                    "<td>{}</td>",
                    here.map(|comparison| cell(comparison) + &unit_after(page, comparison))
                        .collect::<Vec<_>>()
                        .join(" <i>and</i> ")
                )?;
            }
            if has_notes {
                write!(
                    out,
                    "<td class=\"muted\">{}</td>",
                    escaped(note.as_deref().unwrap_or_default())
                )?;
            }
            writeln!(out, "</tr>")?;
        }
        writeln!(out, "</table></div>")
    }
}

fn unit_after(page: &Page<'_>, comparison: &Comparison) -> String {
    page.unit_of(comparison).map(|unit| format!(" <i>{}</i>", escaped(&unit))).unwrap_or_default()
}

/// Our words are in italics, and the view's values in code.
fn cell(comparison: &Comparison) -> String {
    let (metric, operator) = (comparison.left.metric, comparison.operator);
    let truth =
        comparison.literal().and_then(|text| text.to_ascii_lowercase().parse::<bool>().ok());
    let wanted = truth
        .filter(|_| !operator.is_ordering())
        .map(|truth| truth == (operator == Operator::Equal));
    let (words, value) = match (metric, &comparison.right, wanted) {
        (_, Right::Nothing, _) => return String::new(),
        (Metric::Value, _, _)
            if operator == Operator::Equal && comparison.literal() == Some("*") =>
        {
            return "<i>is set</i>".to_owned();
        }
        (Metric::Exists, _, Some(wanted)) => {
            return format!("<i>{}</i>", if wanted { "exists" } else { "is absent" });
        }
        (Metric::Unique, _, Some(wanted)) => {
            return format!("<i>{}</i>", if wanted { "is unique" } else { "is repeated" });
        }
        (Metric::Value, Right::Pattern(pattern), _) if !operator.is_ordering() => (
            (if operator == Operator::Equal { "matches" } else { "does not match" }).to_owned(),
            pattern.clone(),
        ),
        (_, right, _) => {
            let metric = if metric == Metric::Value {
                String::new()
            } else {
                format!("{metric:?} ").to_lowercase()
            };
            let words = if metric.is_empty() && operator == Operator::Equal {
                metric
            } else {
                format!("{metric}{operator}")
            };
            (
                words,
                comparison
                    .literal()
                    .filter(|text| !text.is_empty())
                    .map_or_else(|| right.to_string(), str::to_owned),
            )
        }
    };
    let words = if words.is_empty() { words } else { format!("<i>{}</i> ", escaped(&words)) };
    format!("{words}<code>{}</code>", escaped(&value))
}
