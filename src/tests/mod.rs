//! The laws: seeded property tests that hold every operation, format and front to one rule.
//!
//! They run over [`CATALOG`](crate::ops::CATALOG) and [`InputKind::ALL`](crate::InputKind), so a
//! new operation or option is covered without being named here. `corpus.rs` makes the texts and
//! writes them in each format, and `requests.rs` draws options for any operation.
//! `BNCX_TEST_SEEDS=50 cargo test --lib tests::` looks further.

mod corpus;
mod format_law;
#[cfg(feature = "serve")]
mod interfaces_law;
mod parts_law;
mod relations;
mod requests;
mod round_trip_law;
mod rows_law;

use crate::support::random::Random;

/// A source of randomness for each seed. The seed is printed, so that a failure names it.
fn seeded(usual_count: u64) -> impl Iterator<Item = Random> {
    let count =
        std::env::var("BNCX_TEST_SEEDS").map_or(usual_count, |count| count.parse().unwrap());
    (0..count).inspect(|seed| println!("seed {seed}")).map(Random::new)
}

fn pick<T: Clone>(random: &mut Random, items: &[T]) -> T {
    items[random.below(items.len() as u64) as usize].clone()
}
