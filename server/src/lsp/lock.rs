//! Locking a mutex, whatever became of the thread that held it last.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in one analysis leaves nothing half-changed behind our locks.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
