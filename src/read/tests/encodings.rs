//! A file gives the same tokens however it was saved.

use encoding_rs::{EUC_KR, SHIFT_JIS, WINDOWS_1252};

use super::{assert_refused, bnc, read, read_all, tei};

const TEXT: &str = "“Fête” for £5";

fn declared(label: &str, text: &str) -> String {
    format!("<?xml version='1.0' encoding='{label}'?>{}", tei(text))
}

#[test]
fn a_byte_order_mark_wins_over_the_declaration() {
    let file = format!("\u{FEFF}{}", declared("ISO-8859-1", TEXT));
    let little: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = file.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [file.as_bytes(), &little, &big, &little[2..], &big[2..]] {
        assert_eq!(read(bytes).line(), TEXT);
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    for (label, encoding, text) in [
        ("ISO-8859-1", WINDOWS_1252, TEXT),
        ("Shift_JIS", SHIFT_JIS, "港のフェリー"),
        ("EUC-KR", EUC_KR, "항구의 배"),
    ] {
        assert_eq!(read(encoding.encode(&declared(label, text)).0).line(), text);
    }
}

#[test]
fn bytes_that_are_not_utf8_are_windows_1252_with_a_warning() {
    for file in [tei(TEXT), declared("UTF-8", TEXT)] {
        let reading = read_all(&[WINDOWS_1252.encode(&file).0]);
        assert_eq!(reading.line(), TEXT);
        reading.assert_warns(&["Windows-1252"]);
    }
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    assert_refused(declared("EBCDIC-Z", "a"), "EBCDIC-Z");
    let utf32: Vec<u8> = tei("a").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    assert_refused(utf32, "UTF-32");
}

#[test]
fn pretty_printing_changes_nothing_in_the_bnc() {
    let compact = bnc("<s><w n='1'>is</w><w n='2'>n't </w><mw><w n='3'>it</w></mw><c>?</c></s>");
    for line_break in ["\n  ", "\r\n\t", "\r"] {
        let pretty = read(compact.replace("><", &format!(">{line_break}<")));
        assert_eq!(pretty.line(), "isn't it?");
        assert_eq!(pretty.batch.regions, read(&compact).batch.regions);
    }
}
