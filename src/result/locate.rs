//! Where in the building each finding is.

use super::Section;
use crate::ifc::placements::Placements;
use crate::ifc::storeys::Storeys;
use crate::model::Model;

/// Gives each finding its storey and its position.
pub(crate) fn locate(model: &Model, sections: &mut [Section]) {
    if sections.iter().all(|section| section.findings.is_empty()) {
        return;
    }
    let mut storeys = Storeys::new(model);
    let mut placements = Placements::new(model);
    for finding in sections.iter_mut().flat_map(|section| &mut section.findings) {
        if let Some(instance) = finding.instance.and_then(|number| model.by_number(number)) {
            finding.storey = storeys.name_of(instance);
            finding.position = placements.position_of(instance);
        }
    }
}
