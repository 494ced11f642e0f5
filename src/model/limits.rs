//! Limits on models, set above anything real. docs/formats.md lists them.

/// How deep lists and typed values may nest in a record. IFC needs 4.
pub(super) const LIST_DEPTH: usize = 64;

/// Instances are numbered in 32 bits.
pub(super) const INSTANCES: usize = u32::MAX as usize - 1;

/// How many faults of one kind are kept. The rest are only counted.
pub(super) const FAULTS_OF_A_KIND: usize = 10_000;

/// A model in an archive may unpack to this size whatever the size of the archive.
pub(super) const UNPACKED_FREELY: u64 = 256 << 20;

/// Beyond that, to this many times its packed size. Real models pack about 5 to 30 times.
pub(super) const UNPACKED_RATIO: u64 = 100;

/// And never to more than this.
pub(super) const UNPACKED_SIZE: u64 = 16 << 30;

/// How deep the elements of an ifcXML file may nest.
pub(super) const XML_DEPTH: usize = 10_000;
