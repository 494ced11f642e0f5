//! Opens mvdXML files and built-in views, and says what is wrong with one that cannot be used.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use super::built_in::{self, BuiltInView};
use super::limits::MAX_FILE_BYTES;
use super::read::Reader;
use super::source::Origin;
use super::source::line_starts;
use super::{Code, Diagnostic, FileId, Purpose, Source, Span, Views, did_you_mean, xml};
use crate::encoding::FileKind;
use crate::{Error, Result, encoding};
use crate::{ErrorKind, Input};

impl Views {
    /// Loads mvdXML files as one set, in which each may use the others' templates.
    ///
    /// `ifc-basics` and `general-usage` name the built-in views; write `./ifc-basics` for a file
    /// of that name. `-` is standard input.
    ///
    /// # Errors
    /// If a file cannot be read, is not well-formed mvdXML or passes a limit. A broken rule is no
    /// error: its concept is undetermined.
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

    pub(crate) fn load_for(
        purpose: Purpose,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Self> {
        let mut views = Self { purpose, ..Self::empty() };
        let of_view = |error: Error| error.of_kind(ErrorKind::View);
        for input in inputs {
            views.add_input(&input.into()).map_err(of_view)?;
        }
        views.link().map_err(of_view)?;
        Ok(views)
    }

    fn add_input(&mut self, input: &Input) -> Result<()> {
        let name = input.name();
        if let Some(bytes) = &input.bytes {
            return self.add_bytes(&name, bytes, Origin::Memory);
        }
        if self.sources.iter().any(|source| source.name == name && source.origin != Origin::Memory)
        {
            return Ok(());
        }
        match built_in::named(&name) {
            Some(built_in) => self.add_built_in(built_in),
            None => self.add_bytes(&name, &read(&input.path, &name)?, Origin::Path),
        }
    }

    /// Loads one mvdXML document from memory. `name` stands for it in messages.
    ///
    /// # Errors
    /// As for [`Views::load`].
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::read([Input::from_bytes(name, bytes)])
    }

    pub(super) fn add_built_in(&mut self, built_in: &BuiltInView) -> Result<()> {
        self.add_text(built_in.name, built_in.text.into(), Origin::BuiltIn)
    }

    fn add_bytes(&mut self, name: &str, bytes: &[u8], origin: Origin) -> Result<()> {
        let decoded = encoding::decode_xml(bytes, None);
        if decoded.text.trim().is_empty() {
            return Err(Error::in_file(name, "the file is empty"));
        }
        if let Some(kind) = encoding::file_kind(bytes).filter(|&kind| kind != FileKind::View) {
            let hint = if kind == FileKind::Model && self.purpose == Purpose::Check {
                "; the model comes first, and the view after --mvd"
            } else {
                ""
            };
            return Err(Error::in_file(name, format!("is {kind}, not an mvdXML view{hint}")));
        }
        self.notes.extend(decoded.note.map(|note| format!("{name}: {note}")));
        self.add_text(name, decoded.text.into_owned().into(), origin)
    }

    fn add_text(&mut self, name: &str, text: Cow<'static, str>, origin: Origin) -> Result<()> {
        if !text.trim_start().starts_with('<') {
            return Err(Error::in_file(
                name,
                "is not an mvdXML view: it does not begin with an XML tag",
            ));
        }
        let file = FileId::new(self.sources.len());
        let root = match xml::parse(&text) {
            Ok(root) => root,
            Err(error) if self.purpose == Purpose::Lint => {
                // The end of a file that is cut short is marked on its last line of text.
                let start = text.floor_char_boundary(error.offset.min(text.trim_end().len()));
                let span = Span { file, start, end: text.ceil_char_boundary(start + 1) };
                self.diagnostics.push(Diagnostic::new(Code::XmlSyntax, span, error.cause));
                let unread = Source::new(name.to_owned(), text.clone(), origin, Default::default());
                self.sources.push(unread);
                return Ok(());
            }
            Err(error) => {
                let line = line_starts(&text).partition_point(|&start| start <= error.offset);
                return Err(Error::at_line(name, line as u64, error.cause));
            }
        };
        let settings =
            Reader { views: self, file, file_name: name, text: &text, default_precision: None }
                .file(&root)
                .ok_or_else(|| {
                    let expected = "<mvdXML>, <ConceptRoot> or <ConceptTemplate>";
                    Error::in_file(
                        name,
                        format!(
                            "is not an mvdXML view: its root is <{}>, not {expected}",
                            root.name
                        ),
                    )
                })?;
        drop(root);
        self.sources.push(Source::new(name.to_owned(), text, origin, settings));
        Ok(())
    }
}

fn read(path: &Path, name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read_from =
        |input: &mut dyn Read| input.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    let read = if name == "-" {
        read_from(&mut std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| read_from(&mut file))
    };
    if let Err(error) = read {
        let error = Error::io(name, error);
        return Err(
            match did_you_mean(name, BuiltInView::all().iter().map(|built_in| built_in.name)) {
                Some(hint) => error.reworded(|cause| format!("{cause}; {hint}")),
                None => error,
            },
        );
    }
    if bytes.len() as u64 > MAX_FILE_BYTES
        && encoding::file_kind(&bytes).is_none_or(|kind| kind == FileKind::View)
    {
        return Err(Error::in_file(
            name,
            format!("is larger than the limit of {} MiB for a view", MAX_FILE_BYTES >> 20),
        ));
    }
    Ok(bytes)
}
