//! Small tools that know nothing of corpora.

pub(crate) mod bits;
pub(crate) mod code_sieve;
pub(crate) mod controls;
pub(crate) mod disk;
pub(crate) mod monitor;
pub(crate) mod queue;
pub(crate) mod random;
#[cfg(test)]
pub(crate) mod scratch;
pub(crate) mod simd;
pub(crate) mod steps;
pub(crate) mod words;

/// Does `work`, and logs how long it took.
pub(crate) fn timed<T>(stage: &str, work: impl FnOnce() -> T) -> T {
    let started = std::time::Instant::now();
    let result = work();
    log::debug!("{stage}: {:.1} ms", started.elapsed().as_secs_f64() * 1e3);
    result
}
