//! The `otus` binary: the window, or one command of the command line.

// Reading and reasoning make millions of small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    otus::run()
}
