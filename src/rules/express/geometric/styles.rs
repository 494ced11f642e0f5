//! Styled items, and the styles of curves, fill areas, surfaces and text.

use super::checks::{at_most, dimension, never, numbers, text_among};
use crate::ifc::derived::geometry::length;
use crate::model::{Node, Value};
use crate::rules::express::checks::{lacks_all, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::schema::Named;
use crate::words::{quoted, real_in_words};

const MEND_SURFACE_STYLE: &str =
    "Keep one. For the other side of the surface, use a second IfcSurfaceStyle.";

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcStyledItem.WR11", IFC2X3)],
        demand: "a styled item must have exactly one style assignment",
        mend: "Put all its styles into one IfcPresentationStyleAssignment.",
        check: Check::Entity(not_one_assignment),
    },
    WhereRule {
        codes: &[("IfcStyledItem.ApplicableItem", FROM_IFC4), ("IfcStyledItem.WR12", IFC2X3)],
        demand: "the Item of a styled item must not be a styled item",
        mend: "Refer to the geometry itself.",
        check: Check::Entity(|styled| never(styled, "Item", "IfcStyledItem")),
    },
    WhereRule {
        codes: &[("IfcCurveStyle.IdentifiableCurveStyle", FROM_IFC4)],
        demand: "a curve style must have a font, a width or a colour",
        mend: "Set CurveFont, CurveWidth or CurveColour, or remove the style.",
        check: Check::Entity(|style| lacks_all(style, &["CurveFont", "CurveWidth", "CurveColour"])),
    },
    WhereRule {
        codes: &[("IfcCurveStyle.MeasureOfWidth", FROM_IFC4), ("IfcCurveStyle.WR11", IFC2X3)],
        demand: "the CurveWidth of a style must be an IfcPositiveLengthMeasure, or the IfcDescriptiveMeasure 'by layer'",
        mend: "Write the width as an IfcPositiveLengthMeasure, or leave it unset.",
        check: Check::Entity(unfit_curve_width),
    },
    WhereRule {
        codes: &[
            ("IfcCurveStyleFontPattern.VisibleLengthGreaterEqualZero", FROM_IFC4),
            ("IfcCurveStyleFontPattern.WR01", IFC2X3),
        ],
        demand: "the VisibleSegmentLength of a line pattern must not be negative",
        mend: "Write the length of the dash, or 0 for a dot.",
        check: Check::Entity(|pattern| {
            numbers(pattern, ["VisibleSegmentLength"], |[length]| length >= 0.0)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcDraughtingPreDefinedColour.PreDefinedColourNames", FROM_IFC4),
            ("IfcDraughtingPreDefinedColour.WR31", IFC2X3),
        ],
        demand: "the Name of a predefined colour must be one of the standard ones",
        mend: "Use 'black', 'red', 'green', 'blue', 'yellow', 'magenta', 'cyan', 'white' or 'by layer', in lower case, or an IfcColourRgb.",
        check: Check::Entity(|colour| {
            text_among(
                colour,
                "Name",
                &[
                    "black", "red", "green", "blue", "yellow", "magenta", "cyan", "white",
                    "by layer",
                ],
            )
        }),
    },
    WhereRule {
        codes: &[
            ("IfcDraughtingPreDefinedCurveFont.PreDefinedCurveFontNames", FROM_IFC4),
            ("IfcDraughtingPreDefinedCurveFont.WR31", IFC2X3),
        ],
        demand: "the Name of a predefined curve font must be one of the standard ones",
        mend: "Use 'continuous', 'chain', 'chain double dash', 'dashed', 'dotted' or 'by layer', in lower case, or an IfcCurveStyleFont.",
        check: Check::Entity(|font| {
            text_among(
                font,
                "Name",
                &["continuous", "chain", "chain double dash", "dashed", "dotted", "by layer"],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcFillAreaStyle.MaxOneColour", FROM_IFC4), ("IfcFillAreaStyle.WR11", IFC2X3)],
        demand: "a fill style must have at most one colour",
        mend: "Keep the colour of the background. That of the hatch lines belongs in their curve style.",
        check: Check::Entity(|style| at_most(style, "FillStyles", 1, "IfcColour")),
    },
    WhereRule {
        codes: &[
            ("IfcFillAreaStyle.MaxOneExtHatchStyle", FROM_IFC4),
            ("IfcFillAreaStyle.WR12", IFC2X3),
        ],
        demand: "a fill style must have at most one externally defined hatch style",
        mend: "Keep one of them.",
        check: Check::Entity(|style| {
            at_most(style, "FillStyles", 1, "IfcExternallyDefinedHatchStyle")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcFillAreaStyle.ConsistentHatchStyleDef", FROM_IFC4),
            ("IfcFillAreaStyle.WR13", IFC2X3),
        ],
        demand: "a fill style must be one external hatch style alone, or at most one colour with either hatching or tiles",
        mend: "Keep one way of filling, and move the others into fill styles of their own.",
        check: Check::Entity(clashing_fills),
    },
    WhereRule {
        codes: &[("IfcFillAreaStyleHatching.WR21", IFC2X3)],
        demand: "the StartOfNextHatchLine of a hatching must not repeat in two directions",
        mend: "Use a distance, or an IfcOneDirectionRepeatFactor. For a cross hatch, add a second hatching.",
        check: Check::Entity(|hatching| {
            never(hatching, "StartOfNextHatchLine", "IfcTwoDirectionRepeatFactor")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcFillAreaStyleHatching.PatternStart2D", FROM_IFC4),
            ("IfcFillAreaStyleHatching.WR22", IFC2X3),
        ],
        demand: "the PatternStart of a hatching must be 2D",
        mend: "Use a point with two coordinates.",
        check: Check::Entity(|hatching| dimension(hatching, "PatternStart", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcFillAreaStyleHatching.RefHatchLine2D", FROM_IFC4),
            ("IfcFillAreaStyleHatching.WR23", IFC2X3),
        ],
        demand: "the PointOfReferenceHatchLine of a hatching must be 2D",
        mend: "Use a point with two coordinates.",
        check: Check::Entity(|hatching| dimension(hatching, "PointOfReferenceHatchLine", 2)),
    },
    WhereRule {
        codes: &[("IfcSurfaceStyle.MaxOneShading", FROM_IFC4), ("IfcSurfaceStyle.WR11", IFC2X3)],
        demand: "a surface style must have at most one shading or rendering",
        mend: "Keep one. An IfcSurfaceStyleRendering holds the colour of the shading too.",
        check: Check::Entity(|style| at_most(style, "Styles", 1, "IfcSurfaceStyleShading")),
    },
    WhereRule {
        codes: &[("IfcSurfaceStyle.MaxOneLighting", FROM_IFC4), ("IfcSurfaceStyle.WR12", IFC2X3)],
        demand: "a surface style must have at most one lighting",
        mend: MEND_SURFACE_STYLE,
        check: Check::Entity(|style| at_most(style, "Styles", 1, "IfcSurfaceStyleLighting")),
    },
    WhereRule {
        codes: &[("IfcSurfaceStyle.MaxOneRefraction", FROM_IFC4), ("IfcSurfaceStyle.WR13", IFC2X3)],
        demand: "a surface style must have at most one refraction",
        mend: MEND_SURFACE_STYLE,
        check: Check::Entity(|style| at_most(style, "Styles", 1, "IfcSurfaceStyleRefraction")),
    },
    WhereRule {
        codes: &[("IfcSurfaceStyle.MaxOneTextures", FROM_IFC4), ("IfcSurfaceStyle.WR14", IFC2X3)],
        demand: "a surface style must have at most one set of textures",
        mend: "List all textures in one IfcSurfaceStyleWithTextures.",
        check: Check::Entity(|style| at_most(style, "Styles", 1, "IfcSurfaceStyleWithTextures")),
    },
    WhereRule {
        codes: &[("IfcSurfaceStyle.MaxOneExtDefined", FROM_IFC4), ("IfcSurfaceStyle.WR15", IFC2X3)],
        demand: "a surface style must have at most one externally defined style",
        mend: MEND_SURFACE_STYLE,
        check: Check::Entity(|style| {
            at_most(style, "Styles", 1, "IfcExternallyDefinedSurfaceStyle")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcTextStyleFontModel.MeasureOfFontSize", FROM_IFC4),
            ("IfcTextStyleFontModel.WR31", IFC2X3),
        ],
        demand: "the FontSize must be a length that is greater than 0",
        mend: "Write the size as an IfcLengthMeasure or IfcPositiveLengthMeasure, in the project's unit of length.",
        check: Check::Entity(unfit_font_size),
    },
    WhereRule {
        codes: &[("IfcTextLiteralWithExtent.WR31", EVERY_RELEASE)],
        demand: "the Extent of a text must not be an IfcPlanarBox",
        mend: "Use an IfcPlanarExtent: the text has a placement of its own.",
        check: Check::Entity(|text| never(text, "Extent", "IfcPlanarBox")),
    },
];

fn not_one_assignment(styled: Node) -> Option<String> {
    let count = length(styled.value("Styles"))?;
    (count != 1).then(|| format!("it has {count}"))
}

/// A value that names its type, as in `IFCLENGTHMEASURE(2.)`.
struct Size<'m> {
    owner: Node<'m>,
    named_type: Named,
    value: Value<'m>,
}

impl<'m> Size<'m> {
    fn of(owner: Node<'m>, attribute: &str) -> Option<Self> {
        let Value::Typed(typed) = owner.value(attribute) else { return None };
        Some(Self { owner, named_type: Named::Type(typed.type_id()?), value: typed.value() })
    }

    /// Whether it is of this type, or of one that is defined on it.
    fn is(&self, name: &str) -> bool {
        let schema = self.owner.model.schema();
        schema.lookup_literal(name).is_some_and(|wanted| schema.is_a(self.named_type, wanted))
    }

    fn in_words(&self) -> Option<String> {
        let value = match self.value.text() {
            Some(text) => quoted(&text),
            None => real_in_words(self.value.real()?),
        };
        Some(format!("it is the {} {value}", self.owner.model.schema().name_of(self.named_type)))
    }
}

fn unfit_curve_width(style: Node) -> Option<String> {
    let width = Size::of(style, "CurveWidth")?;
    let is_by_layer = width.is("IfcDescriptiveMeasure") && width.value.text()? == "by layer";
    if is_by_layer || width.is("IfcPositiveLengthMeasure") {
        return None;
    }
    width.in_words()
}

fn unfit_font_size(font: Node) -> Option<String> {
    let size = Size::of(font, "FontSize")?;
    if size.is("IfcLengthMeasure") && size.value.real()? > 0.0 {
        return None;
    }
    size.in_words()
}

fn clashing_fills(style: Node) -> Option<String> {
    let [external, colours, hatchings, tiles] = [
        "IfcExternallyDefinedHatchStyle",
        "IfcColour",
        "IfcFillAreaStyleHatching",
        "IfcFillAreaStyleTiles",
    ]
    .map(|kind| style.nodes("FillStyles").filter(|fill| fill.is(kind)).count());
    let is_external_with_more = external > 0 && external + colours + hatchings + tiles > 1;
    if is_external_with_more || colours > 1 || (hatchings > 0 && tiles > 0) {
        return Some(format!("it holds {}", some_of(style.nodes("FillStyles"))?));
    }
    None
}
