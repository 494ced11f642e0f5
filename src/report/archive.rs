//! A zip archive that is written as it grows. Only the file at hand is in memory, and compressed.

use std::io::{self, Write};

use zip::write::{PreparedZipFile, SimpleFileOptions, StreamWriter, ZipFileBuilder};
use zip::{CompressionMethod, DateTime, System, ZipWriter};

/// On the repetitive XML of a report, the usual 6 takes three times as long and saves little.
const LEVEL: i64 = 2;

/// Each file is compressed first, so that its size stands before it, as the strictest readers demand.
pub(super) struct Archive<'o>(ZipWriter<StreamWriter<&'o mut dyn Write>>);

impl<'o> Archive<'o> {
    pub fn new(out: &'o mut dyn Write) -> Self {
        Self(ZipWriter::new(StreamWriter::new(out)))
    }

    pub fn add(&mut self, file: PreparedZipFile) -> io::Result<()> {
        Ok(self.0.add_prepared_file(file)?)
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.finish()?;
        Ok(())
    }
}

/// The same on any day and any system.
fn options() -> SimpleFileOptions {
    SimpleFileOptions::default().last_modified_time(DateTime::default()).system(System::Unix)
}

/// A file to write to. The compressor is slow on many small writes.
pub(super) fn start_file(name: &str) -> io::Result<ZipFileBuilder> {
    Ok(ZipFileBuilder::new(name, options().compression_level(Some(LEVEL)))?)
}

pub(super) fn compressed(name: &str, content: &[u8]) -> io::Result<PreparedZipFile> {
    let mut file = start_file(name)?;
    file.write_all(content)?;
    Ok(file.finish()?)
}

/// For content that is compressed already.
pub(super) fn stored(name: &str, content: &[u8]) -> io::Result<PreparedZipFile> {
    let options = options().compression_method(CompressionMethod::Stored);
    Ok(PreparedZipFile::from_data(name, options, content)?)
}

pub(super) fn folder(name: &str) -> io::Result<PreparedZipFile> {
    const FOLDER_FOR_ALL: u32 = 0o040_755;
    let options = options()
        .compression_method(CompressionMethod::Stored)
        .external_attributes(FOLDER_FOR_ALL << 16);
    Ok(PreparedZipFile::from_data(format!("{name}/"), options, &[])?)
}
