//! Reading and writing whole files, with errors that name them.

use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// Reads a file, unless it is longer than `limit`.
pub(crate) fn read(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let read = || {
        let metadata = std::fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "this is a folder, not a file",
            ));
        }
        let mut bytes = Vec::new();
        if metadata.len() <= limit {
            std::fs::File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
        }
        if metadata.len().max(bytes.len() as u64) > limit {
            return Err(io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("the file is over the limit of {limit} bytes"),
            ));
        }
        Ok(bytes)
    };
    read().map_err(naming(path))
}

/// Writes beside the file and then renames, so that an interrupted write leaves no half file.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static WRITES: AtomicU64 = AtomicU64::new(0);
    let partial = path.with_file_name(format!(
        ".fixfn-{}-{}.partial",
        std::process::id(),
        WRITES.fetch_add(1, Relaxed)
    ));
    let written = std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, path));
    written.inspect_err(|_| _ = std::fs::remove_file(&partial)).map_err(naming(path))
}
