//! Tests of the program as a user runs it.

mod asking;
mod coding;
mod compatibility;
#[cfg(unix)]
mod crashes;
mod editions;
mod export;
mod formats;
mod imports;
mod indexing;
mod layers;
mod manual;
mod output_files;
mod recipe;
mod release_1_api;
mod release_2_api;
#[cfg(feature = "serve")]
mod release_2_routes;
mod release_3_api;
#[cfg(feature = "serve")]
mod release_3_routes;
mod research;
mod saved_hits;
mod statistics;
mod studies;
mod tables;
mod tagger;
mod tagging;
mod untidy_input;
mod workdir;
