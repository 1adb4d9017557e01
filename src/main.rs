//! The `bncx` program.

fn main() -> std::process::ExitCode {
    bncx::run_command_line()
}
