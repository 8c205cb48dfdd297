//! The command-line program.

fn main() -> std::process::ExitCode {
    galerkin_lab::cli::run()
}
