//! Fresh memory is dear, so the largest arrays of one segment go on to the next.

use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(in crate::index) struct SpareArrays(Mutex<Vec<Vec<u32>>>);

impl SpareArrays {
    /// It holds whatever it held before.
    pub fn take(&self) -> Vec<u32> {
        self.arrays().pop().unwrap_or_default()
    }

    pub fn give(&self, array: Vec<u32>) {
        self.arrays().push(array);
    }

    fn arrays(&self) -> MutexGuard<'_, Vec<Vec<u32>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
