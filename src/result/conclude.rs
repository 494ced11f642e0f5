//! The last steps of any run on a model, whichever sources it had.

use super::judge::judge;
use super::locate::locate;
use super::subject::Subject;
use super::{ModelReport, Section, Waiving};
use crate::Options;
use crate::model::{FaultKind, Model};

/// `is_finding` tells the faults of the file that a section reports, and which are not listed again.
pub(crate) fn conclude(
    model: &Model,
    mut sections: Vec<Section>,
    waiving: Waiving,
    options: &Options,
    is_finding: fn(FaultKind) -> bool,
) -> ModelReport {
    let waiver_uses = waiving.finish(&mut sections, options.detail.max_findings);
    if options.detail.places {
        locate(model, &sections);
    }
    let mut report =
        judge(Subject::of(model, options, waiver_uses, is_finding), sections, options.fail_on);
    if !options.detail.packed {
        report.unpack();
    }
    report
}
