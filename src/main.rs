//! The `mvdcheck` command.

fn main() -> std::process::ExitCode {
    mvdcheck::run_command()
}
