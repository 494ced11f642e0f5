//! What a file says of itself.

/// A field that the file leaves out is empty, and the line of a missing entry is the header's own.
#[derive(Debug, Clone, Default)]
pub(crate) struct Header {
    pub(crate) description: Vec<String>,
    pub(crate) time_stamp: String,
    pub(crate) preprocessor: String,
    pub(crate) originating_system: String,
    /// Whether `FILE_NAME` has a string for the field, if only an empty one.
    pub(crate) has_author: bool,
    pub(crate) has_organization: bool,
    pub(crate) has_authorization: bool,
    /// The header of ifcXML has no `FILE_DESCRIPTION`, and its fields are optional.
    pub(crate) is_xml: bool,
    /// The schema as the file names it.
    pub(crate) schema: String,
    /// Whether `FILE_DESCRIPTION` is missing or malformed, which is a fault of its own.
    pub(crate) has_faulty_description: bool,
    /// Whether any entry could not be read.
    pub(crate) has_damaged_entry: bool,
    pub(crate) description_line: u64,
    pub(crate) name_line: u64,
    pub(crate) schema_line: u64,
}

impl Header {
    /// The names in `ViewDefinition [A, B]`.
    pub(crate) fn view_definitions(&self) -> Vec<String> {
        // Some exporters break the list at its commas, into several strings.
        let description = self.description.join(",");
        let lower_case = description.to_ascii_lowercase();
        let (mut lists, mut read) = (Vec::new(), 0);
        for (at, keyword) in lower_case.match_indices("viewdefinition") {
            let rest = description[at + keyword.len()..].trim_start();
            if let Some(rest) = rest.strip_prefix('[').filter(|_| at >= read) {
                let list = rest.split(']').next().unwrap_or(rest);
                read = description.len() - rest.len() + list.len();
                lists.push(list);
            }
        }
        let names = lists.into_iter().flat_map(|list| list.split(',')).map(str::trim);
        names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
    }
}
