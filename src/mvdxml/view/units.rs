//! Reads the units of `DefaultSettings`, which are written as in ifcXML.

use super::{did_you_mean, nearest};
use crate::document::xml::Element;
use crate::ifc::units::{UnitScale, kind_names};
use crate::mvdxml::rule::number;
use crate::schema::Schema;

/// A unit is valid without these, and another one: a slip in their names must not pass.
const OPTIONAL_FIELDS: [&str; 2] = ["Prefix", "ConversionOffset"];

const HOW_TO_WRITE: &str = r#"write it as in ifcXML, as <IfcSIUnit UnitType="LENGTHUNIT" Prefix="MILLI" Name="METRE"/>; a foot is an IfcConversionBasedUnit"#;

/// The kind and the scale of a unit; or else how to mend it.
pub(super) fn read(unit: &Element<'_>) -> Result<(String, UnitScale), String> {
    let kind = field(unit, "UnitType").ok_or("give it a UnitType".to_owned())?;
    let kind = kind.to_ascii_uppercase();
    let schema = Schema::built_in("IFC4").expect("IFC4 is built in");
    let kinds = kind_names(&schema);
    if !kinds.contains(&kind.as_str()) {
        let unknown = format!("no measure has the UnitType `{kind}`");
        return Err(did_you_mean(&kind, kinds).unwrap_or(unknown));
    }
    if let Some(meant) = misspelt_field(unit) {
        return Err(format!("did you mean `{meant}`?"));
    }
    let scale = read_scale(unit).ok_or(HOW_TO_WRITE.to_owned())?;
    if !scale.suits(&kind) {
        return Err(format!("it is no {kind}"));
    }
    Ok((kind, scale))
}

fn misspelt_field(element: &Element<'_>) -> Option<&'static str> {
    let of_attributes = element.attributes.iter().map(|attribute| attribute.name);
    for name in of_attributes.chain(element.children.iter().map(|child| child.name)) {
        let is_part = |field: &&str| name.to_lowercase().contains(&field.to_lowercase());
        if let Some(meant) =
            nearest(name, OPTIONAL_FIELDS).or(OPTIONAL_FIELDS.into_iter().find(is_part))
            && !meant.eq_ignore_ascii_case(name)
            && !name.starts_with("Ifc")
        {
            return Some(meant);
        }
    }
    element.children.iter().find_map(misspelt_field)
}

/// What kind of unit an element is, is told by what it holds.
fn read_scale(unit: &Element<'_>) -> Option<UnitScale> {
    if let Some(factor) = unit.children("ConversionFactor").next() {
        let factor = unwrapped(factor);
        let multiple = number(&unwrapped(factor.children("ValueComponent").next()?).text)?;
        let shift = field(unit, "ConversionOffset").map_or(Some(0.0), number)?;
        let base = read_scale(unwrapped(factor.children("UnitComponent").next()?))?;
        return base.converted(field(unit, "Name").unwrap_or_default(), multiple, shift);
    }
    if let Some(elements) = unit.children("Elements").next() {
        let mut product = UnitScale::SI;
        for element in &elements.children {
            let part = read_scale(unwrapped(element.children("Unit").next()?))?;
            product = product.times(part, field(element, "Exponent")?.parse().ok()?)?;
        }
        return Some(product).filter(|_| !elements.children.is_empty());
    }
    UnitScale::si(field(unit, "Prefix"), field(unit, "Name")?)
}

/// IFC4 writes a simple value as an XML attribute, IFC2X3 as a child element.
fn field<'e>(unit: &'e Element<'_>, name: &'e str) -> Option<&'e str> {
    unit.value(name).or_else(|| Some(unit.children(name).next()?.text.trim()))
}

/// An attribute's element either is its value or holds one element that names the value's type.
fn unwrapped<'e, 't>(element: &'e Element<'t>) -> &'e Element<'t> {
    match element.children.as_slice() {
        [only] if only.name.starts_with("Ifc") => only,
        _ => element,
    }
}
