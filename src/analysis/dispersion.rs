//! Where in each text the hits lie.

use crate::error::Result;
use crate::index::TextAt;
use crate::query::Search;

const STRIP_BINS: usize = 100;

/// Each text that has hits, with how many start in each hundredth of it.
pub(crate) fn strips(search: &Search<'_>) -> Result<Vec<(TextAt, [u32; STRIP_BINS])>> {
    let by_segment = search.index().map_segments(|segment_id, segment| {
        let texts = segment.texts()?;
        let mut hits = search.hits_in(segment_id)?;
        let asides = segment.asides()?;
        let mut strips = Vec::new();
        while let Some((text, spans)) = hits.next()? {
            let running_text = asides.running_text(texts.span(text));
            let mut bins = [0; STRIP_BINS];
            for hit in spans.iter() {
                let is_running = hit.end <= running_text.end;
                let place =
                    if is_running { hit.start } else { asides.place_in_running_text(hit.start)? };
                let place = place.saturating_sub(running_text.start);
                let bin =
                    u64::from(place) * STRIP_BINS as u64 / u64::from(running_text.len().max(1));
                bins[(bin as usize).min(STRIP_BINS - 1)] += 1;
            }
            strips.push((TextAt { segment: segment_id, text }, bins));
        }
        Ok(strips)
    })?;
    Ok(by_segment.concat())
}
