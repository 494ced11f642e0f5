//! JSON for programs: indented, with each list of numbers on one line.

mod report;

use std::io::{self, BufWriter, Write};

pub(super) use report::write_report;
use serde::Serialize;
use serde_json::ser::Formatter;

pub(crate) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // Most writes are of a few bytes, and through this buffer they are inlined.
    let mut out = BufWriter::with_capacity(1 << 17, out);
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut out, Layout::default()))?;
    writeln!(out)?;
    out.flush()
}

/// Breaks the line before each key of an object, and nowhere else.
#[derive(Default)]
struct Layout {
    depth: usize,
}

impl Layout {
    fn break_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        const DEEPEST: &[u8] = b"\n                                ";
        out.write_all(&DEEPEST[..DEEPEST.len().min(1 + 2 * self.depth)])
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

    /// No result holds bytes. These are JSON that another thread has written.
    fn write_byte_array<W: Write + ?Sized>(&mut self, out: &mut W, json: &[u8]) -> io::Result<()> {
        out.write_all(json)
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }
}
