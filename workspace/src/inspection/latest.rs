//! A value that a worker makes anew whenever its key changes.

use crate::tasks::{Task, Workers};

/// The newest value that a worker has made for a key. One worker runs at a time.
pub struct Latest<K, V> {
    pub value: Option<V>,
    /// The key that the value is for.
    pub finished: Option<K>,
    started: Option<K>,
    task: Option<Task<V>>,
}

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self {
            value: None,
            finished: None,
            started: None,
            task: None,
        }
    }
}

impl<K: Copy + PartialEq, V: Send + 'static> Latest<K, V> {
    /// Says whether a new value has come.
    pub fn poll(&mut self, workers: &Workers) -> bool {
        let Some(Ok(value)) = Task::finish(&mut self.task) else {
            return false;
        };
        self.finished = self.started;
        if let Some(old) = self.value.replace(value) {
            workers.discard(old);
        }
        true
    }

    pub fn start(&mut self, key: K, spawn: impl FnOnce() -> Task<V>) {
        if self.task.is_none() && self.started != Some(key) {
            (self.started, self.task) = (Some(key), Some(spawn()));
        }
    }

    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }

    pub fn is_for(&self, key: K) -> bool {
        self.finished == Some(key)
    }
}
