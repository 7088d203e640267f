//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Read, Write};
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
    existing: Existing,
}

impl Draft {
    /// Starts the file. Call it before long work, so that a bad path is reported at once.
    pub fn create(path: &Path, readers: Readers, existing: Existing) -> Result<Self> {
        let failed = |error| file_error("write", path, &error);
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
                let (file, temporary) = temporary_beside(&target, readers).map_err(failed)?;
                (file, Some((temporary, target)))
            }
        };
        let file = BufWriter::with_capacity(1 << 16, file);
        Ok(Self { file, name: path.into(), rename, existing })
    }

    /// Puts the file in its place, once all of it is on the disk.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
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

/// The one name of the regular file that `path` leads to or would create.
pub fn place(path: &Path) -> Option<PathBuf> {
    let target = regular_target(path).ok()??;
    Some(folder_of(&target).canonicalize().ok()?.join(target.file_name()?))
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

fn temporary_beside(target: &Path, readers: Readers) -> io::Result<(File, TempPath)> {
    let earlier = fs::metadata(target).ok().map(|found| found.permissions());
    if earlier.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("the file is read-only"));
    }
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if readers == Readers::Owner || earlier.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let mut unfinished = signals::unfinished();
    let mut builder = tempfile::Builder::new();
    let made = builder.prefix(".orthopadic-").make_in(folder_of(target), |name| options.open(name));
    let (file, temporary) = made?.into_parts();
    unfinished.push(temporary.to_path_buf());
    if let (Some(permissions), Readers::Usual) = (earlier, readers) {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, temporary))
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
