//! Prints the five headwords that mark each type of text against all the others.
//!
//!     cargo run --example keywords_by_genre -- data-sample/bnc

use bncx::ops::Keywords;
use bncx::{Builder, Index, Query};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corpus = std::env::args().nth(1).unwrap_or("data-sample/bnc".into());
    let folder = tempfile::tempdir()?;
    Builder::new(&folder).build(&[corpus])?;
    let index = Index::open(&folder)?;

    let types = index.info()?.metadata.into_iter().filter(|(key, _)| key == "type");
    for kind in types.flat_map(|(_, values)| values) {
        let query = Query::every_word().filter(format!("type={}", kind.value));
        let keywords = Keywords::new().query(query).by(["hw"]);
        let rows = index.run_page(&keywords, 0, 5)?.rows;
        let words: Vec<&str> = rows.iter().map(|row| row.values[0].as_str()).collect();
        println!("{}: {}", kind.value, words.join(", "));
    }
    Ok(())
}
