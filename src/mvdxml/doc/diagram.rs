//! A template's instance diagram as SVG: a tree of entity boxes, from left to right.
//!
//! A referenced template is one line that links to its own diagram, so recursion adds nothing.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use crate::mvdxml::view::{AttributeRule, Constraint, EntityRule, Template, ViewSet};
use crate::report::markup::escaped;
use crate::schema::{EntityId, Named, Schema};
use crate::words::{grouped, shortened};

pub(super) const LEGEND: &str = "Each box is an instance, with the attributes that the template reads. \
    <i>Inverse attributes</i> are in italics, <span class=\"id\">RuleIDs</span> in colour, and → links to a referenced template.";

const MAX_BOXES: usize = 80;
const MAX_DEPTH: usize = 12;
const MAX_ROWS: usize = 32;
const MAX_BRANCHES: usize = 16;
const MAX_CHARACTERS: usize = 44;

/// In pixels. The font is monospaced, so that widths are known without measuring.
const CHARACTER: f32 = 6.65;
const ROW: usize = 18;
const PADDING: usize = 7;
const COLUMN_GAP: usize = 28;
const BOX_GAP: usize = 10;

struct Node {
    title: Line,
    rows: Vec<(Line, Vec<Node>)>,
}

#[derive(Default)]
struct Line {
    text: String,
    rule_id: Option<String>,
    class: &'static str,
    link: Option<String>,
}

impl Line {
    fn new(class: &'static str, text: &str, rule_id: Option<&String>) -> Self {
        let short = |text: &str| shortened(text, MAX_CHARACTERS).into_owned();
        Self { text: short(text), rule_id: rule_id.map(|id| short(id)), class, link: None }
    }

    fn width(&self) -> usize {
        let characters = self.text.width() + self.rule_id.as_ref().map_or(0, |id| id.width() + 2);
        (characters as f32 * CHARACTER).ceil() as usize + 2 * PADDING
    }
}

impl Node {
    fn children(&self) -> impl Iterator<Item = &Self> {
        self.rows.iter().flat_map(|(_, children)| children)
    }

    fn boxes(&self) -> usize {
        1 + self.children().map(Self::boxes).sum::<usize>()
    }

    fn width(&self) -> usize {
        self.rows.iter().map(|(line, _)| line.width()).fold(self.title.width(), usize::max)
    }

    fn height(&self) -> usize {
        ROW * (1 + self.rows.len())
    }

    fn note(&mut self, text: &str) {
        self.rows.push((Line::new("note", text, None), Vec::new()));
    }

    fn note_constraints(&mut self, constraints: &[Constraint]) {
        constraints
            .iter()
            .take(MAX_BRANCHES)
            .for_each(|constraint| self.note(&format!("↳ {}", constraint.expression.text.trim())));
    }

    fn note_rest(&mut self, all: usize, shown: usize) {
        if all > shown {
            self.note(&format!("… {} more, not drawn", grouped(all - shown)));
        }
    }
}

struct Builder<'b> {
    views: &'b ViewSet,
    schema: &'b Schema,
}

impl Builder<'_> {
    fn add_attributes(
        &self,
        node: &mut Node,
        entity: Option<EntityId>,
        rules: &[AttributeRule],
        depth: usize,
    ) {
        for rule in rules.iter().take(MAX_ROWS) {
            let name = &rule.attribute.text;
            let is_inverse = entity.is_some_and(|e| {
                self.schema.subtypes(e).any(|sub| self.schema.inverse(sub, name).is_some())
            });
            let bounds = rule.cardinality.map(|bounds| format!(" ({bounds})")).unwrap_or_default();
            let line = Line::new(
                if is_inverse { "inverse" } else { "" },
                &format!("{name}{bounds}"),
                rule.rule_id.as_ref(),
            );
            // A lone simple type is no instance, and would double the boxes.
            let (drawn, simple): (&[_], &[_]) = match &rule.entity_rules[..] {
                only @ [one] if self.is_simple(one) => (&[], only),
                several => (several, &[]),
            };
            let shown = if depth == 0 { 0 } else { drawn.len().min(MAX_BRANCHES) };
            node.rows.push((
                line,
                drawn[..shown].iter().map(|rule| self.entity(rule, depth - 1)).collect(),
            ));
            node.note_rest(drawn.len(), shown);
            node.note_constraints(&rule.constraints);
            simple.iter().for_each(|rule| node.note_constraints(&rule.constraints));
        }
        node.note_rest(rules.len(), MAX_ROWS);
    }

    fn is_simple(&self, rule: &EntityRule) -> bool {
        let is_bare = rule.rule_id.is_none() && rule.rules.is_empty() && rule.references.is_empty();
        is_bare && matches!(self.schema.lookup(&rule.entity.text), Some(Named::Type(_)))
    }

    fn entity(&self, rule: &EntityRule, depth: usize) -> Node {
        let mut node = Node {
            title: Line::new("title", &rule.entity.text, rule.rule_id.as_ref()),
            rows: Vec::new(),
        };
        node.note_constraints(&rule.constraints);
        self.add_attributes(
            &mut node,
            self.schema.entity_named(&rule.entity.text),
            &rule.rules,
            depth,
        );
        for reference in rule.references.iter().take(MAX_BRANCHES) {
            let link = reference.link.target;
            let name = link.map_or("missing template", |id| self.views[id].identity.display_name());
            let link = link.map(|id| super::template_anchor(self.views, id));
            let prefix =
                Some(format!("{}…", reference.prefix)).filter(|_| !reference.prefix.is_empty());
            node.rows.push((
                Line { link, ..Line::new("reference", &format!("→ {name}"), prefix.as_ref()) },
                Vec::new(),
            ));
        }
        node.note_rest(rule.references.len(), MAX_BRANCHES);
        node
    }
}

