//! `bncx generate`

use std::path::PathBuf;

use super::Completion;
use super::console::Console;
use super::index::size_in_bytes;
use crate::error::{Error, Result};
use crate::output::counted;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  bncx generate synthetic --tokens 10M --seed 1")]
pub(super) struct GenerateOptions {
    /// The folder to write to, which must be new or empty
    dir: PathBuf,
    /// How many tokens to write, such as 4000000 or 4M; each takes about 42 bytes
    #[arg(long, value_name = "N", default_value = "4M", value_parser = parse_count)]
    tokens: u64,
    /// The seed for the random choices; the same seed gives the same files
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

/// A number from 1, perhaps with `k`, `M` or `G` after it.
pub(super) fn parse_count(text: &str) -> std::result::Result<u64, String> {
    let scales = [(['k', 'K'], 1_000), (['m', 'M'], 1_000_000), (['g', 'G'], 1_000_000_000)];
    let (digits, scale) = scales
        .iter()
        .find_map(|&(letters, scale)| Some((text.strip_suffix(letters)?, scale)))
        .unwrap_or((text, 1));
    let count = digits
        .replace(['_', ','], "")
        .parse::<u64>()
        .ok()
        .and_then(|number| number.checked_mul(scale));
    count
        .filter(|&count| count > 0)
        .ok_or_else(|| "expected a number from 1, such as 500000 or 4M".into())
}

impl GenerateOptions {
    pub fn run(&self, console: &Console) -> Result<Completion> {
        let made = crate::generate::generate(&self.dir, self.tokens, self.seed)
            .map_err(Error::io(&self.dir))?;
        let sizes = format!(
            "{}, {}, {}",
            counted(made.texts, "text"),
            counted(made.tokens, "token"),
            size_in_bytes(made.bytes)
        );
        console.say(&format!("Wrote {sizes}, to {}", self.dir.display()));
        Ok(Completion::Done)
    }
}
