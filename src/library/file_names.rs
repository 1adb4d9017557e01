//! Turns the name of an uploaded file into a path that cannot leave its upload's folder.

use std::path::PathBuf;

use crate::error::{Error, Result};

const MOST_BYTES: usize = 1024;
const MOST_PART_BYTES: usize = 255;

/// `name` has `/` between its folders. A name that is not plainly relative is refused, and never mended.
pub(super) fn relative_path(name: &str) -> Result<PathBuf> {
    match fault(name, cfg!(windows)) {
        None => Ok(name.split('/').collect()),
        Some(cause) => {
            let shown: String = name.chars().take(200).collect();
            Err(Error::Invalid(format!("the file name `{shown}` {cause}")))
        }
    }
}

fn fault(name: &str, is_for_windows: bool) -> Option<&'static str> {
    let any_part = |test: fn(&str) -> bool| name.split('/').any(test);
    let has_drive =
        matches!(name.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic());
    if has_drive || any_part(|part| matches!(part, "" | "." | "..")) {
        Some("must be a plain name, or one in folders such as `essays/one.txt`, with no `..`")
    } else if name.contains(|c: char| c == '\\' || c.is_control()) {
        Some("has a backslash or a control character; rename the file")
    } else if name.len() > MOST_BYTES || any_part(|part| part.len() > MOST_PART_BYTES) {
        Some("is past the limit of 1,024 bytes, or of 255 for one of its parts")
    } else if is_for_windows && any_part(is_special_on_windows) {
        Some("is not one that Windows can give to a file")
    } else {
        None
    }
}

/// Windows reads a colon as a drive or a stream, drops final dots and spaces, and has devices in
/// every folder.
fn is_special_on_windows(part: &str) -> bool {
    let stem = part.split('.').next().unwrap_or(part).trim_end().to_ascii_uppercase();
    let is_port = (stem.strip_prefix("COM").or(stem.strip_prefix("LPT")))
        .is_some_and(|number| number.chars().count() == 1 && number.chars().all(char::is_numeric));
    is_port
        || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || part.ends_with(['.', ' '])
        || part.contains(['<', '>', ':', '"', '|', '?', '*'])
}

#[cfg(test)]
mod tests {
    use super::fault;

    #[test]
    fn only_a_plain_relative_name_is_taken() {
        let long = "a".repeat(256);
        for name in
            ["", "..", "../a", "a/../../b", "/a", "a//b", "./a", "..\\a", "C:/a", "a\0", &long]
        {
            assert!(fault(name, false).is_some() && fault(name, true).is_some(), "{name}");
        }
        for name in ["a.txt", "a..b.txt", "été/中文 1.txt", "CON-kitchen.xml", "common/a"] {
            assert_eq!((fault(name, false), fault(name, true)), (None, None), "{name}");
        }
        for name in ["C:a", "a/C:/b", ".. /a", "a./b", "nul.txt", "a/Com1", "a.txt:b", "Why?.txt"] {
            assert!(fault(name, false).is_none() && fault(name, true).is_some(), "{name}");
        }
    }
}
