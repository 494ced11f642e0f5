//! The mvdXML files that are part of the binary.

use super::{Origin, SourceFile};
use crate::WriteOptions;
use crate::terminal::aligned;
use serde::Serialize;
use std::io::{self, Write};

/// An mvdXML file that is part of mvdcheck. Its name stands for it wherever a view's path does.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct BuiltInView {
    /// Such as `ifc-basics`.
    pub name: &'static str,
    /// What it is for, in one line.
    pub description: &'static str,
    /// Its mvdXML.
    #[serde(skip)]
    pub text: &'static str,
}

pub(crate) const LIBRARY: BuiltInView = BuiltInView {
    name: "templates",
    description: "The templates that any view may refer to without carrying them",
    text: include_str!("../../mvd/templates.mvdxml"),
};

pub(crate) const IFC_BASICS: BuiltInView = BuiltInView {
    name: "ifc-basics",
    description: "What IFC itself demands of elements; checked when --mvd is absent",
    text: include_str!("../../mvd/ifc-basics.mvdxml"),
};

const GENERAL_USAGE: BuiltInView = BuiltInView {
    name: "general-usage",
    description: "Which concepts of the IFC documentation a model uses; unrated",
    text: include_str!("../../mvd/general-usage.mvdxml"),
};

static ALL: [BuiltInView; 3] = [IFC_BASICS, GENERAL_USAGE, LIBRARY];

impl BuiltInView {
    /// The views, and last the library of templates.
    pub fn all() -> &'static [Self] {
        &ALL
    }

    pub(crate) fn file(&self) -> SourceFile {
        SourceFile::new(self.name, self.text.into(), Origin::BuiltIn)
    }

    /// Lists them all, as text or JSON.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write_list(out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text_or_json(out, &ALL, |out| {
            for line in
                aligned(ALL.iter().map(|one| [one.name, one.description].map(str::to_owned)))
            {
                writeln!(out, "{line}")?;
            }
            Ok(())
        })
    }
}

pub(crate) fn named(name: &str) -> Option<&'static BuiltInView> {
    ALL.iter().find(|built_in| built_in.name.eq_ignore_ascii_case(name))
}
