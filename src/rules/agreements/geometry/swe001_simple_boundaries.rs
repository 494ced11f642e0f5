use super::effort::{self, Effort, Stop};
use super::outline::CurveReader;
use super::precision::Precisions;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "SWE001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Profile boundaries do not cross themselves",
    demand: "Neither the outer curve of an IfcArbitraryClosedProfileDef nor any of its inner curves \
        crosses itself, runs back along itself, or comes within the precision of its context of \
        itself.",
    mend: "Put the points and segments in order around the area, and remove spikes. Write a hole as \
        an inner curve, and areas that only touch as separate profiles.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let precisions = Precisions::of(model);
    let reader = CurveReader::of(model);
    let entity = "IfcArbitraryClosedProfileDef";
    effort::check_each(model, entity, breaches, |profile, effort, breaches| {
        check_profile(profile, &reader, precisions.at(profile), effort, breaches)
    });
}

fn check_profile(
    profile: Node,
    reader: &CurveReader,
    precision: f64,
    effort: &mut Effort,
    breaches: &mut Breaches,
) -> Result<(), Stop> {
    let boundaries = [
        ("OuterCurve", "the outer curve of a profile must not cross or touch itself"),
        ("InnerCurves", "an inner curve of a profile must not cross or touch itself"),
    ];
    // One curve that cannot be decided does not hide a fault of another.
    let mut outcome = Ok(());
    for (attribute, cause) in boundaries {
        for curve in profile.nodes(attribute) {
            match self_contact(curve, reader, precision, effort) {
                Ok(Some(found)) => breaches.add(profile, cause, &found),
                Ok(None) | Err(Stop::Invalid) => {}
                Err(undecided) => outcome = Err(undecided),
            }
        }
    }
    outcome
}

/// Where the curve meets itself, in words.
fn self_contact(
    curve: Node,
    reader: &CurveReader,
    precision: f64,
    effort: &mut Effort,
) -> Result<Option<String>, Stop> {
    let outline = reader.outline(curve, precision, effort)?;
    let Some(contact) = outline.self_contact(effort)? else { return Ok(None) };
    let tolerance = real_in_words(outline.tolerance);
    let mut found = format!("{curve} meets itself, to within {tolerance}, at {contact}");
    if let Some(gap) = outline.first_bridge {
        let length = real_in_words(gap.chord().length());
        found += &format!(", once a line closes the gap of {length} in it at {}", gap.start);
    }
    Ok(Some(found))
}
