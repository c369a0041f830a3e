//! Writes a file so that nothing but its content changes, and so that a failure leaves the old content.
//!
//! The new text first goes to a copy beside the file. Renaming that over the file is all or nothing even if the power
//! fails, but it makes a new file, without the old one's hard links, ACL and extended attributes. So it is done only
//! where nobody could tell the two apart. Any other file is overwritten, with the copy there until that is over.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// A symbolic link is followed. The error is a message for users.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let written = if path.is_file() { replace(path, bytes) } else { fs::write(path, bytes) };
    written.map_err(|error| super::failure("write", path, &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // The system lets a privileged user write even these.
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let target = fs::canonicalize(path)?;
    // Opening it asks whether this user may write it, which a rename would not.
    let mut file = OpenOptions::new().read(true).write(true).open(&target)?;
    let mut copy = match tempfile::Builder::new().prefix(".bnf-lsp-").tempfile_in(target.parent().unwrap_or(path)) {
        Ok(copy) => copy,
        Err(error) if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {
            return overwrite(&mut file, bytes);
        }
        Err(error) => return Err(error),
    };
    copy.as_file_mut().write_all(bytes)?;
    let can_stand_in = can_stand_in(&copy, &file);
    copy.as_file().sync_all()?;
    let _kept_until_the_end = match can_stand_in {
        false => copy,
        // The rename fails for a file that is mounted on its own, as into a container.
        true => match copy.persist(&target) {
            Ok(_) => return Ok(()),
            Err(failed) => failed.file,
        },
    };
    overwrite(&mut file, bytes)
}

/// Gives the copy the owner and mode of the file, and says whether that leaves no difference between them.
#[cfg(target_os = "linux")]
fn can_stand_in(copy: &NamedTempFile, file: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    // An ACL is an extended attribute too, and the copy may have inherited one from its folder. No name fits
    // into one byte, so the call succeeds only if there is none.
    let is_plain = |file: &File| {
        matches!(rustix::fs::flistxattr(file, &mut [0_u8; 1][..]), Ok(0) | Err(rustix::io::Errno::NOTSUP))
    };
    let (copy, Ok(old)) = (copy.as_file(), file.metadata()) else { return false };
    old.nlink() == 1
        && is_plain(file)
        && is_plain(copy)
        && fchown(copy, Some(old.uid()), Some(old.gid())).is_ok()
        && copy.set_permissions(old.permissions()).is_ok()
}

/// Other systems keep ACLs where they cannot be seen from here.
#[cfg(not(target_os = "linux"))]
fn can_stand_in(_: &NamedTempFile, _: &File) -> bool {
    false
}

/// What is beyond the old end is written first, so that a full disk shows before any old byte is lost.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let (within, beyond) = bytes.split_at(old.len().min(bytes.len()));
    let fill = |file: &mut File, start: &[u8], length: usize| {
        file.seek(SeekFrom::Start(0))?;
        file.write_all(start)?;
        file.set_len(length as u64)?;
        file.sync_all()
    };
    file.write_all(beyond).and_then(|()| fill(file, within, bytes.len())).inspect_err(|_| {
        // If even this fails, the first error is still the one to tell.
        let _ = file.set_len(old.len() as u64).and_then(|()| fill(file, &old, old.len()));
    })
}
