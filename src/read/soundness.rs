//! What the fuzzer holds the readers to.

use std::sync::LazyLock;

use super::format::Settings;
use super::{FileOutcome, TextReader};
use crate::corpus::Span;
use crate::input::{Source, discover};

pub(crate) fn assert_read_soundly(file: &[u8]) {
    // Only its name is used: the bytes are given apart.
    static SOURCE: LazyLock<Source> = LazyLock::new(|| {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data-sample/tei/p4.xml");
        discover(&[path]).sources.remove(0)
    });
    for is_checking in [false, true] {
        let mut reader = TextReader::with_settings(Settings { is_checking, ..Settings::default() });
        let mut problems = Vec::new();
        let fate = reader.read_bytes(&SOURCE, file, &mut problems);
        let batch = &reader.batch;
        assert!(fate == FileOutcome::Read || !problems.is_empty(), "a refusal names its cause");
        assert_eq!(batch.texts.last().map_or(0, |text| text.tokens.end), batch.position());
        assert!(batch.regions.is_sorted_by_key(|region| region.span.start));
        let mut open = vec![Span::new(0, batch.position())];
        for region in &batch.regions {
            open.truncate(region.depth as usize + 1);
            assert!(region.span.start <= region.span.end);
            assert!(open[region.depth as usize].contains(region.span), "regions nest");
            open.push(region.span);
        }
    }
}
