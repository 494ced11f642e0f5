//! Colours and columns. Writers always write colours, and `with_colour` or the stream drops them.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::words::printable;
use anstream::adapter::StripBytes;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const RED: Style = AnsiColor::Red.on_default().bold();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default().bold();
pub(crate) const CYAN: Style = AnsiColor::Cyan.on_default().bold();

pub(crate) trait Painted: Display + Sized {
    /// Padding applies to the text inside the colour.
    fn painted(self, style: Style) -> impl Display {
        fmt::from_fn(move |f| {
            write!(f, "{style}")?;
            self.fmt(f)?;
            write!(f, "{style:#}")
        })
    }
}

impl<T: Display> Painted for T {}

pub(crate) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Rows as lines, with their columns lined up and their text made safe for a terminal.
pub(crate) fn aligned<const N: usize>(rows: impl Iterator<Item = [String; N]>) -> Vec<String> {
    /// One long name must not push every other row apart.
    const MAX_WIDTH: usize = 70;
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell).into_owned())).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|&width| width <= MAX_WIDTH).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| padded(cell, width) + "  ");
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// Passes on what `write` writes, without its colours unless they are wanted.
pub(crate) fn with_colour(
    out: &mut dyn Write,
    is_wanted: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if is_wanted { write(out) } else { write(&mut Colourless { out, stripper: StripBytes::new() }) }
}

struct Colourless<'o> {
    out: &'o mut dyn Write,
    stripper: StripBytes,
}

impl Write for Colourless<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for plain in self.stripper.strip_next(bytes) {
            self.out.write_all(plain)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
