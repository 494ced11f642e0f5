//! No line of a report repeats the one above it.

use crate::{Folder, TAGS, model, wall};

fn text_for(tags: &[&str], view: &str) -> String {
    let folder = Folder::new();
    let walls: Vec<_> =
        tags.iter().enumerate().map(|(n, tag)| wall(&format!("0w{n}"), tag)).collect();
    folder.write("m.ifc", model(1, &walls));
    folder.write("tags.mvdxml", view);
    folder.check("m.ifc").text()
}

#[test]
fn what_several_elements_share_is_said_once() {
    let text = text_for(&["x", "x", "x"], TAGS);
    assert_eq!(text.matches("its Tag is 'x'").count(), 1, "{text}");
    let text = text_for(&["x", "x", "y"], TAGS);
    let details: Vec<_> = text
        .lines()
        .filter(|line| line.starts_with("        ") && !line.starts_with("         "))
        .collect();
    assert_eq!(
        details.concat().replace("        ", "|"),
        "|its Tag is 'x'|likewise|its Tag is 'y'"
    );
}

#[test]
fn advice_that_is_only_the_name_is_left_out() {
    assert!(text_for(&["x"], TAGS).contains("The view says: Give it a tag."));
    assert!(
        !text_for(&["x"], &TAGS.replace("Give it a tag.", "Tagged.")).contains("The view says")
    );
}

#[test]
fn concepts_of_one_name_are_numbered() {
    let text = text_for(
        &["x"],
        &TAGS.replace("IfcDoor", "IfcElement").replace("\"Described\"", "\"Tagged\""),
    );
    assert!(text.contains(" Tagged (2) "), "{text}");
}
