//! The options of `index` and `check` that say how to read files.

use crate::read::{InputKind, InputOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub(super) struct InputArguments {
    /// Read every file as this kind, whatever it looks like: xml, text, vertical, conllu or table
    #[arg(long = "as", value_name = "KIND")]
    read_as: Option<InputKind>,
    /// In a folder that holds BNC or TEI texts, read these kinds of file too, as in text,conllu
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    also: Vec<InputKind>,
    /// The encoding of files that are not UTF-8 and declare none, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The names of the columns of vertical text, as in word,pos,lemma; the name - skips a column
    #[arg(long, value_name = "NAMES", value_delimiter = ',', allow_hyphen_values = true)]
    attributes: Vec<String>,
    /// Take metadata from the end of each file's path, as in '{year}/{level}_{writer}.txt'
    #[arg(long, value_name = "PATTERN")]
    path_keys: Option<String>,
    /// Index each row of a CSV, TSV, JSON Lines or Excel file as a text, whose words are in this column; the other columns become metadata
    #[arg(long, value_name = "NAME")]
    text_column: Option<String>,
    /// Read a project's own element as one of TEI's, as in cb:div=div or seg[type=gloss]=note; may be repeated
    #[arg(long, value_name = "NAME=ELEMENT")]
    treat: Vec<String>,
}

impl InputArguments {
    pub fn options(&self) -> InputOptions {
        InputOptions {
            read_as: self.read_as,
            also: self.also.clone(),
            encoding: self.encoding.clone(),
            attributes: self.attributes.clone(),
            path_keys: self.path_keys.clone(),
            text_column: self.text_column.clone(),
            treat: self.treat.clone(),
        }
    }
}