pub(super) fn write(
    out: &mut dyn Write,
    views: &ViewSet,
    schema: &Schema,
    template: &Template,
) -> Result<()> {
    let names: Vec<_> = template.entities.iter().map(|entity| entity.text.as_str()).collect();
    let title = if names.is_empty() { "any entity".to_owned() } else { names.join(", ") };
    let build = |depth| {
        let mut top = Node { title: Line::new("title", &title, None), rows: Vec::new() };
        let entity = names.first().and_then(|name| schema.entity_named(name));
        Builder { views, schema }.add_attributes(&mut top, entity, &template.rules, depth);
        top
    };
    // The deepest levels are the first to go.
    let top = (1..=MAX_DEPTH)
        .rev()
        .map(build)
        .find(|top| top.boxes() <= MAX_BOXES)
        .unwrap_or_else(|| build(0));
    let mut canvas = Canvas { svg: Vec::new(), right: 0 };
    let height = canvas.draw(&top, 1, 1)? + 1;
    let (width, name) = (canvas.right + 1, escaped(template.identity.display_name()));
    // It shrinks to the page while it can still be read, and then scrolls.
    let style = format!("max-width:{width}px;min-width:{}px", width * 4 / 5);
    writeln!(
        out,
        r#"<svg viewBox="0 0 {width} {height}" style="{style}" role="group" aria-label="Instance diagram of {name}">"#
    )?;
    out.write_all(&canvas.svg)?;
    writeln!(out, "</svg>")
}

struct Canvas {
    svg: Vec<u8>,
    right: usize,
}

impl Canvas {
    /// Draws a box and all beyond it in a band of their own, and returns where that ends.
    fn draw(&mut self, node: &Node, x: usize, y: usize) -> Result<usize> {
        let (width, height) = (node.width(), node.height());
        self.right = self.right.max(x + width);
        writeln!(
            self.svg,
            r#"<rect class="box" x="{x}" y="{y}" width="{width}" height="{height}"/>"#
        )?;
        writeln!(
            self.svg,
            r#"<rect class="head" x="{x}" y="{y}" width="{width}" height="{ROW}"/>"#
        )?;
        self.line(&node.title, x, y, width)?;
        let (mut bottom, mut next) = (y + height, y);
        for (index, (line, children)) in node.rows.iter().enumerate() {
            let row = y + ROW * (index + 1);
            self.line(line, x, row, width)?;
            for child in children {
                let (from, to) =
                    ((x + width, row + ROW / 2), (x + width + COLUMN_GAP, next.max(row) + ROW / 2));
                let middle = from.0 + COLUMN_GAP / 2;
                writeln!(
                    self.svg,
                    r#"<path d="M{} {}C{middle} {1} {middle} {3} {} {}"/>"#,
                    from.0, from.1, to.0, to.1
                )?;
                let end = self.draw(child, to.0, next.max(row))?;
                (bottom, next) = (bottom.max(end), end + BOX_GAP);
            }
        }
        Ok(bottom)
    }

    fn line(&mut self, line: &Line, x: usize, top: usize, width: usize) -> Result<()> {
        let y = top + ROW - 5;
        let text = format!(
            r#"<text class="{}" x="{}" y="{y}">{}</text>"#,
            line.class,
            x + PADDING,
            escaped(&line.text)
        );
        match &line.link {
            Some(anchor) => writeln!(self.svg, "<a href=\"#{anchor}\">{text}</a>")?,
            None => writeln!(self.svg, "{text}")?,
        }
        let right = x + width - PADDING;
        line.rule_id.iter().try_for_each(|id| {
            writeln!(self.svg, r#"<text class="id" x="{right}" y="{y}">{}</text>"#, escaped(id))
        })
    }
}
