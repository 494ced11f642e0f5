//! A topic's title, which is all that a client's list shows. Where it is too long, the name of the
//! concept or element gives way first, then the middle of what was expected, and last what was found.

use crate::report::{FindingFacts, Message};
use crate::words::{printable, shortened};

/// These count characters.
const MAX_TITLE: usize = 120;
const LEAST_OF_HEADING: usize = 28;
const LEAST_OF_EXPECTATION: usize = 48;

pub(super) fn of_parts(heading: &str, rest: &str) -> String {
    let rest = printable(rest.trim());
    let heading = heading_before(heading, &rest);
    let room = MAX_TITLE - length(&heading);
    heading + &shortened(&rest, room)
}

pub(super) fn of_cause(heading: &str, finding: &FindingFacts<'_>) -> String {
    let (Message::InParts { expected, .. }, Some(found)) =
        (finding.message, finding.message.rest_of(finding.cause))
    else {
        return of_parts(heading, finding.cause);
    };
    let heading = heading_before(heading, &printable(finding.cause));
    let (expected, found) = (printable(expected), printable(found));
    let room = MAX_TITLE - length(&heading) - Message::SEPARATOR.len();
    let expected =
        without_middle(&expected, room.saturating_sub(length(&found)).max(LEAST_OF_EXPECTATION));
    let found = shortened(&found, room - length(&expected));
    format!("{heading}{expected}{}{found}", Message::SEPARATOR)
}

/// An expectation begins with what is meant, and ends with the value that it must have.
fn without_middle(text: &str, most: usize) -> String {
    let length = length(text);
    if length <= most {
        return text.to_owned();
    }
    let end: String = text.chars().skip(length - most * 2 / 5).collect();
    let end = end.split_once(' ').map_or(&*end, |(_, whole_words)| whole_words);
    let start = shortened(text, most - end.chars().count() - 1);
    format!("{start} {end}")
}

/// With its colon.
fn heading_before(heading: &str, rest: &str) -> String {
    let room = MAX_TITLE.saturating_sub(length(rest) + ": ".len()).max(LEAST_OF_HEADING);
    format!("{}: ", shortened(&printable(heading.trim()), room))
}

fn length(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Severity;
    use crate::result::{CauseFacts, ElementFacts, PackedFinding};

    fn title(heading: &str, expected: &str, found: &str) -> String {
        let cause = CauseFacts::new(Severity::Error, "unmet", &format!("{expected}; {found}"));
        let cause = CauseFacts { expected: expected.into(), ..cause };
        let finding = PackedFinding::with_found(cause, ElementFacts::default(), "#1 differs");
        let title = of_cause(heading, &finding.facts());
        assert_eq!(title, of_cause(heading, &finding.unpacked().facts()));
        assert!(length(&title) <= MAX_TITLE, "{title}");
        title
    }

    #[test]
    fn a_title_keeps_its_cause_when_it_is_cut() {
        let (expected, found) = ("Pset_DoorCommon.FireRating is required", "it has no such set");
        assert_eq!(title("3 × Doors", expected, found), format!("3 × Doors: {expected}; {found}"));
        let long = "ä".repeat(200);
        assert!(title(&long, expected, found).ends_with(&format!("ä…: {expected}; {found}")));
        let limit = format!("Pset_Window.U {long} must be at most 1.3");
        let cut = title(&long, &limit, found);
        assert!(
            cut.contains(": Pset_Window.U ä") && cut.ends_with(&format!("at most 1.3; {found}")),
            "{cut}"
        );
        assert!(title(&long, expected, &long).contains(&format!("…: {expected}; äää")));
        assert_eq!(length(&title(&long, &long, &long)), MAX_TITLE);
    }
}
