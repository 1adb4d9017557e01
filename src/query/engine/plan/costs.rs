//! The break-even points at which the engine takes one route or another.
//!
//! They change only the time that a query takes, and never its hits. To measure one, time queries
//! that lie just on either side of it, as whole processes on a corpus of the BNC's size: a point
//! is right if the two routes then take about as long.  These values have not been measured so,
//! and are estimates from profiles of the benchmark's queries.

/// Postings are read for a token that is at most one in this many. For a commoner token, decoding
/// its positions costs more than a scan of the whole token column.
pub(crate) const TOKENS_PER_POSTING: u64 = 400;

/// A scan of the tag planes is about this many times as quick as a scan of the token column, so a
/// token must be this many times rarer for its postings to win.
pub(crate) const PLANE_SCAN_SPEEDUP: u64 = 4;

/// Looking up one term in tantivy's dictionary costs about as much as checking this many positions.
pub(crate) const POSITIONS_PER_TERM: u64 = 20;

/// Opening a window around one end that a bit scan found costs about as much as prefiltering this
/// many tokens. A text with denser ends is prefiltered whole.
pub(crate) const TOKENS_PER_SCANNED_WINDOW: u64 = 40;

/// Zones are searched one by one if a text has fewer than one for this many tokens. Otherwise the
/// whole text is searched, and hits that leave their zone are dropped.
pub(crate) const TOKENS_PER_ZONE: usize = 64;

/// A bit scan tests single tokens, and not a whole row, if fewer than one in this many is in question.
pub(crate) const TOKENS_PER_SINGLE_TEST: u64 = 40;

/// Testing one token's value costs about as much as filling a table's entries for this many types.
pub(crate) const TYPES_PER_TOKEN_TEST: u64 = 48;

/// What a table costs before its first entry, counted in types.
pub(crate) const TABLE_OVERHEAD: u64 = 2000;

/// The lazy DFA hands over to the Pike VM when it has this many states, which take 4 MiB.
pub(crate) const DFA_STATES: usize = 4096;
