//! Unpacks the zips in a zip that only wraps them.
//!
//! An archive's "download all" may give the corpus's own zip inside another, beside a record and a
//! licence. A build reads no zip in a zip, so such a zip is copied out to lie beside its wrapper.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::PathBuf;

use super::file_names::relative_path;
use super::upload::UploadLimits;
use crate::error::{Error, Result};
use crate::input::paths::file_holding;
use crate::input::{Discovery, Source};
use crate::support::monitor::Monitor;

/// Unpacks the inner zips that are together larger than the texts in their outer zip, and returns
/// whether there were any. Smaller ones are attachments, such as a manual, and stay unread.
pub(super) fn unpack(found: &Discovery, limits: UploadLimits, monitor: &Monitor) -> Result<bool> {
    let bytes_in = |zip: Option<&str>, files: &[Source]| -> u64 {
        files.iter().filter(|file| file.zip_path() == zip).map(Source::weight).sum()
    };
    let mut bytes = 0;
    for of_one_zip in found.inner_zips.chunk_by(|one, other| one.zip_path() == other.zip_path()) {
        let outer = of_one_zip[0].zip_path();
        if bytes_in(outer, of_one_zip) <= bytes_in(outer, &found.sources) {
            continue;
        }
        for inner in of_one_zip {
            let Some(copy) = place_of_copy(&inner.origin.path) else { continue };
            bytes += inner.weight();
            limits.check(bytes, 0).map_err(|past| Error::Invalid(past.to_string()))?;
            let write = |unpacked: &mut dyn Read, _| {
                fs::create_dir_all(copy.with_file_name(""))?;
                let mut file = File::create_new(&copy)?;
                let mut buffer = vec![0; 1 << 20];
                // The size that was checked is only what the zip declares.
                let mut unpacked = unpacked.take(inner.weight() + 1);
                while monitor.check().is_ok()
                    && let count @ 1.. = unpacked.read(&mut buffer)?
                {
                    file.write_all(&buffer[..count])?;
                }
                Ok(())
            };
            inner.stream(write).map_err(Error::io(&inner.path))?;
            monitor.check()?;
        }
    }
    Ok(bytes > 0)
}

/// Whether the recorded `path` is that of an inner zip which is read through its copy.
pub(super) fn is_unpacked(path: &str) -> bool {
    place_of_copy(path).is_some_and(|copy| copy.is_file())
}

/// `all.zip.unpacked/2554.zip` for `all.zip/2554.zip`, unless the entry's name would lead elsewhere.
fn place_of_copy(path: &str) -> Option<PathBuf> {
    let outer = file_holding(path)?.to_str()?;
    let name = relative_path(path.strip_prefix(outer)?.strip_prefix('/')?).ok()?;
    Some(PathBuf::from(format!("{outer}.unpacked")).join(name))
}
