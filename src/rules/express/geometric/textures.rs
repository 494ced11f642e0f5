//! Images that are held in the model, and their maps.

use super::checks::{numbers, text_among};
use crate::ifc::derived::geometry::length;
use crate::model::{Node, Value};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};
use crate::words::{counted, real_in_words};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcBlobTexture.SupportedRasterFormat", FROM_IFC4),
            ("IfcBlobTexture.WR11", IFC2X3),
        ],
        demand: "the RasterFormat of a texture must be 'BMP', 'JPG', 'GIF' or 'PNG'",
        mend: "Name the format in just these letters, and convert an image of any other.",
        check: Check::Entity(|texture| {
            text_among(texture, "RasterFormat", &["BMP", "JPG", "GIF", "PNG"])
        }),
    },
    WhereRule {
        codes: &[("IfcBlobTexture.RasterCodeByteStream", FROM_IFC4)],
        demand: "the RasterCode of a texture must consist of whole bytes",
        mend: "Write a 0, and then two hexadecimal digits for each byte of the image.",
        check: Check::Entity(broken_raster_byte),
    },
    WhereRule {
        codes: &[("IfcPixelTexture.MinPixelInS", FROM_IFC4), ("IfcPixelTexture.WR21", IFC2X3)],
        demand: "a pixel texture must be at least one pixel wide",
        mend: "Set Width to the number of pixels in a row.",
        check: Check::Entity(|texture| numbers(texture, ["Width"], |[width]| width >= 1.0)),
    },
    WhereRule {
        codes: &[("IfcPixelTexture.MinPixelInT", FROM_IFC4), ("IfcPixelTexture.WR22", IFC2X3)],
        demand: "a pixel texture must be at least one pixel high",
        mend: "Set Height to the number of rows.",
        check: Check::Entity(|texture| numbers(texture, ["Height"], |[height]| height >= 1.0)),
    },
    WhereRule {
        codes: &[("IfcPixelTexture.NumberOfColours", FROM_IFC4), ("IfcPixelTexture.WR23", IFC2X3)],
        demand: "a pixel texture must have from 1 to 4 colour components",
        mend: "Use 1 for grey or 3 for red, green and blue, and one more with transparency.",
        check: Check::Entity(|texture| {
            numbers(texture, ["ColourComponents"], |[count]| (1.0..=4.0).contains(&count))
        }),
    },
    WhereRule {
        codes: &[("IfcPixelTexture.SizeOfPixelList", FROM_IFC4), ("IfcPixelTexture.WR24", IFC2X3)],
        demand: "a pixel texture must have Width times Height pixels",
        mend: "Write one value for each pixel, with all its colour components.",
        check: Check::Entity(wrong_pixel_count),
    },
    WhereRule {
        codes: &[("IfcPixelTexture.PixelAsByteAndSameLength", FROM_IFC4)],
        demand: "all pixels of a texture must have the same number of whole bytes",
        mend: "Write each pixel as a 0, and then two hexadecimal digits for each colour component.",
        check: Check::Entity(uneven_pixel),
    },
    WhereRule {
        codes: &[("IfcTextureMap.WR11", IFC2X3)],
        demand: "a texture map must lie on a surface model or a faceted B-rep",
        mend: "Give the annotation surface such an Item, or use an IfcTextureCoordinateGenerator.",
        check: Check::Entity(map_without_faces),
    },
];

/// The first digit of a binary tells how many bits of the second are unused.
fn bit_count(binary: Value) -> Option<usize> {
    let Value::Binary(digits) = binary else { return None };
    let unused = digits.chars().next()?.to_digit(4)?;
    (4 * (digits.len() - 1)).checked_sub(unused as usize)
}

fn broken_raster_byte(texture: Node) -> Option<String> {
    let bits = bit_count(texture.value("RasterCode"))?;
    (!bits.is_multiple_of(8)).then(|| format!("it has {}", counted(bits, "bit")))
}

fn wrong_pixel_count(texture: Node) -> Option<String> {
    let count = length(texture.value("Pixel"))?;
    let width = texture.real("Width")?;
    let height = texture.real("Height")?;
    (count as f64 != width * height).then(|| {
        let [width, height] = [width, height].map(real_in_words);
        format!("it is {width} by {height}, and has {}", counted(count, "pixel"))
    })
}

fn uneven_pixel(texture: Node) -> Option<String> {
    let pixels = texture.value("Pixel");
    let first = bit_count(pixels.members().next()?)?;
    if !first.is_multiple_of(8) {
        return Some(format!("pixel 1 has {}", counted(first, "bit")));
    }
    for (index, pixel) in pixels.members().enumerate() {
        if let Some(bits) = bit_count(pixel).filter(|&bits| bits != first) {
            return Some(format!("pixel 1 has {first} bits, but pixel {} has {bits}", index + 1));
        }
    }
    None
}

fn map_without_faces(map: Node) -> Option<String> {
    let Some(surface) = map.inverse("AnnotatedSurface").next() else {
        return Some("no IfcAnnotationSurface uses it".to_owned());
    };
    let item = surface.node("Item")?;
    let has_faces = item.is_any(&[
        "IfcShellBasedSurfaceModel",
        "IfcFaceBasedSurfaceModel",
        "IfcFacetedBrep",
        "IfcFacetedBrepWithVoids",
    ]);
    (!has_faces).then(|| format!("{surface} puts it on {item}"))
}
