//! The doubts of a delivery as a whole: what may be a model, and is not checked.

use crate::input::name_of;
use crate::model::files::Reason;
use crate::{Doubt, ModelFiles};

pub(crate) const HELP_FOR_CLOSED: &str = "unpack it, or take it out of the delivery";

impl ModelFiles {
    /// One for each file in the folders and archives that may be or hold a model, and is not among
    /// the models. In a [`Report`](crate::Report)'s `doubts`, they keep the run from passing.
    pub fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for (path, reason) in &self.passed_over {
            let mut doubt = Doubt::of_passed_over(&name_of(path), reason.in_words().to_owned());
            if *reason == Reason::Closed {
                doubt.help = HELP_FOR_CLOSED.to_owned();
            }
            doubts.push(doubt);
        }
        doubts
    }
}
