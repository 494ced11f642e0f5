//! Writes to a terminal, or to a pipe that may close.

use std::io::{self, BufWriter, Write};

use crate::terminal::{Painted, RED, YELLOW};
use crate::words::printable;
use crate::{Error, Format, Length, Result, WriteOptions};

/// The formats of a command that prints no report on a model.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum ListFormat {
    Text,
    Json,
}

impl From<ListFormat> for WriteOptions {
    fn from(format: ListFormat) -> Self {
        match format {
            ListFormat::Text => Format::Text.into(),
            ListFormat::Json => Format::Json.into(),
        }
    }
}

/// With the length that `--all` asks for.
pub(super) fn listing(mut options: WriteOptions, lists_all: bool) -> WriteOptions {
    options.length = if lists_all { Length::Full } else { Length::Usual };
    options
}

/// For a stream that drops the colours itself, unless it is a terminal.
pub(super) fn coloured(mut options: WriteOptions) -> WriteOptions {
    options.colour = true;
    options
}

/// Writes a result of the library to standard output.
pub(super) fn print_as(
    options: WriteOptions,
    write: impl FnOnce(&mut dyn Write, &WriteOptions) -> io::Result<()>,
) -> Result<()> {
    if options.format == Format::Text {
        print(|out| write(out, &coloured(options)))
    } else {
        print_bytes(|out| write(out, &options))
    }
}

/// Writes text to standard output. Colours are kept on a terminal only.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    print_to(anstream::stdout().lock(), write)
}

/// Writes to standard output with every byte as it is.
pub(super) fn print_bytes(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    print_to(io::stdout().lock(), write)
}

fn print_to(
    stream: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        // The reader has seen enough, as `head` does; the exit code still tells the result.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("standard output", error))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_error(error: &Error) {
    // With standard error gone there is nobody left to tell.
    let _ =
        writeln!(anstream::stderr(), "{} {}", "error:".painted(RED), printable(&error.to_string()));
}

pub(super) fn print_note(note: &str) {
    let _ = writeln!(anstream::stderr(), "{} {}", "note:".painted(YELLOW), printable(note));
}

pub(super) fn print_error_at(file: &str, line: Option<u64>, cause: &str) {
    match line {
        Some(line) => print_error(&Error::in_file(format!("{file}:{line}"), cause)),
        None => print_error(&Error::in_file(file, cause)),
    }
}
