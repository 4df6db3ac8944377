//! The file system: reading a file with a record of its state, and replacing one atomically.
//!
//! Invariant: at every instant the target path holds either the whole old file or the whole new.

use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::FxBuildHasher;
use tempfile::NamedTempFile;

use super::{ReadError, SaveError, encoding};

const TEMPORARY_PREFIX: &str = ".otus-";
const TEMPORARY_LETTERS: usize = 6;
const TEMPORARY_SUFFIX: &str = ".tmp";

/// The state of a file at the time that we read or wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    /// Absent while the file was so new that another write could have got the same time.
    settled_time: Option<SystemTime>,
    digest: u64,
}

impl Stamp {
    fn new(bytes: &[u8], metadata: &fs::Metadata) -> Stamp {
        const COARSEST_CLOCK: Duration = Duration::from_secs(2);
        let is_settled = |time: &SystemTime| time.elapsed().is_ok_and(|age| age > COARSEST_CLOCK);
        Stamp {
            length: bytes.len() as u64,
            settled_time: metadata.modified().ok().filter(is_settled),
            digest: FxBuildHasher.hash_one(bytes),
        }
    }

    /// Whether `path` still holds the same bytes. A file that was only touched does; a missing one
    /// does not. It is read only if its time of modification leaves doubt, in which case the stamp
    /// is brought up to date, so that asking often is cheap.
    pub fn is_current(&mut self, path: &Path) -> bool {
        match fs::metadata(path) {
            Ok(metadata) if metadata.len() != self.length => false,
            Ok(metadata)
                if self.settled_time.is_some() && metadata.modified().ok() == self.settled_time =>
            {
                true
            }
            _ => self.renewed(path).map(|stamp| *self = stamp).is_some(),
        }
    }

    fn renewed(&self, path: &Path) -> Option<Stamp> {
        let (_, stamp) = read(path).ok()?;
        (stamp.length == self.length && stamp.digest == self.digest).then_some(stamp)
    }
}

pub(super) fn read(path: &Path) -> Result<(Vec<u8>, Stamp), String> {
    let describe = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("the file cannot be read: {error}"),
    };
    let file = File::open(path).map_err(describe)?;
    let metadata = file.metadata().map_err(describe)?;
    if metadata.len() > encoding::MAX_BYTES {
        return Err(encoding::too_large());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    file.take(encoding::MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(describe)?;
    let stamp = Stamp::new(&bytes, &metadata);
    Ok((bytes, stamp))
}

/// The text of a file that is no ontology, in whatever encoding an ontology could have.
pub(crate) fn read_text(path: &Path) -> Result<String, ReadError> {
    let decoded = read(path).and_then(|(bytes, _)| encoding::decode(bytes));
    let decoded = decoded.map_err(|cause| ReadError::whole(path, cause))?;
    Ok(decoded.text)
}

/// Whether both paths lead to one file that exists.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let paths = (first.canonicalize(), second.canonicalize());
    matches!(paths, (Ok(first), Ok(second)) if first == second)
}

/// Writes a temporary file beside `path`, syncs it, reads it back, and renames it into place.
pub(crate) fn replace(
    path: &Path,
    bytes: &[u8],
    expected: Option<&Stamp>,
) -> Result<Stamp, SaveError> {
    let failed = |error| SaveError::Io {
        path: path.to_owned(),
        error,
    };
    let target = follow_links(path);
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let old = fs::metadata(&target).ok();
    // A rename would go through where writing to the file is refused, or makes no sense.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(failed(io::Error::new(
            io::ErrorKind::InvalidInput,
            "it is not an ordinary file",
        )));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(failed(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only",
        )));
    }

    let mut temporary = temporary_in(folder).map_err(failed)?;
    write_and_check(temporary.as_file_mut(), bytes, old.as_ref()).map_err(failed)?;

    if expected.is_some_and(|stamp| target.exists() && stamp.renewed(&target).is_none()) {
        return Err(SaveError::ChangedOnDisk {
            path: path.to_owned(),
        });
    }
    let file = temporary
        .persist(&target)
        .map_err(|error| failed(error.error))?;
    // Not every system can sync a folder, and the file itself is safe already.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(Stamp::new(bytes, &file.metadata().map_err(failed)?))
}

/// A new hidden file in `folder`, which is deleted unless it is given a name.
pub(crate) fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    remove_abandoned(folder);
    // Opened by us, so that a new file gets the user's usual permissions and not 0600.
    tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .rand_bytes(TEMPORARY_LETTERS)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |path| File::create_new(path))
}

/// Deletes the temporary files of saves that were killed. They are told by their age, since not
/// every file system has locks. A save that did stall for so long fails, and loses nothing.
fn remove_abandoned(folder: &Path) {
    const LONGEST_SAVE: Duration = Duration::from_secs(60 * 60);
    let is_abandoned = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let rest = name.to_str()?.strip_prefix(TEMPORARY_PREFIX)?;
        let letters = rest.strip_suffix(TEMPORARY_SUFFIX)?;
        let age = entry.metadata().ok()?.modified().ok()?.elapsed().ok()?;
        Some(letters.len() == TEMPORARY_LETTERS && age > LONGEST_SAVE)
    };
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_abandoned(&entry) == Some(true) {
            // Another user's file may not be ours to delete, and does the save no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn write_and_check(file: &mut File, bytes: &[u8], old: Option<&fs::Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    file.rewind()?;
    let mut buffer = vec![0; 1 << 16];
    for expected in bytes.chunks(buffer.len()) {
        let found = &mut buffer[..expected.len()];
        file.read_exact(found)?;
        if found != expected {
            return Err(io::Error::other(
                "the disk gave back other bytes than were written",
            ));
        }
    }
    Ok(())
}

/// The file that a symbolic link leads to, so that saving keeps the link.
fn follow_links(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
