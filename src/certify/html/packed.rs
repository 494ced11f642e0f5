//! The reports of a large suite's files as compressed data, which certificate.js shows one at a time.
//!
//! The reports of one suite repeat each other, too far apart for gzip to notice. So each is cut into
//! pieces, and a piece is written only the first time. The data is a line of JSON for each report:
//! its anchor, then its pieces. A number stands for an earlier piece, and says how far that lies
//! from the one after the last piece; mostly it is 0.

use std::cmp::Reverse;
use std::io::{Result, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use rustc_hash::FxHashMap;

use crate::report::html::{write_all_but_models, write_model};
use crate::words::{counted, grouped};
use crate::{ModelReport, Report};

const SCRIPT: &str = include_str!("certificate.js");

/// Past either, the remaining files have only their rows in the tables.
const MAX_PACKED_BYTES: usize = 4 << 20;
const MAX_UNPACKED_BYTES: usize = 64 << 20;

struct Packer {
    gzip: GzEncoder<Vec<u8>>,
    pieces: FxHashMap<String, i64>,
    unpacked_bytes: usize,
}

pub(super) fn write(out: &mut dyn Write, report: &Report) -> Result<()> {
    write_all_but_models(out, report)?;

    let mut models: Vec<_> = (1..).zip(&report.models).collect();
    models.sort_by_key(|(_, model)| (model.verdict, Reverse(model.warnings > 0)));
    let gzip = GzEncoder::new(Vec::new(), Compression::default());
    let mut packer = Packer { gzip, pieces: FxHashMap::default(), unpacked_bytes: 0 };
    let mut packed = 0;
    for (number, model) in models {
        if packer.is_full() {
            break;
        }
        packer.add(number, model)?;
        packed += 1;
    }

    write!(out, r#"<div id="file-report"><p class="card muted">"#)?;
    write!(
        out,
        "Choose a file in the tables to see its report here. That takes a browser which runs scripts."
    )?;
    if packed < report.models.len() {
        let (packed, all) = (grouped(packed), counted(report.models.len(), "file"));
        write!(
            out,
            " This page holds the reports of {packed} of {all}, those that fail first; the JSON certificate has all."
        )?;
    }
    writeln!(out, "</p></div>")?;
    let data = base64(&packer.gzip.finish()?);
    writeln!(out, r#"<script id="file-reports" type="application/octet-stream">{data}</script>"#)?;
    writeln!(out, "<script id=\"file-chooser\" type=\"module\">\n{SCRIPT}</script>")
}

impl Packer {
    fn is_full(&self) -> bool {
        self.gzip.get_ref().len() > MAX_PACKED_BYTES || self.unpacked_bytes > MAX_UNPACKED_BYTES
    }

    fn add(&mut self, number: usize, model: &ModelReport) -> Result<()> {
        let mut html = Vec::new();
        // One report is shown at a time, and with one number they share more pieces.
        write_model(&mut html, 1, model)?;
        let html = String::from_utf8_lossy(&html);
        let mut line = format!(r#"["model-{number}""#).into_bytes();
        let mut expected = 0;
        for piece in pieces(&html) {
            line.push(b',');
            match self.pieces.get(piece) {
                Some(&index) => {
                    write!(line, "{}", index - expected)?;
                    expected = index + 1;
                }
                None => {
                    serde_json::to_writer(&mut line, piece)?;
                    self.pieces.insert(piece.to_owned(), self.pieces.len() as i64);
                }
            }
        }
        line.extend(b"]\n");
        self.unpacked_bytes += line.len();
        self.gzip.write_all(&line)
    }
}

/// Cuts after each line, each heading of a row, and each text in a list of JSON.
fn pieces(html: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for line in html.split_inclusive('\n') {
        pieces.extend(line.split_inclusive("</th>").flat_map(|part| part.split_inclusive("\",")));
    }
    pieces
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for chunk in bytes.chunks(3) {
        let mut group = [0; 4];
        group[1..=chunk.len()].copy_from_slice(chunk);
        let bits = u32::from_be_bytes(group) as usize;
        for place in 0..4 {
            let digit = DIGITS[bits >> (18 - 6 * place) & 63];
            text.push(if place <= chunk.len() { digit.into() } else { '=' });
        }
    }
    text
}
