//! The `imult` command.

fn main() -> std::process::ExitCode {
    imult::run_command()
}
