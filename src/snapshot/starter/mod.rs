//! The files of a new project.

use std::path::Path;

use uuid::Uuid;

pub(crate) const VIEW: &str = "view.mvdxml";
pub(crate) const MODELS: [(&str, &str); 2] = [
    ("models/failing.ifc", include_str!("failing.ifc")),
    ("models/passing.ifc", include_str!("passing.ifc")),
];

/// The start of the uuids that each project gets its own of; twelve digits follow.
const PLACEHOLDER: &str = "00000000-0000-4000-8000-";

/// The view, with uuids that no other project has.
pub(crate) fn view(folder: &Path) -> String {
    let seed = format!("{:?} {:?}", std::path::absolute(folder), std::time::SystemTime::now());
    let project = Uuid::new_v5(&Uuid::NAMESPACE_URL, seed.as_bytes());
    let mut pieces = include_str!("view.mvdxml").split(PLACEHOLDER);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (number, rest) in pieces.map(|piece| piece.split_at(12)) {
        text += &Uuid::new_v5(&project, number.as_bytes()).to_string();
        text += rest;
    }
    text
}
