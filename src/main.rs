//! The `imult` command.

// Short queries spend a fifth of their time in the system's allocator, and more in the page faults that it causes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    imult::run_command()
}
