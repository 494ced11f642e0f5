//! Finds the tags in a `Definition`, whose HTML need not be well-formed.

pub(super) struct Tag<'h> {
    /// In lower case.
    pub name: String,
    pub is_closing: bool,
    attributes: &'h str,
    /// In bytes, with the angle brackets.
    pub length: usize,
}

impl<'h> Tag<'h> {
    /// The tag that `html` starts with. Whether HTML has one of that name is for the caller to say.
    pub fn at(html: &'h str) -> Option<Self> {
        let rest = html.strip_prefix('<')?;
        let end = rest.find(['<', '>'])?;
        let inside = rest[..=end].strip_suffix('>')?.trim_end_matches('/');
        let is_closing = inside.starts_with('/');
        let inside = inside.strip_prefix('/').unwrap_or(inside);
        let (name, attributes) =
            inside.split_once(|c: char| c.is_whitespace() || c == '/').unwrap_or((inside, ""));
        Some(Self { name: name.to_ascii_lowercase(), is_closing, attributes, length: end + 2 })
    }

    /// As it is written, character references included.
    pub fn attribute(&self, name: &str) -> Option<&'h str> {
        let at = self.attributes.to_ascii_lowercase().find(&format!("{name}="))?;
        let value = &self.attributes[at + name.len() + 1..];
        match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split(quote).next(),
            _ => value.split_whitespace().next(),
        }
    }
}

/// `name`, if it is one of the `names` between spaces.
pub(super) fn among(names: &'static str, name: &str) -> Option<&'static str> {
    names.split_whitespace().find(|known| *known == name)
}
