//! Small tools that know nothing of corpora.

pub(crate) mod bits;
pub(crate) mod code_sieve;
pub(crate) mod controls;
pub(crate) mod disk;
pub(crate) mod heap;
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

/// The cell's value, which `make` gives if there is none yet. No lock is held meanwhile, so `make`
/// may run parallel work, and two threads may both make the value.
pub(crate) fn get_or_try_init<T>(
    cell: &std::sync::OnceLock<T>,
    make: impl FnOnce() -> crate::error::Result<T>,
) -> crate::error::Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}
