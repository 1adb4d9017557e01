//! Metadata from outside a text: the user's tables, its file's path, and files of persons.

pub(crate) mod keyed_table;
pub(crate) mod keys;
pub(crate) mod neighbours;
pub(crate) mod overlay;
pub(crate) mod path_keys;
pub(crate) mod people;
pub(crate) mod table_numbers;
pub(crate) mod table_values;
pub(crate) mod tei_dates;
