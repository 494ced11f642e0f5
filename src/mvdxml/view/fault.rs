//! A diagnostic as a report holds it.

use super::{Diagnostic, ViewSet};
use crate::result::ViewFault;

impl ViewFault {
    pub(crate) fn new(views: &ViewSet, diagnostic: &Diagnostic, affects_result: bool) -> Self {
        let Diagnostic { code, message, help, span, .. } = diagnostic;
        let fault = views[span.file].fault(*code, span.start..span.end, message, help.as_deref());
        Self { affects_result, ..fault }
    }
}
