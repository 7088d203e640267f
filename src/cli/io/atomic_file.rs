//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use orthopadic::text::input;
use orthopadic::{Error, Result};
use tempfile::TempPath;

use super::failure::{file_error, invalid};
use super::signals;

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// Who may read a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readers {
    /// Those who could read the file it replaces, or whom the umask allows.
    Usual,
    /// Its owner alone, from the moment it is created.
    Owner,
}

/// What to do about a file that is already there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    /// Replace it, unless it is a key.
    Replace,
    /// Replace it, whatever it is.
    Force,
    /// Refuse, and point to `--force`.
    Keep,
}

/// A file being written under a temporary name. Dropping it leaves the target as it was.
pub struct Draft {
    file: BufWriter<File>,
    /// The path as the user gave it.
    name: PathBuf,
    /// The temporary file and its target. A device or a pipe has none, and is written directly.
    rename: Option<(TempPath, PathBuf)>,
    /// The target, if a new file could not stand in for it and so it is to be overwritten.
    kept: Option<File>,
    existing: Existing,
}

impl Draft {
    /// Starts the file. Call it before long work, so that a bad path is reported at once.
    pub fn create(path: &Path, readers: Readers, existing: Existing) -> Result<Self> {
        let failed = |error| file_error("write", path, &error);
        let mut kept = None;
        let (file, rename) = match regular_target(path).map_err(failed)? {
            None => (OpenOptions::new().append(true).open(path).map_err(failed)?, None),
            Some(target) if existing == Existing::Keep && target.exists() => {
                return Err(already_there(path));
            }
            Some(target) if existing == Existing::Replace && holds_key(&target) => {
                let name = path.display();
                return Err(invalid(format!("{name} holds a key; remove it or give another name")));
            }
            Some(target) => {
                let (file, temporary);
                (file, temporary, kept) = stand_in(&target, readers).map_err(failed)?;
                (file, Some((temporary, target)))
            }
        };
        let file = BufWriter::with_capacity(1 << 16, file);
        Ok(Self { file, name: path.into(), rename, kept, existing })
    }

    /// Puts the file in its place, once all of it is on the disk.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Some(mut target) = self.kept.take() {
            let _signals_wait = signals::unfinished();
            return overwrite(&mut target, self.file.get_mut()).map_err(|error| self.named(error));
        }
        if self.rename.is_some() {
            self.file.get_ref().sync_all().map_err(|error| self.named(error))?;
        }
        let Some((temporary, target)) = self.rename.take() else { return Ok(()) };
        let renamed = match self.existing {
            Existing::Replace | Existing::Force => temporary.persist(target),
            Existing::Keep => temporary.persist_noclobber(target),
        };
        renamed.map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => io::Error::other(already_there(&self.name)),
            _ => self.named(failure.error),
        })
    }

    /// The error with the file's name in it, unless it only says that a reader has left.
    fn named(&self, error: io::Error) -> io::Error {
        match error.kind() {
            io::ErrorKind::BrokenPipe | io::ErrorKind::Interrupted => error,
            _ => io::Error::other(file_error("write", &self.name, &error)),
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|error| self.named(error))
    }
}

fn already_there(path: &Path) -> Error {
    invalid(format!("{} already exists; give --force to overwrite it", path.display()))
}

/// The regular file that `path` leads to or would create, or `None` for anything else.
fn regular_target(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        // A name such as /dev/stdout stands for an open file, which a rename would orphan.
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) => return Ok(found.is_file().then_some(path)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(path)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// What tells one regular file from another, by whichever names and links they are reached.
#[derive(PartialEq, Eq)]
pub enum Place {
    #[cfg(unix)]
    Inode(u64, u64),
    Name(PathBuf),
}

/// That of the regular file that `path` leads to or would create.
pub fn place(path: &Path) -> Option<Place> {
    let target = regular_target(path).ok()??;
    #[cfg(unix)]
    if let Ok(found) = fs::metadata(&target) {
        return Some(Place::Inode(found.dev(), found.ino()));
    }
    Some(Place::Name(folder_of(&target).canonicalize().ok()?.join(target.file_name()?)))
}

/// Whether the file starts as a public or a secret key does.
fn holds_key(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(1 << 10).read_to_end(&mut start));
    let text = read.ok().and_then(|_| input::decode(&start).ok()).unwrap_or_default();
    ["public", "secret"].iter().any(|kind| text.contains(&format!("\"orthopadic/{kind}-key/")))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A temporary file for the target, and the open target if a rename would lose something of it.
///
/// A secret always gets a file of its own, since others may hold the earlier one open.
fn stand_in(target: &Path, readers: Readers) -> io::Result<(File, TempPath, Option<File>)> {
    let (folder, is_secret) = (folder_of(target), readers == Readers::Owner);
    let Ok(earlier) = fs::metadata(target) else {
        return temporary_in(folder, is_secret).map(|(file, path)| (file, path, None));
    };
    if earlier.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    // A rename asks only the folder for permission.
    let open = OpenOptions::new().write(true).open(target)?;
    let (file, path) = match temporary_in(folder, true) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied && !is_secret => {
            let (file, path) = temporary_in(&std::env::temp_dir(), true).map_err(|_| error)?;
            return Ok((file, path, Some(open)));
        }
        made => made?,
    };
    Ok(if is_secret || takes_over(&file, &earlier) {
        (file, path, None)
    } else {
        (file, path, Some(open))
    })
}

/// Gives a new file the owner and permissions of an earlier one, if it can replace that in full.
fn takes_over(file: &File, earlier: &fs::Metadata) -> bool {
    #[cfg(unix)]
    {
        let owner = |found: &fs::Metadata| (found.uid(), found.gid());
        let has_owner = || {
            file.metadata().is_ok_and(|new| owner(&new) == owner(earlier))
                || fchown(file, Some(earlier.uid()), Some(earlier.gid())).is_ok()
        };
        if earlier.nlink() > 1 || !has_owner() {
            return false;
        }
    }
    // Some file systems have no permissions to set.
    let _ = file.set_permissions(earlier.permissions());
    true
}

fn temporary_in(folder: &Path, is_private: bool) -> io::Result<(File, TempPath)> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        options.mode(0o600);
    }
    let mut unfinished = signals::unfinished();
    let made = tempfile::Builder::new().prefix(".orthopadic-").make_in(folder, |n| options.open(n));
    let (file, temporary) = made?.into_parts();
    unfinished.push(temporary.to_path_buf());
    Ok((file, temporary))
}

/// Copies a file over another. The part that makes it longer goes first, so that a full disk shows
/// while the earlier content can still be kept.
fn overwrite(target: &mut File, source: &mut File) -> io::Result<()> {
    let (old, new) = (target.metadata()?.len(), source.metadata()?.len());
    let mut copy = |target: &mut File, start: u64, end: u64| {
        source.seek(SeekFrom::Start(start))?;
        target.seek(SeekFrom::Start(start))?;
        io::copy(&mut Read::take(&mut *source, end - start), target)?;
        target.sync_all()
    };
    if new > old {
        copy(target, old, new).inspect_err(|_| drop(target.set_len(old)))?;
    }
    target.set_len(new)?;
    copy(target, 0, old.min(new))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_appears_meanwhile_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("key");
        let draft = Draft::create(&path, Readers::Owner, Existing::Keep).unwrap();
        fs::write(&path, "earlier").unwrap();
        assert!(draft.commit().unwrap_err().to_string().contains("--force"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert!(Draft::create(&path, Readers::Owner, Existing::Keep).is_err());
    }
}
