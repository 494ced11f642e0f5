//! Where in the building each finding is.

use super::ModelReport;
use crate::ifc::{placements, storeys};
use crate::model::Model;

/// Gives each finding of `report` its storey and position.
pub(crate) fn locate(model: &Model, report: &mut ModelReport) {
    if report.findings.is_empty() {
        return;
    }
    let mut storeys = storeys::Storeys::new(model);
    let mut placements = placements::Placements::new(model);
    for finding in &mut report.findings {
        if let Some(instance) = finding.instance.and_then(|number| model.by_number(number)) {
            finding.storey = storeys.name_of(instance);
            finding.position = placements.position_of(instance);
        }
    }
}

pub(crate) fn project_id(model: &Model) -> Option<String> {
    let project = crate::ifc::objects::project(model)?;
    Some(model.text(project, "GlobalId")?.into_owned())
}
