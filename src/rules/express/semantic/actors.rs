//! People, organisations, their addresses and the history of their changes.

use crate::model::Node;
use crate::rules::express::checks::{lacks_all, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcActorRole.WR1", EVERY_RELEASE)],
        demand: "a role that is USERDEFINED must have a UserDefinedRole",
        mend: "Name the role in UserDefinedRole, or choose a standard one.",
        check: Check::Entity(|role| unnamed_choice(role, "Role", "UserDefinedRole")),
    },
    WhereRule {
        codes: &[("IfcAddress.WR1", EVERY_RELEASE)],
        demand: "an address whose Purpose is USERDEFINED must have a UserDefinedPurpose",
        mend: "Name the purpose in UserDefinedPurpose, or choose a standard one.",
        check: Check::Entity(|address| unnamed_choice(address, "Purpose", "UserDefinedPurpose")),
    },
    WhereRule {
        codes: &[("IfcPostalAddress.WR1", EVERY_RELEASE)],
        demand: "a postal address must have a location, address lines, a box, a town, a region, a postal code or a country",
        mend: "Fill in a part of the address, or leave the address out.",
        check: Check::Entity(|address| lacks_all(address, &POSTAL_PARTS)),
    },
    WhereRule {
        codes: &[
            ("IfcTelecomAddress.MinimumDataProvided", FROM_IFC4),
            ("IfcTelecomAddress.WR1", IFC2X3),
        ],
        demand: "a telecom address must have a number, an e-mail address or another way of contact",
        mend: "Fill in a way of contact, or leave the address out.",
        check: Check::Entity(|address| lacks_all(address, &WAYS_OF_CONTACT)),
    },
    WhereRule {
        codes: &[("IfcPerson.WR1", IFC2X3)],
        demand: "a person must have a FamilyName or a GivenName",
        mend: "Give the person a name.",
        check: Check::Entity(|person| lacks_all(person, &NAMES)),
    },
    WhereRule {
        codes: &[("IfcPerson.IdentifiablePerson", FROM_IFC4)],
        demand: "a person must have an Identification, a FamilyName or a GivenName",
        mend: "Give the person a name or an identification.",
        check: Check::Entity(|person| {
            lacks_all(person, &["Identification", "FamilyName", "GivenName"])
        }),
    },
    WhereRule {
        codes: &[("IfcPerson.ValidSetOfNames", FROM_IFC4)],
        demand: "a person with MiddleNames must have a FamilyName or a GivenName",
        mend: "Add the family name or the given name.",
        check: Check::Entity(only_middle_names),
    },
    WhereRule {
        codes: &[("IfcOwnerHistory.CorrectChangeAction", FROM_IFC4)],
        demand: "an owner history that records a change must have a LastModifiedDate",
        mend: "Give the time of the change in LastModifiedDate, or set ChangeAction to NOCHANGE or NOTDEFINED.",
        check: Check::Entity(undated_change),
    },
];

const NAMES: [&str; 2] = ["FamilyName", "GivenName"];

const POSTAL_PARTS: [&str; 7] =
    ["InternalLocation", "AddressLines", "PostalBox", "Town", "Region", "PostalCode", "Country"];

const WAYS_OF_CONTACT: [&str; 6] = [
    "TelephoneNumbers",
    "FacsimileNumbers",
    "PagerNumber",
    "ElectronicMailAddresses",
    "WWWHomePageURL",
    "MessagingIDs",
];

fn only_middle_names(person: Node) -> Option<String> {
    if person.has("MiddleNames") { lacks_all(person, &NAMES) } else { None }
}

fn undated_change(history: Node) -> Option<String> {
    let action = history.word("ChangeAction")?;
    if action == "NOCHANGE" || action == "NOTDEFINED" || history.has("LastModifiedDate") {
        return None;
    }
    Some(format!("its ChangeAction is {action}, and it has no such date"))
}
