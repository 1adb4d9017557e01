//! Bytes to text, going by the byte-order mark, then the declaration, then the bytes themselves.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Says where and why the encoding was guessed.
    pub warning: Option<(usize, String)>,
    /// Says where and why the text cannot be trusted.
    pub error: Option<(usize, String)>,
}

impl<'a> Decoded<'a> {
    fn clean(text: impl Into<Cow<'a, str>>) -> Decoded<'a> {
        Decoded { text: text.into(), warning: None, error: None }
    }

    fn refused(cause: String) -> Decoded<'a> {
        Decoded { error: Some((0, cause)), ..Decoded::clean("") }
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Decoded<'_> {
    decode_or(bytes, None)
}

/// `stated` takes the place of a guess: it is used for bytes that are not UTF-8, and do not say
/// what else they are.
pub(crate) fn decode_or<'a>(bytes: &'a [u8], stated: Option<&'static Encoding>) -> Decoded<'a> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [b'<', 0, 0, 0, ..]
        | [0, 0, 0, b'<', ..] => {
            Decoded::refused("the file is in UTF-32, which is not read; save it as UTF-8".into())
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8_or_1252(rest),
        [0xFF, 0xFE, rest @ ..] => transcode(UTF_16LE, rest),
        [0xFE, 0xFF, rest @ ..] => transcode(UTF_16BE, rest),
        [1..=255, 0, 1..=255, 0, ..] => transcode(UTF_16LE, bytes),
        [0, 1..=255, 0, 1..=255, ..] => transcode(UTF_16BE, bytes),
        _ => match stated.filter(|_| declared(bytes).is_none()) {
            Some(encoding) if !encoding.is_ascii_compatible() => transcode(encoding, bytes),
            Some(encoding) => simdutf8::basic::from_utf8(bytes)
                .map_or_else(|_| transcode(encoding, bytes), Decoded::clean),
            None => as_declared(bytes),
        },
    }
}

/// The legacy encoding that an XML declaration names.
pub(crate) fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    encoding_named(declared_label(bytes)?)
        .filter(|named| ![UTF_8, UTF_16LE, UTF_16BE].contains(named))
}

fn as_declared(bytes: &[u8]) -> Decoded<'_> {
    let Some(label) = declared_label(bytes) else { return utf8_or_1252(bytes) };
    let Some(encoding) = encoding_named(label) else {
        return Decoded::refused(format!("unknown encoding `{label}`; save the file as UTF-8"));
    };
    // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
    if [UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        return utf8_or_1252(bytes);
    }
    // Legacy text is next to never valid UTF-8 by chance: an editor has saved it anew.
    match simdutf8::basic::from_utf8(bytes) {
        Ok(text) if !text.is_ascii() => {
            let cause = format!("the file declares {label} but is UTF-8, and is read as UTF-8");
            Decoded { warning: Some((0, cause)), ..Decoded::clean(text) }
        }
        _ => transcode(encoding, bytes),
    }
}

/// Names that Python, Java and Windows write and browsers do not know, without their punctuation.
#[rustfmt::skip]
const OTHER_LABELS: [(&str, &str); 27] = [
    ("utf8sig", "utf-8"), ("utf8bom", "utf-8"), ("u8", "utf-8"), ("cp65001", "utf-8"),
    ("utf16", "utf-16"), ("utf16le", "utf-16le"), ("utf16be", "utf-16be"),
    ("ansi", "windows-1252"), ("latin", "latin1"), ("usascii", "ascii"), ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"), ("latin9", "iso-8859-15"), ("latin10", "iso-8859-16"),
    ("932", "shift_jis"), ("shiftjis", "shift_jis"), ("eucjp", "euc-jp"), ("949", "euc-kr"),
    ("uhc", "euc-kr"), ("euckr", "euc-kr"), ("936", "gbk"), ("950", "big5"),
    ("big5hkscs", "big5"), ("koi8r", "koi8-r"), ("koi8u", "koi8-u"), ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
];

/// The encoding with this label, whatever its case, hyphens and underscores.
pub(crate) fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let plain = label.replace(['-', '_', ' '], "").to_ascii_lowercase();
    let code_page = ["cp", "windows", "win", "ms"].iter().find_map(|lead| plain.strip_prefix(lead));
    let other = OTHER_LABELS.iter().find(|(name, _)| *name == plain || Some(*name) == code_page);
    let candidates = [
        Some(label.to_owned()),
        Some(label.replace('_', "-")),
        other.map(|(_, known)| (*known).to_owned()),
        code_page.map(|number| format!("windows-{number}")),
        Some(plain.clone()),
    ];
    candidates.iter().flatten().find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
}

fn declared_label(bytes: &[u8]) -> Option<&str> {
    let start = bytes[..bytes.len().min(1024)].trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&start[..memchr::memchr(b'>', start)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

fn transcode<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Decoded<'a> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    let error = malformed.then(|| {
        let cause = format!("these bytes are not valid {}", encoding.name());
        (text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0), cause)
    });
    Decoded { error, ..Decoded::clean(text) }
}

fn utf8_or_1252(bytes: &[u8]) -> Decoded<'_> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return Decoded::clean(text);
    }
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    // A few stray bytes in UTF-8 are mended one by one, so that the rest is not garbled.
    let (text, first) = if valid >= invalid {
        let parts = bytes.utf8_chunks().flat_map(|c| [Cow::from(c.valid()), legacy(c.invalid())]);
        (Cow::Owned(parts.collect()), bytes.utf8_chunks().next().map(|chunk| chunk.valid().len()))
    } else {
        (legacy(bytes), bytes.iter().position(|byte| !byte.is_ascii()))
    };
    let cause = "bytes that are not UTF-8 are read as Windows-1252; if they are in another encoding, declare it or name it with the option `encoding`";
    Decoded { warning: Some((first.unwrap_or(0), cause.into())), ..Decoded::clean(text) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_bytes_do_not_garble_utf8() {
        let decoded = decode(b"caf\xC3\xA9 na\xC3\xAFve \x93");
        assert_eq!(decoded.text, "café naïve “");
        assert_eq!(decoded.warning.unwrap().0, 13);
    }

    #[test]
    fn legacy_text_that_looks_like_utf8_in_one_place_is_still_legacy() {
        assert_eq!(decode(b"\x93CAF\xC9\x94 \xA35").text, "“CAFÉ” £5");
    }

    #[test]
    fn the_declaration_is_followed_unless_the_bytes_deny_it() {
        let declared =
            |body: &[u8]| [b"<?xml version='1.0' encoding='ISO-8859-2'?>", body].concat();
        assert!(decode(&declared(b"\xB3")).text.ends_with('ł'));
        assert!(decode(&declared("ł".as_bytes())).text.ends_with(">ł"));
        assert!(decode(b"<?xml encoding='klingon'?>").error.unwrap().1.contains("klingon"));
    }

    #[test]
    fn labels_are_read_as_python_and_windows_write_them() {
        for (label, name) in [
            ("latin-1", "windows-1252"),
            ("iso8859_15", "ISO-8859-15"),
            ("cp932", "Shift_JIS"),
            ("CP949", "EUC-KR"),
            ("windows-936", "GBK"),
            ("cp874", "windows-874"),
            ("utf_8_sig", "UTF-8"),
            ("mac_roman", "macintosh"),
            ("euc_jp", "EUC-JP"),
        ] {
            assert_eq!(encoding_named(label).map(Encoding::name), Some(name), "{label}");
        }
    }

    #[test]
    fn broken_utf16_is_an_error() {
        assert!(decode(b"\xFF\xFE<\0\0\xD8a\0").error.is_some());
    }
}
