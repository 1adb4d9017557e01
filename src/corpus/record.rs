//! Named values packed into one string as `key␀value␀key␀value␀`.
//!
//! Attributes, metadata and speakers all take this form, in memory and on disk. No reader lets
//! NUL into a key or a value.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Record(String);

impl Record {
    pub fn from_packed(packed: &str) -> Record {
        Record(packed.to_owned())
    }

    pub fn packed(&self) -> &str {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, key: &str, value: &str) {
        for part in [key, value] {
            self.0.push_str(part);
            self.0.push('\0');
        }
    }

    /// Adds a piece of metadata, unless it is blank or its key has a value already.
    pub fn offer(&mut self, key: &str, value: &str) {
        if !value.is_empty() && self.get(key).is_none() {
            self.push(key, value);
        }
    }

    /// Gives `key` this value, in place of any that it has. An empty value removes it.
    pub fn set(&mut self, key: &str, value: &str) {
        if self.get(key).is_some() {
            let old = std::mem::take(self);
            old.iter()
                .filter(|&(name, _)| name != key)
                .for_each(|(name, value)| self.push(name, value));
        }
        self.offer(key, value);
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        get(&self.0, key)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        pairs(&self.0)
    }
}

pub(crate) fn pairs(mut packed: &str) -> impl Iterator<Item = (&str, &str)> + Clone {
    // Fields are a few bytes long, so a plain loop beats a vector search.
    fn field(text: &str) -> Option<(&str, &str)> {
        let end = text.bytes().position(|byte| byte == 0)?;
        Some((&text[..end], &text[end + 1..]))
    }
    std::iter::from_fn(move || {
        let (key, rest) = field(packed)?;
        let (value, rest) = field(rest)?;
        packed = rest;
        Some((key, value))
    })
}

pub(crate) fn get<'a>(packed: &'a str, key: &str) -> Option<&'a str> {
    pairs(packed).find(|(name, _)| *name == key).map(|(_, value)| value)
}

/// The speaker that the attributes of an utterance name.
pub(crate) fn speaker_id(attributes: &str) -> &str {
    get(attributes, "who").unwrap_or("").trim_start_matches('#')
}

/// Each speaker in a [`speaker_id`]. A joint speech has several pointers, as in `ann #bo`; any
/// other id with a space in it is one name. `id` may also be [several](super::several) ids.
pub(crate) fn speakers_in(id: &str) -> impl Iterator<Item = &str> {
    let is_joint = id.split(' ').skip(1).all(|part| part.is_empty() || part.contains('#'));
    let parts =
        super::several::split(id).flat_map(move |ids| ids.split(move |c| is_joint && c == ' '));
    parts.map(|one| one.trim_start_matches('#')).filter(|one| !one.is_empty())
}
