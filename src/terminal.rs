//! Colours. They are always written; the output stream drops them unless it is a terminal.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::{Severity, Verdict};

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

impl Verdict {
    pub(crate) fn style(self) -> Style {
        match self {
            Self::Fails => RED,
            Self::Inconclusive => YELLOW,
            Self::Unrated => CYAN,
            Self::Conforms => GREEN,
        }
    }
}

impl Severity {
    pub(crate) fn style(self) -> Style {
        match self {
            Self::Error => RED,
            Self::Warning => YELLOW,
        }
    }
}
