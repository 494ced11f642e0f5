//! The library as another program sees it.
//!
//! The command's source is compiled here as a part of this crate, where `crate::` holds nothing but
//! the public items and two modules of text helpers. So it cannot use anything private.

use mvdcheck::*;

#[path = "../../src/cli/mod.rs"]
#[allow(dead_code)]
mod cli;
mod library;
#[path = "../../src/terminal.rs"]
#[allow(dead_code)]
mod terminal;
#[path = "../../src/words.rs"]
#[allow(dead_code)]
mod words;
