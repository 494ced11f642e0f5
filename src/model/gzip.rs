//! Unpacks gzip.

use std::io::{ErrorKind, Read};

use flate2::bufread::{GzDecoder, MultiGzDecoder};

use super::limits;

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

/// As much of the content's start as the first bytes of a gzip file give.
pub(super) fn sample(packed: &[u8], length: u64) -> Vec<u8> {
    let mut sample = Vec::new();
    // The packed bytes end early, which is an error.
    let _ = MultiGzDecoder::new(packed).take(length).read_to_end(&mut sample);
    sample
}

/// The content of all its members, if that is no more than `allowed` bytes, or why it cannot be had;
/// and how many bytes were unpacked in either case.
pub(super) fn unpack(packed: &[u8], allowed: u64) -> (Result<Vec<u8>, String>, u64) {
    let mut content = Vec::new();
    let unpacked = unpack_into(&mut content, packed, allowed);
    let length = content.len() as u64;
    (unpacked.map(|()| content), length)
}

fn unpack_into(content: &mut Vec<u8>, mut packed: &[u8], allowed: u64) -> Result<(), String> {
    while is_gzip(packed) {
        let room = allowed - content.len() as u64;
        if let Err(error) = GzDecoder::new(&mut packed).take(room + 1).read_to_end(content) {
            return Err(match error.kind() {
                ErrorKind::UnexpectedEof => "the gzip file is cut short".to_owned(),
                ErrorKind::OutOfMemory => "there is not enough memory to unpack it".to_owned(),
                _ => format!("the gzip file is damaged or cut short ({error})"),
            });
        }
        if content.len() as u64 > allowed {
            return Err(limits::past_the_limit(allowed));
        }
    }
    // Tapes and some transfers pad with zeros. Anything else may be a member with a damaged start.
    if packed.iter().any(|&byte| byte != 0) {
        return Err("the gzip file is damaged: other bytes follow its end".to_owned());
    }
    content.shrink_to_fit();
    Ok(())
}
