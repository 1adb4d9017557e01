//! The headings under which help lists an operation's options.

/// Help lists the groups in this order, which puts the most used first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OptionGroup {
    Token,
    Subcorpus,
    Cutoffs,
    Measures,
    Thinning,
    Details,
    Reading,
    Opening,
}

impl OptionGroup {
    pub fn heading(self) -> &'static str {
        match self {
            OptionGroup::Token => "Finding one token, in place of a query",
            OptionGroup::Subcorpus => "Choosing a subcorpus",
            OptionGroup::Cutoffs => "Shortening the list",
            OptionGroup::Measures => "Further measures",
            OptionGroup::Thinning => "Saved hits and samples",
            OptionGroup::Details => "Showing more of each line",
            OptionGroup::Reading => "Reading and counting a query",
            OptionGroup::Opening => "Opening a row of statistics as a concordance",
        }
    }
}
