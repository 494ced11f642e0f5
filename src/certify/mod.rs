//! Certifies a suite of exports: each file in stages, and the suite as a whole.

mod certificate;
mod certifier;
mod coverage;
mod html;
mod merge;
mod schedule;
#[cfg(test)]
mod schemas;
mod scorecard;
mod shard;
mod terms;
mod text;

pub use certificate::Certificate;
pub use certifier::{CertifyOptions, certify};
use sha2::{Digest, Sha256};
pub use shard::Shard;

/// In lower-case hexadecimal, as `sha256sum` prints it.
fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
