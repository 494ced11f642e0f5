//! What a BCF file must keep from release to release.

use crate::common::{Folder, Ran, command};

/// Commands, each with the GUID and the title of the topics that version 0.1.0 wrote for it.
const RELEASED: &str = include_str!("bcf-guids.txt");

/// Users' trackers hold these GUIDs. Each derives from the words of a cause, so rewording one
/// gives users a second topic for the same fault.
#[test]
fn a_check_gives_the_topic_guids_of_the_first_release() {
    let folder = Folder::empty();
    for block in RELEASED.replace("\r\n", "\n").split("\n\n") {
        let (line, topics) = block.split_once('\n').unwrap();
        let arguments: Vec<_> = line.split(' ').collect();
        let ran = Ran::of(command(&arguments).arg("-o").arg(folder.path("topics.bcf")));
        assert_ne!(ran.code, 2, "{line}: {}", ran.err);
        let written = folder.unzipped("topics.bcf");
        for topic in topics.lines() {
            let (guid, title) = topic.split_once(' ').unwrap();
            let start = format!(r#"<Topic Guid="{guid}""#);
            assert!(written.contains(&start), "{line}: no topic has the GUID of `{title}`");
        }
    }
}
