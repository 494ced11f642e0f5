//! The colours of verdicts and severities.

use anstyle::Style;

use crate::terminal::{CYAN, GREEN, RED, YELLOW};
use crate::{Severity, Verdict};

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
