//! Limits on models, set above anything real. docs/formats.md lists them.

/// How deep lists and typed values may nest in a record. IFC needs 4.
pub(super) const LIST_DEPTH: usize = 64;

/// Instances are numbered in 32 bits.
pub(super) const INSTANCES: usize = u32::MAX as usize - 1;

/// How many faults of one kind are kept. The rest are only counted.
pub(super) const FAULTS_OF_A_KIND: usize = 10_000;

/// An archive may unpack to this size however small it is.
const UNPACKED_FREELY: u64 = 256 << 20;

/// Beyond that, to this many times its packed size. Real models pack about 5 to 30 times.
const UNPACKED_RATIO: u64 = 100;

/// And never to more than this.
const UNPACKED_SIZE: u64 = 16 << 30;

/// How many archives may lie one within another, the outermost included.
pub(super) const NESTED_ARCHIVES: usize = 4;

/// How deep the elements of an ifcXML file may nest.
pub(super) const XML_DEPTH: usize = 10_000;

/// What an archive, or an entry of one, of this packed size may unpack to.
pub(super) fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(UNPACKED_RATIO).clamp(UNPACKED_FREELY, UNPACKED_SIZE)
}

pub(super) fn past_the_limit(allowed: u64) -> String {
    format!(
        "it unpacks past the limit of {allowed} bytes for an archive of this size; \
         unpack it yourself if you trust it"
    )
}

pub(super) fn nested_too_deep() -> String {
    format!("archives nest deeper than {NESTED_ARCHIVES} levels, the limit")
}
