//! What to tell a user who names a rule that cannot be asked for.

use super::selection::known_names;
use crate::near_miss::did_you_mean;
use crate::rules::express::binding;
use crate::rules::markers::MARKERS;
use crate::words::shortened;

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

/// For a word of `--rules` that is no set and no agreement.
pub(super) fn why_no_agreement(word: &str) -> String {
    if binding::codes().any(|code| code.eq_ignore_ascii_case(word)) {
        return format!(
            "{word} is a WHERE rule: `certify` checks all of those, and `check` with --validate"
        );
    }
    if MARKERS.iter().any(|marker| marker.code.eq_ignore_ascii_case(word)) {
        return format!(
            "{word} is a marker, which gives no findings: `certify` shows it in its scorecard"
        );
    }
    why_unknown(word, known_names())
}

pub(super) fn why_unknown<'k>(word: &str, known: impl Iterator<Item = &'k str>) -> String {
    if let Some((code, successor)) =
        DISABLED.iter().find(|(code, _)| code.eq_ignore_ascii_case(word))
    {
        let instead = successor.map(|successor| format!("; see {successor}")).unwrap_or_default();
        return format!(
            "the Validation Service has switched {code} off, and mvdcheck does not have it{instead}"
        );
    }
    let help = did_you_mean(word, known).unwrap_or_else(|| {
        "the sets are agreements, practices, header-policy and all, and `mvdcheck rules` lists their codes".to_owned()
    });
    format!("there is no rule or set `{}`; {help}", shortened(word, 60))
}
