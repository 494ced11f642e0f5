//! The originating system is `Company - Application - Version`. Its parts are judged only if it
//! has all three, so that a text of another form gives one finding.

use crate::model::{Header, Model};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const FORM: Rule = Rule {
    code: "header-originating-system",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The header names its exporter in three parts",
    demand: "The originating system in the header is the software's company, its name and its \
        version, with a space, a dash and a space between them.",
    mend: "Write the sixth field of FILE_NAME as in 'Acme - Modeller - 2.1'. The IFC library that \
        wrote the file belongs in the fifth.",
    check: check_form,
};

pub(super) const COMPANY: Rule = Rule {
    code: "header-company-name",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The exporter's company has a plain name",
    demand: "The first part of the originating system is not blank, holds no dash, and has no space \
        at either end.",
    mend: "Write the company without dashes or outer spaces, as in 'Acme - Modeller - 2.1'.",
    check: check_company,
};

pub(super) const APPLICATION: Rule = Rule {
    code: "header-application-name",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The exporter has a plain name",
    demand: "The second part of the originating system is not blank, holds no dash, and has no space \
        at either end.",
    mend: "Write the application without dashes or outer spaces, as in 'Acme - Modeller - 2.1'.",
    check: check_application,
};

const SEPARATOR: &str = " - ";

pub(super) struct Parts<'h> {
    company: &'h str,
    application: &'h str,
    pub version: &'h str,
}

impl<'h> Parts<'h> {
    /// Any further separators fall to the company.
    pub fn of(header: &'h Header) -> Option<Self> {
        let (rest, version) = header.originating_system.rsplit_once(SEPARATOR)?;
        let (company, application) = rest.rsplit_once(SEPARATOR)?;
        Some(Self { company, application, version })
    }
}

fn check_form(model: &Model, _: Release, breaches: &mut Breaches) {
    let header = model.header();
    let found = match Parts::of(header) {
        Some(parts) if ![parts.company, parts.application, parts.version].contains(&"") => return,
        _ if header.originating_system.is_empty() => "the header has none".to_owned(),
        _ => format!("it is {}", quoted(&header.originating_system)),
    };
    let cause = "the header's originating system must read 'Company - Application - Version'";
    breaches.add(Place::Line(header.name_line), cause, &found);
}

fn check_company(model: &Model, _: Release, breaches: &mut Breaches) {
    if let Some(parts) = Parts::of(model.header()) {
        check_name(model.header(), "company", parts.company, breaches);
    }
}

fn check_application(model: &Model, _: Release, breaches: &mut Breaches) {
    if let Some(parts) = Parts::of(model.header()) {
        check_name(model.header(), "application", parts.application, breaches);
    }
}

fn check_name(header: &Header, part: &str, name: &str, breaches: &mut Breaches) {
    let fault = if name.trim().is_empty() {
        "is blank"
    } else if name.contains('-') {
        "holds a dash"
    } else if name.trim() != name {
        "begins or ends with a space"
    } else {
        return;
    };
    let cause = format!("the {part} in the header's originating system must be a plain name");
    breaches.add(Place::Line(header.name_line), &cause, &format!("{} {fault}", quoted(name)));
}
