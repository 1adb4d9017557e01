//! The table of types: each distinct token, with its attributes and spacing, stands in it once.

use super::Interner;
use crate::corpus::ids::TypeId;

/// The attribute that every token has. It is the first column.
pub(crate) const WORD: &str = "word";

/// What a type holds besides its attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Flags(pub u8);

impl Flags {
    pub fn new(punctuation: bool, space_before: bool, space_after: bool) -> Flags {
        Flags(u8::from(punctuation) | u8::from(space_before) << 1 | u8::from(space_after) << 2)
    }

    /// The same, for a word in which İ pairs with i, and I with ı.
    pub fn with_turkic_case(self) -> Flags {
        Flags(self.0 | 8)
    }

    pub fn has_turkic_case(self) -> bool {
        self.0 & 8 != 0
    }

    /// Marks a word that is stored with `'`, but that its source writes with `’`.
    pub fn with_curly_apostrophe(self) -> Flags {
        Flags(self.0 | 16)
    }

    pub fn has_curly_apostrophe(self) -> bool {
        self.0 & 16 != 0
    }

    pub fn is_punctuation(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn space_before(self) -> bool {
        self.0 & 2 != 0
    }

    pub fn space_after(self) -> bool {
        self.0 & 4 != 0
    }
}

/// One attribute's value for each type. Repeats stay until the segment is written, when the table
/// that finds them has the cache to itself.
pub(crate) struct Attribute {
    pub name: String,
    text: String,
    /// Stops after the last type that has a value.
    ends: Vec<usize>,
}

impl Attribute {
    fn new(name: &str) -> Attribute {
        Attribute { name: name.to_owned(), text: String::new(), ends: Vec::new() }
    }

    /// Empty if the type has none.
    #[inline]
    pub fn value(&self, type_id: TypeId) -> &str {
        let at = type_id as usize;
        self.ends
            .get(at)
            .map_or("", |&end| &self.text[if at == 0 { 0 } else { self.ends[at - 1] }..end])
    }
}

pub(crate) struct TypeTable {
    attributes: Vec<Attribute>,
    flags: Vec<Flags>,
    keys: Interner,
    type_of_key: Vec<u32>,
    key: String,
}

impl Default for TypeTable {
    fn default() -> TypeTable {
        TypeTable {
            attributes: vec![Attribute::new(WORD)],
            flags: Vec::new(),
            keys: Interner::default(),
            type_of_key: Vec::new(),
            key: String::new(),
        }
    }
}

impl TypeTable {
    pub fn len(&self) -> usize {
        self.flags.len()
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    pub fn flags(&self, type_id: TypeId) -> Flags {
        self.flags[type_id as usize]
    }

    pub fn word(&self, type_id: TypeId) -> &str {
        self.attributes[0].value(type_id)
    }

    /// The number that the next new type gets.
    pub fn next_id(&self) -> u32 {
        self.len() as u32
    }

    /// The type with these values, made if it is new.
    pub fn intern<'a>(
        &mut self,
        flags: Flags,
        values: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> u32 {
        self.key.clear();
        self.key.push(char::from(flags.0));
        for (name, value) in values.clone() {
            self.key.extend([name, "\0", value, "\0"]);
        }
        let key = self.keys.intern(&self.key) as usize;
        if key == self.type_of_key.len() {
            let type_id = self.add(flags, values);
            self.type_of_key.push(type_id);
        }
        self.type_of_key[key]
    }

    /// A new type, for a caller that remembers it. Two types that are alike cost only space.
    pub fn add<'a>(
        &mut self,
        flags: Flags,
        values: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> u32 {
        let type_id = self.flags.len();
        self.flags.push(flags);
        for (name, value) in values.filter(|(_, value)| !value.is_empty()) {
            let is_named = |attribute: &Attribute| {
                attribute.name.len() == name.len() && attribute.name.bytes().eq(name.bytes())
            };
            let column = self.attributes.iter().position(is_named);
            let column = column.unwrap_or_else(|| {
                self.attributes.push(Attribute::new(name));
                self.attributes.len() - 1
            });
            let attribute = &mut self.attributes[column];
            if attribute.ends.len() != type_id {
                attribute.ends.resize(type_id, attribute.text.len());
            }
            attribute.text.push_str(value);
            attribute.ends.push(attribute.text.len());
        }
        type_id as u32
    }
}
