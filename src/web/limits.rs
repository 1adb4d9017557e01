//! What a request may ask for. `docs/http-api.md` states these, so change both together.

use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Bytes of a request's parameters, as they are encoded.
    pub parameter_bytes: usize,
    /// Items in a list such as `by` or `sort`. Each one lengthens every key in memory.
    pub list_items: usize,
    /// Items in `columns`, which are held only for a page's lines.
    pub columns: usize,
    /// Bytes of a table of hits, and the tables in memory at once.
    pub table_bytes: usize,
    pub tables_held: usize,
    /// Rows of a JSON page that names no limit, and the most that it may name.
    pub usual_rows: u64,
    pub page_rows: u64,
    pub download_rows: u64,
    /// The size of a sample, and how far sorted hits and n-grams may be paged.
    pub held_rows: u64,
    /// Tokens in hits of several tokens, where they are counted or sorted by their wording.
    pub phrase_tokens: u64,
    pub reply_bytes: usize,
    /// From a request's arrival, so it includes any wait.
    pub time: Duration,
    /// Work that takes longer is slow.
    pub quick_time: Duration,
    /// Requests at work, and the slow ones among them.
    pub slots: usize,
    pub slow_slots: usize,
    pub threads_in_a_slot: usize,
    /// Requests at work or waiting.
    pub admitted: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            parameter_bytes: 32 << 10,
            list_items: 8,
            columns: 64,
            table_bytes: 16 << 20,
            tables_held: 12,
            usual_rows: 50,
            page_rows: 1_000,
            download_rows: 100_000,
            held_rows: 100_000,
            phrase_tokens: 20_000_000,
            reply_bytes: 64 << 20,
            time: Duration::from_secs(60),
            quick_time: Duration::from_secs(1),
            slots: 6,
            slow_slots: 3,
            threads_in_a_slot: 4,
            admitted: 128,
        }
    }
}
