//! JSON for programs: indented, with each list of numbers on one line.

use std::io::{self, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use super::FORMAT;
use crate::encoding::decode_wide;
use crate::{Error, Result};

pub(crate) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Layout::default()))?;
    writeln!(out)
}

/// Reads a stored report, or a document that extends one, if its `format` is this version's.
pub(crate) fn read_report<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u64,
    }
    let file = path.display();
    let bytes = std::fs::read(path).map_err(|error| Error::io(&file, &error))?;
    // Windows shells redirect output as UTF-16, or add a mark.
    let text = decode_wide(&bytes).map_or_else(|| String::from_utf8_lossy(&bytes), Into::into);
    let text = text.trim_start_matches('\u{feff}');
    let unreadable = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let line = error.line().max(1) as u64;
        Error::at_line(&file, line, format!("is no JSON report of mvdcheck: {cause}"))
    };
    let Versioned { format } = serde_json::from_str(text).map_err(unreadable)?;
    if format != u64::from(FORMAT) {
        let cause = format!("is a report of format {format}; this mvdcheck reads format {FORMAT}");
        return Err(Error::in_file(&file, cause));
    }
    serde_json::from_str(text).map_err(unreadable)
}

/// Breaks the line before each key of an object, and nowhere else.
#[derive(Default)]
struct Layout {
    depth: usize,
}

impl Layout {
    fn break_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n")?;
        (0..self.depth).try_for_each(|_| out.write_all(b"  "))
    }
}

impl Formatter for Layout {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        self.break_line(out)?;
        out.write_all(b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        self.break_line(out)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }
}
