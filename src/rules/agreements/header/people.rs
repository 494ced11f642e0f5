//! The three fields of `FILE_NAME` that name people. The policy asks only that they be there.

use crate::model::{Header, Model};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const AUTHOR: Rule = Rule {
    code: "header-author",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header has an author",
    demand: "The author in FILE_NAME is a list of at least one string, which may be empty. This does \
        not hold for ifcXML.",
    mend: "Write the third field of FILE_NAME as ('Name'), or as ('') if the author is not known.",
    check: check_author,
};

pub(super) const ORGANIZATION: Rule = Rule {
    code: "header-organization",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header has an organization",
    demand: "The organization in FILE_NAME is a list of at least one string, which may be empty. \
        This does not hold for ifcXML.",
    mend: "Write the fourth field of FILE_NAME as ('Name'), or as ('') if the author's organization \
        is not known.",
    check: check_organization,
};

pub(super) const AUTHORIZATION: Rule = Rule {
    code: "header-authorization",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header has an authorization",
    demand: "The authorization in FILE_NAME is a string, which may be empty. This does not hold for \
        ifcXML.",
    mend: "Name who approved the file in the last field of FILE_NAME, or write 'none'.",
    check: check_authorization,
};

fn check_author(model: &Model, _: Release, breaches: &mut Breaches) {
    require(model.header(), "author", model.header().has_author, breaches);
}

fn check_organization(model: &Model, _: Release, breaches: &mut Breaches) {
    require(model.header(), "organization", model.header().has_organization, breaches);
}

fn check_authorization(model: &Model, _: Release, breaches: &mut Breaches) {
    require(model.header(), "authorization", model.header().has_authorization, breaches);
}

fn require(header: &Header, field: &str, is_given: bool, breaches: &mut Breaches) {
    if !is_given && !header.is_xml {
        let cause = format!("the header must have an {field}");
        breaches.add(Place::Line(header.name_line), &cause, "FILE_NAME has no string for it");
    }
}
