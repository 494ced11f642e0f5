//! The requirements of a run, in whichever formats they came.

mod compiled;
mod selection;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub(crate) use compiled::{Compiled, ViewSource};

use crate::document::{self, Purpose, SourceFile};
use crate::mvdxml::plan::is_wanted_view;
use crate::mvdxml::view::ViewSet;
use crate::schema::Schema;
use crate::{Input, Options, Result, ids};

/// The model views of mvdXML files and the specifications of IDS files, ready to check any number of
/// models. An IDS file counts as one view, and each of its specifications as a concept.
pub struct Views {
    pub(crate) mvdxml: ViewSet,
    pub(crate) ids: Vec<ids::Document>,
}

impl Views {
    /// Loads mvdXML and IDS files, which are told apart by their content. The mvdXML files are one set,
    /// in which each may use the others' templates.
    ///
    /// `ifc-basics` and `general-usage` name the built-in views; write `./ifc-basics` for a file
    /// of that name. `-` is standard input.
    ///
    /// # Errors
    /// If a file cannot be read, is not well-formed mvdXML or IDS, or passes a limit. A broken rule or an
    /// invalid specification is no error: its concept is undetermined.
    pub fn load(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Self::read(paths.into_iter().map(Input::from))
    }

    /// As [`Views::load`], for files of which any may be in memory.
    ///
    /// # Errors
    /// As for [`Views::load`].
    pub fn read(inputs: impl IntoIterator<Item = impl Into<Input>>) -> Result<Self> {
        Self::load_for(Purpose::Check, inputs)
    }

    /// Loads one mvdXML or IDS document from memory. `name` stands for it in messages.
    ///
    /// # Errors
    /// As for [`Views::load`].
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::read([Input::from_bytes(name, bytes)])
    }

    pub(crate) fn load_for(
        purpose: Purpose,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Self> {
        let (mut of_mvdxml, mut ids) = (Vec::new(), Vec::new());
        for file in document::open_all(inputs, purpose)? {
            if file.is_ids() {
                ids.push(ids::Document::read(file, purpose)?);
            } else {
                of_mvdxml.push(file);
            }
        }
        Ok(Self { mvdxml: ViewSet::new(of_mvdxml, purpose)?, ids })
    }

    /// The library of templates is among them, if a view needs it.
    pub(crate) fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.mvdxml.sources.iter().chain(self.ids.iter().map(|document| &document.file))
    }

    pub(crate) fn has_mvdxml(&self) -> bool {
        !self.mvdxml.sources.is_empty()
    }

    /// Those that the wanted views are written for.
    pub(crate) fn declared_schemas(&self, options: &Options) -> Vec<Arc<Schema>> {
        let mut names = Vec::new();
        for view in self.mvdxml.views.iter().filter(|view| is_wanted_view(view, options)) {
            names.extend_from_slice(&view.schemas);
        }
        for document in self.ids.iter().filter(|document| document.is_wanted(options)) {
            names.append(&mut document.versions());
        }
        names.iter().filter_map(|name| Schema::built_in(name)).collect()
    }

    /// How the files were decoded, where that was not as they declare.
    pub(crate) fn notes(&self) -> Vec<String> {
        let of_ids = self.ids.iter().filter_map(|document| document.file.note.clone());
        self.mvdxml.notes.iter().cloned().chain(of_ids).collect()
    }
}

impl fmt::Debug for Views {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.files().map(|file| &file.name).collect();
        f.debug_struct("Views").field("files", &files).finish_non_exhaustive()
    }
}
