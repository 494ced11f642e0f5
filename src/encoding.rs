//! Bytes to text, in whatever encoding a file was saved.
