//! The sample corpus, embedded so that an installed program has it.

use std::sync::Arc;

use super::LibraryResult;
use super::upload::{FileRole, Upload};

macro_rules! embedded {
    ($($name:literal),*) => {
        &[$(($name, include_bytes!(concat!("../../data-sample/bnc/", $name)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embedded!["CON-kitchen.xml", "FIC.xml", "NEW.xml", "REC.xml"];

pub(super) fn add_to(upload: &Arc<Upload>) -> LibraryResult<()> {
    for (name, content) in FILES {
        let mut file = upload.receive(FileRole::Texts, name, 0)?;
        file.write(content)?;
        file.finish();
    }
    Ok(())
}
