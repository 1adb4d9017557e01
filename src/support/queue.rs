//! Hands tasks to the threads of the pool one at a time, as they are made.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError, mpsc};

use rayon::prelude::*;

/// The results of `work` on each task that `produce` gives, in that order.
///
/// `produce` runs on a thread of its own, and waits until a worker is free. With a parallel iterator,
/// a worker that waits inside one task would take up a second, and hold both in memory.
pub(crate) fn map_in_turns<Task: Send, Done: Send>(
    produce: impl FnOnce(&mut dyn FnMut(Task) -> ControlFlow<()>) + Send,
    work: impl Fn(Task) -> Done + Sync,
) -> Vec<Done> {
    let (sender, receiver) = mpsc::sync_channel(0);
    let mut results: Vec<(usize, Done)> = std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut count = 0;
            produce(&mut |task| {
                count += 1;
                sender.send((count, task)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            });
        });
        // It is dropped before the scope ends, so a worker's panic leaves no sender waiting.
        let receiver = Mutex::new(receiver);
        let next = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
        let take_turns = |_| std::iter::from_fn(&next).map(|(number, task)| (number, work(task)));
        let workers = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
        workers.flat_map_iter(take_turns).collect()
    });
    results.sort_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, done)| done).collect()
}
