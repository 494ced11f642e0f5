//! What a report says of a model whatever is checked: what it is, and how well it could be read.

use super::waiver::WaiverUses;
use super::{Doubt, ElementIds, ModelFault};
use crate::Options;
use crate::ifc::objects::project;
use crate::model::{FaultKind, Model};
use crate::words::grouped;

pub(crate) struct Subject {
    pub path: String,
    pub schema: String,
    pub instances: usize,
    pub time_stamp: String,
    pub guessed_encoding: Option<String>,
    pub project: Option<String>,
    pub only_entity: Option<String>,
    pub faults: Vec<ModelFault>,
    /// These weigh on every section.
    pub doubts: Vec<Doubt>,
    pub notes: Vec<String>,
    pub element_ids: Option<ElementIds>,
    pub waiver_uses: WaiverUses,
}

impl Subject {
    /// Call it last: it vouches that the file has not changed.
    pub fn of(
        model: &Model,
        options: &Options,
        waiver_uses: WaiverUses,
        is_finding: fn(FaultKind) -> bool,
    ) -> Self {
        let project = project(model).and_then(|project| model.text(project, "GlobalId"));
        Self {
            path: model.name().to_owned(),
            schema: model.schema_name().to_owned(),
            instances: model.instance_count(),
            time_stamp: model.header().time_stamp.clone(),
            guessed_encoding: model.guessed_encoding().map(str::to_owned),
            project: project.map(Into::into),
            only_entity: options.entity.clone(),
            faults: faults(model, is_finding),
            notes: notes(model),
            element_ids: if options.detail.element_ids {
                Some(ElementIds::of(model))
            } else {
                None
            },
            waiver_uses,
            doubts: doubts_of_file(model),
        }
    }
}

fn faults(model: &Model, is_finding: fn(FaultKind) -> bool) -> Vec<ModelFault> {
    let mut faults = Vec::new();
    for fault in model.faults().iter().filter(|fault| !is_finding(fault.kind)) {
        faults.push(ModelFault {
            code: fault.kind.code().to_owned(),
            line: fault.line,
            instance: fault.instance.map(|instance| model.number(instance)),
            label: fault.instance.map(|instance| model.label(instance)),
            message: fault.message.clone(),
            loses_data: fault.kind.loses_data(),
        });
    }
    faults
}

fn notes(model: &Model) -> Vec<String> {
    let mut notes = model.notes().to_vec();
    for &kind in FaultKind::ALL {
        let kept = model.faults().iter().filter(|fault| fault.kind == kind).count();
        let all = model.fault_count(kind) as usize;
        if kept > 0 && all > kept {
            let (all, kept) = (grouped(all), grouped(kept));
            notes.push(format!(
                "{}: {all} cases, of which the first {kept} are listed",
                kind.summary()
            ));
        }
    }
    notes
}

/// All that may be missing from any result of the model.
pub(crate) fn doubts_of_file(model: &Model) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for &kind in FaultKind::ALL.iter().filter(|kind| kind.loses_data()) {
        let Some(first) = model.faults().iter().find(|fault| fault.kind == kind) else { continue };
        let count = model.fault_count(kind) as usize;
        let message = match count {
            1 => first.message.clone(),
            _ => format!("{}, and {} more of this kind", first.message, grouped(count - 1)),
        };
        let doubt =
            Doubt::new(kind.code(), model.name(), message, "mend the file, or export it again");
        doubts.push(Doubt { line: Some(first.line), count: Some(count), ..doubt });
    }
    for entry in model.passed_over() {
        let message =
            format!("the archive also holds {entry}, which looks like a model and was not checked");
        let help = crate::passed_over::HELP_FOR_CLOSED.to_owned();
        doubts.push(Doubt { help, ..Doubt::of_passed_over(model.name(), message) });
    }
    if model.has_changed() {
        let message = "the file changed while it was being checked".to_owned();
        doubts.push(Doubt::new(
            "file-changed",
            model.name(),
            message,
            "check it again once it is saved",
        ));
    }
    doubts
}
