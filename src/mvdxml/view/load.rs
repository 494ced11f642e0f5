//! Reads mvdXML files into one set.

use super::read::Reader;
use super::source::Settings;
use super::{Code, Diagnostic, FileId, Span, ViewSet};
use crate::document::{Purpose, SourceFile, xml};
use crate::{Error, ErrorKind, Result};

impl ViewSet {
    /// Each of the files may use the others' templates.
    pub fn new(files: Vec<SourceFile>, purpose: Purpose) -> Result<Self> {
        let mut views = Self { purpose, ..Self::empty() };
        for file in files {
            views.add_file(file).map_err(|error| error.of_kind(ErrorKind::View))?;
        }
        views.link().map_err(|error| error.of_kind(ErrorKind::View))?;
        Ok(views)
    }

    pub(super) fn add_file(&mut self, source: SourceFile) -> Result<()> {
        self.notes.extend(source.note.clone());
        let settings = self.read_file(&source)?;
        self.sources.push(source);
        self.settings.push(settings);
        Ok(())
    }

    fn read_file(&mut self, source: &SourceFile) -> Result<Settings> {
        let (name, text) = (&source.name, &source.text);
        let file = FileId::new(self.sources.len());
        let root = match xml::parse(text) {
            Ok(root) => root,
            Err(error) if self.purpose == Purpose::Lint => {
                let place = source.place_of(&error);
                let span = Span { file, start: place.start, end: place.end };
                self.diagnostics.push(Diagnostic::new(Code::XmlSyntax, span, error.cause));
                return Ok(Settings::default());
            }
            Err(error) => return Err(source.error_at(error.offset, error.cause)),
        };
        let mut reader =
            Reader { views: self, file, file_name: name, text, default_precision: None };
        reader.file(&root).ok_or_else(|| {
            let cause = format!(
                "is neither an mvdXML view nor an IDS file: its root is <{}>, not <mvdXML>, <ConceptRoot>, <ConceptTemplate> or <ids>",
                root.name
            );
            Error::in_file(name, cause)
        })
    }
}
