//! What the path of an output leads to.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// More links than this in a row are a circle.
const MAX_LINKS: usize = 40;

pub(super) enum Target {
    /// A file, or the place for one, that is replaced. No link is left in its path.
    File(PathBuf),
    /// A pipe, a terminal or a device such as `/dev/null`, that is written to.
    Stream,
    /// What a process has open, as `/dev/stdout` leads to. It may be a log, which must keep its lines.
    Descriptor(PathBuf),
}

impl Target {
    /// An error for what must not be written to.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let resolved = resolved(path);
        if is_descriptor(&resolved) {
            return path.metadata().map(|_| Self::Descriptor(resolved));
        }
        match path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Self::File(resolved)),
            Err(error) => Err(error),
            Ok(existing) if is_disk(&existing) => Err(io::Error::other("it is a disk")),
            Ok(existing) if !existing.is_file() => Ok(Self::Stream),
            // To rename over a file takes only the right to change its folder.
            Ok(existing) if existing.permissions().readonly() => {
                Err(io::Error::other("it is read-only"))
            }
            Ok(_) => File::options().write(true).open(path).map(|_| Self::File(resolved)),
        }
    }
}

/// The same for every path to one file, whether or not that exists yet.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if let (Ok(folder), Some(name)) = (folder_of(&path).canonicalize(), path.file_name()) {
            path = folder.join(name);
        }
        match path.read_link() {
            Ok(link) if !is_descriptor(&path) => path = folder_of(&path).join(link),
            _ => break,
        }
    }
    path
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn is_descriptor(resolved: &Path) -> bool {
    let folder = folder_of(resolved);
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Standard output and error are shared, not opened again: they have a position in a file.
pub(super) fn open_descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;

        let is_own = path.starts_with("/dev/fd")
            || path.starts_with(format!("/proc/{}", std::process::id()));
        if is_own && path.ends_with("1") {
            return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
        }
        if is_own && path.ends_with("2") {
            return Ok(io::stderr().as_fd().try_clone_to_owned()?.into());
        }
    }
    File::options().append(true).open(path)
}

/// Through any links, hard ones too.
#[cfg(unix)]
pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    matches!((a.metadata(), b.metadata()), (Ok(a), Ok(b)) if (a.dev(), a.ino()) == (b.dev(), b.ino()))
}

#[cfg(not(unix))]
pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

#[cfg(unix)]
fn is_disk(file: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&file.file_type())
}

#[cfg(not(unix))]
fn is_disk(_: &Metadata) -> bool {
    false
}
