//! A small picture in four colours, and its PNG file.

use std::io::{self, Write};

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

pub(super) const WIDTH: usize = 480;
pub(super) const HEIGHT: usize = 320;

/// A byte that says "no filter", and then two bits for each pixel, as PNG has them.
const ROW_BYTES: usize = 1 + WIDTH / 4;
const TEXT_SCALE: usize = 3;

/// A place in the palette.
#[derive(Clone, Copy)]
pub(super) enum Ink {
    Faint = 1,
    Dark = 2,
    Accent = 3,
}

/// Across and down from the top left corner.
pub(super) type Pixel = [usize; 2];

#[derive(Clone)]
pub(super) struct Canvas(Vec<u8>);

impl Canvas {
    pub fn blank() -> Self {
        Self(vec![0; ROW_BYTES * HEIGHT])
    }

    /// What lies outside the picture is left out.
    fn set(&mut self, [x, y]: Pixel, ink: Ink) {
        if x < WIDTH && y < HEIGHT {
            let (byte, shift) = (&mut self.0[y * ROW_BYTES + 1 + x / 4], 6 - 2 * (x % 4));
            *byte = *byte & !(3 << shift) | (ink as u8) << shift;
        }
    }

    pub fn rectangle(&mut self, [left, top]: Pixel, [width, height]: [usize; 2], ink: Ink) {
        for y in top..top + height {
            for x in left..left + width {
                self.set([x, y], ink);
            }
        }
    }

    pub fn disc(&mut self, [x, y]: Pixel, radius: usize, ink: Ink) {
        for row in y.saturating_sub(radius)..=y + radius {
            let half = (radius * radius + radius - row.abs_diff(y).pow(2)).isqrt();
            self.rectangle([x.saturating_sub(half), row], [2 * half + 1, 1], ink);
        }
    }

    /// It has only the characters that `glyph` knows.
    pub fn text(&mut self, [mut left, top]: Pixel, text: &str, ink: Ink) {
        for character in text.chars() {
            let rows = glyph(character);
            for (y, row) in rows.iter().enumerate() {
                for (x, _) in row.match_indices('#') {
                    self.rectangle(
                        [left + x * TEXT_SCALE, top + y * TEXT_SCALE],
                        [TEXT_SCALE; 2],
                        ink,
                    );
                }
            }
            left += (rows[0].len() + 1) * TEXT_SCALE;
        }
    }

    /// `palette` is red, green and blue for the paper, and for each ink.
    pub fn png(&self, palette: [[u8; 3]; 4]) -> io::Result<Vec<u8>> {
        const TWO_BITS_OF_A_PALETTE: [u8; 5] = [2, 3, 0, 0, 0];
        let size = [(WIDTH as u32).to_be_bytes(), (HEIGHT as u32).to_be_bytes()];
        let mut pixels = ZlibEncoder::new(Vec::new(), Compression::new(2));
        pixels.write_all(&self.0)?;
        let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
        push_chunk(&mut file, b"IHDR", &[size.as_flattened(), &TWO_BITS_OF_A_PALETTE].concat());
        push_chunk(&mut file, b"PLTE", palette.as_flattened());
        push_chunk(&mut file, b"IDAT", &pixels.finish()?);
        push_chunk(&mut file, b"IEND", &[]);
        Ok(file)
    }
}

fn push_chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let mut checksum = Crc::new();
    checksum.update(kind);
    checksum.update(data);
    file.extend((data.len() as u32).to_be_bytes());
    file.extend(kind);
    file.extend(data);
    file.extend(checksum.sum().to_be_bytes());
}

/// Enough for the length of a scale bar, and for "NO POSITION".
fn glyph(character: char) -> [&'static str; 5] {
    match character {
        '0' | 'O' => ["###", "# #", "# #", "# #", "###"],
        '1' => [" # ", "## ", " # ", " # ", "###"],
        '2' => ["###", "  #", "###", "#  ", "###"],
        '5' | 'S' => ["###", "#  ", "###", "  #", "###"],
        'I' => ["###", " # ", " # ", " # ", "###"],
        'N' => ["#  #", "## #", "# ##", "#  #", "#  #"],
        'P' => ["###", "# #", "###", "#  ", "#  "],
        'T' => ["###", " # ", " # ", " # ", " # "],
        'm' => ["     ", "#### ", "# # #", "# # #", "# # #"],
        _ => [" "; 5],
    }
}
