//! What to tell a user who names a code that does not do what they want.

use super::agreements::{self, Kind};
use super::express::binding;
use super::markers::MARKERS;
use super::overlap;
use super::selection::{ALL, known_names};
use crate::near_miss::did_you_mean;
use crate::words::shortened;
use crate::{Options, validate};

/// The rules that the Validation Service has switched off, each with one that covers its ground.
const DISABLED: [(&str, Option<&str>); 9] = [
    ("ALB005", None),
    ("BRP001", None),
    ("GEM005", None),
    ("GRF002", Some("GRF004")),
    ("IFC105", Some("IFC106")),
    ("SPS004", None),
    ("SPS006", None),
    ("SYS001", None),
    ("TAS001", None),
];

/// The codes of the findings of concepts, and of the stages that compare a model with a view.
const CODES_OF_VIEWS: [&str; 6] =
    ["unmet", "excluded", "occurrences", "out-of-scope", "view-schema", "view-definition"];

/// Of every source.
pub(crate) fn finding_codes() -> impl Iterator<Item = &'static str> {
    let of_agreements = agreements::all().into_iter().map(|rule| rule.code);
    codes_of_no_rule().chain(of_agreements).chain(binding::codes())
}

fn codes_of_no_rule() -> impl Iterator<Item = &'static str> {
    CODES_OF_VIEWS.into_iter().chain(validate::codes())
}

fn is_among<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> bool {
    known.into_iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// For a word of `--rules` that is no set and no agreement.
pub(super) fn why_no_agreement(word: &str) -> String {
    if is_among(word, binding::codes()) {
        return format!(
            "{word} is a WHERE rule: `certify` checks all of those, and `check` with --validate"
        );
    }
    why_unknown(word, known_names())
}

pub(super) fn why_unknown<'k>(word: &str, known: impl Iterator<Item = &'k str>) -> String {
    if is_among(word, codes_of_no_rule()) {
        return format!(
            "{word} is the code of no rule, but of a fault of syntax, schema, scope or a concept; docs/certify.md leads to those"
        );
    }
    if let Some(reason) = why_no_findings(word) {
        return reason;
    }
    let help = did_you_mean(word, known).unwrap_or_else(|| {
        "the sets are agreements, practices, header-policy and all, and `mvdcheck rules` lists their codes".to_owned()
    });
    format!("there is no rule or set `{}`; {help}", shortened(word, 60))
}

/// Of a code that the Validation Service has.
fn why_no_findings(word: &str) -> Option<String> {
    if is_among(word, MARKERS.iter().map(|marker| marker.code)) {
        return Some(format!(
            "{word} is a marker, which gives no findings: `certify` shows it in its scorecard"
        ));
    }
    let (code, successor) = DISABLED.iter().find(|(code, _)| code.eq_ignore_ascii_case(word))?;
    let instead = successor.map(|successor| format!("; see {successor}")).unwrap_or_default();
    Some(format!(
        "the Validation Service has switched {code} off, and mvdcheck does not have it{instead}"
    ))
}

/// Why a waiver of this code may match nothing in such a run.
pub(crate) fn hint_on_waiving(code: &str, options: &Options) -> Option<String> {
    if is_among(code, codes_of_no_rule())
        || is_among(code, options.rules.chosen().iter().map(|rule| rule.code))
    {
        return None;
    }
    let hint = if is_among(code, Kind::ALL.map(Kind::set).into_iter().chain([ALL])) {
        "that is a set, and no code: leave it out of --rules"
    } else if is_among(code, known_names()) {
        "--rules does not ask for that rule"
    } else if !is_among(code, binding::codes()) {
        let hint = why_no_findings(code).or_else(|| did_you_mean(code, finding_codes()));
        return hint.or(Some(
            "no finding has this code; a concept goes under Concept, in a file of --waivers"
                .to_owned(),
        ));
    } else if !options.validate && !options.is_certification {
        "WHERE rules are only checked with --validate"
    } else if overlap::has_concept(code) {
        "where a concept of ifc-basics reports this fault, waive that concept"
    } else {
        return None;
    };
    Some(hint.to_owned())
}
