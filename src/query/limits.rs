//! What a query may ask for. `docs/queries.md` states these, so change both together.

/// Characters in one query.
pub(crate) const LENGTH: usize = 16_384;
/// Brackets, negations and operators inside one another.
pub(crate) const NESTING: usize = 40;
/// The largest number in `{n,m}`, and the longest reach of a proximity operator.
pub(crate) const REPETITION: u32 = 1_000;
/// Regular expressions in one query.
pub(crate) const REGEXES: usize = 500;
/// Bytes of one compiled regular expression.
pub(crate) const REGEX_BYTES: usize = 2 << 20;
/// Instructions of one pattern, with its repetitions written out.
pub(crate) const STEPS: usize = 10_000;
/// Labels, plus tags that are open at once.
pub(crate) const REGISTERS: usize = 8;
/// Partial matches that differ in their labels or regions, at one token.
pub(crate) const PARTIAL_MATCHES: usize = 20_000;
/// The same, at each token of a long stretch. Labels around an open gap would take quadratic time.
pub(crate) const STEADY_PARTIAL_MATCHES: usize = 1_000;
/// How many in all a stretch may have beyond that, so that a long sentence or a short text passes.
pub(crate) const PARTIAL_MATCH_DEBT: usize = 5_000_000;
/// Hits in one text under `--strategy all`, where their number can be the square of its length.
pub(crate) const SPANS_IN_A_TEXT: usize = 20_000_000;
/// Words in one ranked search.
pub(crate) const SEARCH_WORDS: usize = 100;
