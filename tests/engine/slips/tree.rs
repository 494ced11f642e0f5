//! A view as a tree that a test can damage.

use quick_xml::events::{BytesStart, Event};

#[derive(Clone, Default)]
pub struct Element {
    pub name: String,
    /// Values stay escaped.
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
}

impl Element {
    pub fn parse(xml: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(xml);
        let mut open = vec![Self::default()];
        loop {
            let finished = match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    open.push(Self::of_tag(&tag));
                    continue;
                }
                Event::Empty(tag) => Self::of_tag(&tag),
                Event::End(_) => open.pop().unwrap(),
                Event::Eof => return open.remove(0).children.remove(0),
                _ => continue,
            };
            open.last_mut().unwrap().children.push(finished);
        }
    }

    fn of_tag(tag: &BytesStart) -> Self {
        let mut element = Self { name: tag.name().as_ref().to_owned(), ..Self::default() };
        for attribute in tag.attributes().map(Result::unwrap) {
            element
                .attributes
                .push((attribute.key.as_ref().to_owned(), attribute.value.to_string()));
        }
        element
    }

    pub fn xml(&self) -> String {
        let mut xml = format!("<{}", self.name);
        for (name, value) in &self.attributes {
            xml += &format!(r#" {name}="{value}""#);
        }
        let children: String = self.children.iter().map(Self::xml).collect();
        format!("{xml}>\n{children}</{}>\n", self.name)
    }

    /// The positions among its parents' children that lead to each element beneath this one.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let mut paths = Vec::new();
        for (index, child) in self.children.iter().enumerate() {
            paths.push(vec![index]);
            for beneath in child.paths() {
                paths.push([&[index], &beneath[..]].concat());
            }
        }
        paths
    }

    pub fn at(&mut self, path: &[usize]) -> &mut Self {
        path.iter().fold(self, |element, &index| &mut element.children[index])
    }

    pub fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|(name, _)| name == attribute)
    }
}
