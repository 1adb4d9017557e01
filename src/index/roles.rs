//! Which stored attribute is a token's lemma, its tag and its word class. No other file decides that.
//!
//! Readers store attributes under the names that each dialect gives them, and those differ:
//!
//! | dialect | lemma | tag | word class |
//! | --- | --- | --- | --- |
//! | BNC | `hw` | `c5` | `pos` |
//! | Spoken BNC2014 | `hw` | `pos` | `class` |
//! | CoNLL-U | `hw` | `xpos` | `upos` |
//! | Sketch Engine's vertical text | `hw` | `tag` | |
//!
//! One index may mix dialects, so a [`Role`] is settled for each token: its value is that of the
//! first of the role's sources that the token has. The BNC's `pos` is a word class because `c5`
//! comes before it among the tags, and Spoken BNC2014's `pos` is a tag because `class` comes before
//! it among the word classes. `attributes.rs` applies this to an index.

/// Every reader stores the lemma, or headword, under this name.
pub(crate) const LEMMA: &str = "hw";
/// The BNC's tag.
pub(crate) const C5: &str = "c5";
/// A treebank's universal word class.
pub(crate) const UPOS: &str = "upos";
/// A treebank's tag.
pub(crate) const XPOS: &str = "xpos";

/// The stored attributes whose values are a tagset, the finest first.
pub(crate) const TAGSETS: [&str; 6] = ["tag", C5, XPOS, "pos", "class", UPOS];

/// What dialects with `pos` call their other kind of tag. A value that fits no `pos` is tried there.
pub(crate) const BESIDE_POS: [&str; 3] = [C5, "class", XPOS];

/// A name that means the same in every dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The finest part-of-speech tag.
    Tag,
    /// The word class.
    Class,
    /// What the dialect itself calls `pos`. In a dialect with no `pos` it is the word class.
    Pos,
    /// Sketch Engine's lemma with a letter for its word class, as in `take-v`.
    Lempos,
}

impl Role {
    pub const ALL: [Role; 4] = [Role::Tag, Role::Class, Role::Pos, Role::Lempos];

    /// The name of its column. No stored attribute has such a name, since no XML name holds a `#`.
    pub fn column(self) -> &'static str {
        match self {
            Role::Tag => "#tag",
            Role::Class => "#class",
            Role::Pos => "#pos",
            Role::Lempos => "#lempos",
        }
    }

    /// The name that users write.
    pub fn name(self) -> &'static str {
        &self.column()[1..]
    }

    pub fn named(name: &str) -> Option<Role> {
        Role::ALL.into_iter().find(|role| role.name() == name)
    }

    pub fn of_column(column: &str) -> Option<Role> {
        Role::named(column.strip_prefix('#')?)
    }

    /// The stored attributes that may give a token its value, in the order in which they are tried.
    pub fn sources(self) -> &'static [&'static str] {
        match self {
            Role::Tag => &["tag", C5, XPOS, "pos", UPOS],
            Role::Class => &["class", UPOS, "pos"],
            Role::Pos => &["pos", UPOS, "class"],
            Role::Lempos => &["lempos"],
        }
    }
}

/// A column's name as users write it.
pub(crate) fn written_name(column: &str) -> &str {
    Role::of_column(column).map_or(column, |role| role.name())
}

/// A word class, as queries and corpora spell it.
pub(crate) struct WordClass {
    /// Its names in the simple syntax, as in `{light/N}`.
    pub names: &'static [&'static str],
    /// Its values in the BNC, and then in Universal Dependencies.
    pub values: &'static [&'static str],
    /// Its letter in a `lempos`.
    pub letter: &'static str,
}

#[rustfmt::skip]
pub(crate) const WORD_CLASSES: [WordClass; 11] = [
    WordClass { names: &["A", "ADJ"], values: &["ADJ"], letter: "j" },
    WordClass { names: &["N", "SUBST"], values: &["SUBST", "NOUN", "PROPN"], letter: "n" },
    WordClass { names: &["V", "VERB"], values: &["VERB", "AUX"], letter: "v" },
    WordClass { names: &["ADV"], values: &["ADV"], letter: "a" },
    WordClass { names: &["ART"], values: &["ART", "DET"], letter: OTHER_LETTER },
    WordClass { names: &["CONJ"], values: &["CONJ", "CCONJ", "SCONJ"], letter: "c" },
    WordClass { names: &["INT", "INTERJ"], values: &["INTERJ", "INTJ"], letter: OTHER_LETTER },
    WordClass { names: &["PREP"], values: &["PREP", "ADP"], letter: "i" },
    WordClass { names: &["PRON"], values: &["PRON"], letter: "d" },
    WordClass { names: &["STOP", "$"], values: &["STOP", "PUNCT"], letter: OTHER_LETTER },
    WordClass { names: &["UNC"], values: &["UNC", "X"], letter: OTHER_LETTER },
];

/// The letter in a `lempos` for every word class that has none of its own.
const OTHER_LETTER: &str = "x";

impl WordClass {
    /// By one of its names in the simple syntax.
    pub fn named(name: &str) -> Option<&'static WordClass> {
        WORD_CLASSES.iter().find(|class| class.names.contains(&name))
    }

    /// By any of its names or values, in any case.
    pub fn spelt_like(text: &str) -> Option<&'static WordClass> {
        WORD_CLASSES.iter().find(|class| {
            class.names.iter().chain(class.values).any(|own| own.eq_ignore_ascii_case(text))
        })
    }

    /// The one class that has this letter in a `lempos`. Some of Sketch Engine's corpora write `p`
    /// for a preposition.
    pub fn with_letter(letter: &str) -> Option<&'static WordClass> {
        let letter = if letter == "p" { "i" } else { letter };
        WORD_CLASSES.iter().find(|class| class.letter == letter && letter != OTHER_LETTER)
    }
}

/// Joins a lemma and a value of the word class, as in `take-v`. It is empty if the lemma is.
pub(crate) fn lempos(lemma: &str, class: &str) -> String {
    if lemma.is_empty() {
        return String::new();
    }
    let known = WORD_CLASSES.iter().find(|known| known.values.contains(&class));
    format!("{lemma}-{}", known.map_or(OTHER_LETTER, |known| known.letter))
}
