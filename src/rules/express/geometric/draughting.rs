//! The annotations, dimensions and symbols of IFC2X3, which IFC4 drops.

use super::checks::{at_most, never, text_among};
use crate::model::Node;
use crate::rules::express::checks::{other_than, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::IFC2X3;
use crate::words::quoted;

const DIMENSIONS: &[&str] =
    &["IfcAngularDimension", "IfcDiameterDimension", "IfcLinearDimension", "IfcRadiusDimension"];

const DIMENSION_TEXTS: &[&str] =
    &["dimension value", "tolerance value", "unit text", "prefix text", "suffix text"];

const DIMENSION_SYMBOLS: &[&str] = &[
    "arc length",
    "conical taper",
    "counterbore",
    "countersink",
    "depth",
    "diameter",
    "plus minus",
    "radius",
    "slope",
    "spherical diameter",
    "spherical radius",
    "square",
];

const POINT_MARKERS: &[&str] = &["asterisk", "circle", "dot", "plus", "square", "triangle", "x"];

const TERMINATORS: &[&str] = &[
    "blanked arrow",
    "blanked box",
    "blanked dot",
    "dimension origin",
    "filled arrow",
    "filled box",
    "filled dot",
    "integral symbol",
    "open arrow",
    "slash",
    "unfilled arrow",
];

const MEND_OCCURRENCE: &str =
    "Use the kind of annotation occurrence that fits the item, or an IfcStyledItem.";

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcAnnotationCurveOccurrence.WR31", IFC2X3)],
        demand: "the Item of a curve occurrence must be a curve",
        mend: MEND_OCCURRENCE,
        check: Check::Entity(|occurrence| other_than(occurrence, "Item", &["IfcCurve"])),
    },
    WhereRule {
        codes: &[("IfcAnnotationFillAreaOccurrence.WR31", IFC2X3)],
        demand: "the Item of a fill area occurrence must be an IfcAnnotationFillArea",
        mend: MEND_OCCURRENCE,
        check: Check::Entity(|occurrence| {
            other_than(occurrence, "Item", &["IfcAnnotationFillArea"])
        }),
    },
    WhereRule {
        codes: &[("IfcAnnotationSurfaceOccurrence.WR31", IFC2X3)],
        demand: "the Item of a surface occurrence must be a surface, a surface model or a solid model",
        mend: MEND_OCCURRENCE,
        check: Check::Entity(|occurrence| {
            other_than(
                occurrence,
                "Item",
                &[
                    "IfcSurface",
                    "IfcFaceBasedSurfaceModel",
                    "IfcShellBasedSurfaceModel",
                    "IfcSolidModel",
                ],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAnnotationSymbolOccurrence.WR31", IFC2X3)],
        demand: "the Item of a symbol occurrence must be an IfcDefinedSymbol",
        mend: MEND_OCCURRENCE,
        check: Check::Entity(|occurrence| other_than(occurrence, "Item", &["IfcDefinedSymbol"])),
    },
    WhereRule {
        codes: &[("IfcAnnotationTextOccurrence.WR31", IFC2X3)],
        demand: "the Item of a text occurrence must be an IfcTextLiteral",
        mend: MEND_OCCURRENCE,
        check: Check::Entity(|occurrence| other_than(occurrence, "Item", &["IfcTextLiteral"])),
    },
    WhereRule {
        codes: &[("IfcAnnotationSurface.WR01", IFC2X3)],
        demand: "the Item of an annotation surface must be a surface, a surface model or a solid",
        mend: "Refer to geometry that has an area.",
        check: Check::Entity(|surface| {
            other_than(
                surface,
                "Item",
                &[
                    "IfcSurface",
                    "IfcShellBasedSurfaceModel",
                    "IfcFaceBasedSurfaceModel",
                    "IfcSolidModel",
                    "IfcBooleanResult",
                    "IfcCsgPrimitive3D",
                ],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcDimensionCalloutRelationship.WR11", IFC2X3)],
        demand: "the Name of a dimension callout relationship must be 'primary' or 'secondary'",
        mend: "Use one of the two, in lower case.",
        check: Check::Entity(|relation| text_among(relation, "Name", &["primary", "secondary"])),
    },
    WhereRule {
        codes: &[
            ("IfcDimensionCalloutRelationship.WR12", IFC2X3),
            ("IfcDimensionPair.WR12", IFC2X3),
        ],
        demand: "the RelatingDraughtingCallout must be an angular, diameter, linear or radius dimension",
        mend: "Refer to such a dimension, or use an IfcDraughtingCalloutRelationship.",
        check: Check::Entity(|relation| {
            other_than(relation, "RelatingDraughtingCallout", DIMENSIONS)
        }),
    },
    WhereRule {
        codes: &[("IfcDimensionCalloutRelationship.WR13", IFC2X3)],
        demand: "the RelatedDraughtingCallout must not have a dimension curve of its own",
        mend: "Refer to the callout with the dimension's text. To relate two dimensions, use an IfcDimensionPair.",
        check: Check::Entity(|relation| {
            never(relation, "RelatedDraughtingCallout", "IfcDimensionCurveDirectedCallout")
        }),
    },
    WhereRule {
        codes: &[("IfcDimensionPair.WR11", IFC2X3)],
        demand: "the Name of a dimension pair must be 'chained' or 'parallel'",
        mend: "Use one of the two, in lower case.",
        check: Check::Entity(|pair| text_among(pair, "Name", &["chained", "parallel"])),
    },
    WhereRule {
        codes: &[("IfcDimensionPair.WR13", IFC2X3)],
        demand: "the RelatedDraughtingCallout of a pair must be an angular, diameter, linear or radius dimension",
        mend: "Refer to such a dimension, or use an IfcDraughtingCalloutRelationship.",
        check: Check::Entity(|pair| other_than(pair, "RelatedDraughtingCallout", DIMENSIONS)),
    },
    WhereRule {
        codes: &[("IfcDimensionCurve.WR51", IFC2X3)],
        demand: "a dimension curve must be part of a callout",
        mend: "Add it to the Contents of its dimension, or remove it.",
        check: Check::Entity(curve_without_callout),
    },
    WhereRule {
        codes: &[("IfcDimensionCurve.WR52", IFC2X3)],
        demand: "a dimension curve must have at most one terminator at each end",
        mend: "Give one terminator the Role ORIGIN, and one the Role TARGET.",
        check: Check::Entity(crowded_end),
    },
    WhereRule {
        codes: &[("IfcDimensionCurve.WR53", IFC2X3)],
        demand: "each symbol on a dimension curve must be an IfcDimensionCurveTerminator",
        mend: "Write the symbols as IfcDimensionCurveTerminator, each with its Role.",
        check: Check::Entity(plain_terminators),
    },
    WhereRule {
        codes: &[("IfcDimensionCurveTerminator.WR61", IFC2X3)],
        demand: "the AnnotatedCurve of a dimension curve terminator must be an IfcDimensionCurve",
        mend: "Refer to the dimension curve, or use an IfcTerminatorSymbol.",
        check: Check::Entity(|terminator| {
            other_than(terminator, "AnnotatedCurve", &["IfcDimensionCurve"])
        }),
    },
    WhereRule {
        codes: &[("IfcDimensionCurveDirectedCallout.WR41", IFC2X3)],
        demand: "a dimension must hold exactly one dimension curve",
        mend: "Give each IfcDimensionCurve a dimension of its own.",
        check: Check::Entity(not_one_dimension_curve),
    },
    WhereRule {
        codes: &[("IfcDimensionCurveDirectedCallout.WR42", IFC2X3)],
        demand: "a dimension must hold at most two projection curves",
        mend: "Keep one for each end. Split a chain into several dimensions.",
        check: Check::Entity(|callout| at_most(callout, "Contents", 2, "IfcProjectionCurve")),
    },
    WhereRule {
        codes: &[("IfcStructuredDimensionCallout.WR31", IFC2X3)],
        demand: "each text of a structured dimension callout must have one of the standard names",
        mend: "Name it 'dimension value', 'tolerance value', 'unit text', 'prefix text' or 'suffix text'.",
        check: Check::Entity(misnamed_text),
    },
    WhereRule {
        codes: &[("IfcDraughtingPreDefinedTextFont.WR31", IFC2X3)],
        demand: "the Name of a predefined text font must be 'ISO 3098-1 font A' or 'ISO 3098-1 font B'",
        mend: "For any other font, use an IfcTextStyleFontModel.",
        check: Check::Entity(|font| {
            text_among(font, "Name", &["ISO 3098-1 font A", "ISO 3098-1 font B"])
        }),
    },
    WhereRule {
        codes: &[("IfcPreDefinedDimensionSymbol.WR31", IFC2X3)],
        demand: "the Name of a predefined dimension symbol must be one of the standard ones",
        mend: "Use a name such as 'diameter', 'radius' or 'slope', in lower case, or an IfcExternallyDefinedSymbol.",
        check: Check::Entity(|symbol| text_among(symbol, "Name", DIMENSION_SYMBOLS)),
    },
    WhereRule {
        codes: &[("IfcPreDefinedPointMarkerSymbol.WR31", IFC2X3)],
        demand: "the Name of a predefined point marker must be one of the standard ones",
        mend: "Use a name such as 'circle', 'dot' or 'plus', in lower case, or an IfcExternallyDefinedSymbol.",
        check: Check::Entity(|symbol| text_among(symbol, "Name", POINT_MARKERS)),
    },
    WhereRule {
        codes: &[("IfcPreDefinedTerminatorSymbol.WR31", IFC2X3)],
        demand: "the Name of a predefined terminator must be one of the standard ones",
        mend: "Use a name such as 'filled arrow', 'open arrow' or 'slash', in lower case, or an IfcExternallyDefinedSymbol.",
        check: Check::Entity(|symbol| text_among(symbol, "Name", TERMINATORS)),
    },
];

fn curve_without_callout(curve: Node) -> Option<String> {
    let mut callouts = curve.used_in("IfcDraughtingCallout", "Contents");
    callouts.next().is_none().then(|| "no callout holds it".to_owned())
}

fn crowded_end(curve: Node) -> Option<String> {
    for role in ["ORIGIN", "TARGET"] {
        let symbols = curve.inverse("AnnotatedBySymbols");
        let at_end: Vec<_> = symbols.filter(|symbol| symbol.has_word("Role", role)).collect();
        if at_end.len() > 1 {
            return Some(format!("{} have the Role {role}", some_of(at_end.into_iter())?));
        }
    }
    None
}

fn plain_terminators(curve: Node) -> Option<String> {
    let symbols = curve.inverse("AnnotatedBySymbols");
    let plain = some_of(symbols.filter(|symbol| !symbol.is("IfcDimensionCurveTerminator")))?;
    Some(format!("it has {plain}"))
}

fn not_one_dimension_curve(callout: Node) -> Option<String> {
    if !callout.nodes("Contents").any(|content| content.is("IfcDimensionCurve")) {
        return Some("it holds none".to_owned());
    }
    at_most(callout, "Contents", 1, "IfcDimensionCurve")
}

fn misnamed_text(callout: Node) -> Option<String> {
    for content in callout.nodes("Contents") {
        if content.is("IfcAnnotationTextOccurrence")
            && let Some(name) = content.text("Name")
            && !DIMENSION_TEXTS.contains(&&*name)
        {
            return Some(format!("{content} is named {}", quoted(&name)));
        }
    }
    None
}
