//! What the IMS Open Corpus Workbench allows in vertical text.

/// The most bytes in one value, and in one line without its end.
pub(crate) const VALUE_BYTES: usize = 4095;
pub(crate) const LINE_BYTES: usize = 65_533;

/// CQP's keywords. No query can name an attribute that is called one of these, so the export adds
/// an underscore to such a name.
pub(crate) const RESERVED_NAMES: &str = "asc ascending by cat cd collocate contains count cut def \
    define delete desc descending diff difference discard dump exclusive exit expand farthest foreach \
    group host inclusive info inter intersect intersection join keyword left leftmost macro match \
    matchend matches maximal meet nearest no not off on randomize reduce reverse right rightmost save \
    set show size sleep sort source subset tabulate target to undump union unlock user where with \
    within without yes";

/// A name in bncx's export, without the underscore that a reserved one was given.
pub(crate) fn unreserved(name: &str) -> &str {
    match name.strip_suffix('_') {
        Some(stem) if RESERVED_NAMES.split(' ').any(|reserved| reserved == stem) => stem,
        _ => name,
    }
}
