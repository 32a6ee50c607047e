fn main() -> std::process::ExitCode {
    zstep::run_with([])
}
