//! Builds an index on another thread, shows how far it is, and exports it for pandas or R.
//!
//!     cargo run --example build_with_progress -- data-sample tokens.parquet

use std::time::Duration;

use bncx::ops::{Export, ExportFormat};
use bncx::{Builder, Index, Monitor};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let mut arguments = std::env::args().skip(1);
    let corpus = arguments.next().unwrap_or("data-sample".into());
    let table = arguments.next().map_or(folder.path().join("tokens.parquet"), Into::into);

    let path = folder.path().join("index");
    let monitor = Monitor::default();
    let builder = Builder::new(&path).watched_by(&monitor);
    let work = std::thread::spawn(move || builder.build(&[corpus]));
    while !work.is_finished() {
        // `monitor.stop()` here would end the build, and leave any old index as it was.
        let (done, total) = monitor.progress();
        eprintln!("{done} of {total} bytes");
        std::thread::sleep(Duration::from_millis(200));
    }
    work.join().map_err(|_| "the build panicked")??;

    let mut export = Export::default();
    export.to = ExportFormat::Parquet;
    export.output = Some(table.clone());
    let exported = Index::open(&path)?.export(&export)?;
    println!("{} tokens are in {}", exported.tokens, table.display());
    Ok(())
}
