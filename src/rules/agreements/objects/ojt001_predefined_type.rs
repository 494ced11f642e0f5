use crate::ifc::objects::type_of;
use crate::ifc::predefined::USER_DEFINED;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};

pub(super) const RULE: Rule = Rule {
    code: "OJT001",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "Predefined types",
    demand: "A type that is USERDEFINED says what it is in its ElementType, ProcessType or \
        ResourceType, and an object without a type does so in its ObjectType. An object \
        whose type has any PredefinedType but NOTDEFINED leaves its own unset.",
    mend: "Name the kind of object in that attribute, or choose one of the predefined types.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcTypeObject", check_type);
    breaches.check_each(model, "IfcObject", check_object);
}

fn check_type(its_type: Node, breaches: &mut Breaches) {
    let attribute = if its_type.is("IfcTypeProcess") {
        "ProcessType"
    } else if its_type.is("IfcTypeResource") {
        "ResourceType"
    } else {
        "ElementType"
    };
    if its_type.has_word("PredefinedType", USER_DEFINED)
        && let Some(found) = lack_of_name(its_type, attribute)
    {
        let cause = format!("a type that is USERDEFINED must say what it is in {attribute}");
        breaches.add(its_type, &cause, found);
    }
}

fn check_object(object: Node, breaches: &mut Breaches) {
    let Some(item) = object.word("PredefinedType") else { return };
    if let Some(its_type) = type_of(object) {
        if let Some(of_type) = its_type.word("PredefinedType")
            && of_type != "NOTDEFINED"
        {
            let cause = "an object whose type has a PredefinedType must leave its own unset";
            let found = format!("it has {item}, and its {its_type} has {of_type}");
            let mend = "Unset PredefinedType on the occurrence, even if it is NOTDEFINED or the \
                same as the type's.";
            breaches.add_with_mend(object, cause, &found, mend);
        }
    } else if item == USER_DEFINED
        && let Some(found) = lack_of_name(object, "ObjectType")
    {
        let cause =
            "an object that is USERDEFINED and has no type must say what it is in ObjectType";
        breaches.add(object, cause, found);
    }
}

fn lack_of_name(node: Node, attribute: &str) -> Option<&'static str> {
    if !node.has(attribute) {
        return Some("that is unset");
    }
    node.text(attribute)?.is_empty().then_some("that is an empty string")
}
