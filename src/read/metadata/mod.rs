//! Metadata from outside a text: the user's tables, and files of persons.

pub(crate) mod neighbours;
pub(crate) mod people;
pub(crate) mod table_numbers;
pub(crate) mod table_values;
pub(crate) mod tables;
pub(crate) mod tei_dates;
