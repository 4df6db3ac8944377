//! The `otus` binary.

fn main() {}
