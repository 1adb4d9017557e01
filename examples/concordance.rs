//! Indexes a corpus, and prints the lines of a query, sorted by the word to their right.
//!
//!     cargo run --example concordance -- data-sample '_AJ0 {day}'

use bncx::ops::Concordance;
use bncx::{Builder, Context, Index, Query};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let corpus = arguments.next().unwrap_or("data-sample".into());
    let query = arguments.next().unwrap_or("_AJ0 {day}".into());

    let folder = tempfile::tempdir()?;
    for problem in Builder::new(&folder).build(&[corpus])?.problems {
        eprintln!("{problem}");
    }

    let mut concordance = Concordance::default();
    concordance.query = Query::simple(query);
    concordance.context = Context::Tokens(5);
    concordance.sort = vec!["R1".into()];
    let report = Index::open(&folder)?.run(&concordance)?;
    for hit in &report.rows {
        println!(
            "{} {:>4} {:>40} [{}] {}",
            hit.text, hit.reference, hit.left, hit.matched, hit.right
        );
    }
    println!("{}", report.summary);
    Ok(())
}
