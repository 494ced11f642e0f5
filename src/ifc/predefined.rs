//! The predefined type of an object, which its type object decides if that has one.

use std::borrow::Cow;

use crate::model::{Instance, Model};

pub(crate) const USER_DEFINED: &str = "USERDEFINED";

/// Where an occurrence and the kinds of type keep the name of a user-defined type.
pub(crate) const OWN_NAMES: [&str; 4] =
    ["ObjectType", "ElementType", "ProcessType", "ResourceType"];

pub(crate) struct PredefinedType<'m> {
    /// In upper case.
    pub item: Cow<'m, str>,
    /// Set only beside `USERDEFINED`.
    pub own_name: Option<Cow<'m, str>>,
    /// The object, or its type.
    pub holder: Instance,
}

impl<'m> PredefinedType<'m> {
    pub fn of(model: &'m Model, object: Instance, its_type: Option<Instance>) -> Option<Self> {
        let of_type = its_type.and_then(|its_type| Self::stated(model, its_type));
        let mut predefined = match of_type {
            Some(of_type) if of_type.item != "NOTDEFINED" => of_type,
            _ => Self::stated(model, object)?,
        };
        if predefined.item == USER_DEFINED {
            predefined.own_name =
                own_name(model, predefined.holder).or_else(|| own_name(model, object));
        }
        Some(predefined)
    }

    fn stated(model: &'m Model, holder: Instance) -> Option<Self> {
        let item = in_upper_case(model.get(holder, "PredefinedType").word()?);
        Some(Self { item, own_name: None, holder })
    }

    /// The item, and then the name that the user gave.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&*self.item).chain(self.own_name.as_deref())
    }
}

/// The text that names the type of this very instance, whatever its `PredefinedType` is.
pub(crate) fn own_name(model: &Model, instance: Instance) -> Option<Cow<'_, str>> {
    let name = OWN_NAMES.iter().find_map(|attribute| model.text(instance, attribute))?;
    if name.is_empty() { None } else { Some(name) }
}

/// The item of an enumeration, which a lax exporter may write in lower case.
pub(crate) fn in_upper_case(item: &str) -> Cow<'_, str> {
    if item.bytes().any(|byte| byte.is_ascii_lowercase()) {
        item.to_ascii_uppercase().into()
    } else {
        item.into()
    }
}
