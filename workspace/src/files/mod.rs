//! Saving, exporting, the journal of unsaved edits, and watching the files for other programs' changes.

pub mod catalog;
pub mod export;
pub mod journal;
pub mod outputs;
pub mod saving;
pub mod watcher;
