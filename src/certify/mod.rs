//! Certifies a suite of exports: each file in stages, and the suite as a whole.

mod certificate;
mod certifier;
mod coverage;
pub(crate) mod html;
mod merge;
mod schedule;
mod shard;
mod stages;
pub(crate) mod text;

pub(crate) use crate::mvdxml::scope::ScopeMode;
pub(crate) use certificate::{Certificate, Settings, Terms};
pub(crate) use certifier::{Certifier, Effort};
pub(crate) use merge::merge;
use sha2::{Digest, Sha256};
pub(crate) use shard::Shard;
pub(crate) use stages::check_validated;

/// In lower-case hexadecimal, as `sha256sum` prints it.
fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
